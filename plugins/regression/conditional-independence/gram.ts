// A block's doubly centred kernel matrix HKH, which is made a square at a time, so that threads can share the squares.
import {
  addScaled,
  createBuffer,
  createMatrix,
  kernelMatrix,
  kernelProduct,
  type Matrix,
  mean,
  sliceRows,
  type Threads,
} from "nullbench/plugin";
import { type BlockKernel, inWidths } from "./kernels.js";

const SIDE = 128;

export interface Pass {
  readonly threads: Threads;
  readonly stage: string;
}

interface Uncentred {
  readonly kernel: BlockKernel;
  /** For each part of the kernel, the rows in its widths. */
  readonly scaled: readonly Matrix[];
  /** For each part, its values on all the squares, if they are held and need not be made again. */
  readonly held?: readonly Float64Array[];
}

export interface Gram extends Uncentred {
  readonly rows: number;
  /** HKH is K less the shifts of its row and its column. */
  readonly shifts: Float64Array;
  readonly diagonal: Float64Array;
  /** 1 - μ, with μ the mean of K off its diagonal. */
  readonly gap: number;
}

/** K·v */
export function timesVector({ kernel, scaled, held }: Uncentred, vector: Float64Array, pass: Pass): Float64Array {
  const product = new Float64Array(vector.length);
  kernel.parts.forEach(({ name }, t) => {
    const own = held
      ? heldTimesVector(held[t], vector)
      : kernelProduct({ name, bandwidth: 1 }, scaled[t], [vector], pass)[0];
    addScaled(product, own, kernel.shares[t]);
  });
  return product;
}

function heldTimesVector(held: Float64Array, vector: Float64Array): Float64Array {
  // The kernel is 1 on the diagonal.
  const product = vector.slice();
  for (const square of allSquares(vector.length)) {
    const [{ top, left, height, width }, entries] = [square, heldOn(held, square)];
    for (let i = 0; i < height; i++) {
      const own = vector[top + i];
      let total = 0;
      for (let j = left, at = i * width, end = left + belowDiagonal(square, i); j < end; j++, at++) {
        total += entries[at] * vector[j];
        product[j] += entries[at] * own;
      }
      product[top + i] += total;
    }
  }
  return product;
}

// Beyond this, the squares are made again in each pass, on all threads.
export const MOST_HELD_BYTES = 1 << 26;

/** Memory in which `gramOf` can hold a block's squares from one pass to the next, unless they are too many. */
export function roomToHold(rows: number, parts: number): Float64Array[] | undefined {
  const bytes = 8 * startOfSquare(bandCount(rows), 0);
  return parts * bytes > MOST_HELD_BYTES
    ? undefined
    : Array.from({ length: parts }, () => new Float64Array(createBuffer(bytes)));
}

const startOfSquare = (down: number, across: number) => ((down * (down + 1)) / 2 + across) * SIDE * SIDE;

function heldOn(held: Float64Array, { top, left, height, width }: Square): Float64Array {
  const start = startOfSquare(top / SIDE, left / SIDE);
  return held.subarray(start, start + height * width);
}

function fillParts(
  { kernel, scaled }: Uncentred,
  { top, left, height, width }: Square,
  parts: readonly Float64Array[],
) {
  kernel.parts.forEach(({ name }, t) => {
    const above = sliceRows(scaled[t], top, top + height);
    const beside = top === left ? above : sliceRows(scaled[t], left, left + width);
    kernelMatrix({ name, bandwidth: 1 }, above, beside, { rows: height, columns: width, values: parts[t] });
  });
}

/** What to take from each row and column of a symmetric matrix with these row means, to centre it doubly. */
export function centringShifts(means: Float64Array): Float64Array {
  const half = mean(means) / 2;
  return means.map((own) => own - half);
}

/** It overwrites `held`, which comes from `roomToHold`. */
export function gramOf(kernel: BlockKernel, points: Matrix, pass: Pass, held?: readonly Float64Array[]): Gram {
  const { rows } = points;
  const scaled = kernel.parts.map((part) => inWidths(points, kernel.weights, part));
  if (held)
    for (const square of allSquares(rows))
      fillParts(
        { kernel, scaled },
        square,
        held.map((own) => heldOn(own, square)),
      );
  const means = timesVector({ kernel, scaled, held }, new Float64Array(rows).fill(1), pass).map(
    (total) => total / rows,
  );
  const shifts = centringShifts(means);
  const gap = ((1 - mean(means)) * rows) / (rows - 1);
  return { kernel, scaled, held, rows, shifts, diagonal: shifts.map((shift) => 1 - 2 * shift), gap };
}

export interface Square {
  readonly top: number;
  readonly left: number;
  readonly height: number;
  readonly width: number;
}

export const bandCount = (rows: number): number => Math.ceil(rows / SIDE);

/** The squares of one band of rows, up to the diagonal. Band 0 is the last and longest, which evens out the threads. */
export function* squaresOf(rows: number, band: number): Generator<Square> {
  const top = (bandCount(rows) - 1 - band) * SIDE;
  for (let left = 0; left <= top; left += SIDE)
    yield { top, left, height: Math.min(SIDE, rows - top), width: Math.min(SIDE, rows - left) };
}

function* allSquares(rows: number): Generator<Square> {
  for (let band = 0; band < bandCount(rows); band++) yield* squaresOf(rows, band);
}

/** How many entries of a square's row `i` lie below the diagonal. */
export const belowDiagonal = ({ top, left, width }: Square, i: number): number => (top === left ? i : width);

/** Each part's values on a square, and those of HKH, row after row. */
export interface Entries {
  readonly parts: readonly Float64Array[];
  readonly centred: Float64Array;
}

export const squareRoom = (rows: number): Float64Array => new Float64Array(Math.min(SIDE, rows) ** 2);

function fillCentred(
  { parts, centred }: Entries,
  { top, left, height, width }: Square,
  { kernel, shifts }: Gram,
): void {
  parts.forEach((part, t) => {
    const share = kernel.shares[t];
    for (let i = 0; i < height; i++) {
      const own = shifts[top + i];
      for (let j = left, at = i * width; j < left + width; j++, at++)
        centred[at] = share * part[at] + (t === 0 ? -own - shifts[j] : centred[at]);
    }
  });
}

/** Makes the function from a square to its entries. Each call overwrites the last one's. */
export function squareReader(gram: Gram): (square: Square) => Entries {
  const { scaled, rows, held } = gram;
  const [centred, rooms] = [squareRoom(rows), held ? [] : scaled.map(() => squareRoom(rows))];
  return (square) => {
    const entries = { centred, parts: held?.map((own) => heldOn(own, square)) ?? rooms };
    if (!held) fillParts(gram, square, rooms);
    fillCentred(entries, square, gram);
    return entries;
  };
}

/** All of HKH. */
export function wholeMatrix(gram: Gram): Matrix {
  const { rows } = gram;
  const [matrix, read] = [createMatrix(rows, rows), squareReader(gram)];
  for (const square of allSquares(rows)) {
    const [{ top, left, height, width }, { centred }] = [square, read(square)];
    for (let i = top, at = 0; i < top + height; i++) {
      for (let j = left; j < left + width; j++)
        matrix.values[i * rows + j] = matrix.values[j * rows + i] = centred[at++];
    }
  }
  return matrix;
}
