// AssemblyScript. The pairs of rows are worked through in square tiles, each from two panels of packed rows.
// src/numerics/tiles/ states the same layout on the JavaScript side.

/** Rows in a panel; rows and columns in a tile. */
export const SIDE: usize = 128;

/** Bytes in a vector. */
export const VECTOR: usize = 16;

/** The bytes from one row of a tile to the next. */
export function pitch<T>(): usize {
  return SIDE * sizeof<T>();
}

/** A vector with `value` in every lane of T. */
export function every<T>(value: f64): v128 {
  return v128.splat<T>(<T>value);
}

/** Two neighbouring entries of a tile, widened to 64-bit floats. */
export function loadPair<T>(at: usize): v128 {
  if (isInteger<T>()) return f64x2.convert_low_i32x4_s(v128.load64_zero(at));
  if (sizeof<T>() == 4) return f64x2.promote_low_f32x4(v128.load64_zero(at));
  return v128.load(at);
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/**
 * Fills what a tile must not count: the padding up to the next 16 rows and columns and, if `lowerOnly`, the diagonal
 * and all above it.
 */
export function fillUnused<T>(tile: usize, rows: usize, columns: usize, lowerOnly: bool, filler: T): void {
  const paddedRows = (rows + 15) & ~15;
  const paddedColumns = (columns + 15) & ~15;
  for (let i: usize = 0; i < paddedRows; i++) {
    const used: usize = i >= rows ? 0 : lowerOnly ? i : columns;
    for (let j = used; j < paddedColumns; j++) store<T>(tile + i * pitch<T>() + j * sizeof<T>(), filler);
  }
}
