import {
  createBuffer,
  defineResampler,
  isInX,
  Random,
  range,
  sortOrder,
  type Splits,
  type StreamKey,
} from "nullbench/plugin";
import { sizesOfSplit } from "nullbench/unstable";
import { bucketSorter } from "./bucket-sort.js";
import { cellCutter, type Weighting } from "./cells.js";
import { drawDirections } from "./directions.js";
import { aggregated, type Comparison, directionDistance } from "./discrepancy.js";
import { type RowKernel, rowLandmarks } from "./row-kernel.js";

export interface Permutations {
  readonly settings: Omit<Comparison, "cells"> & Weighting;
  readonly splits: Splits;
  /** For the centred statistic: M in each draw. */
  readonly squaredMmds?: Float64Array;
}

/** One direction's scores of the pooled rows, ascending, and the row of each. */
export interface SortedScores {
  readonly values: Float64Array;
  readonly rows: Int32Array;
}

export function sortScores(scores: Float64Array): SortedScores {
  const rows = new Int32Array(createBuffer(4 * scores.length));
  rows.set(sortOrder(scores));
  const values = new Float64Array(createBuffer(8 * scores.length));
  rows.forEach((row, rank) => (values[rank] = scores[row]));
  return { values, rows };
}

/** Makes a function that gives a draw's statistic, from its directions and a way to sort each one's scores by group. */
function statisticFinder({ settings, splits, squaredMmds }: Permutations) {
  const { power, aggregate } = settings;
  const cellsFor = cellCutter(splits.rows, settings);
  return <Direction>(
    draw: number,
    directions: readonly Direction[],
    sortedScores: (direction: Direction, sizeX: number) => readonly [Float64Array, Float64Array],
  ): number => {
    const [sizeX] = sizesOfSplit(splits, draw);
    const cells = cellsFor(sizeX);
    if (!cells) return NaN;
    const comparison = { cells, power, aggregate };
    const distances = directions.map((own) =>
      directionDistance(comparison, ...sortedScores(own, sizeX), squaredMmds?.[draw]),
    );
    return aggregated(comparison, distances);
  };
}

/** Landmarks that stay fixed give fixed scores, so a permutation only deals the sorted scores to the two groups. */
export const permuteScores = defineResampler(
  "kernel-quantile/fixed",
  (job: Permutations & { readonly sorted: readonly SortedScores[] }) => {
    const { splits, sorted } = job;
    const statisticOf = statisticFinder(job);
    const inX = new Uint8Array(splits.rows);
    const [x, y] = [new Float64Array(splits.rows + 1), new Float64Array(splits.rows + 1)];
    function deal({ values, rows }: SortedScores, sizeX: number) {
      // Each value is written to both groups and kept by one, which spares a branch that cannot be predicted.
      for (let rank = 0, dealtToX = 0; rank < values.length; rank++) {
        x[dealtToX] = y[rank - dealtToX] = values[rank];
        dealtToX += inX[rows[rank]];
      }
      return [x.subarray(0, sizeX), y.subarray(0, values.length - sizeX)] as const;
    }
    return (_, draw) => {
      for (let row = 0; row < splits.rows; row++) inX[row] = Number(isInX(splits, draw, row));
      return statisticOf(draw, sorted, deal);
    };
  },
);

/** A draw's rows, those of X first, and each group's in random order. */
export function listRows(splits: Splits, draw: number, random: Random, order = range(splits.rows)): Int32Array {
  const [sizeX] = sizesOfSplit(splits, draw);
  for (let row = 0, nextX = 0, nextY = sizeX; row < splits.rows; row++)
    order[isInX(splits, draw, row) ? nextX++ : nextY++] = row;
  // eslint-disable-next-line no-restricted-syntax -- No row changes its group: this only decides which are landmarks.
  for (const side of [order.subarray(0, sizeX), order.subarray(sizeX)]) random.shuffle(side);
  return order;
}

interface MovingLandmarks extends Permutations {
  readonly source: RowKernel;
  readonly landmarks: number;
  readonly projections: number;
  /** The stream that the observed directions came from. */
  readonly key: StreamKey;
  /** Each row's place in the observed list. */
  readonly places: Int32Array;
}

/** The landmarks keep their places in the list of rows, so each permutation has other landmarks, and other scores. */
export const permuteRows = defineResampler("kernel-quantile/moving", (job: MovingLandmarks) => {
  const { splits, places } = job;
  const [statisticOf, landmarksAt] = [statisticFinder(job), rowLandmarks(job.source)];
  const order = new Int32Array(splits.rows);
  const dealt = new Float64Array(splits.rows);
  const [sortX, sortY] = [bucketSorter(splits.rows), bucketSorter(splits.rows)];
  const pickLandmarks = (random: Random) =>
    landmarksAt(random.sample(splits.rows, job.landmarks).map((observed) => order[places[observed]]));
  function deal(scores: Float64Array, sizeX: number) {
    for (let place = 0; place < order.length; place++) dealt[place] = scores[order[place]];
    return [sortX(dealt.subarray(0, sizeX)), sortY(dealt.subarray(sizeX))] as const;
  }
  return (random, draw) => {
    listRows(splits, draw, random, order);
    const directions = drawDirections(job.projections, new Random(job.key), pickLandmarks, ({ gram }) => gram);
    return statisticOf(draw, directions.scores(directions.coefficients), deal);
  };
});
