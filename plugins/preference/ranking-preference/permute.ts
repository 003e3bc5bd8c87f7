// Algorithm 4: whole rankings change groups, since the comparisons cut from one of them depend on each other.
import { createBuffer, definePermutedStatistic, permutationsOf, type RunContext } from "nullbench/plugin";
import { isStructured } from "nullbench/unstable";
import type { Permuted } from "../win-counts/conclusion.js";
import { discrepancyOfSplit, preferenceDiscrepancy } from "../win-counts/discrepancy.js";
import { type Judgements, permuteJudges } from "../win-counts/judges.js";
import { COUNTS_PER_CELL, PairTally } from "../win-counts/pair-tally.js";
import { allRows, type Breaking, breakInto, everyPair, type Lists } from "./breaking.js";

/** Every ranking's comparisons, found once, each as its place among the first group's counts. */
interface Broken {
  readonly places: Int32Array;
  /** Where each ranking's places start. */
  readonly offsets: Int32Array;
  /** The counts with all rankings in the first group. */
  readonly pooled: Float64Array;
  readonly smallerGroup: number;
}

/** All pairs of all lists, tied or not. */
function pairsIn({ starts }: Lists): number {
  const lengths = starts.subarray(1).map((end, row) => end - starts[row]);
  return lengths.reduce((pairs, length) => pairs + (length * (length - 1)) / 2, 0);
}

function breakOnce(lists: Lists, sizeX: number): Broken {
  const rows = allRows(lists);
  const offsets = new Int32Array(rows.length + 1);
  const places = new Int32Array(createBuffer(4 * pairsIn(lists)));
  const tally = new PairTally(lists.items);
  let next = 0;
  const take = (winner: number, loser: number) => (places[next++] = tally.add(0, winner, loser));
  for (const row of rows) {
    everyPair(lists, rows.subarray(row, row + 1), take);
    offsets[row + 1] = next;
  }
  const pooled = tally.counts.slice(0, COUNTS_PER_CELL * tally.size);
  return { places, offsets, pooled, smallerGroup: Math.min(sizeX, rows.length - sizeX) };
}

// The statistic treats the groups alike, so a round counts the smaller one and finds the other by subtraction.
// It is for independent rows, whose released seeds depend on this way of picking them.
const dealBroken = definePermutedStatistic(
  "ranking-preference/deal",
  ({ places, offsets, pooled, smallerGroup }: Broken) => {
    const counts = new Float64Array(pooled.length);
    const rows = offsets.length - 1;
    return ({ random }) => {
      counts.fill(0);
      // Each row is taken with the chance that fills the group exactly, so memory is read in order.
      for (let row = 0, wanted = smallerGroup; wanted > 0; row++) {
        if (random.integer(rows - row) >= wanted) continue;
        wanted--;
        const end = offsets[row + 1];
        for (let at = offsets[row]; at < end; at++) counts[places[at]]++;
      }
      return discrepancyOfSplit(counts, pooled);
    };
  },
);

const dealAndBreak = definePermutedStatistic(
  "ranking-preference/deal-and-break",
  ({ lists, breaking, ifNone }: { lists: Lists; breaking: Breaking; ifNone: number }) => {
    const tally = new PairTally(lists.items);
    return (arrangement) => {
      tally.clear();
      return preferenceDiscrepancy(breakInto(tally, breaking, lists, arrangement.groups(), arrangement.random), ifNone);
    };
  },
);

function judgementsOf(lists: Lists): Judgements {
  const rows = allRows(lists);
  return {
    items: lists.items,
    listed: pairsIn(lists),
    add: (tally, row, note) =>
      everyPair(lists, rows.subarray(row, row + 1), (winner, loser) => note(tally.add(0, winner, loser), 1)),
  };
}

export function permuteRankings(lists: Lists, breaking: Breaking, resamples: number, context: RunContext): Permuted {
  const { design, random, threads } = context;
  const draws = permutationsOf(design, resamples, random);
  if (breaking !== "complete")
    return { draws, nullDraws: dealAndBreak({ lists, breaking, ifNone: design.structure ? NaN : 0 }, draws, threads) };
  const nullDraws = isStructured(design)
    ? permuteJudges(design, judgementsOf(lists), draws, threads)
    : dealBroken(breakOnce(lists, design.sizes[0]), draws, threads);
  return { draws, nullDraws };
}
