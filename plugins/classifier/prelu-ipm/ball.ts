// The rows as the neuron sees them. Nothing here looks at the groups, so it serves every resample.
import {
  centreColumns,
  type Context,
  createMatrix,
  extent,
  formatNumber,
  type Matrix,
  pairDistance,
  quantile,
  range,
  rowOf,
  warnWithRemedy,
} from "nullbench/plugin";

const OUTLYING = 10;

export interface Ball {
  /** The factor that brings the farthest row to the radius √columns. */
  readonly scale: number;
  /** Each distinct row once, scaled and followed by a 1 for the offset. */
  readonly distinct: Matrix;
  /** For each pooled row, its place in `distinct`. */
  readonly placeOf: Int32Array;
}

/**
 * Equal rows are merged, and the others sorted. The search magnifies rounding, and this way two deals that differ only
 * in equal rows give the same sums to the last bit, as does a file in another order.
 */
function mergeEqualRows({ rows, columns, values }: Matrix) {
  const compare = (a: number, b: number) => {
    for (let k = 0; k < columns; k++) {
      const gap = values[a * columns + k] - values[b * columns + k];
      if (gap !== 0) return gap;
    }
    return 0;
  };
  const kept: number[] = [];
  const placeOf = new Int32Array(rows);
  for (const row of range(rows).sort(compare)) {
    if (kept.length === 0 || compare(kept[kept.length - 1], row) !== 0) kept.push(row);
    placeOf[row] = kept.length - 1;
  }
  return { kept, placeOf };
}

/** `nameOf` tells the user which row is meant. */
export function fitIntoBall(
  points: Matrix,
  center: boolean,
  nameOf: (row: number) => string,
  { warn }: Pick<Context, "warn">,
): Ball {
  const { rows, columns } = points;
  const moved = center ? centreColumns(points) : points;
  const distance = pairDistance(moved, createMatrix(1, columns));
  const norms = Float64Array.from(range(rows), (row) => distance(row, 0));
  const [largest, median] = [extent(norms)[1], quantile(norms, 0.5)];
  if (largest > OUTLYING * median) {
    const times = median > 0 ? `${formatNumber(largest / median, 2)} times as far` : "much farther";
    warnWithRemedy(
      warn,
      `The ${nameOf(norms.indexOf(largest))} lies ${times} from ${center ? "the centre" : "0"} ` +
        `${median > 0 ? "as" : "than"} the typical row. All rows are scaled by the farthest, so the test may miss a ` +
        "difference among the others.",
      "check that row",
      "take logarithms",
      { test: "mmd" },
    );
  }
  const scale = Math.sqrt(columns) / largest;
  const { kept, placeOf } = mergeEqualRows(moved);
  const distinct = createMatrix(kept.length, columns + 1, (i, k) =>
    k === columns ? 1 : scale * rowOf(moved, kept[i])[k],
  );
  return { scale, distinct, placeOf };
}
