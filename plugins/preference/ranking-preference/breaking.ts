// The three ways of cutting rankings into comparisons, in which the item placed earlier wins.
// A tied pair gives none, as a draw gives none.
import { type Random, range } from "nullbench/plugin";
import type { PairTally } from "../win-counts/pair-tally.js";

export type Breaking = "complete" | "random" | "deterministic";

/** The rankings as plain data, for other threads. */
export interface Lists {
  readonly items: number;
  readonly ranked: Int32Array;
  readonly starts: Int32Array;
  readonly places?: Float64Array;
}

/** Whether two entries of one list share their place. */
const areTied = (places: Lists["places"], one: number, other: number) =>
  places !== undefined && places[one] === places[other];

/** Takes one comparison. */
type Take = (winner: number, loser: number) => void;

export function everyPair({ ranked, starts, places }: Lists, rows: Int32Array, take: Take): void {
  for (const row of rows) {
    const end = starts[row + 1];
    for (let better = starts[row]; better < end; better++) {
      for (let worse = better + 1; worse < end; worse++)
        if (!areTied(places, better, worse)) take(ranked[better], ranked[worse]);
    }
  }
}

function randomPairs({ items, ranked, starts, places }: Lists, rows: Int32Array, take: Take, random: Random): void {
  const unpaired = new Int32Array(items);
  let left = 0;
  const drawPlace = () => {
    const index = random.integer(left);
    const place = unpaired[index];
    unpaired[index] = unpaired[--left];
    return place;
  };
  for (const row of rows) {
    for (let place = starts[row]; place < starts[row + 1]; place++) unpaired[left++] = place;
    while (left >= 2) {
      const one = drawPlace();
      const other = drawPlace();
      if (!areTied(places, one, other)) take(ranked[Math.min(one, other)], ranked[Math.max(one, other)]);
    }
    left = 0;
  }
}

/** A round robin: in each run of d full rankings, the one at turn t gives the pairs with i + j = t, modulo d. */
function scheduledPairs({ items, ranked, starts, places }: Lists, rows: Int32Array, take: Take): void {
  const placeOf = new Int32Array(items);
  for (let turn = 0; turn < rows.length - (rows.length % items); turn++) {
    for (let at = starts[rows[turn]]; at < starts[rows[turn] + 1]; at++) placeOf[ranked[at]] = at;
    for (let item = 0; item < items; item++) {
      const opponent = (turn + items - item) % items;
      if (placeOf[item] < placeOf[opponent] && !areTied(places, placeOf[item], placeOf[opponent])) take(item, opponent);
    }
  }
}

const BREAKINGS = { complete: everyPair, random: randomPairs, deterministic: scheduledPairs };

/** Adds to the tally the comparisons of both groups, each given as its rows in order. */
export function breakInto(tally: PairTally, breaking: Breaking, lists: Lists, groups: Int32Array[], random: Random) {
  groups.forEach((rows, group) => {
    BREAKINGS[breaking](lists, rows, (winner, loser) => tally.add(group, winner, loser), random);
  });
  return tally;
}

/** The rows as two groups, of which the first has `sizeX`. */
export function cutAt(rows: Int32Array, sizeX: number): Int32Array[] {
  return [rows.subarray(0, sizeX), rows.subarray(sizeX)];
}

export function allRows({ starts }: Lists): Int32Array {
  return range(starts.length - 1);
}
