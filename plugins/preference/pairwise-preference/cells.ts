// From the rows to each cell's counts: in all, and in each stratum.
import type { Comparisons } from "nullbench/plugin";
import { isUsable, type PairCell } from "../win-counts/discrepancy.js";
import type { Judgements } from "../win-counts/judges.js";
import { COUNTS_PER_CELL, PairTally } from "../win-counts/pair-tally.js";

/** Outcomes of one cell that may be dealt among themselves. The wins are those of the cell's item. */
export type Deal = Pick<PairCell, "countX" | "winsX" | "countY" | "winsY">;

export function tallyOutcomes({ items, winners, losers, weights, firsts, y }: Comparisons): PairTally {
  const tally = new PairTally(items.length);
  for (let row = 0; row < winners.length; row++) {
    const times = weights?.[row] ?? 1;
    if (times > 0) tally.add(row < y.start ? 0 : 1, winners[row], losers[row], times, firsts?.[row]);
  }
  return tally;
}

export function judgementsOf({ items, winners, losers, weights, firsts }: Comparisons): Judgements {
  return {
    items: items.length,
    listed: winners.length,
    add(tally, row, note) {
      const times = weights?.[row] ?? 1;
      note(tally.add(0, winners[row], losers[row], times, firsts?.[row]), times);
    },
  };
}

/** For each usable cell, its counts in each stratum that has any. */
export function dealsByStratum(data: Comparisons, stratumOf: Int32Array): Deal[][] {
  const { items, winners, losers, weights, firsts, y } = data;
  const tally = new PairTally(items.length);
  const byCell: Map<number, number[]>[] = [];
  for (let row = 0; row < winners.length; row++) {
    const times = weights?.[row] ?? 1;
    const place = tally.add(row < y.start ? 0 : 1, winners[row], losers[row], times, firsts?.[row]);
    const byStratum = (byCell[Math.floor(place / COUNTS_PER_CELL)] ??= new Map<number, number[]>());
    const counts = byStratum.get(stratumOf[row]) ?? [0, 0, 0, 0];
    counts[place % COUNTS_PER_CELL] += times;
    byStratum.set(stratumOf[row], counts);
  }
  return byCell
    .map((byStratum) =>
      Array.from(byStratum.values(), ([winsX, lossesX, winsY, lossesY]) => ({
        countX: winsX + lossesX,
        winsX,
        countY: winsY + lossesY,
        winsY,
      })),
    )
    .filter((deals) => isUsable(totalOf(deals, "countX"), totalOf(deals, "countY")));
}

export const totalOf = (deals: readonly Deal[], count: keyof Deal): number =>
  deals.reduce((total, deal) => total + deal[count], 0);
