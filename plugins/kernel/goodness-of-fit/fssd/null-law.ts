// The statistic under the model. It tends to Σ ω (Z² − 1), where the ω are the eigenvalues of the features' covariance.
import {
  addScaled,
  type Context,
  crossProducts,
  defineResampler,
  kernelMatrix,
  type Matrix,
  type ScoredPoints,
  symmetricEigen,
  thisThread,
} from "nullbench/plugin";
import { measuresOf } from "nullbench/unstable";
import { referenceModel } from "../../reference-model/index.js";
import { estimateOf } from "./estimate.js";
import { definePass, featuresOf, HERE, type Probe } from "./features.js";
import { chooseLocations } from "./locations.js";
import type { Method } from "./options.js";

export const MODEL_ROWS = 2000;
const STAGE = "Finding the null law";

type Tools = Pick<Context, "progress" | "threads">;

/** In place. */
function lessCentre(features: Matrix, centre?: Float64Array): Matrix {
  const { values } = features;
  for (let at = 0; centre && at < values.length; at += centre.length)
    for (let k = 0; k < centre.length; k++) values[at + k] -= centre[k];
  return features;
}

const sumProducts = definePass("products", (all, centre: Float64Array | undefined) => {
  const products = new Float64Array(all.probe.locations.values.length ** 2);
  for (const { features } of all) addScaled(products, crossProducts(lessCentre(features, centre), thisThread).values);
  return [products];
});

/** The products of the features' columns, or of their rows if those are fewer. Both have the same eigenvalues. */
function productsOf(sample: ScoredPoints, probe: Probe, { threads }: Tools, centre?: Float64Array): Matrix {
  const size = probe.locations.values.length;
  if (sample.points.rows < size) {
    const [{ features }] = featuresOf(sample, probe, Infinity);
    return kernelMatrix({ name: "linear" }, lessCentre(features, centre));
  }
  const [values] = sumProducts(featuresOf(sample, probe), centre, { threads, stage: STAGE });
  return { rows: size, columns: size, values };
}

/** ω: of the features' covariance about their mean `centre`, or without one, of their mean products. */
export function spectrumOf(sample: ScoredPoints, probe: Probe, tools: Tools, centre?: Float64Array): Float64Array {
  const { values } = symmetricEigen(productsOf(sample, probe, tools, centre), (done) => tools.progress(STAGE, done));
  const divisor = sample.points.rows - (centre ? 1 : 0);
  return probe.locations.values.map((_, at) => Math.max(0, values[at] ?? 0) / divisor);
}

export const drawFromLimit = defineResampler("fssd/limit", (spectrum: Float64Array) => {
  const positive = spectrum.filter((weight) => weight > 0);
  return (random) => positive.reduce((total, weight) => total + weight * (random.normal() ** 2 - 1), 0);
});

export const drawFromModel = referenceModel.defineBootstrap("fssd/fresh-rows", (sample, method: Method, random) => {
  const tools = { random, threads: thisThread, warn() {}, progress() {} };
  const { probe, tested } = chooseLocations(sample, method, { ...tools, geometry: measuresOf(tools) });
  return tested.points.rows * estimateOf(featuresOf(tested, probe), HERE).fssd2;
});
