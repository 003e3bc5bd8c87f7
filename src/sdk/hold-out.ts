// The split into rows that train a model and rows that test with it.
import type { Context, RunContext } from "../contract/define.js";
import { options, type OptionValues } from "../contract/options.js";
import { designOfRows } from "../design/build.js";
import { type Design, independentRows, isStructured } from "../design/design.js";
import { splitSubjects } from "../design/hold-out.js";
import { requirePermutable } from "../design/parts.js";
import { type ShuffledGroups, shuffleWithinGroups } from "../design/shuffle.js";
import { splitGroups, splitGroupsAt } from "../design/split.js";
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
    label: "Share of rows for training",
    help: "The share of each group's rows that is used for training. Only the others are tested.",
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

/** The training rows or the test rows, group after group, with the design of those rows alone. */
export interface HeldPart extends ShuffledGroups {
  readonly design: Design;
}

/**
 * Splits `points`, which are the pooled rows or those scaled, in two. The first part has `fraction` of each group's rows
 * or, under a design, of each class of subjects. It may leave a group empty, so check the parts' sizes.
 */
export function splitByDesign(
  samples: Samples,
  points: Matrix,
  { fraction, shuffle }: { readonly fraction: number; readonly shuffle: boolean },
  context: Pick<RunContext, "random"> & Partial<Pick<RunContext, "design">>,
): [first: HeldPart, second: HeldPart] {
  const design = context.design ?? independentRows(samples.groups.map(({ data }) => data.rows));
  const withDesign = (part: ShuffledGroups) => ({ ...part, design: designOfRows(design, part.rows) });
  const ordered = shuffleWithinGroups(samples, points, shuffle, context);
  const [first, second] = isStructured(design)
    ? splitGroupsAt(ordered, splitSubjects(design, fraction, shuffle ? context.random.fork("subjects") : undefined)[0])
    : splitGroups(ordered, (rows) => Math.floor(fraction * rows));
  return [withDesign(first), withDesign(second)];
}

/**
 * Splits each group into training rows and test rows, in the columns' own units. Under a design it splits whole
 * subjects. It refuses a part with fewer rows than `fewest` says, and warns if copied rows leak from one into the other.
 */
export function holdOut(
  samples: Samples,
  { trainFraction, shuffle }: OptionValues<typeof holdOutOptions>,
  fewest: { readonly training: number; readonly test: number },
  context: Pick<RunContext, "random" | "warn"> & Partial<Pick<RunContext, "design">>,
): [training: HeldPart, test: HeldPart] {
  const parts = splitByDesign(samples, samples.pooled, { fraction: trainFraction, shuffle }, context);
  samples.groups.forEach(({ name, data }, group) => {
    const [training, test] = parts.map(({ design }) => design.sizes[group]);
    if (training >= fewest.training && test >= fewest.test) return;
    const wayOut =
      data.rows < fewest.training + fewest.test ? "Use a test that needs no training." : "Change trainFraction.";
    throw new Refusal(
      `With trainFraction=${formatNumber(trainFraction)}, ${quoted(name)} has ${counted(training, "training row")} and ` +
        `${counted(test, "test row")}, but at least ${formatCount(fewest.training)} and ${formatCount(fewest.test)} are needed. ${wayOut}`,
    );
  });
  requirePermutable(parts[1].design, "Change trainFraction, or use a test that needs no training.");
  warnIfRowsRecur(groupPoints(parts[0]), groupPoints(parts[1]), context);
  return parts;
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
