// From the whitened coordinates to statistics, p-values, discriminant axes and Cook's distances.
import {
  benjaminiHochberg,
  bonferroni,
  centreWithin,
  chiSquaredTail,
  combineFeatures,
  createMatrix,
  dot,
  fTail,
  leverages,
  residualOf,
  SMALLEST_P_VALUE,
  sum,
  symmetricEigen,
} from "nullbench/plugin";
import type { Design, Hypothesis } from "./design.js";
import { type Directions, explainedSquares } from "./directions.js";
import type { Settings } from "./options.js";

export interface Fit extends Directions {
  readonly design: Design;
  readonly rows: number;
  readonly calibration: Settings["calibration"];
}

export const fStatisticOf = ({ rows, design }: Fit, statistic: number, df: number): number =>
  (statistic * (rows - design.basis.length)) / (rows * df);

/** By F under that calibration, and otherwise by chi-squared. Null where the degrees of freedom allow none. */
export function tailOf(fit: Fit, statistic: number, df: number): number | null {
  const byF = fit.calibration === "f";
  if (df === 0 || (byF && df >= fit.rows)) return null;
  const tail = byF ? fTail(fStatisticOf(fit, statistic, df), df, fit.rows - df) : chiSquaredTail(statistic, df);
  return Math.max(SMALLEST_P_VALUE, tail);
}

/** S for each truncation from 1 to T. */
export function runningStatistics({ coordinates }: Fit, { basis }: Hypothesis): number[] {
  const parts = coordinates.map((coordinate) => explainedSquares(coordinate, basis));
  return parts.map((_, t) => sum(parts.slice(0, t + 1)));
}

export function testHypothesis(fit: Fit, hypothesis: Hypothesis) {
  const statistic = sum(fit.coordinates.map((coordinate) => explainedSquares(coordinate, hypothesis.basis)));
  const df = hypothesis.basis.length * fit.coordinates.length;
  return { name: hypothesis.name, df, statistic, pValue: tailOf(fit, statistic, df) };
}

export type TermTest = ReturnType<typeof testHypothesis>;

const CORRECTIONS = { bh: benjaminiHochberg, bonferroni, none: (pValues: readonly number[]) => pValues };

export function testContrasts(fit: Fit, contrasts: readonly Hypothesis[], { correction }: Settings) {
  const tests = contrasts.map((contrast) => testHypothesis(fit, contrast));
  const pValues = tests.map(({ pValue }) => pValue ?? 1);
  const adjusted = CORRECTIONS[correction](pValues);
  return tests.map(({ name, statistic }, i) => ({ name, statistic, pValue: pValues[i], pAdjusted: adjusted[i] }));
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
export function cookDistances({ coordinates, design }: Fit, { basis }: Hypothesis): (number | null)[] {
  const inDesign = leverages(design.basis);
  const squaredResiduals = leverages(coordinates.map((coordinate) => residualOf(coordinate, design.basis)));
  return Array.from(leverages(basis), (own, row) =>
    inDesign[row] > 1 - 1e-9 ? null : (own * squaredResiduals[row]) / (basis.length * (1 - inDesign[row]) ** 2),
  );
}
