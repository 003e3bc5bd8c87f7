import {
  type Context,
  dot,
  mean,
  rowOrder,
  type ScoredPoints,
  type SteinKernel,
  sum,
  thisThread,
} from "nullbench/plugin";
import { type Measures, measuresOf, type SteinWeights } from "nullbench/unstable";
import { referenceModel } from "../../reference-model/index.js";
import { stein } from "../../stein/index.js";

/** The options that the statistic depends on. */
export interface Method {
  readonly estimator: "quadratic" | "linear";
  readonly kernel: SteinKernel["name"];
  readonly bandwidth: number | "median";
  readonly shuffle: boolean;
}

type Tools = Pick<Context, "random" | "threads"> & { readonly geometry: Measures };

export const LINEAR_MEDIAN_ROWS = 1000;

export function quadraticEstimate(sample: ScoredPoints, method: Method, tools: Tools, drawn?: SteinWeights) {
  const n = sample.points.rows;
  const kernel = stein.kernel(method, sample.points, tools);
  const sums = stein.sums(kernel, sample, tools.threads, drawn);
  const { vStatistic } = sums;
  return { kernel, sums, statistic: n * vStatistic, vStatistic, uStatistic: sum(sums.rowSums) / (n * (n - 1)) };
}

/** Each row of the first half is paired with one of the second. */
export function linearEstimate(sample: ScoredPoints, method: Method, tools: Tools) {
  const { rows } = sample.points;
  const kernel = stein.kernel(method, sample.points, tools, { rows: LINEAR_MEDIAN_ROWS, atRandom: method.shuffle });
  const order = rowOrder(rows, method.shuffle, tools);
  const pairs = Math.floor(rows / 2);
  const terms = new Float64Array(pairs).map((_, i) => stein.between(kernel, sample, order[i], order[pairs + i]));
  const estimate = mean(terms);
  const statistic = Math.sqrt(pairs) * estimate;
  const variance = dot(terms, terms) / pairs;
  return { kernel, statistic, pairs, estimate, variance, z: variance === 0 ? 0 : statistic / Math.sqrt(variance) };
}

/** What the parametric bootstrap compares: the statistic, or for the linear estimator its z. */
export const drawFromModel = referenceModel.defineBootstrap("ksd/fresh-rows", (sample, method: Method, random) => {
  const tools = { random, threads: thisThread, geometry: measuresOf({ threads: thisThread, warn() {} }) };
  if (method.estimator === "linear") return linearEstimate(sample, method, tools).z;
  return quadraticEstimate(sample, method, tools).statistic;
});
