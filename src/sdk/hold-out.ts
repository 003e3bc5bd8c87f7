// The split into rows that train a model and rows that test with it.
import type { Context } from "../contract/define.js";
import { options, type OptionValues } from "../contract/options.js";
import { type ShuffledGroups, shuffleWithinGroups } from "../design/shuffle.js";
import { splitGroups } from "../design/split.js";
import type { Samples } from "../input/types.js";
import { type Matrix, rowOf } from "../numerics/matrix.js";
import { sum } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import { counted, formatCount, formatNumber, quoted } from "../wording.js";

/** The options of `holdOut`, to spread among a test's own. */
export const holdOutOptions = {
  trainFraction: options.number({
    default: 0.5,
    above: 0,
    below: 1,
    help: "The share of each group's rows that trains. Only the others are tested.",
  }),
  shuffle: options.shuffle(),
};

/** The rows of each group of one part. */
export const groupPoints = ({ groups }: ShuffledGroups): Matrix[] => groups.map(({ points }) => points);

const keysOf = (points: Matrix) => Array.from({ length: points.rows }, (_, row) => rowOf(points, row).join());

// Rounded values repeat by chance, but then as readily between the groups as within them. A few prove nothing.
const MOST_TWINS_WITHIN = 3;

/** Warns if test rows have copies among the training rows of their own group. Each list has one matrix for each group. */
export function warnIfRowsRecur(
  training: readonly Matrix[],
  test: readonly Matrix[],
  { warn }: Pick<Context, "warn">,
): void {
  const seen = training.map((points) => new Set(keysOf(points)));
  const trainingRows = sum(training.map(({ rows }) => rows));
  const [twins, pairs] = [0, 1].map(() => ({ within: 0, between: 0 }));
  test.forEach((points, group) => {
    pairs.within += points.rows * training[group].rows;
    pairs.between += points.rows * (trainingRows - training[group].rows);
    for (const key of keysOf(points)) {
      if (seen[group].has(key)) twins.within++;
      if (seen.some((keys, other) => other !== group && keys.has(key))) twins.between++;
    }
  });
  const byChance = Math.max(1, pairs.within / pairs.between) * (twins.between + 1);
  if (twins.within <= MOST_TWINS_WITHIN * byChance) return;
  warn(
    `The training rows hold duplicates of ${counted(twins.within, "test row")} of the same group. If these are copies of ` +
      "one record, the model is tested on what it has already seen, and the evidence is overstated: remove the copies.",
  );
}

/**
 * Splits each group into training rows and test rows, in the columns' own units. It refuses a part with fewer rows
 * than `fewest` says, and warns if copied rows leak from one part into the other.
 */
export function holdOut(
  samples: Samples,
  { trainFraction, shuffle }: OptionValues<typeof holdOutOptions>,
  fewest: { readonly training: number; readonly test: number },
  context: Pick<Context, "random" | "warn">,
): [training: ShuffledGroups, test: ShuffledGroups] {
  const trainingSize = (rows: number) => Math.floor(trainFraction * rows);
  for (const { name, data } of samples.groups) {
    const [training, test] = [trainingSize(data.rows), data.rows - trainingSize(data.rows)];
    if (training >= fewest.training && test >= fewest.test) continue;
    const wayOut =
      data.rows < fewest.training + fewest.test ? "Use a test that needs no training." : "Change trainFraction.";
    throw new Refusal(
      `With trainFraction=${formatNumber(trainFraction)}, ${quoted(name)} has ${counted(training, "training row")} and ` +
        `${counted(test, "test row")}, but at least ${formatCount(fewest.training)} and ${formatCount(fewest.test)} are needed. ${wayOut}`,
    );
  }
  const [training, test] = splitGroups(shuffleWithinGroups(samples, samples.pooled, shuffle, context), trainingSize);
  warnIfRowsRecur(groupPoints(training), groupPoints(test), context);
  return [training, test];
}

/** As many of the first test rows of each group as all have, with a warning if some are left out. `user` needs that. */
export function pairedTestRows(test: ShuffledGroups, user: string, { warn }: Pick<Context, "warn">): ShuffledGroups {
  const pairs = Math.min(...test.groups.map(({ rows }) => rows.length));
  const [paired, rest] = splitGroups(test, () => pairs);
  if (rest.rows.length > 0) {
    warn(
      `${user} pairs the groups' test rows, so it uses ${formatCount(pairs)} of each and leaves out ` +
        `${counted(rest.rows.length, "row")} of the larger group.`,
    );
  }
  return paired;
}
