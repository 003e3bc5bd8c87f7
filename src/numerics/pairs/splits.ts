// Many ways of splitting the rows in two, kept as bits.
import { createBuffer } from "../matrix.js";
import { panelCount, SIDE } from "../tiles/panels.js";

const WORDS_PER_PANEL = SIDE / 32;

/** `draws` ways of calling `size` of the rows X and the others Y. In draw 0, the observed one, X is the first rows. */
export interface Splits {
  readonly rows: number;
  readonly size: number;
  readonly draws: number;
  /** The size of X in each draw, under a design in which it can differ from `size`. */
  readonly sizes?: Int32Array;
  /** Under a design in which the rows move as a few wholes: each row's item, and how many there are. */
  readonly items?: { readonly of: Int32Array; readonly count: number };
  /** The bits mark the smaller side. The other's sums come by subtraction, whose rounding would swamp a small one. */
  readonly marked: "x" | "y";
  /** Panel after panel, and within a panel draw after draw, one bit for each row. */
  readonly words: Int32Array;
}

/** The memory that so many splits take. */
export const splitsBytes = (rows: number, resamples: number): number => (panelCount(rows) * (resamples + 1) * SIDE) / 8;

/** The bits of a word that stand for rows. */
export const rowsInWord = (word: number, rows: number): number => (32 * (word + 1) > rows ? (1 << rows) - 1 : -1);

/** Puts one draw's bits, a bit for each row, in their places among the `words` of all `draws`. */
export function storeDraw(words: Int32Array, draws: number, draw: number, bits: Int32Array): void {
  for (let word = 0; word < bits.length; word++)
    words[(Math.floor(word / WORDS_PER_PANEL) * draws + draw) * WORDS_PER_PANEL + (word % WORDS_PER_PANEL)] =
      bits[word];
}

/** Draw 0 as observed, and each of `resamples` others as `deal` sets the bits of its X. */
export function packSplits(
  rows: number,
  size: number,
  resamples: number,
  deal: (bits: Int32Array, draw: number) => void,
): Splits {
  const draws = resamples + 1;
  const words = new Int32Array(createBuffer(splitsBytes(rows, resamples)));
  const bits = new Int32Array(Math.ceil(rows / 32));
  const marked = 2 * size <= rows ? "x" : "y";
  const sizes = new Int32Array(draws);
  for (let draw = 0; draw < draws; draw++) {
    bits.fill(0);
    if (draw > 0) deal(bits, draw);
    else for (let row = 0; row < size; row++) bits[row >> 5] |= 1 << row;
    for (let word = 0; word < bits.length; word++) {
      sizes[draw] += countBits(bits[word]);
      if (marked === "y") bits[word] = ~bits[word] & rowsInWord(word, rows);
    }
    storeDraw(words, draws, draw, bits);
  }
  return { rows, size, draws, marked, words, ...(sizes.some((other) => other !== size) && { sizes }) };
}

/** The sizes of X and Y in one draw. */
export function sizesOfSplit({ rows, size, sizes }: Splits, draw: number): [number, number] {
  const sizeX = sizes ? sizes[draw] : size;
  return [sizeX, rows - sizeX];
}

/** How many of a word's 32 bits are set. */
export function countBits(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** One panel's bits, for all draws. */
export function panelMasks({ draws, words }: Splits, panel: number): Int32Array {
  return words.subarray(panel * draws * WORDS_PER_PANEL, (panel + 1) * draws * WORDS_PER_PANEL);
}

/** Whether a draw puts this pooled row into X. */
export function isInX({ draws, marked, words }: Splits, draw: number, row: number): boolean {
  const word = (Math.floor(row / SIDE) * draws + draw) * WORDS_PER_PANEL + ((row % SIDE) >> 5);
  return ((words[word] >>> row) & 1) === Number(marked === "x");
}

/** How many rows of each kind are on one draw's marked side. */
export function markedByKind(
  { rows, draws, words }: Splits,
  draw: number,
  kindOf: Int32Array,
  kinds: number,
): Float64Array {
  const counts = new Int32Array(kinds);
  for (let first = 0; first < rows; first += 32) {
    const word = (Math.floor(first / SIDE) * draws + draw) * WORDS_PER_PANEL + ((first % SIDE) >> 5);
    for (let bits = words[word]; bits !== 0; bits &= bits - 1) counts[kindOf[first + 31 - Math.clz32(bits & -bits)]]++;
  }
  return Float64Array.from(counts);
}

/** The same splits of only some `rows`, which go upwards. A side may then be empty in some draws. */
export function splitsAmong(splits: Splits, rows: Int32Array): Splits {
  const size = rows.filter((row) => row < splits.size).length;
  return packSplits(rows.length, size, splits.draws - 1, (bits, draw) => {
    for (let at = 0; at < rows.length; at++) bits[at >> 5] |= Number(isInX(splits, draw, rows[at])) << at;
  });
}

/** For each draw, the sum of `values` over its marked side. */
export function sumOverMarked({ rows, draws, words }: Splits, values: Float64Array): Float64Array {
  const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  const sums = new Float64Array(draws);
  const subsetSums = new Float64Array(256);
  for (let run = 0; run < rows; run += 8) {
    for (let bit = 0; bit < 8 && run + bit < rows; bit++) {
      for (let subset = 0; subset < 1 << bit; subset++)
        subsetSums[subset + (1 << bit)] = subsetSums[subset] + values[run + bit];
    }
    const first = (Math.floor(run / SIDE) * draws * SIDE + (run % SIDE)) / 8;
    for (let draw = 0; draw < draws; draw++) sums[draw] += subsetSums[bytes[first + draw * (SIDE / 8)]];
  }
  return sums;
}
