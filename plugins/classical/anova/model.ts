// The least-squares fit of the groups, alone or after blocks.
import { inverse, Matrix } from "ml-matrix";
import { dot, listedInQuotes, mean, quoted, range, Refusal, standardDeviation, sum } from "nullbench/plugin";
import { groupLabels } from "nullbench/unstable";
import type { Contrast } from "../laws/welch.js";
import { cutInto, type Variable } from "../layout/variable.js";
import { sumsByGroup } from "../ordering/rank-scores.js";

/** Squares and residuals are in units of `scale`, so that they neither overflow nor vanish. */
export interface Fit {
  readonly scale: number;
  readonly groupSquares: number;
  readonly residualSquares: number;
  readonly residuals: Float64Array;
  readonly df: readonly [number, number];
  /** One group less another, in the column's units. */
  contrast(a: number, b: number): Contrast;
}

interface Solution {
  readonly effects: ArrayLike<number>;
  /** What the groups explain of each value, beyond the blocks. */
  readonly fitted: Float64Array;
  /** The variance of a difference of two effects, for errors of variance 1. */
  variance(a: number, b: number): number;
}

function lessBlockMeans(values: Float64Array, blocks: readonly Int32Array[]): Float64Array {
  const rest = values.slice();
  for (const block of blocks) {
    const centre = mean(Array.from(block, (unit) => values[unit]));
    for (const unit of block) rest[unit] -= centre;
  }
  return rest;
}

function solveAlone(centred: Float64Array, { sizes }: Variable): Solution {
  const effects = cutInto(centred, sizes).map(mean);
  const fitted = Float64Array.from(groupLabels(sizes), (group) => effects[group]);
  return { effects, fitted, variance: (a, b) => 1 / sizes[a] + 1 / sizes[b] };
}

/** Two groups can be compared only through a chain of blocks that they share. */
function requireConnected(information: readonly number[][], { groupNames }: Variable): void {
  const reached = new Set([0]);
  for (const group of reached) information[group].forEach((entry, other) => entry < 0 && reached.add(other));
  const apart = groupNames.filter((_, group) => !reached.has(group));
  if (apart.length === 0) return;
  throw new Refusal(
    `No strata link ${listedInQuotes(apart)} with ${quoted(groupNames[0])}, so the groups are confounded with the strata and cannot be told from them. Choose groups that share strata with --levels.`,
  );
}

/** The normal equations once the blocks' means are taken out. The last group's effect is held at 0. */
function solveInBlocks(within: Float64Array, variable: Variable, blocks: readonly Int32Array[]): Solution {
  const { sizes } = variable;
  const [labels, last] = [groupLabels(sizes), sizes.length - 1];
  const information = sizes.map((size, a) => sizes.map((_, b) => (a === b ? size : 0)));
  for (const block of blocks) {
    const counts = new Map<number, number>();
    for (const unit of block) counts.set(labels[unit], (counts.get(labels[unit]) ?? 0) + 1);
    for (const [a, inA] of counts) for (const [b, inB] of counts) information[a][b] -= (inA * inB) / block.length;
  }
  requireConnected(information, variable);
  const inverted = inverse(new Matrix(information).subMatrix(0, last - 1, 0, last - 1));
  const covariance = (a: number, b: number) => (a < last && b < last ? inverted.get(a, b) : 0);
  const totals = sumsByGroup(within, labels, sizes.length);
  const effects = sizes.map((_, a) => sum(totals.map((total, b) => covariance(a, b) * total)));
  return {
    effects,
    fitted: lessBlockMeans(
      Float64Array.from(labels, (group) => effects[group]),
      blocks,
    ),
    variance: (a, b) => covariance(a, a) + covariance(b, b) - 2 * covariance(a, b),
  };
}

export function fitGroups(variable: Variable, blocks?: readonly Int32Array[]): Fit {
  const { values, sizes } = variable;
  const [centre, scale] = [mean(values), standardDeviation(values)];
  const within = lessBlockMeans(
    values.map((value) => (value - centre) / scale),
    blocks ?? [range(values.length)],
  );
  const solution = blocks ? solveInBlocks(within, variable, blocks) : solveAlone(within, variable);
  const { effects, fitted } = solution;
  const residuals = within.map((value, unit) => value - fitted[unit]);
  const residualSquares = dot(residuals, residuals);
  const df = values.length - (blocks?.length ?? 1) - (sizes.length - 1);
  return {
    scale,
    groupSquares: dot(fitted, fitted),
    residualSquares,
    residuals,
    df: [sizes.length - 1, df],
    contrast: (a, b) => ({
      difference: scale * (effects[a] - effects[b]),
      error: scale * Math.sqrt((solution.variance(a, b) * residualSquares) / df),
      df,
    }),
  };
}

/** Greenhouse and Geisser's ε, from the residuals of paired groups, which are centred both ways. */
export function sphericity({ residuals, residualSquares }: Fit, sizes: readonly number[]): number {
  const groups = cutInto(residuals, sizes);
  return residualSquares ** 2 / ((sizes.length - 1) * sum(groups.flatMap((a) => groups.map((b) => dot(a, b) ** 2))));
}
