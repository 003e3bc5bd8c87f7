// From the whitened coordinates to statistics, the tables of tests, discriminant axes and Cook's distances.
import {
  benjaminiHochberg,
  bonferroni,
  centreWithin,
  combineFeatures,
  createMatrix,
  dot,
  leverages,
  residualOf,
  sum,
  symmetricEigen,
} from "nullbench/plugin";
import { type Directions, explainedSquares } from "./directions.js";
import type { Hypothesis, ModelMatrix } from "./model-matrix.js";
import type { Calibration, Settings } from "./options.js";

export interface Fit extends Directions {
  readonly modelMatrix: ModelMatrix;
  readonly rows: number;
  readonly calibration: Calibration;
}

/** S for each truncation from 1 to T. */
export function runningStatistics({ coordinates }: Fit, { basis }: Hypothesis): number[] {
  const parts = coordinates.map((coordinate) => explainedSquares(coordinate, basis));
  return parts.map((_, t) => sum(parts.slice(0, t + 1)));
}

export const statisticOf = (fit: Fit, hypothesis: Hypothesis): number => runningStatistics(fit, hypothesis).at(-1)!;

type PValueOf = (hypothesis: Hypothesis) => number;

/** The p-value is null for a term that the others determine. */
export function testTerm(fit: Fit, term: Hypothesis, pValueOf: PValueOf) {
  const df = term.basis.length * fit.coordinates.length;
  return { name: term.name, df, statistic: statisticOf(fit, term), pValue: df > 0 ? pValueOf(term) : null };
}

export type TermTest = ReturnType<typeof testTerm>;

const CORRECTIONS = { bh: benjaminiHochberg, bonferroni, none: (pValues: readonly number[]) => pValues };

export function testContrasts(
  fit: Fit,
  contrasts: readonly Hypothesis[],
  pValueOf: PValueOf,
  { correction }: Settings,
) {
  const pValues = contrasts.map(pValueOf);
  const adjusted = CORRECTIONS[correction](pValues);
  return contrasts.map((contrast, i) => ({
    name: contrast.name,
    statistic: statisticOf(fit, contrast),
    pValue: pValues[i],
    pAdjusted: adjusted[i],
  }));
}

export type ContrastTest = ReturnType<typeof testContrasts>[number];

export interface Axes {
  /** ξ_j */
  readonly values: Float64Array;
  readonly positions: readonly Float64Array[];
}

export function discriminantAxes({ coordinates, rows }: Fit, { basis }: Hypothesis): Axes {
  const effects = coordinates.map((coordinate) => basis.map((direction) => dot(direction, coordinate)));
  const size = coordinates.length;
  const { values, vectors } = symmetricEigen(createMatrix(size, size, (s, t) => dot(effects[s], effects[t])));
  const count = Math.min(basis.length, size);
  return {
    values: values.slice(0, count).map((value) => Math.max(0, value)),
    positions: combineFeatures(coordinates, vectors.slice(0, count)).map((axis) => centreWithin(axis, [rows])),
  };
}

/** Null for a row that the model fits by a coefficient of its own. */
export function cookDistances({ coordinates, modelMatrix }: Fit, { basis }: Hypothesis): (number | null)[] {
  const inModel = leverages(modelMatrix.basis);
  const squaredResiduals = leverages(coordinates.map((coordinate) => residualOf(coordinate, modelMatrix.basis)));
  return Array.from(leverages(basis), (own, row) =>
    inModel[row] > 1 - 1e-9 ? null : (own * squaredResiduals[row]) / (basis.length * (1 - inModel[row]) ** 2),
  );
}
