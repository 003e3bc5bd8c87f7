// How far two groups' chances of winning lie apart: eq. 8 of Rastogi, Balakrishnan, Shah and Singh (2020).
import { COUNTS_PER_CELL, type PairTally } from "./pair-tally.js";

/** A pair of items that each group compared at least twice. The wins are those of `item`. */
export interface PairCell {
  readonly item: number;
  readonly opponent: number;
  readonly countX: number;
  readonly winsX: number;
  readonly countY: number;
  readonly winsY: number;
  readonly contribution: number;
}

export const isUsable = (countX: number, countY: number): boolean => countX >= 2 && countY >= 2;

/** kl / (k + l): how much a cell's counts can tell. */
export function cellWeight(countX: number, countY: number): number {
  return (countX * countY) / (countX + countY);
}

/** An unbiased estimate of the squared gap between the two chances of winning, times the cell's weight. */
export function cellContribution(countX: number, winsX: number, countY: number, winsY: number): number {
  // The paper's three terms are each near 1/4 and cancel; with huge counts nothing but rounding would be left.
  const rateX = winsX / countX;
  const rateY = winsY / countY;
  const noise = (rateX * (1 - rateX)) / (countX - 1) + (rateY * (1 - rateY)) / (countY - 1);
  return ((rateX - rateY) ** 2 - noise) * cellWeight(countX, countY);
}

/** T: the sum of the contributions of the usable cells, or `ifNone` if there is none. */
export function preferenceDiscrepancy(
  { counts, size }: { readonly counts: Float64Array; readonly size: number },
  ifNone = 0,
): number {
  let total = 0;
  let used = 0;
  for (let at = 0; at < COUNTS_PER_CELL * size; at += COUNTS_PER_CELL) {
    const countX = counts[at] + counts[at + 1];
    const countY = counts[at + 2] + counts[at + 3];
    if (!isUsable(countX, countY)) continue;
    total += cellContribution(countX, counts[at], countY, counts[at + 2]);
    used++;
  }
  return used > 0 ? total : ifNone;
}

/** T from `counts` of one group alone, and the `pooled` ones of both. It fills in the other group by subtraction. */
export function discrepancyOfSplit(counts: Float64Array, pooled: Float64Array, ifNone = 0): number {
  for (let at = 0; at < counts.length; at += COUNTS_PER_CELL) {
    counts[at + 2] = pooled[at] - counts[at];
    counts[at + 3] = pooled[at + 1] - counts[at + 1];
  }
  return preferenceDiscrepancy({ counts, size: counts.length / COUNTS_PER_CELL }, ifNone);
}

/** The usable cells by falling contribution, and then by their items. */
export function usableCells(tally: PairTally): PairCell[] {
  const cells: PairCell[] = [];
  for (let cell = 0; cell < tally.size; cell++) {
    const at = COUNTS_PER_CELL * cell;
    const [winsX, winsY] = [tally.counts[at], tally.counts[at + 2]];
    const [countX, countY] = [winsX + tally.counts[at + 1], winsY + tally.counts[at + 3]];
    if (!isUsable(countX, countY)) continue;
    const [item, opponent] = tally.pairOf(cell);
    const contribution = cellContribution(countX, winsX, countY, winsY);
    cells.push({ item, opponent, countX, winsX, countY, winsY, contribution });
  }
  // Equal contributions can differ in their last digits.
  const rounded = ({ contribution }: PairCell) => Math.round(1e10 * contribution);
  return cells.sort((a, b) => rounded(b) - rounded(a) || a.item - b.item || a.opponent - b.opponent);
}

/** All outcomes of each group, usable or not. */
export function comparisonCounts({ counts, size }: PairTally): { comparisonsX: number; comparisonsY: number } {
  let [comparisonsX, comparisonsY] = [0, 0];
  for (let at = 0; at < COUNTS_PER_CELL * size; at += COUNTS_PER_CELL) {
    comparisonsX += counts[at] + counts[at + 1];
    comparisonsY += counts[at + 2] + counts[at + 3];
  }
  return { comparisonsX, comparisonsY };
}

/** For each item, half the contributions of its cells. They add up to T. */
export function itemShares(cells: readonly PairCell[], items: number): Float64Array {
  const shares = new Float64Array(items);
  for (const { item, opponent, contribution } of cells) {
    shares[item] += contribution / 2;
    shares[opponent] += contribution / 2;
  }
  return shares;
}
