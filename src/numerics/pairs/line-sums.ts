// The sums of distances within and between two groups of values on a line, in time linear in the rows for each split.
import { SIDE } from "../tiles/panels.js";
import { sortOrder } from "../vectors.js";
import { sizesOfSplit, type Splits } from "./splits.js";

/**
 * For each draw, the sums over ordered pairs within X and within Y, and over the pairs between them. The gap between two
 * neighbouring values is crossed once by every pair that has one row on each side of it.
 */
export function splitSumsOnLine(values: Float64Array, splits: Splits) {
  const { rows, draws, words, marked } = splits;
  const order = sortOrder(values);
  const gaps = new Float64Array(rows - 1).map((_, place) => values[order[place + 1]] - values[order[place]]);
  const wordOf = order.map((row) => Math.floor(row / SIDE) * draws * (SIDE / 32) + ((row % SIDE) >> 5));
  const [ofMarked, ofOthers, between] = [0, 1, 2].map(() => new Float64Array(draws));
  for (let draw = 0; draw < draws; draw++) {
    const size = sizesOfSplit(splits, draw)[marked === "x" ? 0 : 1];
    const first = draw * (SIDE / 32);
    let passed = 0;
    let within = 0;
    let without = 0;
    let across = 0;
    for (let place = 0; place < rows - 1; place++) {
      passed += (words[wordOf[place] + first] >>> order[place]) & 1;
      const others = place + 1 - passed;
      const ahead = size - passed;
      const othersAhead = rows - size - others;
      within += gaps[place] * (passed * ahead);
      without += gaps[place] * (others * othersAhead);
      across += gaps[place] * (passed * othersAhead + others * ahead);
    }
    ofMarked[draw] = 2 * within;
    ofOthers[draw] = 2 * without;
    between[draw] = across;
  }
  return marked === "x"
    ? { withinX: ofMarked, withinY: ofOthers, between }
    : { withinX: ofOthers, withinY: ofMarked, between };
}
