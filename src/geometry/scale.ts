import type { Matrix } from "../numerics/matrix.js";
import { columnScales, rowsAreIdentical, standardizeColumns } from "../numerics/scaling.js";
import { extent } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import { warnWithRemedy } from "../remedy.js";
import type { Warner } from "../warn.js";
import { formatNumber, listedInQuotes, quoted } from "../wording.js";

/** Rows as a test sees them. */
export interface ScaledColumns {
  readonly points: Matrix;
  /** Brings other rows in the columns' own units, such as a grid or a side table's, to the same scale. */
  readonly rescale: (rows: Matrix) => Matrix;
}

const UNEVEN_SPREAD = 10;

/** The `standardize` option: scales the columns if it is on, and otherwise warns if one of them would drown out others. */
export function scaleColumns(
  data: Matrix,
  columns: readonly string[],
  standardize: boolean,
  { warn }: Warner,
): ScaledColumns {
  const scales = columnScales(data);
  if (standardize)
    return { points: standardizeColumns(data, scales), rescale: (rows) => standardizeColumns(rows, scales) };
  const [least, most] = extent(scales.deviations.filter((deviation) => deviation > 0));
  if (most > UNEVEN_SPREAD * least) {
    const [wide, narrow] = [most, least].map((deviation) => quoted(columns[scales.deviations.indexOf(deviation)]));
    warnWithRemedy(
      warn,
      `${wide} varies ${formatNumber(most / least, 2)} times as much as ${narrow}, so the columns with large values ` +
        "decide the result. If they are in different units,",
      { options: { standardize: true } },
    );
  }
  return { points: data, rescale: (rows) => rows };
}

/** Refuses data in which nothing varies. */
export function requireVariation(data: Matrix, columns: readonly string[]): void {
  if (!rowsAreIdentical(data)) return;
  throw new Refusal(
    `All rows are identical in ${listedInQuotes(columns)}, so there is nothing to test. Choose columns that vary.`,
  );
}

const FAR_FROM_ZERO = 3;

/** For a method that depends on where 0 is. `consequence` says what a column far from it does to that method. */
export function warnIfFarFromZero(
  data: Matrix,
  columns: readonly string[],
  consequence: string,
  { warn }: Warner,
): void {
  const { means, deviations } = columnScales(data);
  const far = columns.find((_, k) => deviations[k] > 0 && Math.abs(means[k]) > FAR_FROM_ZERO * deviations[k]);
  if (far !== undefined)
    warnWithRemedy(warn, `${quoted(far)} lies far from 0, so ${consequence}.`, { options: { standardize: true } });
}
