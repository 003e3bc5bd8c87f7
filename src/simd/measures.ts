// Distances and inner products between the rows of two panels.
//
// A panel holds its rows in strips two vectors wide (8 rows in 32 bits, 4 in 64), a strip's variables one after the
// other, and then each row's squared norm, or its total. Every entry depends on its two rows' values alone, never on their places,
// so equal rows give equal bits.
import { every, pitch, SIDE, VECTOR } from "./layout";
import { wholePower } from "./profiles";

const INNER_PRODUCT = 0;
const SQUARED_DISTANCE = 1;
const CITY_BLOCK = 2;
const BRAY_CURTIS = -1;
const JACCARD = -2;
// A larger code p is the sum of the differences' p-th powers.

// What a block adds up. These are types, told apart by their size, so that each gets its own loop with no branch in it.
type Products = u8;
type Squares = u16;
type Absolutes = u32;
type Powers = u64;

let power = 3;

const STRIP: usize = 2 * VECTOR;

// With fewer variables, close pairs are too common for the shortcut through inner products to pay.
const SHORTCUT_FROM: usize = 12;

// |x|² + |y|² - 2x·y is trusted while it has cancelled no more than four bits.
const TRUSTED_SHARE: f64 = 1.0 / 16;

const directBlock = memory.data(4 * 32, 16);


@inline
function accumulate<T, Terms>(sum: v128, a: v128, b: v128): v128 {
  if (sizeof<Terms>() == sizeof<Products>()) return v128.add<T>(sum, v128.mul<T>(a, b));
  const difference = v128.sub<T>(a, b);
  if (sizeof<Terms>() == sizeof<Absolutes>()) return v128.add<T>(sum, v128.abs<T>(difference));
  if (sizeof<Terms>() == sizeof<Powers>()) return v128.add<T>(sum, wholePower<T>(v128.abs<T>(difference), power));
  return v128.add<T>(sum, v128.mul<T>(difference, difference));
}

/** Four rows against one strip, in eight registers. */
@inline
function measureBlock<T, Terms>(rows: usize, strip: usize, variables: usize, out: usize, outPitch: usize): void {
  let low0 = i32x4.splat(0),
    low1 = low0,
    low2 = low0,
    low3 = low0;
  let high0 = low0,
    high1 = low0,
    high2 = low0,
    high3 = low0;
  const end = strip + variables * STRIP;
  do {
    const low = v128.load(strip);
    const high = v128.load(strip, 16);
    let value = v128.load_splat<T>(rows);
    low0 = accumulate<T, Terms>(low0, value, low);
    high0 = accumulate<T, Terms>(high0, value, high);
    value = v128.load_splat<T>(rows, sizeof<T>());
    low1 = accumulate<T, Terms>(low1, value, low);
    high1 = accumulate<T, Terms>(high1, value, high);
    value = v128.load_splat<T>(rows, 2 * sizeof<T>());
    low2 = accumulate<T, Terms>(low2, value, low);
    high2 = accumulate<T, Terms>(high2, value, high);
    value = v128.load_splat<T>(rows, 3 * sizeof<T>());
    low3 = accumulate<T, Terms>(low3, value, low);
    high3 = accumulate<T, Terms>(high3, value, high);
    rows += STRIP;
    strip += STRIP;
  } while (strip != end);
  storeStrip(out, low0, high0);
  storeStrip(out + outPitch, low1, high1);
  storeStrip(out + 2 * outPitch, low2, high2);
  storeStrip(out + 3 * outPitch, low3, high3);
}


@inline
function storeStrip(at: usize, low: v128, high: v128): void {
  v128.store(at, low);
  v128.store(at, high, 16);
}

/** Turns a block of inner products into squared distances. An untrusted one becomes all ones, and is reported. */
@inline
function subtractFromNorms<T>(block: usize, rowNorms: usize, stripNorms: usize): bool {
  let anyUntrusted = i32x4.splat(0);
  for (let i: usize = 0; i < 4; i++) {
    const rowNorm = v128.load_splat<T>(rowNorms + i * sizeof<T>());
    for (let half: usize = 0; half < STRIP; half += VECTOR) {
      const at = block + i * pitch<T>() + half;
      const norms = v128.add<T>(rowNorm, v128.load(stripNorms + half));
      const product = v128.load(at);
      const squared = v128.sub<T>(norms, v128.add<T>(product, product));
      const untrusted = v128.lt<T>(squared, v128.mul<T>(norms, every<T>(TRUSTED_SHARE)));
      anyUntrusted = v128.or(anyUntrusted, untrusted);
      v128.store(at, v128.or(squared, untrusted));
    }
  }
  return v128.any_true(anyUntrusted);
}

function redoUntrusted<T>(rows: usize, strip: usize, variables: usize, block: usize): void {
  measureBlock<T, Squares>(rows, strip, variables, directBlock, STRIP);
  for (let i: usize = 0; i < 4; i++) {
    for (let half: usize = 0; half < STRIP; half += VECTOR) {
      const at = block + i * pitch<T>() + half;
      const squared = v128.load(at);
      const direct = v128.load(directBlock + i * STRIP + half);
      v128.store(at, v128.bitselect(direct, squared, v128.ne<T>(squared, squared)));
    }
  }
}

/** Turns a block of city-block distances into shares of the two rows' totals or, for Jaccard, of their union. */
@inline
function divideByTotals<T>(block: usize, rowTotals: usize, stripTotals: usize, ofUnion: bool): void {
  for (let i: usize = 0; i < 4; i++) {
    const rowTotal = v128.load_splat<T>(rowTotals + i * sizeof<T>());
    for (let half: usize = 0; half < STRIP; half += VECTOR) {
      const at = block + i * pitch<T>() + half;
      const gaps = v128.load(at);
      let whole = v128.add<T>(rowTotal, v128.load(stripTotals + half));
      if (ofUnion) whole = v128.mul<T>(v128.add<T>(whole, gaps), every<T>(0.5));
      // The pseudo-minimum also turns the 0/0 of two padding rows into 1.
      v128.store(at, v128.pmin<T>(every<T>(1), v128.div<T>(gaps, whole)));
    }
  }
}

export function measureTile<T>(
  measure: i32,
  left: usize,
  right: usize,
  rows: usize,
  columns: usize,
  variables: usize,
  tile: usize,
): void {
  power = measure;
  const normsAt = variables * pitch<T>();
  const shortcut = measure == SQUARED_DISTANCE && variables >= SHORTCUT_FROM;
  const byTotals = measure == BRAY_CURTIS || measure == JACCARD;
  for (let j: usize = 0; j < columns * sizeof<T>(); j += STRIP) {
    const strip = right + j * variables;
    for (let i: usize = 0; i < rows * sizeof<T>(); i += 4 * sizeof<T>()) {
      const four = left + (i & ~(STRIP - 1)) * variables + (i & (STRIP - 1));
      const block = tile + i * SIDE + j;
      if (shortcut || measure == INNER_PRODUCT) measureBlock<T, Products>(four, strip, variables, block, pitch<T>());
      else if (measure > CITY_BLOCK) measureBlock<T, Powers>(four, strip, variables, block, pitch<T>());
      else if (measure == CITY_BLOCK || byTotals) measureBlock<T, Absolutes>(four, strip, variables, block, pitch<T>());
      else measureBlock<T, Squares>(four, strip, variables, block, pitch<T>());
      if (byTotals) divideByTotals<T>(block, left + normsAt + i, right + normsAt + j, measure == JACCARD);
      if (shortcut && subtractFromNorms<T>(block, left + normsAt + i, right + normsAt + j)) {
        redoUntrusted<T>(four, strip, variables, block);
      }
    }
  }
}
