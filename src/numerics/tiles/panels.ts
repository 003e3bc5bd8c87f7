// Rows packed as the loops read them. src/simd/measures.ts describes the layout.
import { isShareOfTotals, type Measure } from "../kernels.js";
import { createBuffer, type Matrix } from "../matrix.js";
import { selectInPlace } from "../vectors.js";

/** Rows in a panel; rows and columns in a tile. */
export const SIDE = 128;

export type Precision = 32 | 64;

/** Packed values are (value - centre) / unit. */
export interface Frame {
  readonly centre: Float64Array;
  /** A power of two, so that dividing by it is exact. */
  readonly unit: number;
  /** Each row is packed with its total, in place of its squared norm. */
  readonly totals?: boolean;
}

export interface Panels {
  readonly rows: number;
  readonly variables: number;
  readonly precision: Precision;
  readonly unit: number;
  readonly bytes: Uint8Array;
  /** The tiles of one measure, on and below the diagonal. Each is written by the one thread that makes it. */
  readonly kept?: { readonly measure: Measure; readonly tiles: Uint8Array; readonly isMade: Uint8Array };
}

export const panelCount = (rows: number): number => Math.ceil(rows / SIDE);

export const panelBytes = (variables: number, precision: Precision): number => ((variables + 1) * SIDE * precision) / 8;

/** Inner products need the values as they are. */
export function plainFrame({ columns }: Matrix): Frame {
  return { centre: new Float64Array(columns), unit: 1 };
}

const ROWS_FOR_CENTRE = 101;

/**
 * For distances. Centring keeps timestamps from cancelling to nothing, and scaling keeps squares in range. The centre
 * is a median, because one huge value would drag a mean away from all the others.
 */
export function centredFrame({ rows, columns, values }: Matrix): Frame {
  const sample = new Float64Array(Math.min(rows, ROWS_FOR_CENTRE));
  const centre = new Float64Array(columns).map((_, k) => {
    for (let i = 0; i < sample.length; i++) sample[i] = values[Math.floor((i * rows) / sample.length) * columns + k];
    return selectInPlace(sample, sample.length >> 1);
  });
  let farthest = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < columns; k++) farthest = Math.max(farthest, Math.abs(values[i * columns + k] - centre[k]));
  }
  return { centre, unit: farthest === 0 ? 1 : 2 ** Math.floor(Math.log2(farthest)) };
}

/** Only a distance that ignores a shift may be centred, and only one that grows with the unit may be scaled. */
export function frameFor(points: Matrix, measure: Measure = "euclidean"): Frame {
  if (isShareOfTotals(measure)) return { ...plainFrame(points), totals: true };
  if (measure === "inner-product" || typeof measure === "object") return plainFrame(points);
  return measure === "squared-euclidean" ? { ...centredFrame(points), unit: 1 } : centredFrame(points);
}

/** `order` lists the rows to pack; the default is all, as they stand. */
export function packPanels(
  points: Matrix,
  { centre, unit, totals }: Frame,
  precision: Precision,
  order?: Int32Array,
): Panels {
  const { columns: variables, values } = points;
  const rows = order?.length ?? points.rows;
  const buffer = createBuffer(panelCount(rows) * panelBytes(variables, precision));
  const packed = precision === 32 ? new Float32Array(buffer) : new Float64Array(buffer);
  const stripRows = 256 / precision;
  for (let i = 0; i < rows; i++) {
    const panel = Math.floor(i / SIDE) * (variables + 1) * SIDE;
    const inPanel = i % SIDE;
    if (order && inPanel === 0) {
      // Scattered rows come from memory side by side in so short a loop. What it writes is overwritten below.
      for (let j = 0, end = Math.min(SIDE, rows - i); j < end; j++) {
        const at = order[i + j] * variables;
        packed[panel + variables * SIDE + j] = values[at] + values[at + variables - 1];
      }
    }
    const first = panel + (inPanel - (inPanel % stripRows)) * variables + (inPanel % stripRows);
    const source = (order ? order[i] : i) * variables;
    let size = 0;
    for (let k = 0; k < variables; k++) {
      const exact = (values[source + k] - centre[k]) / unit;
      const value = precision === 32 ? Math.fround(exact) : exact;
      packed[first + k * stripRows] = value;
      size += totals ? value : value * value;
    }
    packed[panel + variables * SIDE + inPanel] = size;
  }
  return { rows, variables, precision, unit, bytes: new Uint8Array(buffer) };
}
