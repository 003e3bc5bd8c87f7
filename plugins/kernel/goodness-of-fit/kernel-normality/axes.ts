// The rows along the axes of the normal law's covariance, in units of the bandwidth. Every later step is coordinate by
// coordinate.
import {
  addScaled,
  centreColumns,
  columnScales,
  type Context,
  createMatrix,
  crossProducts,
  dot,
  kernelMatrix,
  type Matrix,
  rowOf,
  sortOrder,
  symmetricEigen,
  takeColumns,
} from "nullbench/plugin";

/** A covariance by its eigenvalues, largest first, and their directions: a row of a matrix each, or a column's number. */
export interface Spectrum {
  readonly values: Float64Array;
  readonly directions: Matrix | Int32Array;
}

/** The parameters that are not estimated, in the points' own units. */
export interface Stated {
  readonly mean?: Float64Array;
  readonly covariance?: Spectrum;
}

export interface Axes {
  /** e: the rows less their mean. */
  readonly centred: Matrix;
  /** ȳ: the rows' mean. It is 0 for a kernel that does not depend on where 0 is. */
  readonly centre: Float64Array;
  /** ȳ − m: how far that is from the law's mean. */
  readonly offset: Float64Array;
  /** ℓ, largest first. */
  readonly variances: Float64Array;
}

type Tools = Pick<Context, "threads" | "progress">;

// An eigenvalue below this share of the largest is rounding.
const NEGLIGIBLE = 1e-12;

/** The inner product of each row of one matrix with each row of another. */
export const products = (left: Matrix, right: Matrix, into?: Matrix) =>
  kernelMatrix({ name: "linear" }, left, right, into);

const eigenOf = (matrix: Matrix, progress: Tools["progress"]) =>
  symmetricEigen(matrix, (done) => progress("Finding the axes", done));

/** A list stands for a diagonal matrix. */
export function spectrumOf(matrix: Matrix | Float64Array, progress: Tools["progress"]): Spectrum {
  if (!("rows" in matrix)) {
    const directions = sortOrder(matrix.map((variance) => -variance));
    return { values: Float64Array.from(directions, (k) => matrix[k]), directions };
  }
  const { rows: side, values: entries } = matrix;
  if (entries.every((entry, at) => entry === 0 || at % (side + 1) === 0))
    return spectrumOf(
      new Float64Array(side).map((_, k) => entries[k * (side + 1)]),
      progress,
    );
  const { values, vectors } = eigenOf(matrix, progress);
  return { values, directions: createMatrix(side, side, (a, k) => vectors[a][k]) };
}

/** The points whose inner products these are: the rows of U Λ^½. */
export function factorGram(gram: Matrix, progress: Tools["progress"]) {
  const { values, vectors } = eigenOf(gram, progress);
  const kept = values.filter((value) => value > NEGLIGIBLE * values[0]);
  return { kept, points: createMatrix(gram.rows, kept.length, (i, a) => vectors[a][i] * Math.sqrt(kept[a])) };
}

function rotate(
  { centred, centre, offset }: Omit<Axes, "variances">,
  { values, directions }: Spectrum,
  unit: number,
): Axes {
  const turn = (rows: Matrix) => ("rows" in directions ? products(rows, directions) : takeColumns(rows, directions));
  const turnOne = (vector: Float64Array) => turn({ rows: 1, columns: vector.length, values: vector }).values;
  const variances = values.map((value) => Math.max(0, value) / unit);
  return { centred: turn(centred), centre: turnOne(centre), offset: turnOne(offset), variances };
}

/** With more columns than rows: axes within the rows' span, then up to two for what the means have outside it. */
function spanAxes({ centred, centre, offset }: Omit<Axes, "variances">, progress: Tools["progress"]): Axes {
  const { rows } = centred;
  const { kept, points } = factorGram(products(centred, centred), progress);
  const [ofCentre, ofOffset] = [centre, offset].map((vector) => {
    const within = new Float64Array(kept.length);
    for (let i = 0; i < rows; i++) addScaled(within, rowOf(points, i), dot(rowOf(centred, i), vector));
    const weights = within.map((value, a) => value / kept[a] ** 2);
    const rest = vector.slice();
    for (let i = 0; i < rows; i++) addScaled(rest, rowOf(centred, i), -dot(rowOf(points, i), weights));
    return { within: within.map((value, a) => value / kept[a]), rest };
  });
  const length = Math.sqrt(dot(ofCentre.rest, ofCentre.rest));
  const along = length > 0 ? dot(ofCentre.rest, ofOffset.rest) / length : 0;
  const across = Math.sqrt(Math.max(0, dot(ofOffset.rest, ofOffset.rest) - along ** 2));
  return {
    centred: createMatrix(rows, kept.length + 2, (i, a) => (a < kept.length ? points.values[i * kept.length + a] : 0)),
    centre: Float64Array.from([...ofCentre.within, length, 0]),
    offset: Float64Array.from([...ofOffset.within, along, across]),
    variances: Float64Array.from([...kept.map((value) => value / rows), 0, 0]),
  };
}

export function findAxes(
  points: Matrix,
  stated: Stated,
  { name, bandwidth }: { readonly name: "gaussian" | "exponential"; readonly bandwidth: number },
  { threads, progress }: Tools,
): Axes {
  const scales = columnScales(points);
  const centred = centreColumns(points, scales);
  centred.values.forEach((value, at) => (centred.values[at] = value / bandwidth));
  const unturned = {
    centred,
    centre: scales.means.map((mean) => (name === "exponential" ? mean / bandwidth : 0)),
    offset: scales.means.map((mean, k) => (stated.mean ? (mean - stated.mean[k]) / bandwidth : 0)),
  };
  if (stated.covariance) return rotate(unturned, stated.covariance, bandwidth ** 2);
  if (points.columns > points.rows) return spanAxes(unturned, progress);
  return rotate(unturned, spectrumOf(crossProducts(centred, threads), progress), points.rows);
}
