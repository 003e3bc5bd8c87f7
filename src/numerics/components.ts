import { leadingEigenpairs } from "./eigen.js";
import { type Matrix, rowOf } from "./matrix.js";
import { centreColumns } from "./scaling.js";
import { addScaled, dot, extent } from "./vectors.js";

export interface PrincipalComponent {
  /** Each row's coordinate. */
  readonly scores: Float64Array;
  /** Its part of the total variance. */
  readonly share: number;
}

// These are for pictures, where a nearly best direction looks the same as the best.
const TOLERANCE = 1e-3;

/** The first principal components of the rows: `count` of them, or one for each column if that is fewer. */
export function principalComponents(points: Matrix, count: number): PrincipalComponent[] {
  const centred = centreColumns(points);
  const [lowest, highest] = extent(centred.values);
  const unit = highest - lowest || 1;
  centred.values.forEach((value, at) => (centred.values[at] = value / unit));
  const rows = Array.from({ length: points.rows }, (_, i) => rowOf(centred, i));
  const multiply = (vectors: readonly Float64Array[]) =>
    vectors.map((vector) => {
      const product = new Float64Array(points.columns);
      for (const row of rows) addScaled(product, row, dot(row, vector));
      return product;
    });
  const { values, vectors } = leadingEigenpairs({ size: points.columns, multiply }, count, TOLERANCE);
  const total = dot(centred.values, centred.values) || 1;
  return vectors.map((vector, index) => ({
    scores: Float64Array.from(rows, (row) => unit * dot(row, vector)),
    share: Math.max(0, values[index]) / total,
  }));
}
