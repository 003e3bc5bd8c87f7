import {
  type Context,
  dot,
  formatCount,
  largestIndices,
  type Matrix,
  Random,
  rowOf,
  type RunContext,
  sum,
  warnWithRemedy,
} from "nullbench/plugin";
import type { ModelledSample } from "../../reference-model/resolve.js";

const FEWEST_ROWS = { quadratic: 30, linear: 100 };
const MOST_REPEATS = 0.05;
const MOST_OWN_SHARE = 0.5;

/** That bootstrap draws independent rows, so it is no way out under a design. */
const exactWay = ({ design }: RunContext) =>
  design.structure
    ? []
    : [
        {
          words: "calibration=parametric-bootstrap is exact, if rows can be drawn from the model",
          offers: [{ options: { calibration: "parametric-bootstrap" } }],
        },
      ];

export function warnIfFewRows(rows: number, estimator: keyof typeof FEWEST_ROWS, context: RunContext): void {
  if (rows >= FEWEST_ROWS[estimator]) return;
  warnWithRemedy(
    context.warn,
    `With fewer than ${FEWEST_ROWS[estimator]} rows, this calibration is only a rough guide.`,
    ...exactWay(context),
  );
}

/** A bootstrap weighs the rows against one another, so it cannot find one row surprising, however far out it is. */
export function warnIfOneRowDominates({ data }: ModelledSample, diagonal: Float64Array, context: RunContext): void {
  const [row] = largestIndices(diagonal, 1);
  if (diagonal.length < FEWEST_ROWS.quadratic || diagonal[row] <= MOST_OWN_SHARE * sum(diagonal)) return;
  warnWithRemedy(
    context.warn,
    `The row on line ${data.origin(row).line} is far less likely under the model than any other. This calibration cannot ` +
      `judge a single row, and it may hide other misfit. Check that row.`,
    ...exactWay(context),
  );
}

export function warnOfRepeats(points: Matrix, { warn }: Context): void {
  // Equal rows have equal projections, and others almost never do.
  const random = Random.fromSeed(0);
  const direction = new Float64Array(points.columns).map(() => random.normal());
  const projections = new Float64Array(points.rows).map((_, row) => dot(rowOf(points, row), direction)).sort();
  const repeats = projections.reduce((count, value, i) => count + Number(value === projections[i - 1]), 0);
  if (repeats <= MOST_REPEATS * points.rows) return;
  warn(
    `${formatCount(repeats)} of the ${formatCount(points.rows)} rows repeat another row. If that is not just rounding, as in ` +
      "the output of a Markov chain, a true model is rejected too often. Thin the rows first.",
  );
}
