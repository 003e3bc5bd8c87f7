// Rows moved to where a plain metric gives the chosen distance, so that the fast loops serve every distance.
import { columnOf, createMatrix, type Matrix, rowOf } from "../numerics/matrix.js";
import { dot, extent, mean, sum } from "../numerics/vectors.js";
import { Refusal } from "../refusal.js";
import type { Warner } from "../warn.js";
import { formatNumber, listedInQuotes, quoted } from "../wording.js";
import { type ChosenDistance, comparesAmounts, seesCoding } from "./distances.js";
import { scaleColumns, type ScaledColumns } from "./scale.js";

type Move = (rows: Matrix) => Matrix;

// Values that agree to so many digits differ only by rounding.
const ROUNDING = 1e-13;

const byRow =
  (change: (row: Float64Array) => Float64Array): Move =>
  (rows) => {
    const moved = createMatrix(rows.rows, rows.columns);
    for (let i = 0; i < rows.rows; i++) moved.values.set(change(rowOf(rows, i)), i * rows.columns);
    return moved;
  };

function largestSize(values: Float64Array): number {
  const [low, high] = extent(values);
  return Math.max(-low, high);
}

/** At the length √½, the squared distance of two rows is 1 less their cosine, and close rows do not cancel. */
function direction(row: Float64Array): Float64Array {
  // Dividing first keeps the squares in range, and gives rows in proportion the same bits.
  const largest = largestSize(row);
  const scaled = row.map((value) => value / largest);
  const length = Math.sqrt(2 * dot(scaled, scaled));
  return scaled.map((value) => value / length);
}

function centredDirection(row: Float64Array): Float64Array {
  const [low, high] = extent(row);
  const scaled = row.map((value) => (value - low) / (high - low));
  const centre = mean(scaled);
  return direction(scaled.map((value) => value - centre));
}

function rootShares(row: Float64Array): Float64Array {
  const total = sum(row);
  return row.map((value) => Math.sqrt(value / total));
}

/** Gower's distance is the city-block one once each variable spans 1/p. Two labels that differ do so in two columns. */
function gowerScaling(data: Matrix, { columns, text = [] }: ChosenDistance): Move {
  const variables = new Set(columns.map((_, column) => text[column] ?? column)).size;
  const ranges = columns.map((_, column) => (text[column] === undefined ? extent(columnOf(data, column)) : [0, 2]));
  return byRow((row) =>
    row.map((value, column) => {
      const [low, high] = ranges[column];
      return high > low ? (value - low) / (high - low) / variables : 0;
    }),
  );
}

function moveFor(data: Matrix, distance: ChosenDistance): Move {
  switch (distance.name) {
    case "cosine":
      return byRow(direction);
    case "correlation":
      return byRow(centredDirection);
    case "hellinger":
      return byRow(rootShares);
    case "jaccard":
      return byRow((row) => row.map((value) => Number(value > 0)));
    case "gower":
      return gowerScaling(data, distance);
    default:
      return (rows) => rows;
  }
}

export interface RowFault {
  readonly row: number;
  /** The name of the column at fault, if it is one. */
  readonly column?: string;
  /** Cause and way out; the place is added when it is reported. */
  readonly message: string;
}

/** The first row from which the distance does not exist. `standardized` says that the rows were, and so hold rounding. */
export function firstUnmeasurableRow(
  data: Matrix,
  distance: ChosenDistance,
  standardized: boolean,
): RowFault | undefined {
  const { name, columns } = distance;
  if (!comparesAmounts(distance) && name !== "cosine" && name !== "correlation") return undefined;
  const where = `in ${listedInQuotes(columns, "and", 3)}${standardized ? ", once standardized" : ""}`;
  const remedy = `so it has no ${name} distance from any other. Leave the row out, or choose another distance.`;
  for (let row = 0; row < data.rows; row++) {
    const values = rowOf(data, row);
    const [low, high] = extent(values);
    if (comparesAmounts(distance) && low < 0) {
      const column = columns[values.findIndex((value) => value < 0)];
      const cell = `${formatNumber(
        values.find((value) => value < 0)!,
        6,
      )} in column ${quoted(column)}`;
      const message = `${cell} is negative, and distance=${name} compares amounts. Fix the cell, or choose a distance for measurements, such as manhattan.`;
      return { row, column, message };
    }
    const size = Math.max(-low, high);
    if (name === "correlation" && high - low <= ROUNDING * (standardized ? Math.max(1, size) : size))
      return { row, message: `the row is constant ${where}, ${remedy}` };
    if (size <= (standardized ? ROUNDING : 0)) return { row, message: `the row is all zero ${where}, ${remedy}` };
  }
  return undefined;
}

function allCoincide(points: Matrix, { matrix }: ChosenDistance): boolean {
  const { values } = points;
  if (matrix) return values.every((i) => values.every((j) => matrix.values[(i - 1) * matrix.columns + j - 1] === 0));
  const [first, slack] = [rowOf(points, 0), ROUNDING * largestSize(values)];
  return values.every((value, at) => Math.abs(value - first[at % points.columns]) <= slack);
}

/** The rows as the distance's metric takes them, after the option `standardize`. */
export function placeRows(data: Matrix, distance: ChosenDistance, standardize: boolean, warner: Warner): ScaledColumns {
  const { name, columns } = distance;
  if (seesCoding(name)) return scaleColumns(data, columns, standardize, warner);
  const hasUnits = name === "cosine" || name === "correlation";
  const scaled = hasUnits
    ? scaleColumns(data, columns, standardize, warner)
    : { points: data, rescale: (rows: Matrix) => rows };
  const move = moveFor(scaled.points, distance);
  const checkedMove = (rows: Matrix) => {
    const fault = firstUnmeasurableRow(rows, distance, hasUnits && standardize);
    if (fault) throw new Refusal(`One of the rows cannot be used: ${fault.message}`);
    return move(rows);
  };
  const points = checkedMove(scaled.points);
  if (allCoincide(points, distance)) {
    throw new Refusal(
      `The ${name} distances between the rows of ${listedInQuotes(columns, "and", 3)} are all 0, so there is nothing to test. Choose another distance, or other columns.`,
    );
  }
  return { points, rescale: (rows) => checkedMove(scaled.rescale(rows)) };
}
