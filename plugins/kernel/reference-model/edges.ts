// A formula cannot say where its law ends. Rows that stop where its density is still high show that it was meant to.
import {
  columnOf,
  type Context,
  extent,
  formatNumber,
  quantile,
  quoted,
  rowOf,
  type Samples,
  thinRows,
  warnWithRemedy,
} from "nullbench/plugin";
import { differentiate, type Formula } from "nullbench/unstable";

export const PROBED_ROWS = 51;

// Beyond the last row of a law that fades, about one more is to be expected.
const MOST_MISSING_ROWS = 12;

/** Roughly how many rows the density would put beyond each end of each column, to judge by its height and slope there. */
function* missingRows(formula: Formula, { pooled }: Samples) {
  const evaluate = differentiate(formula);
  const gradient = new Float64Array(pooled.columns);
  const probed = Array.from(thinRows(pooled.rows, PROBED_ROWS), (row) => rowOf(pooled, row));
  const heights = probed.map((row) => evaluate(row, gradient));
  for (let column = 0; column < pooled.columns; column++) {
    const values = columnOf(pooled, column);
    const middleHalf = quantile(values, 0.75) - quantile(values, 0.25);
    for (const [side, edge] of extent(values).entries()) {
      const shares = Float64Array.from(probed, (row, i) => {
        const relativeHeight = Math.exp(evaluate(row.with(column, edge), gradient) - heights[i]);
        const fall = side === 0 ? gradient[column] : -gradient[column];
        // A typical row's density is about 1 / (2 middleHalf), and a density that does not fall is followed that far.
        return relativeHeight / Math.max(1, 2 * middleHalf * fall) || 0;
      });
      yield { column, side, edge, rows: pooled.rows * shares.sort()[shares.length >> 1] };
    }
  }
}

export function warnIfDensityIsCut(formula: Formula, data: Samples, warn: Context["warn"]): void {
  for (const { column, side, edge, rows } of missingRows(formula, data)) {
    if (rows <= MOST_MISSING_ROWS) continue;
    warnWithRemedy(
      warn,
      `The density does not fade at the data's edge: ${quoted(data.columns[column])} goes no ${side === 0 ? "lower" : "higher"} ` +
        `than ${formatNumber(edge, 6)}, where logDensity is still high. If the law is meant to end near there, the result ` +
        "is not valid, and even a true model seems not to fit.",
      {
        words: "use model=exponential, gamma, log-normal, beta or uniform",
        offers: ["exponential", "gamma", "log-normal", "beta", "uniform"].map((model) => ({ options: { model } })),
      },
      "transform the column to the whole line and add the log-Jacobian",
    );
    return;
  }
}
