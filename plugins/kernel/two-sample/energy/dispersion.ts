// The energy distances and the dispersion table, as observed and permuted: from all pairs of rows, or from landmarks.
import {
  type Matrix,
  type Outcome,
  rowsAreIdentical,
  type RunContext,
  type Samples,
  sliceRows,
  type Space,
  sum,
  takeRows,
  type Witness,
  witnessFunction,
} from "nullbench/plugin";
import {
  groupPairs,
  isEuclidean,
  permuteByLandmarks,
  type PermutedTest,
  testPairs,
  type TestsPairs,
} from "nullbench/unstable";
import { betweenDispersion, energyDistance, withinDispersion } from "./estimators.js";
import { type Method, permuteGroups } from "./permute.js";

export interface Dispersion extends TestsPairs {
  readonly permuted: PermutedTest;
  /** Each pair's energy distance. */
  readonly byPair: readonly number[];
  readonly between: number;
  /** Absent if nothing varies within the groups. */
  readonly within?: number;
  /** That of the first two groups. */
  readonly witness: Witness;
  readonly details?: Outcome["details"];
}

type Settings = Method & { readonly landmarks: number; readonly resamples: number };

const variesWithin = ({ groups }: Samples, points: Matrix) =>
  groups.some(({ data, start }) => !rowsAreIdentical(sliceRows(points, start, start + data.rows)));

export function fromAllPairs(samples: Samples, scaled: Space, method: Settings, context: RunContext): Dispersion {
  const { points } = scaled;
  const { sizes } = context.design;
  const { resamples } = method;
  const permuted = permuteGroups(points, context.design, resamples, method, context);
  const { sums, matched } = permuted;
  const pairs = groupPairs(sizes);
  const varies = variesWithin(samples, points) && (isEuclidean(scaled) || withinDispersion(sums, sizes) > 0);
  return {
    permuted,
    byPair: pairs.map((pair) => energyDistance(sums, sizes, pair, method, matched)),
    between: betweenDispersion(sums, sizes, pairs, points.rows, method),
    within: varies ? withinDispersion(sums, sizes) : undefined,
    witness: (at) => witnessFunction(method.distance, points, sizes[0], context.threads)(at).map((value) => -value),
    testPairs: (rejects) =>
      testPairs(samples, { resamples, rejects }, context, (own, lent) =>
        permuteGroups(takeRows(points, own), lent.design, lent.resamples, method, lent),
      ),
  };
}

/** The total dispersion comes from the survey's mean distance, and that within the groups is what is left of it. */
export function fromLandmarks(samples: Samples, { points }: Space, method: Settings, context: RunContext): Dispersion {
  const { sizes } = context.design;
  const weighting = method.disco ? "dispersion" : "pairwise";
  const settings = { ...method, points, kernelsOn: () => [method.distance], weighting } as const;
  const found = permuteByLandmarks(samples, settings, context);
  const [{ byPair, witness, variance, ...permuted }] = found.kernels;
  const between = sum(groupPairs(sizes).map(({ a, b }, at) => sizes[a] * sizes[b] * byPair[at])) / (2 * points.rows);
  const within = ((points.rows - 1) * variance) / 2 - between;
  return {
    ...found,
    permuted: { ...permuted, draws: found.draws },
    byPair,
    between,
    within: within > 0 && variesWithin(samples, points) ? within : undefined,
    witness,
  };
}
