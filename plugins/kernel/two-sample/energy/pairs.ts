// Which of several groups differ from which.
import {
  formatCount,
  holm,
  type Matrix,
  permutationPValue,
  type RunContext,
  type Samples,
  sliceRows,
  stackRows,
  thisThread,
} from "nullbench/plugin";
import { designOfGroups, smallestPValue } from "nullbench/unstable";
import type { GroupPair } from "./estimators.js";
import { type Method, permuteGroups } from "./permute.js";

// Beyond so many pairs, drawing enough for each would take minutes.
const MOST_PAIRS_TO_RESOLVE = 300;

/** The resamples for each pair: more than were asked for, if with those no adjusted p-value could reach alpha. */
export function resamplesForPairs(pairs: number, resamples: number, alpha: number): number {
  const tooFew = pairs / (1 + resamples) > alpha && pairs <= MOST_PAIRS_TO_RESOLVE;
  return tooFew ? Math.ceil((3 * pairs) / alpha) - 1 : resamples;
}

/**
 * Each pair's own test, on the rows and the design of those two groups alone, and Holm's adjustment over the pairs.
 * `couldPass` says whether any pair could have passed that, whatever its rows.
 */
export function testPairs(
  { groups }: Samples,
  points: Matrix,
  pairs: readonly GroupPair[],
  { resamples, ...method }: Method & { readonly resamples: number },
  context: RunContext,
) {
  const { alpha, warn, random } = context;
  let smallest = 1;
  const pValues = pairs.map(({ a, b }, index) => {
    const pooled = stackRows(
      ...[groups[a], groups[b]].map(({ start, data }) => sliceRows(points, start, start + data.rows)),
    );
    context.progress("Testing the pairs", index / pairs.length);
    // One progress bar for all the pairs reads better than one for each, unless a single pair takes long.
    const lent = {
      warn,
      threads: pooled.rows < 1000 ? thisThread : context.threads,
      random: random.fork("pairs").fork(index),
    };
    const permuted = permuteGroups(pooled, designOfGroups(context.design, [a, b]), resamples, method, lent);
    smallest = Math.min(smallest, smallestPValue(permuted, permuted.draws, permuted.tolerance));
    return permutationPValue(permuted, permuted.draws, { alpha, warn() {} }, permuted.tolerance);
  });
  const couldPass = pairs.length * smallest <= alpha;
  if (!couldPass) {
    const remedy =
      smallest > 1 / (1 + resamples)
        ? "Each pair has too few rows or subjects for that. Compare fewer groups, with --levels."
        : `To see which pairs differ, set resamples to ${formatCount(Math.ceil(pairs.length / alpha))} or more.`;
    warn(`With ${formatCount(pairs.length)} pairs of groups, no pair's adjusted p-value can reach alpha. ${remedy}`);
  }
  return { couldPass, tests: holm(pValues).map((pAdjusted, index) => ({ pValue: pValues[index], pAdjusted })) };
}
