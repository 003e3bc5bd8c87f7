// Rows on a plane, from their distances alone.
import type { Axis, Scatter } from "../../contract/diagnostics.js";
import type { Measures } from "../../geometry/geometry.js";
import type { Samples } from "../../input/types.js";
import { principalAxes } from "../../numerics/coordinates.js";
import { type Matrix, takeRows } from "../../numerics/matrix.js";
import { sum } from "../../numerics/vectors.js";
import { thinGroups, thinningNote } from "./thinning.js";

/** Where each row lies along one axis of a chart. */
export interface Coordinate {
  readonly axis: Axis;
  readonly values: Float64Array;
}

/** Rows as a test sees them, and their distance. */
export interface Placed extends Pick<Measures, "metric" | "distanceName"> {
  readonly points: Matrix;
}

export const COORDINATES_TITLE = "Principal coordinates";

export const isEuclidean = ({ distanceName = "euclidean" }: Partial<Pick<Measures, "distanceName">>): boolean =>
  distanceName === "euclidean";

const percent = (share: number) => (share > 0 && share < 0.005 ? "under 1%" : `${Math.round(100 * share)}%`);

/** The first two principal coordinates of some rows, and the sentences that a caption needs, with a space before them. */
export function principalCoordinates(
  { points, metric, distanceName }: Placed,
  rows: ArrayLike<number>,
): { coordinates: Coordinate[]; note: string } {
  const axes = principalAxes(takeRows(points, rows), metric);
  const positive = axes.filter(({ eigenvalue }) => eigenvalue > 0);
  const total = sum(positive.map(({ eigenvalue }) => eigenvalue)) || 1;
  const negative = -sum(axes.map(({ eigenvalue }) => Math.min(0, eigenvalue)));
  const coordinates = [0, 1].map((axis) => {
    const { eigenvalue, scores } = positive.at(axis) ?? { eigenvalue: 0, scores: new Float64Array(rows.length) };
    return { axis: { label: `Principal coordinate ${axis + 1} (${percent(eigenvalue / total)})` }, values: scores };
  });
  const distortion =
    negative > 0
      ? `The negative ones, which no map can show, weigh ${percent(negative / total)} as much.`
      : "None is negative.";
  return {
    coordinates,
    note: ` The axes keep the ${distanceName} distances as well as they can, and each gives its share of the positive eigenvalues. ${distortion}`,
  };
}

/** The rows on their principal coordinates, coloured by group. */
export function groupCoordinatesChart(samples: Samples, placed: Placed): Scatter {
  const rows = thinGroups(samples.groups);
  const {
    coordinates: [x, y],
    note,
  } = principalCoordinates(placed, rows);
  return {
    kind: "scatter",
    picture: true,
    title: COORDINATES_TITLE,
    caption: `Each point is a row.${note}${thinningNote(rows.length, placed.points.rows)}`,
    x: x.axis,
    y: y.axis,
    points: Array.from(rows, (row, i) => ({
      x: x.values[i],
      y: y.values[i],
      group: groupNameOf(samples, row),
      row: samples.origin(row),
    })),
  };
}

/** The name of the group that a pooled row is in. */
export function groupNameOf({ groups }: Samples, row: number): string {
  return groups.findLast(({ start }) => start <= row)!.name;
}
