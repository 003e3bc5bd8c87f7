// A message's way out as data. The command line words it as a flag, and the panel as a button that applies it.
import { joinList, shellWord } from "./lists.js";
import { type Change, type Message, type Remedied, type Remedy, textOf, type Value } from "./message.js";
import type { Warn } from "./warn.js";
import { counted, formatCount, listed, listedInQuotes, quoted } from "./wording.js";

/** A change, and what a message says of it. */
export interface Offer extends Change {
  readonly label?: string;
  /** Words that follow it, such as "which is exact" or "if it names batches". */
  readonly note?: string;
  /** The value is only a bound: "set resamples to 99 or more". */
  readonly or?: "more" | "less" | "fewer";
}

/** One way out: a change; words for what only the user can do; or changes in words of their own. */
export type Way = Offer | string | { readonly words: string; readonly offers: readonly Offer[] };

const textOfValue = (value: Value) => (typeof value === "object" ? joinList(value.map(String)) : String(value));
const flagNamed = (name: string) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
const flagWith = (name: string, value: Value) =>
  typeof value === "boolean"
    ? flagNamed(value ? name : `no-${name}`)
    : `${flagNamed(name)} ${name === "missing" && [value].flat().some((cell) => Number.isNaN(Number(cell))) ? quoted(textOfValue(value), Infinity) : shellWord(textOfValue(value))}`;

function asFlags({ test, options = {}, roles = {}, align, reading, steps, or }: Offer): string {
  const settings = Object.entries(options).map(([name, value]) =>
    or ? `${name} to ${formatCount(Number(value))} or ${or}` : `${name}=${textOfValue(value)}`,
  );
  const given = Object.entries(roles).flatMap(([role, value]) => (value === null ? [] : flagWith(role, value)));
  const dropped = listed(Object.keys(roles).flatMap((role) => (roles[role] === null ? flagNamed(role) : [])));
  if (test) return [`use ${test}`, listed([...settings, ...given])].filter(Boolean).join(" with ");
  const phrases = [
    settings.length > 0 && `set ${listed(settings)}`,
    given.length > 0
      ? `use ${listed(given)}${dropped && ` in place of ${dropped}`}`
      : dropped && `leave out ${dropped}`,
    align !== undefined && `${align ? "add" : "leave out"} --align`,
    ...Object.entries<Value>({ ...reading, ...steps }).map(
      ([name, value]) => `${name === "transform" ? "use" : "pass"} ${flagWith(name, value)}`,
    ),
  ];
  return listed(phrases.filter((phrase) => typeof phrase === "string" && phrase !== "") as string[]);
}

const namesOf = (value: Value) => listedInQuotes([value].flat().map(String));

/** Labels for the usual changes, by the one thing that they set. */
const LABELS: Readonly<Record<string, (value: Value) => string | false>> = {
  standardize: (on) => on === true && "Standardize",
  shuffle: (on) => (on ? "Shuffle the rows" : "Keep the rows' order"),
  calibration: (way) => way === "permutation" && "Use a permutation p-value",
  resamples: (count) => typeof count === "number" && `Use ${counted(count, "resample")}`,
  subject: (column) => `Use ${namesOf(column)} as the subject`,
  strata: (columns) => `Use ${namesOf(columns)} as the strata`,
  series: (column) => `Use ${namesOf(column)} as the series`,
  group: (column) => `Use ${namesOf(column)} as the groups`,
  levels: (labels) => `Compare ${namesOf(labels)}`,
  align: (on) => (on ? "Align the rows" : "Leave the rows unaligned"),
  missing: (cells) => `Treat ${namesOf(cells)} as missing`,
  header: (has) => `Read the first row as ${has ? "names" : "data"}`,
  decimal: (mark) => `Read with a decimal ${String(mark)}`,
  censored: (value) => `Use ${value === "limit" ? "the limit" : value === "half" ? "half the limit" : String(value)}`,
  dateFormat: (order) =>
    `Read dates as ${order === "dmy" ? "day, month, year" : order === "mdy" ? "month, day, year" : "year, month, day"}`,
  sheet: (name) => `Read the sheet ${namesOf(name)}`,
  exclude: (columns) => `Leave out ${namesOf(columns)}`,
  transform: (name) => `Use the ${String(name)} transform`,
  transpose: () => "Transpose the table",
};

function usualLabel({ test, options, roles, align, reading, steps }: Change): string | undefined {
  const all = Object.entries<Value | null | undefined>({ ...options, ...roles, align, ...reading, ...steps });
  const set = all.filter((entry): entry is [string, Value] => entry[1] !== null && entry[1] !== undefined);
  if (test || set.length !== 1 || !Object.hasOwn(LABELS, set[0][0])) return undefined;
  return LABELS[set[0][0]](set[0][1]) || undefined;
}

function remedyOf({ label, test, options, roles, align, reading, steps }: Offer): Remedy {
  const change = { test, options, roles, align, reading, steps };
  // As JSON has it, so that it is the same after any journey.
  return JSON.parse(JSON.stringify({ label: label ?? usualLabel(change), change })) as Remedy;
}

/** `set a=1, or b=2`: a verb is not repeated. */
function oneOf(phrases: readonly string[]): string {
  const verbs = phrases.map((phrase) => phrase.split(" ")[0]);
  const short = phrases.map((phrase, at) =>
    verbs[at] === verbs[at - 1] && /^(?:set|use|pass)$/.test(verbs[at]) ? phrase.slice(verbs[at].length + 1) : phrase,
  );
  return short.map((phrase, at) => (at > 0 && at === short.length - 1 ? `or ${phrase}` : phrase)).join(", ");
}

const offersIn = (way: Way) => (typeof way === "string" ? [] : "offers" in way ? way.offers : [way]);
const isOpen = (cause: string) => /[,:;]$/.test(cause);
const spaced = (texts: readonly string[]) => texts.filter(Boolean).join(" ");

function withWays(cause: string, ways: readonly Way[], word: (offer: Offer) => string): string {
  const noted = ({ note }: Offer) => (note ? `${note.startsWith("wh") ? "," : ""} ${note}` : "");
  const sentence = oneOf(
    ways.map((way) => (typeof way === "string" ? way : "words" in way ? way.words : word(way) + noted(way))),
  );
  // An option's name keeps its case.
  const keepsCase = isOpen(cause) || /^\w+=/.test(sentence);
  return spaced([cause, `${keepsCase ? sentence : sentence.charAt(0).toUpperCase() + sentence.slice(1)}.`]);
}

function asLabel(offer: Offer): string {
  const { label } = remedyOf(offer);
  return label ? label.charAt(0).toLowerCase() + label.slice(1) : asFlags(offer);
}

/**
 * A cause and its ways out, which become one more sentence: `remedied("The p-value is rough.", { options: { exact: true } })`
 * ends in "Set exact=true." After a cause that ends in a comma, such as "If they are batches,", they finish its sentence.
 */
export function remedied(cause: string, ...ways: readonly Way[]): Remedied {
  const offers = ways.flatMap(offersIn);
  const others = ways.filter((way) => typeof way === "string");
  // A button cannot say when to press it, so a condition stays in the text.
  const isConditional = isOpen(cause) || offers.some(({ note }) => note?.startsWith("if "));
  return {
    message: withWays(cause, ways, asFlags),
    cause: isConditional
      ? withWays(cause, ways, asLabel)
      : spaced([cause, others.length > 0 ? `You can also ${oneOf(others)}.` : ""]),
    remedies: offers.map(remedyOf),
  };
}

/** The ways out alone, for a cause that is known only later: a cost's `advice`, or a design's `instead`. */
export const waysOut = (...ways: readonly Way[]): Remedied => remedied("", ...ways);

/** The parts with spaces between them, and with all their remedies. */
export function joinMessages(...parts: readonly Message[]): Message {
  const message = spaced(parts.map(textOf));
  const remedies = parts.flatMap((part) => (typeof part === "string" ? [] : part.remedies));
  const cause = spaced(parts.map((part) => (typeof part === "string" ? part : part.cause)));
  return remedies.length > 0 ? { message, cause, remedies } : message;
}

/** Warns of a cause, with ways out as for `remedied`; or of a message that has them already. */
export function warnWithRemedy(warn: Warn, cause: Message, ...ways: readonly Way[]): void {
  const message = ways.length > 0 ? remedied(textOf(cause), ...ways) : cause;
  if (typeof message === "string") warn(message);
  else warn(message.message, message);
}
