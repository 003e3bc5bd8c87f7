// On a line the cheapest transport keeps the order: each quantile of one sample moves to that of the other.

/** The stretches of (0, 1] on which both quantile functions are constant: their lengths, and the two ranks there. */
interface Pieces {
  readonly inX: Int32Array;
  readonly inY: Int32Array;
  readonly lengths: Float64Array;
}

/** Overwrites the pieces with those for samples of these sizes, and returns how many there are. */
function cutPieces({ inX, inY, lengths }: Pieces, sizeX: number, sizeY: number): number {
  let count = 0;
  // In steps of 1 / (sizeX · sizeY), so that break points are compared exactly.
  for (let i = 0, j = 0, reached = 0; i < sizeX; count++) {
    const endX = (i + 1) * sizeY;
    const endY = (j + 1) * sizeX;
    const end = endX < endY ? endX : endY;
    inX[count] = endX === end ? i++ : i;
    inY[count] = endY === end ? j++ : j;
    lengths[count] = (end - reached) / (sizeX * sizeY);
    reached = end;
  }
  return count;
}

/**
 * Makes a function that gives the Wasserstein distance between two sorted samples with `rows` values in all, for use in a
 * loop over resamples. `order` is 1 or more; with Infinity the distance is the largest gap between two matching quantiles.
 */
export function lineTransport(rows: number, order: number): (x: Float64Array, y: Float64Array) => number {
  const pieces = { inX: new Int32Array(rows), inY: new Int32Array(rows), lengths: new Float64Array(rows) };
  const { inX, inY, lengths } = pieces;
  const gaps = new Float64Array(rows);
  const cut = { sizeX: 0, count: 0 };
  return (x, y) => {
    if (x.length !== cut.sizeX) [cut.sizeX, cut.count] = [x.length, cutPieces(pieces, x.length, y.length)];
    const { count } = cut;
    let largest = 0;
    for (let piece = 0; piece < count; piece++) {
      gaps[piece] = Math.abs(x[inX[piece]] - y[inY[piece]]);
      if (gaps[piece] > largest) largest = gaps[piece];
    }
    if (largest === 0 || order === Infinity) return largest;
    // In units of the largest gap, so that powers neither overflow nor vanish.
    let total = 0;
    for (let piece = 0; piece < count; piece++) {
      const gap = gaps[piece] / largest;
      total += lengths[piece] * (order === 1 ? gap : order === 2 ? gap * gap : gap ** order);
    }
    return largest * total ** (1 / order);
  };
}

/** Makes a function that gives the two groups' values from their places in `sorted`. Each call overwrites the last result. */
export function valuePicker(sorted: Float64Array): (x: Int32Array, y: Int32Array) => [Float64Array, Float64Array] {
  const values = new Float64Array(sorted.length);
  return (x, y) => {
    const sizeX = x.length;
    for (let i = 0; i < sizeX; i++) values[i] = sorted[x[i]];
    for (let j = 0; j < y.length; j++) values[sizeX + j] = sorted[y[j]];
    return [values.subarray(0, sizeX), values.subarray(sizeX)];
  };
}
