// How long a series remembers, and the runs of neighbouring rows that then pass for independent subjects.
import { columnOf, type Matrix } from "../numerics/matrix.js";
import { extent, mean } from "../numerics/vectors.js";
import { groupLabels, type Series, type StructuredDesign } from "./design.js";
import { numbered, partitionBy, setsOf } from "./partition.js";

export type SeriesDesign = StructuredDesign & { readonly structure: { readonly series: Series } };

export const isSeries = (design: StructuredDesign): design is SeriesDesign => design.structure.series !== undefined;

/** The rows of each group in each stratum, in the order of time. */
export function stretchesOf({ sizes, structure: { stratumOf, strata, series } }: SeriesDesign): Int32Array[] {
  const labels = groupLabels(sizes);
  const cells = numbered(labels.length, (row) => labels[row] * strata + stratumOf[row]);
  return setsOf(partitionBy(cells, series.order));
}

/**
 * r: the largest correlation of any variable between successive rows of a stretch, or 0 if none is positive. The rows
 * of each span in `sizes` are centred on their own mean.
 */
export function memoryOf(design: SeriesDesign, variables: Matrix, sizes = [variables.rows]): number {
  const stretches = stretchesOf(design);
  let largest = 0;
  for (let column = 0; column < variables.columns; column++) {
    const values = columnOf(variables, column);
    const [low, high] = extent(values);
    let [end, squares, products] = [0, 0, 0];
    for (const size of sizes) {
      const own = values.subarray(end, (end += size));
      const centre = mean(own);
      // In units of the range, so that squares neither overflow nor vanish.
      for (let row = 0; row < size; row++) squares += (own[row] = (own[row] - centre) / (high - low)) ** 2;
    }
    for (const rows of stretches)
      for (let at = 1; at < rows.length; at++) products += values[rows[at - 1]] * values[rows[at]];
    if (squares > 0) largest = Math.max(largest, products / squares);
  }
  return largest;
}

/** The sizes of the runs, of about `length` rows each, into which a stretch of so many rows is cut. */
export function runSizes(rows: number, length: number): number[] {
  const runs = Math.max(1, Math.floor(rows / length + 0.5));
  const startOf = (run: number) => Math.floor((run * rows) / runs);
  return Array.from({ length: runs }, (_, run) => startOf(run + 1) - startOf(run));
}

/** The same design with each stretch cut into runs, each of which is a subject. */
export function cutIntoRuns(design: SeriesDesign, variables: Matrix): SeriesDesign {
  const { rows } = variables;
  const forMemory = Math.ceil(8 / (1 - memoryOf(design, variables)));
  const length = Math.max(Math.floor(Math.sqrt(rows)), Math.min(Math.floor(rows / 10), forMemory));
  const runOf = new Int32Array(rows);
  let earlier = 0;
  for (const stretch of stretchesOf(design)) {
    let end = 0;
    for (const size of runSizes(stretch.length, length)) {
      for (const row of stretch.subarray(end, (end += size))) runOf[row] = earlier;
      earlier++;
    }
  }
  const { codes: subjectOf, count: subjects } = numbered(rows, (row) => runOf[row]);
  const series = { order: design.structure.series.order, runs: { length, variables } };
  return { ...design, structure: { ...design.structure, subjectOf, subjects, series } };
}
