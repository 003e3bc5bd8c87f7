import {
  type Context,
  counted,
  type Design,
  type Draws,
  leverages,
  type Model,
  Refusal,
  warnIfNarrow,
  warnWithRemedy,
} from "nullbench/plugin";
import { givenCoefficients, isCrowded, liftOf } from "./calibrate.js";
import type { Fit } from "./hypotheses.js";
import type { Hypothesis, ModelMatrix } from "./model-matrix.js";
import type { Settings } from "./options.js";

const MOST_TRUNCATION = 15;
const FEWEST_ROWS = 100;
// With fewer rows for each direction, the limit laws reject up to twice too often.
const ROWS_PER_DIRECTION = { asymptotic: 40, f: 20 };
// Short of this many, they still reject a little too often.
const AMPLE_ROWS_PER_DIRECTION = 400;
const FEWEST_DECIDING_ROWS = 10;
const ROWS_PER_COLUMN = 20;

export function requireLoneTerm({ given }: Model, { structure }: Design): void {
  if (!structure || given.length === 0) return;
  throw new Refusal(
    "--given cannot go with --subject, --strata or --series, since what the given terms leave over is permuted as independent rows. " +
      "Name a given factor, such as a batch, in --strata instead.",
  );
}

export function requireRows(rows: number, { basis }: ModelMatrix, truncation: number): void {
  const free = rows - basis.length;
  if (free > truncation) return;
  const lower = free > 1 ? `Set truncation to ${free - 1} or less, give` : "Give";
  throw new Refusal(
    `${counted(rows, "row")} are too few for ${basis.length} coefficients and a truncation of ${truncation}. ${lower} fewer terms, or add rows.`,
  );
}

export function checkTruncation(truncation: number, wanted: number, { warn }: Context): void {
  if (truncation === 0)
    throw new Refusal(
      "The terms explain the columns exactly, so there is no residual variation to test against. Choose other columns.",
    );
  if (truncation < wanted)
    warn(
      `The residuals vary in only ${counted(truncation, "direction")}, so the truncation was lowered from ${wanted}.`,
    );
}

export function warnIfLiberal(fit: Fit, hypothesis: Hypothesis, pValue: number, context: Context): void {
  const { rows, calibration, variances, modelMatrix } = fit;
  const { warn } = context;
  const truncation = variances.length;
  const df = hypothesis.basis.length * truncation;
  if (calibration === "permutation") return;
  if (truncation > MOST_TRUNCATION)
    warnWithRemedy(warn, `With a truncation above ${MOST_TRUNCATION} the p-value can be too small.`, "lower it", {
      options: { calibration: "permutation" },
    });
  // For a lone factor, one over the largest leverage is about the size of the smallest group.
  const decidingRows = 1 / leverages(hypothesis.basis).reduce((a, b) => Math.max(a, b));
  // The chi-squared law ignores that the covariance was estimated, which lifts the mean of S by this many deviations.
  const bias = liftOf(rows, modelMatrix.basis.length + truncation + 1, df);
  const tooFew = rows - givenCoefficients(modelMatrix) < ROWS_PER_DIRECTION[calibration] * truncation;
  if (calibration === "asymptotic" && isCrowded(modelMatrix, rows, df)) {
    warnWithRemedy(
      warn,
      `The given terms take ${counted(givenCoefficients(modelMatrix), "coefficient")} from ${counted(rows, "row")}, which the ` +
        "asymptotic p-value ignores, so it can be far too small.",
      { options: { calibration: "f" } },
    );
  } else if (tooFew || (calibration === "asymptotic" && (rows < FEWEST_ROWS || bias > 0.4))) {
    warnWithRemedy(
      warn,
      `With ${counted(rows, "row")} for this model the ${calibration === "f" ? "F law's" : "asymptotic"} p-value can be too small.`,
      { options: { calibration: "permutation" } },
    );
  } else if (decidingRows < FEWEST_DECIDING_ROWS) {
    warnWithRemedy(
      warn,
      "A few rows decide the tested term, as in a very small group, so the p-value can be too small.",
      { options: { calibration: "permutation" } },
    );
  } else if (rows < AMPLE_ROWS_PER_DIRECTION * truncation) {
    warnIfNarrow(pValue, context);
  }
}

/** Among many columns, the leading directions are those whose variance chance has raised most, which shrinks S. */
export function warnIfWide(fit: Fit, columns: number, pValue: number, { alpha, warn }: Context): void {
  const wide = columns > fit.variances.length && fit.rows < ROWS_PER_COLUMN * columns;
  if (!wide || fit.calibration === "permutation" || pValue <= alpha) return;
  warnWithRemedy(
    warn,
    `With ${counted(columns, "column")} and only ${counted(fit.rows, "row")}, this p-value can be far too large and miss a plain effect.`,
    { options: { calibration: "permutation" } },
  );
}

export function warnIfContrastsUnresolved(
  contrasts: number,
  draws: Draws,
  { correction }: Settings,
  { alpha, warn }: Context,
): void {
  const needed = Math.ceil(contrasts / alpha) - 1;
  if (correction === "none" || draws.count >= needed) return;
  warnWithRemedy(
    warn,
    `With ${counted(draws.count, "resample")}, no p-value can be small enough to stand out alone among ` +
      `${counted(contrasts, "comparison")}.`,
    { options: { resamples: needed }, or: "more" },
  );
}
