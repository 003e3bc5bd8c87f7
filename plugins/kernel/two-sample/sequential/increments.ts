// The walk's steps, h_i. Each has mean 0 under the null hypothesis and takes rows that no other step takes.
import {
  bandwidthOf,
  type Blocks,
  type Context,
  counted,
  type Diagnostic,
  formatCount,
  type KernelOptions,
  type Matrix,
  pairContrast,
  pairDistance,
  Refusal,
  rowOrder,
  type RunContext,
  shuffleWithinGroups,
  sliceRows,
  takeRows,
  type TwoSamples,
  warnIfOrdered,
  zeroIfRounding,
} from "nullbench/plugin";
import { blockScatter, groupCharts } from "./data-charts.js";

interface StreamOptions extends KernelOptions {
  readonly warmup: number;
  readonly shuffle: boolean;
}

export interface Stream {
  readonly steps: number;
  /** Of each group, or of the blocks. */
  readonly rowsPerStep: number;
  /** What those rows are called. */
  readonly rowsName: string;
  /** Steps count from 0 here. */
  readonly incrementAt: (step: number) => number;
  /** Only for the kernels that have one, whose increments lie between -2 and 2. */
  readonly bandwidth?: number;
  /** What the test looks for, if that is less than any difference. */
  readonly claim?: string;
  /** Charts of what differs, or what is related, after so many steps. */
  readonly describe: (steps: number) => Diagnostic[];
}

function countSteps(rows: number, perStep: number, rowsName: string, warmup: number): number {
  const steps = Math.floor(rows / perStep);
  if (steps >= warmup) return steps;
  throw new Refusal(
    `The warm-up takes ${counted(warmup, "step")}, or ${formatCount(perStep * warmup)} ${rowsName}, but there are ` +
      `rows for only ${counted(steps, "step")}. Add rows or lower warmup.`,
  );
}

export function twoSampleStream(samples: TwoSamples, settings: StreamOptions, context: RunContext): Stream {
  const rowsName = "rows of each group";
  const steps = countSteps(Math.min(samples.x.data.rows, samples.y.data.rows), 2, rowsName, settings.warmup);
  if (!settings.shuffle) warnIfOrdered(samples, context);
  const [x, y] = shuffleWithinGroups(samples, samples.pooled, settings.shuffle, context).groups.map(
    ({ points }) => points,
  );
  const warmupRows = [x, y].map((rows) => sliceRows(rows, 0, 2 * settings.warmup));
  const kernel = context.geometry.kernelOnFirstRows(warmupRows, settings);
  const contrast = pairContrast(kernel, x, y);
  return {
    steps,
    rowsPerStep: 2,
    rowsName,
    incrementAt: (step) => contrast(2 * step, 2 * step + 1),
    bandwidth: bandwidthOf(kernel),
    claim: kernel.name === "linear" ? "the means differ" : undefined,
    describe: (taken) =>
      groupCharts(
        samples,
        kernel,
        [x, y].map((rows) => sliceRows(rows, 0, 2 * taken)),
      ),
  };
}

/** The three ways to cut four rows into two pairs. */
const PAIRINGS = [
  [0, 1, 2, 3],
  [0, 2, 1, 3],
  [0, 3, 1, 2],
];

/**
 * The unbiased squared distance covariance of four rows. With A and B each block's total distance within the two pairs
 * of a pairing, its three sums reduce to the covariance of A and B over the pairings, times 3/4.
 */
function fourRowCovariance(first: Matrix, second: Matrix): (start: number) => number {
  const [inFirst, inSecond] = [pairDistance(first, first), pairDistance(second, second)];
  return (start) => {
    let [products, totalA, totalB] = [0, 0, 0];
    for (const [p, q, r, s] of PAIRINGS) {
      const a = inFirst(start + p, start + q) + inFirst(start + r, start + s);
      const b = inSecond(start + p, start + q) + inSecond(start + r, start + s);
      products += a * b;
      totalA += a;
      totalB += b;
    }
    return zeroIfRounding(products / 4 - (totalA * totalB) / 12, products / 4);
  };
}

export function independenceStream(input: Blocks, settings: StreamOptions, context: Context): Stream {
  const { rows, blocks } = input;
  const steps = countSteps(rows, 4, "rows", settings.warmup);
  if (settings.kernel !== "gaussian" || settings.bandwidth !== "median") {
    context.warn("The options kernel and bandwidth have no effect here: blocks are compared by their distances.");
  }
  if (!settings.shuffle) warnIfOrdered(input, context);
  const order = settings.shuffle ? rowOrder(rows, true, context) : undefined;
  const [first, second] = blocks.map(({ data }) => (order ? takeRows(data, order) : data));
  const covarianceFrom = fourRowCovariance(first, second);
  return {
    steps,
    rowsPerStep: 4,
    rowsName: "rows",
    incrementAt: (step) => covarianceFrom(4 * step),
    describe: () => [blockScatter(input)],
  };
}
