// From a hypothesis to its p-values: by the chi-squared law, by the F law, or by permutation.
import {
  chiSquaredTail,
  type Context,
  type Draws,
  fTail,
  permutationPValue,
  type Resampled,
  resamplingPValue,
  SMALLEST_P_VALUE,
  sum,
} from "nullbench/plugin";
import type { Space } from "./directions.js";
import { type Fit, runningStatistics } from "./hypotheses.js";
import type { Hypothesis, ModelMatrix } from "./model-matrix.js";
import type { Calibration, Settings } from "./options.js";
import { permuteRemainder } from "./permute.js";

export interface Calibrated {
  readonly pValue: number;
  /** The p-value for each truncation from 1 to T. */
  readonly byTruncation: () => number[];
  readonly resampled?: Resampled;
}

/** Takes a hypothesis that has at least one degree of freedom. */
export type Calibrator = (hypothesis: Hypothesis) => Calibrated;

const FEW_COEFFICIENTS = 2;
// A tenth of a deviation raises a level of 5% to about 6.5%.
const MOST_LIFT = 0.1;

/** The coefficients that the model has beyond the constant and the tested term. */
export const givenCoefficients = ({ basis, hypotheses }: ModelMatrix): number =>
  basis.length - 1 - hypotheses[0].basis.length;

/** By how many deviations of the chi-squared law the mean of S rises when `spent` rows' worth of residuals is lost. */
export const liftOf = (rows: number, spent: number, df: number): number =>
  (rows / Math.max(1, rows - spent) - 1) * Math.sqrt(df / 2);

/** The chi-squared law takes no account of the rows that the given terms use up, as half of them are in a paired study. */
export function isCrowded(modelMatrix: ModelMatrix, rows: number, df: number): boolean {
  const given = givenCoefficients(modelMatrix);
  return given > FEW_COEFFICIENTS && liftOf(rows, given, df) > MOST_LIFT;
}

export function chooseCalibration(
  { calibration }: Settings,
  modelMatrix: ModelMatrix,
  rows: number,
  df: number,
): Calibration {
  if (calibration !== "auto") return calibration;
  return isCrowded(modelMatrix, rows, df) ? "f" : "asymptotic";
}

/** The Hotelling-Lawley approximation: S on the scale of F, and that law's degrees of freedom. */
export function fLawOf({ rows, modelMatrix }: Fit, { basis }: Hypothesis, statistic: number, truncation: number) {
  const df = basis.length * truncation;
  const axes = Math.min(basis.length, truncation); // s
  const residualDf = axes * (rows - modelMatrix.basis.length - truncation - 1) + 2; // ν
  return { fStatistic: (statistic * residualDf) / (rows * axes * df), df, residualDf };
}

export function byLimitLaw(fit: Fit): Calibrator {
  return (hypothesis) => {
    const pValues = runningStatistics(fit, hypothesis).map((statistic, t) => {
      const { fStatistic, df, residualDf } = fLawOf(fit, hypothesis, statistic, t + 1);
      const tail = fit.calibration === "f" ? fTail(fStatistic, df, residualDf) : chiSquaredTail(statistic, df);
      return Math.max(SMALLEST_P_VALUE, tail);
    });
    return { pValue: pValues.at(-1)!, byTruncation: () => pValues };
  };
}

// The draws' eigenvectors are found by iteration, so a tie can be this far off.
const toleranceOf = ({ statistic }: Resampled) => 1e-6 * statistic + 1e-12;

/** Each hypothesis permutes what the model without it leaves over. Only the `main` one warns of too few draws. */
export function byPermutation(
  fit: Fit,
  space: Space,
  { main, ...drawing }: { readonly main: Hypothesis; readonly truncation: number; readonly draws: Draws },
  context: Context,
): Calibrator {
  return (hypothesis) => {
    const permuted = permuteRemainder(space, fit.modelMatrix, hypothesis, drawing, context);
    // A draw that the model fits perfectly is as extreme as can be.
    const upTo = (truncation: number, statistic: number): Resampled => ({
      statistic,
      nullDraws: Float64Array.from(permuted, (parts) =>
        parts.length > 0 ? sum(parts.slice(0, truncation)) : statistic,
      ),
    });
    const counted = (resampled: Resampled) => resamplingPValue(resampled, toleranceOf(resampled));
    const statistics = runningStatistics(fit, hypothesis);
    const resampled = upTo(drawing.truncation, statistics.at(-1)!);
    return {
      pValue:
        hypothesis === main
          ? permutationPValue(resampled, drawing.draws, context, toleranceOf(resampled))
          : counted(resampled),
      byTruncation: () => statistics.map((statistic, t) => counted(upTo(t + 1, statistic))),
      resampled,
    };
  };
}
