// Which of several groups differ from which.
import type { Context, RunContext } from "../contract/define.js";
import { designOfGroups } from "../design/build.js";
import type { Design } from "../design/design.js";
import type { Draws } from "../design/draws.js";
import { permutationPValue, smallestPValue } from "../design/p-value.js";
import { holm } from "../numerics/multiplicity.js";
import { range } from "../numerics/random.js";
import type { Resampled } from "../numerics/resampling.js";
import { thisThread } from "../numerics/threads.js";
import { joinMessages, remedied, warnWithRemedy } from "../remedy.js";
import { formatCount } from "../wording.js";

export interface GroupPair {
  readonly a: number;
  readonly b: number;
  /** n_a n_b / (n_a + n_b) */
  readonly weight: number;
}

/** In the order (1,2), (1,3), …, (2,3), … */
export function groupPairs(sizes: readonly number[]): GroupPair[] {
  return sizes.flatMap((sizeA, a) =>
    sizes.slice(a + 1).map((sizeB, after) => ({ a, b: a + 1 + after, weight: (sizeA * sizeB) / (sizeA + sizeB) })),
  );
}

// Beyond so many pairs, drawing enough for each would take minutes.
const MOST_PAIRS_TO_RESOLVE = 300;

/** The resamples for each pair: more than were asked for, if with those no adjusted p-value could reach alpha. */
function resamplesForPairs(pairs: number, resamples: number, alpha: number): number {
  const tooFew = pairs / (1 + resamples) > alpha && pairs <= MOST_PAIRS_TO_RESOLVE;
  return tooFew ? Math.ceil((3 * pairs) / alpha) - 1 : resamples;
}

/** A statistic as observed and in a design's draws. */
export interface PermutedTest extends Resampled {
  readonly draws: Draws;
  readonly tolerance: number;
}

/** What one test by permutation is run with. */
export interface Permuting extends Pick<Context, "random" | "threads" | "warn"> {
  readonly design: Design;
  readonly resamples: number;
}

/** A group's place among the things that are permuted, which are rows or bins of them. */
interface PlacedGroup {
  readonly name: string;
  readonly start: number;
  readonly data: { readonly rows: number };
}

/**
 * Each pair's own test, on the pooled `rows` and the design of those two groups alone, and Holm's adjustment over the
 * pairs. `couldPass` says whether any pair could have passed that, whatever its rows. `resamples` is given back if it
 * was raised, which happens only if the test of all groups `rejects`.
 */
export function testPairs<Found extends PermutedTest>(
  { groups }: { readonly groups: readonly PlacedGroup[] },
  { resamples: asked, rejects }: { readonly resamples: number; readonly rejects: boolean },
  context: RunContext,
  permute: (rows: Int32Array, permuting: Permuting) => Found,
) {
  const { alpha, warn, random } = context;
  const pairs = groupPairs(groups.map(({ data }) => data.rows));
  const resamples = rejects ? resamplesForPairs(pairs.length, asked, alpha) : asked;
  let smallest = 1;
  const tested = pairs.map(({ a, b }, index) => {
    const [first, second] = [groups[a], groups[b]];
    const size = first.data.rows;
    const rows = range(size + second.data.rows).map((row) =>
      row < size ? first.start + row : second.start + row - size,
    );
    context.progress("Testing the pairs", index / pairs.length);
    const permuted = permute(rows, {
      design: designOfGroups(context.design, [a, b]),
      resamples,
      warn,
      // One progress bar for all the pairs reads better than one for each, unless a single pair takes long.
      threads: rows.length < 1000 ? thisThread : context.threads,
      random: random.fork("pairs").fork(index),
    });
    // The draws of thousands of pairs would fill the memory.
    const found = { ...permuted, nullDraws: new Float64Array() };
    smallest = Math.min(smallest, smallestPValue(permuted, permuted.draws, permuted.tolerance));
    const pValue = permutationPValue(permuted, permuted.draws, { alpha, warn() {} }, permuted.tolerance);
    return { a: first.name, b: second.name, found, pValue };
  });
  const couldPass = pairs.length * smallest <= alpha;
  // Drawing that stopped early did so because the groups are alike, and then no pair is looked for.
  if (!couldPass && (rejects || !context.stopping)) {
    const remedy =
      smallest > 1 / (1 + resamples)
        ? "Each pair has too few rows or subjects for that. Compare fewer groups, with --levels."
        : remedied("To see which pairs differ,", {
            options: { resamples: Math.ceil(pairs.length / alpha) },
            or: "more",
          });
    warnWithRemedy(
      warn,
      joinMessages(
        `With ${formatCount(pairs.length)} pairs of groups, no pair's adjusted p-value can reach alpha.`,
        remedy,
      ),
    );
  }
  const adjusted = holm(tested.map(({ pValue }) => pValue));
  return {
    couldPass,
    resamples: resamples === asked ? undefined : resamples,
    tests: tested.map((test, index) => ({ ...test, pAdjusted: adjusted[index] })),
  };
}

/** `testPairs`, ready to run once the test of all groups has been decided. */
export interface TestsPairs {
  readonly testPairs: (rejects: boolean) => ReturnType<typeof testPairs<PermutedTest>>;
}

/** What `testPairs` takes. `costOfOne` is that of one pair's test, on so many rows. */
export function pairTestsCost(
  { rows, groups }: { readonly rows: number; readonly groups: readonly number[] },
  resamples: number,
  costOfOne: (rows: number, resamples: number) => { operations: number },
) {
  const pairs = (groups.length * (groups.length - 1)) / 2;
  const each = resamplesForPairs(pairs, resamples, 0.05);
  const { operations } = costOfOne((2 * rows) / groups.length, each);
  return { operations: pairs > 1 ? pairs * (operations + 1e4 * each) : 0, bytes: 1000 * pairs };
}
