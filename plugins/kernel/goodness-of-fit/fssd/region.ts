// A location far from every row can still see a misfit, but it names a place at which nothing was measured.
import {
  clamp,
  columnOf,
  columnScales,
  createMatrix,
  extent,
  type Matrix,
  measureBetween,
  rowOf,
  thinRows,
} from "nullbench/plugin";

const SPACED_ROWS = 20;

/** The places among some rows: within each column's range, and not much farther from a row than rows are themselves. */
export class Region {
  readonly ranges: readonly (readonly [number, number])[];
  /** Within this distance of a row, a place is among the rows however dense they are. */
  private readonly near: number;
  private knownReach?: number;

  constructor(private readonly points: Matrix) {
    const { deviations } = columnScales(points);
    this.near = measureBetween("euclidean", deviations, new Float64Array(points.columns)) / 2;
    this.ranges = Array.from({ length: points.columns }, (_, column) => extent(columnOf(points, column)));
  }

  /** The locations, with each that is outside moved to the border. If none is, the same matrix. */
  confine(locations: Matrix): Matrix {
    const { rows, columns, values } = locations;
    const inside = createMatrix(rows, columns, (j, k) => clamp(values[j * columns + k], ...this.ranges[k]));
    for (let j = 0; j < rows; j++) this.drawIn(rowOf(inside, j));
    return inside.values.every((value, at) => value === values[at]) ? locations : inside;
  }

  private drawIn(place: Float64Array): void {
    const { row, distance } = this.nearRow(place);
    if (distance <= this.near || distance <= this.reach) return;
    const anchor = rowOf(this.points, row);
    place.forEach((value, k) => (place[k] = anchor[k] + ((value - anchor[k]) * this.reach) / distance));
  }

  /** With many columns, no place is near a row, and the rows' own spacing is the only fair measure. */
  private get reach(): number {
    const spacingAt = (row: number) => this.nearRow(rowOf(this.points, row), row).distance;
    return (this.knownReach ??= Math.max(this.near, ...Array.from(thinRows(this.points.rows, SPACED_ROWS), spacingAt)));
  }

  /** The first row that is `near`, or else the nearest. */
  private nearRow(place: Float64Array, except = -1) {
    let best = { row: 0, distance: Infinity };
    for (let row = 0; row < this.points.rows && best.distance > this.near; row++) {
      const distance = measureBetween("euclidean", place, rowOf(this.points, row));
      if (distance < best.distance && row !== except) best = { row, distance };
    }
    return best;
  }
}
