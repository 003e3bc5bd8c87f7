// Algorithm 2: each cell's outcomes are dealt anew between the groups, and never leave their cell or their stratum.
import {
  createMatrix,
  defineTask,
  type Draws,
  type Matrix,
  Random,
  rowOf,
  shareCount,
  shareOf,
  type StreamKey,
  type Threads,
} from "nullbench/plugin";
import { addHypergeometric, countOrders } from "nullbench/unstable";
import { cellContribution } from "../win-counts/discrepancy.js";
import { type Deal, totalOf } from "./cells.js";

// A cell's law is tabulated once for a run of rounds, so the runs must not be short.
const FEWEST_ROUNDS = 400;

type Cell = readonly Deal[];

function marginsOf(cell: Cell) {
  const wins = totalOf(cell, "winsX") + totalOf(cell, "winsY");
  return [totalOf(cell, "countX"), totalOf(cell, "countY"), wins] as const;
}

function contributionBy([countX, countY, wins]: Iterable<number>) {
  return (winsX: number) => cellContribution(countX, winsX, countY, wins - winsX);
}

const lawOf = ([countX, countY, wins]: Iterable<number>) => ({
  population: countX + countY,
  successes: wins,
  taken: countX,
});

interface Rounds {
  /** For each cell its comparisons in X, those in Y, and its item's wins in both. */
  readonly margins: Matrix;
  /** The same for each deal, cell after cell, and where each cell's deals end. */
  readonly deals: Matrix;
  readonly ends: Int32Array;
  readonly key: StreamKey;
  readonly resamples: number;
}

const dealRounds = defineTask(
  "pairwise-preference/deal",
  ({ margins, deals, ends, key, resamples }: Rounds) =>
    (share) => {
      const [start, end] = shareOf(share, shareCount(resamples, FEWEST_ROUNDS), resamples);
      const [totals, winsX] = [0, 1].map(() => new Float64Array(end - start));
      const random = new Random(key).fork(share);
      for (let cell = 0, deal = 0; cell < margins.rows; deal = ends[cell++]) {
        const contribution = contributionBy(rowOf(margins, cell));
        if (ends[cell] === deal + 1) {
          addHypergeometric(totals, lawOf(rowOf(deals, deal)), contribution, random);
          continue;
        }
        winsX.fill(0);
        for (; deal < ends[cell]; deal++) addHypergeometric(winsX, lawOf(rowOf(deals, deal)), (wins) => wins, random);
        for (let round = 0; round < totals.length; round++) totals[round] += contribution(winsX[round]);
      }
      return { start, totals };
    },
);

function marginMatrix(cells: readonly Cell[]): Matrix {
  const margins = createMatrix(cells.length, 3);
  cells.forEach((cell, place) => rowOf(margins, place).set(marginsOf(cell)));
  return margins;
}

function dealAtRandom(cells: readonly Cell[], { count: resamples, key }: Draws, threads: Threads): Float64Array {
  // A cell that one item always won adds 0 in every round.
  const mixed = cells.filter((cell) => {
    const [countX, countY, wins] = marginsOf(cell);
    return wins % (countX + countY) !== 0;
  });
  let passed = 0;
  const ends = Int32Array.from(mixed, ({ length }) => (passed += length));
  const deals = marginMatrix(mixed.flat().map((deal) => [deal]));
  const nullDraws = new Float64Array(resamples);
  const data = { margins: marginMatrix(mixed), deals, ends, key, resamples };
  const batch = { data, items: shareCount(resamples, FEWEST_ROUNDS), stage: "Resampling" };
  threads.forEach(dealRounds, batch, ({ start, totals }) => nullDraws.set(totals, start));
  return nullDraws;
}

/** The wins in X for each way of dealing the outcomes, the observed way first. */
function winsInEveryDeal({ countX, winsX, countY, winsY }: Deal): number[] {
  const wins = winsX + winsY;
  const listed = [winsX];
  for (let won = Math.max(0, wins - countY); won <= Math.min(countX, wins); won++) {
    const ways = countOrders([
      [won, wins - won],
      [countX - won, countY - (wins - won)],
    ]);
    for (let way = Number(won === winsX); way < ways; way++) listed.push(won);
  }
  return listed;
}

/** Every sum of one number from each list, that of their first numbers first. */
const everySum = (lists: readonly number[][]) =>
  lists.reduce((sums, list) => sums.flatMap((sum) => list.map((value) => sum + value)), [0]);

function dealInEveryWay(cells: readonly Cell[]): Float64Array {
  const contributions = cells.map((cell) => everySum(cell.map(winsInEveryDeal)).map(contributionBy(marginsOf(cell))));
  return Float64Array.from(everySum(contributions)).subarray(1);
}

/** The statistic in each draw. A cell is given as its deals: one for each stratum. */
export function dealWithinCells(cells: readonly Cell[], draws: Draws, threads: Threads): Float64Array {
  return draws.enumerated ? dealInEveryWay(cells) : dealAtRandom(cells, draws, threads);
}
