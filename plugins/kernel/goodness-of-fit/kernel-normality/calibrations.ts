import {
  bandwidthOf,
  bootstrapForms,
  type Context,
  createMatrix,
  defineResampler,
  type Matrix,
  mean,
  range,
  thisThread,
} from "nullbench/plugin";
import { type Measures, measuresOf } from "nullbench/unstable";
import { type Axes, findAxes, type Stated } from "./axes.js";
import { allowForFit } from "./influence.js";
import { resamplesOf, type Settings } from "./options.js";
import { cutTo, discrepancyOf, type Embedded, KERNELS } from "./statistic.js";

/** Draws the statistic for a normal law of some rank, or of full rank. */
export type Calibration = (law: Embedded, rank?: number) => { nullDraws: Float64Array; nullMean?: number };

export function distanceScale(
  bandwidth: number | "median",
  points: Matrix,
  geometry: Measures,
  subject?: string,
): number {
  return bandwidthOf(geometry.kernelOn(points, { kernel: "gaussian", bandwidth }, subject))!;
}

export function fastBootstrap(axes: Axes, settings: Settings, { random, threads, progress }: Context): Calibration {
  const { rows, columns } = axes.centred;
  const matrix = createMatrix(rows, rows);
  return (law, rank) => {
    progress("Allowing for the fit", 0);
    const freedom = {
      mean: settings.mean === "estimated",
      axes: settings.covariance === "estimated" ? (rank ?? columns) : 0,
    };
    allowForFit(KERNELS[settings.kernel].matrix(axes, matrix), axes, law, freedom, threads);
    const draws = { resamples: resamplesOf(settings), random: random.fork("weights"), threads };
    return {
      nullDraws: bootstrapForms(matrix, "normal", draws).map((form) => form / rows),
      nullMean: mean(Float64Array.from(range(rows), (i) => matrix.values[i * (rows + 1)])),
    };
  };
}

interface Source {
  readonly rows: number;
  readonly means: Float64Array;
  readonly variances: Float64Array;
  readonly rank?: number;
  readonly settings: Settings;
}

const drawFromLaw = defineResampler(
  "kernel-normality/fresh-rows",
  ({ rows, means, variances, rank, settings }: Source) => {
    const tools = { threads: thisThread, warn() {}, progress() {} };
    const kernel = KERNELS[settings.kernel];
    const stated: Stated = {
      mean: settings.mean === "estimated" ? undefined : means,
      covariance:
        settings.covariance === "estimated" ? undefined : { values: variances, directions: range(means.length) },
    };
    return (random) => {
      const points = createMatrix(rows, means.length, (_, a) => means[a] + Math.sqrt(variances[a]) * random.normal());
      const bandwidth =
        settings.bandwidth === "median" ? distanceScale("median", points, measuresOf(tools), "the law's rows") : 1;
      const axes = findAxes(points, stated, { name: settings.kernel, bandwidth }, tools);
      const { mmd2 } = discrepancyOf(kernel.rowMeans(axes, thisThread), kernel.embed(axes, cutTo(axes, rank)));
      // Where the exponential kernel's norm does not exist, the draw counts against rejecting.
      return Number.isFinite(mmd2) ? rows * mmd2 : Infinity;
    };
  },
);

export function parametricBootstrap(axes: Axes, settings: Settings, { random, threads }: Context): Calibration {
  const means = axes.centre.map((centre, a) => centre - axes.offset[a]);
  return (_, rank) => {
    const source = { rows: axes.centred.rows, means, variances: cutTo(axes, rank), rank, settings };
    const draws = { resamples: resamplesOf(settings), random: random.fork("fresh rows"), threads };
    return { nullDraws: drawFromLaw(source, draws) };
  };
}
