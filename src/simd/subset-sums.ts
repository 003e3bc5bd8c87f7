// zᵀKz over one tile, for many 0/1 vectors z at once, by table look-up.
//
// For a strip of columns 64 bytes wide and each run of 8 rows, a table holds the sums of all 256 subsets of those rows.
// A vector z then costs one table row for each run, picked by a byte of z. T is f64, or i32, whose sums are exact.
import { every, pitch, SIDE, VECTOR } from "./layout";

const STRIP: usize = 4 * VECTOR;
const TABLE: usize = 256 * STRIP;

/** Bytes of one z for one panel. */
const MASK: usize = SIDE / 8;

/** In place, from floats to the whole numbers nearest to value * scale, which must be below 2^22, less 2^21. */
export function roundToIntegers(tile: usize, rows: usize, scale: f64): void {
  // The low bits of 1.5 * 2^23 + x hold x, rounded.
  const rounder = every<f32>(12582912);
  const middle = i32x4.add(rounder, i32x4.splat(1 << 21));
  const factor = every<f32>(scale);
  for (let at = tile, end = tile + rows * pitch<f32>(); at < end; at += VECTOR) {
    v128.store(at, i32x4.sub(f32x4.add(f32x4.mul(v128.load(at), factor), rounder), middle));
  }
}

function tabulateRun<T>(run: usize, table: usize): void {
  memory.fill(table, 0, STRIP);
  for (let bit: usize = 0; bit < 8; bit++) {
    const row = run + bit * pitch<T>();
    const a = v128.load(row),
      b = v128.load(row, 16),
      c = v128.load(row, 32),
      d = v128.load(row, 48);
    const known = STRIP << bit;
    for (let from = table, end = table + known; from < end; from += STRIP) {
      const to = from + known;
      v128.store(to, v128.add<T>(v128.load(from), a));
      v128.store(to, v128.add<T>(v128.load(from, 16), b), 16);
      v128.store(to, v128.add<T>(v128.load(from, 32), c), 32);
      v128.store(to, v128.add<T>(v128.load(from, 48), d), 48);
    }
  }
}

/** The lanes of `sums` whose bit is set in `bits`; `lanes` names each lane's bit. */
@inline
function keep(sums: v128, bits: v128, lanes: v128): v128 {
  return v128.and(sums, i32x4.eq(v128.and(bits, lanes), lanes));
}

/** Adds up the strip's columns that z holds, into two 64-bit floats. */
@inline
function sumChosenColumns<T>(a: v128, b: v128, c: v128, d: v128, mask: usize): v128 {
  if (isInteger<T>()) {
    const bits = v128.load16_splat(mask);
    const first = i32x4.add(keep(a, bits, i32x4(1, 2, 4, 8)), keep(b, bits, i32x4(16, 32, 64, 128)));
    const second = i32x4.add(
      keep(c, bits, i32x4(256, 512, 1024, 2048)),
      keep(d, bits, i32x4(4096, 8192, 16384, 32768)),
    );
    const four = i32x4.add(first, second);
    // Each lane now holds at most 2^10 entries, which is why they must lie from -2^21 to just under 2^21.
    return f64x2.convert_low_i32x4_s(i32x4.add(four, i32x4.shuffle(four, four, 2, 3, 0, 1)));
  }
  const bits = v128.load8_splat(mask);
  const first = f64x2.add(keep(a, bits, i32x4(1, 1, 2, 2)), keep(b, bits, i32x4(4, 4, 8, 8)));
  return f64x2.add(first, f64x2.add(keep(c, bits, i32x4(16, 16, 32, 32)), keep(d, bits, i32x4(64, 64, 128, 128))));
}

/** Adds each draw's sum to its pair of 64-bit floats in `totals`. The tile's unused entries must be 0. */
export function addSubsetSums<T>(
  tile: usize,
  rows: usize,
  columns: usize,
  lowerOnly: bool,
  rowMasks: usize,
  columnMasks: usize,
  draws: usize,
  tables: usize,
  totals: usize,
): void {
  // Runs are looked up two at a time, which the padding to 16 rows allows. More would not fit in the registers.
  const runs = ((rows + 15) / 16) * 2;
  for (let column: usize = 0; column < columns; column += STRIP / sizeof<T>()) {
    const firstRun: usize = lowerOnly ? (column / 16) * 2 : 0;
    for (let run = firstRun; run < runs; run++) {
      tabulateRun<T>(tile + run * 8 * pitch<T>() + column * sizeof<T>(), tables + run * TABLE);
    }
    for (let draw: usize = 0; draw < draws * MASK; draw += MASK) {
      let a = i32x4.splat(0),
        b = a,
        c = a,
        d = a;
      let table = tables + firstRun * TABLE;
      for (let byte = rowMasks + draw + firstRun, end = rowMasks + draw + runs; byte < end; byte += 2) {
        const first = table + <usize>load<u8>(byte) * STRIP;
        const second = table + <usize>load<u8>(byte, 1) * STRIP;
        a = v128.add<T>(a, v128.add<T>(v128.load(first), v128.load(second, TABLE)));
        b = v128.add<T>(b, v128.add<T>(v128.load(first, 16), v128.load(second, TABLE + 16)));
        c = v128.add<T>(c, v128.add<T>(v128.load(first, 32), v128.load(second, TABLE + 32)));
        d = v128.add<T>(d, v128.add<T>(v128.load(first, 48), v128.load(second, TABLE + 48)));
        table += 2 * TABLE;
      }
      const sum = sumChosenColumns<T>(a, b, c, d, columnMasks + draw + column / 8);
      v128.store(totals + draw, f64x2.add(v128.load(totals + draw), sum));
    }
  }
}
