// The rows of groups as points on a plane, coloured by a score.
import type { ColorScale, Point, RowTable, Scatter } from "../../contract/diagnostics.js";
import type { Samples } from "../../input/types.js";
import { principalComponents } from "../../numerics/components.js";
import { columnOf, type Matrix, takeRows } from "../../numerics/matrix.js";
import {
  type Coordinate,
  COORDINATES_TITLE,
  groupNameOf,
  isEuclidean,
  type Placed,
  principalCoordinates,
} from "./principal-coordinates.js";
import { thinningNote } from "./thinning.js";

export { type Coordinate, groupNameOf };

/**
 * Up to `count` coordinates for some rows: the columns themselves, in their own units, if there are no more of them;
 * otherwise the first principal components of `points`, the rows as the test saw them.
 */
export function coordinatesOf(
  { columns, data }: { readonly columns: readonly string[]; readonly data: Matrix },
  points: Matrix,
  rows: ArrayLike<number>,
  count: number,
): Coordinate[] {
  if (columns.length <= count) {
    const shown = takeRows(data, rows);
    return columns.map((label, column) => ({ axis: { label }, values: columnOf(shown, column) }));
  }
  return principalComponents(takeRows(points, rows), count).map(({ scores, share }, index) => ({
    axis: { label: `Principal component ${index + 1} (${Math.round(100 * share)}% of the variance)` },
    values: scores,
  }));
}

/** As `coordinatesOf`, but principal coordinates under any distance but the Euclidean one. `note` ends a caption. */
export function coordinatesIn(
  variables: { readonly columns: readonly string[]; readonly data: Matrix },
  space: Pick<Placed, "points"> & Partial<Placed>,
  rows: ArrayLike<number>,
  count: 1 | 2,
): { coordinates: Coordinate[]; note: string } {
  if (isEuclidean(space)) return { coordinates: coordinatesOf(variables, space.points, rows, count), note: "" };
  const { coordinates, note } = principalCoordinates(space as Placed, rows);
  return { coordinates: coordinates.slice(0, count), note };
}

/** Some of the pooled rows, each with a number. */
export interface ScoredRows {
  readonly rows: ArrayLike<number>;
  readonly scores: ArrayLike<number>;
}

/** The rows on two columns or principal components, coloured by their scores; for one column, the scores against it. Give the `Space` in place of its points, for principal coordinates under a chosen distance. */
export function rowMap(
  samples: Samples,
  points: Matrix | (Pick<Placed, "points"> & Partial<Placed>),
  { rows, scores }: ScoredRows,
  { title, caption, color }: { readonly title: string; readonly caption: string; readonly color: ColorScale },
): Scatter {
  const space = "points" in points ? points : { points };
  const { coordinates, note } = coordinatesIn({ columns: samples.columns, data: samples.pooled }, space, rows, 2);
  const [x, y = { axis: { label: color.label }, values: scores }] = coordinates;
  return {
    kind: "scatter",
    ...(!isEuclidean(space) && { picture: true }),
    title: isEuclidean(space) ? title : COORDINATES_TITLE,
    caption: caption + note + thinningNote(rows.length, space.points.rows),
    x: x.axis,
    y: y.axis,
    color,
    points: Array.from(rows, (row, i): Point => ({
      x: x.values[i],
      y: y.values[i],
      value: scores[i],
      group: groupNameOf(samples, row),
      row: samples.origin(row),
    })),
  };
}

/** How many of a row's own values a table shows. */
export const TABLE_COLUMNS = 6;

/** The given rows with their group, their score, and their values in the first few columns. `all` are those that they were picked from. */
export function rowTable(
  samples: Samples,
  { rows, scores }: ScoredRows,
  { title, caption, score }: { readonly title: string; readonly caption: string; readonly score: string },
  all?: ScoredRows,
): RowTable {
  const { columns, values } = samples.pooled;
  const shown = samples.columns.slice(0, TABLE_COLUMNS);
  return {
    kind: "table",
    title,
    caption,
    excerptOf: all && { name: score, rows: all.rows, scores: all.scores },
    columns: [samples.groupColumn ?? "Group", score, ...shown],
    rows: Array.from(rows, (row, i) => ({
      cells: [groupNameOf(samples, row), scores[i], ...shown.map((_, column) => values[row * columns + column])],
      row: samples.origin(row),
    })),
  };
}
