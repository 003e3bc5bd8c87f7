// Both groups' quantile functions are steps, so their gap is constant on each cell between neighbouring steps.
import { createBuffer, Refusal, sum } from "nullbench/plugin";
import type { Settings } from "./options.js";

export interface Cells {
  /** For each cell, which of the sorted values of X, and which of Y, are its quantiles. */
  readonly rankX: Int32Array;
  readonly rankY: Int32Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
}

/** From a level between 0 and 1 to how much it is favoured, between 0 and 1. */
const EMPHASES = {
  flat: () => 1,
  centre: (level: number) => 1 - Math.abs(2 * level - 1),
  tails: (level: number) => Math.abs(2 * level - 1),
  upper: (level: number) => level,
  lower: (level: number) => 1 - level,
};

export function quantileCells(sizeX: number, sizeY: number, { weighting, weightRatio }: Settings): Cells {
  const most = sizeX + sizeY;
  const [rankX, rankY] = [0, 1].map(() => new Int32Array(createBuffer(4 * most)));
  const weights = new Float64Array(createBuffer(8 * most));
  let count = 0;
  // Levels are whole multiples of 1 / (sizeX · sizeY), so that steps which coincide are seen to.
  for (let [i, j, start] = [0, 0, 0]; i < sizeX; count++) {
    const end = Math.min((i + 1) * sizeY, (j + 1) * sizeX);
    [rankX[count], rankY[count], weights[count]] = [i, j, end - start];
    if (end === (i + 1) * sizeY) i++;
    if (end === (j + 1) * sizeX) j++;
    start = end;
  }
  for (let cell = 0; cell < count; cell++)
    weights[cell] *= weightRatio + (1 - weightRatio) * EMPHASES[weighting](cell / (count - 1));
  const total = sum(weights);
  if (total === 0)
    throw new Refusal("With so few rows this weighting leaves no quantile any weight. Raise weightRatio.");
  for (let cell = 0; cell < count; cell++) weights[cell] /= total;
  return { rankX: rankX.subarray(0, count), rankY: rankY.subarray(0, count), weights: weights.subarray(0, count) };
}
