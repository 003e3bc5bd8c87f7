// Both groups' quantile functions are steps, so their gap is constant on each cell between neighbouring steps.
import { sum } from "nullbench/plugin";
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
  centre: (level: number) => 1 - Math.abs(2 * level - 1),
  tails: (level: number) => Math.abs(2 * level - 1),
  upper: (level: number) => level,
  lower: (level: number) => 1 - level,
};

export type Weighting = Pick<Settings, "weighting" | "weightRatio">;

/**
 * Makes a function that gives the cells when `sizeX` of the `rows` are in X, or undefined if no cell has any weight.
 * Another size overwrites them: a design may have too many sizes to keep the cells of each.
 */
export function cellCutter(rows: number, { weighting, weightRatio }: Weighting): (sizeX: number) => Cells | undefined {
  const [rankX, rankY, weights] = [new Int32Array(rows), new Int32Array(rows), new Float64Array(rows)];

  function cut(sizeX: number, sizeY: number): Cells | undefined {
    if (sizeX === 0 || sizeY === 0) return undefined;
    let count = 0;
    // Levels are whole multiples of 1 / (sizeX · sizeY), so that steps which coincide are seen to.
    for (let i = 0, j = 0, start = 0; i < sizeX; count++) {
      const endX = (i + 1) * sizeY;
      const endY = (j + 1) * sizeX;
      const end = Math.min(endX, endY);
      rankX[count] = i;
      rankY[count] = j;
      weights[count] = end - start;
      i += Number(endX <= endY);
      j += Number(endY <= endX);
      start = end;
    }
    if (weighting !== "flat") {
      for (let cell = 0; cell < count; cell++)
        weights[cell] *= weightRatio + (1 - weightRatio) * EMPHASES[weighting](cell / (count - 1));
    }
    const total = sum(weights.subarray(0, count));
    if (total === 0) return undefined;
    for (let cell = 0; cell < count; cell++) weights[cell] /= total;
    return { rankX: rankX.subarray(0, count), rankY: rankY.subarray(0, count), weights: weights.subarray(0, count) };
  }

  let last: { sizeX: number; cells?: Cells } | undefined;
  return (sizeX) => {
    if (last?.sizeX !== sizeX) last = { sizeX, cells: cut(sizeX, rows - sizeX) };
    return last.cells;
  };
}
