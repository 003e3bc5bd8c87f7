// How much of a kernel its landmarks' features hold, as a survey of the rows shows it.
import { kernelDiagonal } from "../kernels.js";
import { type Matrix, sliceRows, unshared } from "../matrix.js";
import { splitSums } from "../pairs/split-sums.js";
import { packSplits } from "../pairs/splits.js";
import { defineTask, mapTask, thisThread, type Threads } from "../threads.js";
import { panelCount, SIDE } from "../tiles/panels.js";
import { addScaled, clamp, mean } from "../vectors.js";
import { type Basis, featuresOf } from "./basis.js";

export interface Coverage {
  /** The features' share of the kernel's variance, among the rows that are no landmarks. */
  readonly captured: number;
  /** The trace of the centred kernel matrix, over the rows less 1. For a distance that is its mean. */
  readonly variance: number;
  /** The same for the features. */
  readonly featureVariance: number;
  /** The mean of the kernel's square over pairs of different rows. */
  readonly meanSquare: number;
}

const panelFeatures = defineTask(
  "landmarks/survey",
  ({ basis, survey }: { basis: Basis; survey: Matrix }) =>
    (panel) =>
      unshared(() => featuresOf(basis, sliceRows(survey, panel * SIDE, (panel + 1) * SIDE))),
);

export function surveyFeatures(basis: Basis, survey: Matrix, threads: Threads): Float64Array[] {
  const batch = { data: { basis, survey }, items: panelCount(survey.rows), stage: "Surveying the rows" };
  return mapTask(threads, panelFeatures, batch).flat();
}

export function meanOfVectors(vectors: readonly Float64Array[]): Float64Array {
  const centre = new Float64Array(vectors[0].length);
  for (const vector of vectors) addScaled(centre, vector, 1 / vectors.length);
  return centre;
}

function totalVariance(vectors: readonly Float64Array[]): number {
  const centre = meanOfVectors(vectors);
  let squares = 0;
  for (const vector of vectors)
    for (let k = 0; k < centre.length; k++) squares += (vector[k] - centre[k]) * (vector[k] - centre[k]);
  return squares / (vectors.length - 1);
}

// Below this share of the kernel's values, a variance is rounding.
const LEAST_VARIANCE = 1e-12;

/** The trace of a centred kernel matrix over its rows less 1, from its diagonal and the sum of its other entries. */
function centredTrace(diagonal: Float64Array, offDiagonal: number): number {
  const own = mean(diagonal);
  const trace = Math.abs(own - offDiagonal / (diagonal.length * (diagonal.length - 1)));
  return trace > LEAST_VARIANCE * own ? trace : 0;
}

/** The survey's first `others` rows are no landmarks. */
export function coverageOf(
  { kernel }: Basis,
  survey: Matrix,
  features: readonly Float64Array[],
  others: number,
): Coverage {
  const { rows } = survey;
  const split = packSplits(rows, clamp(others, 1, rows - 1), 0, () => {});
  const [{ withinX, withinY, between, squares }] = splitSums([kernel], survey, split, { threads: thisThread });
  const diagonal = kernelDiagonal(kernel, survey);
  const variance = centredTrace(diagonal, withinX[0] + withinY[0] + 2 * between[0]);
  const whole = others === rows ? variance : others < 2 ? 0 : centredTrace(diagonal.subarray(0, others), withinX[0]);
  return {
    captured: whole > 0 ? clamp(totalVariance(features.slice(0, others)) / whole, 0, 1) : 1,
    variance,
    featureVariance: totalVariance(features),
    meanSquare: squares / (rows * (rows - 1)),
  };
}
