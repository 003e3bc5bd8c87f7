import {
  bandwidthOf,
  formatCount,
  type Matrix,
  type Random,
  sliceRows,
  steinBetween,
  type SteinKernel,
  steinSumsCost,
  takeRows,
} from "nullbench/plugin";
import { type Measures, steinSumsUnder } from "nullbench/unstable";
import { requireUsableBandwidth } from "../reference-model/range.js";
import { misfitCharts } from "./charts.js";
import { misfitEffect } from "./effect.js";

function steinKernel(
  settings: { readonly kernel: SteinKernel["name"]; readonly bandwidth: number | "median" },
  points: Matrix,
  { random, geometry }: { readonly random: Random; readonly geometry: Measures },
  subset?: { readonly rows: number; readonly atRandom: boolean },
): SteinKernel {
  requireUsableBandwidth(settings.bandwidth, points);
  let [measured, subject] = [points, "the rows"];
  if (subset && points.rows > subset.rows) {
    measured = subset.atRandom
      ? takeRows(points, random.fork("bandwidth").sample(points.rows, subset.rows))
      : sliceRows(points, 0, subset.rows);
    subject = `the ${formatCount(subset.rows)} rows that it is taken from`;
  }
  return { name: settings.kernel, bandwidth: bandwidthOf(geometry.kernelOn(measured, settings, subject))! };
}

/**
 * The Stein kernel u, which compares rows with a model through the model's scores alone. Its mean over pairs of rows is
 * the squared kernel Stein discrepancy.
 */
export const stein = {
  /** The kernel that the options name. With `subset`, a median comes from at most so many rows: random, or the first. */
  kernel: steinKernel,

  /** u between two rows. */
  between: steinBetween,

  /** The sums of u over all pairs, plain and under the weights of a design's draws, in memory linear in the rows. */
  sums: steinSumsUnder,

  /** What `sums` takes. */
  cost: steinSumsCost,

  /** The size of the misfit, for an outcome's `effect`. */
  effect: misfitEffect,

  /** Where, in which rows and along which columns the model fails. Without `sums`, they come from some of the rows. */
  charts: misfitCharts,
};
