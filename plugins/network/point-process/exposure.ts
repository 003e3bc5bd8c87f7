// For how long each group was watched.
import { type Context, type Events, listedInQuotes, quoted, Refusal } from "nullbench/plugin";

/** Each group's time, from `5,4` or from `Monday=5,Saturday=4`. With none given, both are 1. */
export function resolveExposure(typed: readonly string[], { groups }: Events, { warn }: Pick<Context, "warn">) {
  if (typed.length === 0) return [1, 1];
  const names = groups.map(({ name }) => name);
  const entries = typed.map((text) => /^(?:(.*)=)?(.*)$/s.exec(text)!);
  const inOrder = entries.length === 2 && entries.every(([, name]) => name === undefined);
  const times = names.map((name, place) => {
    const own = inOrder ? [entries[place]] : entries.filter(([, label]) => label?.trim() === name);
    return own.length === 1 ? Number(own[0][2]) : NaN;
  });
  const share = shareOfFirst(times);
  if (!(times[0] > 0 && share > 0 && share < 1)) {
    throw new Refusal(
      `The option exposure takes a time above 0 for each of ${listedInQuotes(names)}, as 5,4 or as ${names[0]}=5,${names[1]}=4, not ${quoted(typed.join(","))}.`,
    );
  }
  if (inOrder && share !== 0.5)
    warn(
      `By the order of the groups, ${quoted(names[0])} was watched for ${times[0]} and ${quoted(names[1])} for ${times[1]}.`,
    );
  return times;
}

/** Two Poisson streams of one rate, pooled: each event is the first's with this chance, wherever it lies. */
export const shareOfFirst = ([timeX, timeY]: readonly number[]): number => timeX / (timeX + timeY);
