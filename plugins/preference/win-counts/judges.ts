// Under a design, all that one judge said in a group changes groups together.
import { createBuffer, definePermutedStatistic, type Draws, type Threads } from "nullbench/plugin";
import { itemGrouper, type StructuredDesign, unitsOf } from "nullbench/unstable";
import { discrepancyOfSplit } from "./discrepancy.js";
import { COUNTS_PER_CELL, PairTally } from "./pair-tally.js";

/** The rows as comparisons. */
export interface Judgements {
  readonly items: number;
  /** How many comparisons the rows list. */
  readonly listed: number;
  /** Adds a row's comparisons to the tally's first group, and tells `note` each place and how much it got. */
  add(tally: PairTally, row: number, note: (place: number, times: number) => void): void;
}

/** A ballot is one judge's counts in one group: from its start up to its end, the places in the tally and their counts. */
interface Ballots {
  readonly places: Int32Array;
  readonly times: Float64Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The counts with all ballots in the first group. */
  readonly pooled: Float64Array;
}

function ballotsOf(design: StructuredDesign, judgements: Judgements): Ballots {
  const { items: ballots, itemOfRow: ballotOfRow, rowsBySubject } = unitsOf(design);
  const places = new Int32Array(createBuffer(4 * judgements.listed));
  const times = new Float64Array(createBuffer(8 * judgements.listed));
  const [starts, ends] = [new Int32Array(ballots).fill(-1), new Int32Array(ballots)];
  const tally = new PairTally(judgements.items);
  const latestEntry: number[] = [];
  let [start, next] = [0, 0];
  const note = (place: number, count: number) => {
    while (latestEntry.length <= place) latestEntry.push(-1);
    if (latestEntry[place] < start) places[(latestEntry[place] = next++)] = place;
    times[latestEntry[place]] += count;
  };
  // A subject's rows go upwards, so those of one group stand together.
  for (const row of rowsBySubject.members) {
    const ballot = ballotOfRow[row];
    if (starts[ballot] < 0) starts[ballot] = start = next;
    judgements.add(tally, row, note);
    ends[ballot] = next;
  }
  return { places, times, starts, ends, pooled: tally.counts.slice(0, COUNTS_PER_CELL * tally.size) };
}

const dealBallots = definePermutedStatistic(
  "preference/judges",
  ({ places, times, starts, ends, pooled, draws }: Ballots & { readonly draws: Draws }) => {
    const design = draws.design as StructuredDesign;
    const groupBallots = itemGrouper(design, draws);
    // The statistic treats the groups alike, so only the smaller one is counted.
    const counted = Number(design.sizes[1] < design.sizes[0]);
    const [counts, chosen] = [new Float64Array(pooled.length), new Int32Array(starts.length + 1)];
    return ({ draw, random }) => {
      const groups = groupBallots(draw, random);
      let size = 0;
      // They are listed first, since a branch on the group would be mispredicted half of the time.
      for (let ballot = 0; ballot < groups.length; ballot++) {
        chosen[size] = ballot;
        size += groups[ballot] ^ counted ^ 1;
      }
      counts.fill(0);
      for (let place = 0; place < size; place++) {
        const end = ends[chosen[place]];
        for (let at = starts[chosen[place]]; at < end; at++) counts[places[at]] += times[at];
      }
      return discrepancyOfSplit(counts, pooled, NaN);
    };
  },
);

/** The statistic in each draw, from the cells that are usable in it. It is NaN if none is. */
export function permuteJudges(design: StructuredDesign, judgements: Judgements, draws: Draws, threads: Threads) {
  return dealBallots({ ...ballotsOf(design, judgements), draws }, draws, threads);
}
