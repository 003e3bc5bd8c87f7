/** Numbers in rows and columns. It is plain data, so a task on another thread can receive it. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** Row after row: the entry (i, j) is `values[i * columns + j]`. */
  readonly values: Float64Array;
}

// Below this size a copy to another thread is cheaper than shared memory, which the collector frees late.
const SHARE_FROM_BYTES = 1 << 18;

let sharing = true;

/** Zeroed memory for a typed array. When it is large, other threads receive it without a copy. */
export function createBuffer(bytes: number): ArrayBufferLike {
  return sharing && bytes >= SHARE_FROM_BYTES ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}

/**
 * For one round of a loop, whose memory no other thread needs. The collector does not count shared memory, so a loop
 * that made some in every round would pile up gigabytes.
 */
export function unshared<Value>(work: () => Value): Value {
  const before = sharing;
  sharing = false;
  try {
    return work();
  } finally {
    sharing = before;
  }
}

/** A matrix of zeros, or of `entry(row, column)`. */
export function createMatrix(rows: number, columns: number, entry?: (row: number, column: number) => number): Matrix {
  const values = new Float64Array(createBuffer(rows * columns * 8));
  if (entry) for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) values[i * columns + j] = entry(i, j);
  return { rows, columns, values };
}

/** The matrix whose columns are these vectors. */
export function fromColumns(vectors: readonly ArrayLike<number>[]): Matrix {
  return createMatrix(vectors[0]?.length ?? 0, vectors.length, (i, j) => vectors[j][i]);
}

/** One row, as a view of the matrix's memory. */
export function rowOf({ columns, values }: Matrix, row: number): Float64Array {
  return values.subarray(row * columns, (row + 1) * columns);
}

/** One column, as a copy. */
export function columnOf({ rows, columns, values }: Matrix, column: number): Float64Array {
  const copy = new Float64Array(rows);
  for (let i = 0; i < rows; i++) copy[i] = values[i * columns + column];
  return copy;
}

/** The rows from `start` up to `end`, as a view of the matrix's memory. */
export function sliceRows({ rows, columns, values }: Matrix, start: number, end = rows): Matrix {
  const stop = Math.min(end, rows);
  return { rows: stop - start, columns, values: values.subarray(start * columns, stop * columns) };
}

/** A copy of the given rows, in the given order. */
export function takeRows({ columns, values }: Matrix, rows: ArrayLike<number>): Matrix {
  const taken = createMatrix(rows.length, columns);
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < columns; j++) taken.values[i * columns + j] = values[rows[i] * columns + j];
  }
  return taken;
}

/** A copy of the given columns, in the given order. */
export function takeColumns(matrix: Matrix, columns: ArrayLike<number>): Matrix {
  return createMatrix(matrix.rows, columns.length, (i, j) => matrix.values[i * matrix.columns + columns[j]]);
}

/** The rows of several matrices, one under the other. */
export function stackRows(...matrices: readonly Matrix[]): Matrix {
  const stacked = createMatrix(
    matrices.reduce((rows, matrix) => rows + matrix.rows, 0),
    matrices[0].columns,
  );
  let offset = 0;
  for (const { values } of matrices) {
    stacked.values.set(values, offset);
    offset += values.length;
  }
  return stacked;
}

/** A copy with rows and columns swapped. */
export function transpose({ rows, columns, values }: Matrix): Matrix {
  return createMatrix(columns, rows, (i, j) => values[j * columns + i]);
}

/** The rows as nested arrays, for `details` and heat maps. */
export function toNested(matrix: Matrix): number[][] {
  return Array.from({ length: matrix.rows }, (_, row) => Array.from(rowOf(matrix, row)));
}

/** Copies the entries of `matrix` in the rows `from` and the columns `to` into `block`, row after row. */
export function gatherBlock({ columns, values }: Matrix, from: Int32Array, to: Int32Array, block: Float64Array): void {
  for (let i = 0, at = 0; i < from.length; i++) {
    const start = from[i] * columns;
    for (let j = 0; j < to.length; j++) block[at++] = values[start + to[j]];
  }
}

const CACHED_ROWS = 256;

/**
 * Goes down all columns in one pass over the memory. `step` gets a column's entries in a stretch of rows: those from
 * `values[from]` on, `columns` apart, that come before `values[to]`.
 */
export function byColumn({ rows, columns }: Matrix, step: (column: number, from: number, to: number) => void): void {
  for (let row = 0; row < rows; row += CACHED_ROWS) {
    const end = Math.min(rows, row + CACHED_ROWS) * columns;
    for (let column = 0; column < columns; column++) step(column, row * columns + column, end);
  }
}
