// Small pieces of English that messages, verdicts and captions share. None depends on the machine's locale.
import { distance } from "fastest-levenshtein";

/** `12,345`. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 row`, `2,000 rows`. */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** A number to a few significant digits, in exponent form when it is very small or very large. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e15) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size < 1e-4 || size >= 1e9 ? rounded.toExponential() : String(rounded);
}

/** `40 seconds`, `3 minutes`, `2 hours`: as roughly as an estimate deserves. */
export function formatDuration(seconds: number): string {
  const [length, unit] = seconds < 90 ? [1, "second"] : seconds < 5400 ? [60, "minute"] : [3600, "hour"];
  const count = Math.max(1, Math.round(seconds / length));
  return counted(count > 20 && unit !== "hour" ? 5 * Math.round(count / 5) : count, unit);
}

/** A user's text in quotes, on one line, and cut if it is long. */
export function quoted(text: string, longest = 60): string {
  const line = text.replace(/\p{Cc}+/gu, " ");
  return `"${line.length > longest ? `${line.slice(0, longest - 1)}…` : line}"`;
}

// Names that keep their capital in the middle of a sentence, besides those with an apostrophe or a second capital.
const PROPER = /^(?:\S+'s|\S+\p{Lu}|Mahalanobis|Wasserstein|Mantel|Pearson|Spearman|Kendall|Hodges|Kolmogorov|R²)/u;

/** For a label or a sentence that goes on within another. */
export const lowerFirst = (text: string): string =>
  PROPER.test(text) ? text : text.charAt(0).toLowerCase() + text.slice(1);

/** `a, b and c`; past `most` items, `a, b and 7 more`. */
export function listed(items: readonly string[], conjunction: "and" | "or" = "and", most = 8): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${formatCount(items.length - most + 1)} more`] : items;
  return shown.length < 2
    ? shown.join("")
    : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown[shown.length - 1]}`;
}

/** `"a", "b" and "c"`. */
export function listedInQuotes(items: readonly string[], conjunction: "and" | "or" = "and", most = 8): string {
  return listed(
    items.map((item) => quoted(item)),
    conjunction,
    most,
  );
}

/** A row filter: `site is "north" and year is "2024"`. */
export function whereText(where: Readonly<Record<string, string>>): string {
  return listed(Object.entries(where).map(([column, label]) => `${column} is ${quoted(label)}`));
}

/** ` Did you mean "group"?` when one of the names is a likely spelling of `typed`; otherwise nothing. */
export function didYouMean(typed: string, names: Iterable<string>): string {
  let nearest: string | undefined;
  let fewestEdits = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const name of names) {
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    if (edits < fewestEdits && edits < Math.max(typed.length, name.length)) [nearest, fewestEdits] = [name, edits];
  }
  return nearest === undefined ? "" : ` Did you mean ${quoted(nearest)}?`;
}

const DAY = 86400;

/**
 * Seconds since 1970 as `2024-01-31 08:00`, or within the first day as a time of day. It is exact, unless `span`, the
 * length of the interval that it ends, shows that minutes or days are enough.
 */
export function formatTime(seconds: number, span = 0): string {
  const unit = span >= 20 * DAY ? DAY : span >= 1200 ? 60 : span >= 20 ? 1 : 0.001;
  const rounded = Math.round(seconds / unit) * unit;
  const [date, time] = new Date(Math.round(1000 * rounded)).toISOString().slice(0, -1).split("T");
  const clock = time.replace(/(?::00)?\.000$/, "");
  if (rounded >= 0 && rounded <= DAY) return rounded === DAY ? "24:00" : clock;
  return clock === "00:00" ? date : `${date} ${clock}`;
}
