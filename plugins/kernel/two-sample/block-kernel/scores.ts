import {
  blockMedian,
  blockSums,
  type BlockSums,
  columnOf,
  defineBlockTask,
  dot,
  type Effect,
  EUCLIDEAN_DISTANCE,
  type Matrix,
  mean,
  mmdEffect,
  sliceRows,
  stackRows,
  standardDeviation,
  sum,
  type Threads,
} from "nullbench/plugin";
import { intervalAround } from "nullbench/unstable";
import { skewness } from "../normal-limit/skewness.js";
import { type Layout, startOf } from "./blocking.js";

export interface Blocked {
  /** The rows of X and of Y. */
  readonly groups: readonly Matrix[];
  readonly layout: Layout;
  readonly kernel: "gaussian" | "laplace";
  readonly bandwidth: number | "median";
}

/** One value for each block. NaN marks a score that no relabelling of the block could change. */
export interface BlockScores {
  /** Z_W */
  readonly location: Float64Array;
  /** Z_D */
  readonly spread: Float64Array;
  /** The skewness of Z_D over the relabellings. */
  readonly spreadSkewness: Float64Array;
  /** NaN for a median of identical rows. */
  readonly bandwidths: Float64Array;
  /** The unbiased estimate of the squared MMD. */
  readonly squaredMmds: Float64Array;
}

// About how far rounding moves a kernel value, and the share of a sum of squares that it may leave after a subtraction.
const VALUE_ROUNDING = 2 ** -46;
const SQUARES_ROUNDING = 1e-11;

/**
 * Z_W, for p rows of X and q of Y. The sum pα + qβ ignores any part a_u + a_v of the kernel, so the paper's moments
 * reduce to one term in the squares that remain without that part.
 */
function locationScore({ mean, byRow, withinX, withinY, squares }: BlockSums, p: number, q: number): number {
  const rows = p + q;
  const remaining = squares - (2 * dot(byRow, byRow)) / (rows - 2);
  if (remaining <= SQUARES_ROUNDING * squares + (rows * mean * VALUE_ROUNDING) ** 2) return NaN;
  const variance = (2 * remaining * p * q * (rows - 2)) / ((p - 1) * (q - 1) * rows * (rows - 1) * (rows - 3));
  return (withinX / (p - 1) + withinY / (q - 1)) / Math.sqrt(variance);
}

/** Z_D and its skewness: those of a sum of p of the rows' totals, drawn without replacement. */
function spreadScore({ mean, byRow }: BlockSums, p: number, q: number): [score: number, skewness: number] {
  const rows = p + q;
  const squares = dot(byRow, byRow);
  if (squares <= rows * (rows * mean * VALUE_ROUNDING) ** 2) return [NaN, NaN];
  return [
    sum(byRow.subarray(0, p)) / Math.sqrt(((p * q) / (rows * (rows - 1))) * squares),
    ((skewness(byRow) * (q - p)) / (rows - 2)) * Math.sqrt((rows - 1) / (p * q)),
  ];
}

/** The sums are centred, so that between the groups follows from those within them. */
const squaredMmd = ({ withinX, withinY }: BlockSums, p: number, q: number) =>
  ((p + q - 1) / (p * q)) * (withinX / (p - 1) + withinY / (q - 1));

/** The median distance or, if that is 0, the mean distance. */
function blockBandwidth(block: Matrix): number {
  return blockMedian(block) || blockSums(EUCLIDEAN_DISTANCE, block, 0).mean;
}

const scoreEach = defineBlockTask("block-kernel/scores", 5, ({ groups, layout, ...settings }: Blocked) => (index) => {
  const [x, y] = groups.map((rows, side) =>
    sliceRows(rows, startOf(layout, side, index), startOf(layout, side, index + 1)),
  );
  const block = stackRows(x, y);
  const bandwidth = settings.bandwidth === "median" ? blockBandwidth(block) : settings.bandwidth;
  if (bandwidth === 0) return [NaN, NaN, NaN, NaN, 0];
  const sums = blockSums({ name: settings.kernel, bandwidth }, block, x.rows);
  return [
    locationScore(sums, x.rows, y.rows),
    ...spreadScore(sums, x.rows, y.rows),
    bandwidth,
    squaredMmd(sums, x.rows, y.rows),
  ];
});

export function scoreBlocks(blocked: Blocked, threads: Threads): BlockScores {
  const table = scoreEach(blocked, blocked.layout.blocks, threads);
  const [location, spread, spreadSkewness, bandwidths, squaredMmds] = [0, 1, 2, 3, 4].map((column) =>
    columnOf(table, column),
  );
  return { location, spread, spreadSkewness, bandwidths, squaredMmds };
}

/** The values of the blocks that have one. */
export const usable = (values: Float64Array): Float64Array => values.filter(Number.isFinite);

/** The usable scores' sum, scaled to variance 1; 0 if there are none. */
export function combined(scores: Float64Array): number {
  const kept = usable(scores);
  return kept.length === 0 ? 0 : sum(kept) / Math.sqrt(kept.length);
}

/** The blocks are independent, so their mean has Student's interval. */
export function effectOf({ squaredMmds }: BlockScores, { kernel }: Blocked, alpha: number): Effect {
  const [blocks, squared] = [squaredMmds.length, mean(squaredMmds)];
  const root = Math.sqrt(blocks);
  const uncertainty = {
    standardError: standardDeviation(squaredMmds) / root,
    df: blocks - 1,
    skewness: skewness(squaredMmds) / root || 0,
  };
  return mmdEffect(
    { name: kernel, bandwidth: 1 },
    squared,
    blocks > 2 ? intervalAround(squared, uncertainty, alpha) : undefined,
  );
}
