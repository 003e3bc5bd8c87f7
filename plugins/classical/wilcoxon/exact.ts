// The exact laws of rank sums, ties and all. Midranks are doubled to make them whole.
import { sum } from "nullbench/plugin";
import { requireQuickExact } from "../laws/calibration.js";
import { type Alternative, sidedPValue } from "../laws/sides.js";

/** `weights[s]` is in proportion to the chance of the sum `s × unit`. */
export interface SumLaw {
  readonly weights: Float64Array;
  readonly unit: number;
}

function wholeScores(ranks: Float64Array) {
  const unit = ranks.every(Number.isInteger) ? 1 : 0.5;
  return { unit, scores: Int32Array.from(ranks, (rank) => rank / unit).sort() };
}

/** Of the sum of `taken` of the ranks, chosen at random. */
export function subsetSumLaw(ranks: Float64Array, taken: number): SumLaw {
  const { unit, scores } = wholeScores(ranks);
  const most = sum(scores.subarray(-taken));
  requireQuickExact((ranks.length * taken * most) / 2);
  const ways = Array.from(
    { length: taken + 1 },
    (_, size) => new Float64Array(size === 0 ? 1 : 1 + sum(scores.subarray(-size))),
  );
  ways[0][0] = 1;
  // The sums of the lowest scores, which bound those of any so many among the first few.
  const running = new Float64Array(scores.length + 1);
  scores.forEach((score, seen) => {
    running[seen + 1] = running[seen] + score;
    for (let size = Math.min(seen, taken - 1); size >= Math.max(0, taken - scores.length + seen); size--) {
      const [from, to, highest] = [ways[size], ways[size + 1], running[seen] - running[seen - size]];
      for (let total = running[size] | 0; total <= highest; total++) to[total + score] += from[total];
    }
  });
  return { weights: ways[taken], unit };
}

/** Of the sum of the ranks that a fair coin keeps. */
export function signedSumLaw(ranks: Float64Array): SumLaw {
  const { unit, scores } = wholeScores(ranks);
  requireQuickExact((ranks.length * sum(scores)) / 2);
  const weights = new Float64Array(sum(scores) + 1);
  weights[0] = 1;
  let highest = 0;
  for (const score of scores) {
    for (let total = (highest += score); total >= 0; total--)
      weights[total] = (weights[total] + (total >= score ? weights[total - score] : 0)) / 2;
  }
  return { weights, unit };
}

/** Two-sided, it is the chance of lying at least as far from the mean. */
export function exactPValue(
  { weights, unit }: SumLaw,
  observed: number,
  centre: number,
  alternative: Alternative,
): number {
  const chance = (holds: (value: number) => boolean) =>
    weights.reduce((total, weight, at) => (holds(at * unit) ? total + weight : total), 0) / sum(weights);
  return sidedPValue(alternative, {
    less: chance((value) => value <= observed),
    greater: chance((value) => value >= observed),
    twoSided: chance((value) => Math.abs(value - centre) >= Math.abs(observed - centre)),
  });
}

/** The least sum whose lower tail reaches `tail`. */
export function lowerQuantile({ weights, unit }: SumLaw, tail: number): number {
  const wanted = tail * sum(weights) * (1 - 1e-12);
  let running = 0;
  return unit * weights.findIndex((weight) => (running += weight) >= wanted);
}

/** The ranks 1 to `count`. */
export const untiedRanks = (count: number): Float64Array => Float64Array.from({ length: count }, (_, at) => at + 1);

/** The p-value of the most extreme sum that the law has. */
export function smallestPValue(law: SumLaw, centre: number, alternative: Alternative): number {
  const ends = [law.weights.findIndex(Boolean), law.weights.findLastIndex(Boolean)];
  return Math.min(...ends.map((end) => exactPValue(law, end * law.unit, centre, alternative)));
}
