// Σ A_ij B_π(i)π(j) for two centred kernels and many permutations π.
//
// An item holds one band of rows of A. It makes B again, a panel of rows at a time, and each row of B meets those rows
// of the band that some permutation sends to it. So memory is a band and a panel, whatever the number of rows.
import { createBuffer } from "../matrix.js";
import { batchStage, defineTask, type Threads } from "../threads.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { panelCount, SIDE } from "../tiles/panels.js";
import { addScaled } from "../vectors.js";
import { type CentredKernel, type CentredProducts, CentredTile } from "./centred-kernel.js";

// B is made again for each band and each batch of permutations. With these sizes that stays the lesser cost up to about
// 60,000 rows.
const BAND_BYTES = 1 << 28;
const BATCH_BYTES = 1 << 28;

// More bands make B more often; fewer leave threads idle.
const USUAL_BANDS = 8;
const FEWEST_TILES = 3;

/** Each band as panels `[start, end)`, with about equal numbers of pairs j < i. */
function cutBands(rows: number): [number, number][] {
  const panels = panelCount(rows);
  const tilesWanted = Math.max(FEWEST_TILES, (panels * (panels + 1)) / 2 / USUAL_BANDS);
  const bands: [number, number][] = [];
  for (let end = panels; end > 0;) {
    let start = end - 1;
    const tilesFrom = (first: number) => ((end - first) * (end + first + 1)) / 2;
    const fits = (first: number) => (end - first) * end * SIDE * SIDE * 8 <= BAND_BYTES;
    while (start > 0 && (tilesFrom(start - 1) + tilesFrom(start)) / 2 <= tilesWanted && fits(start - 1)) start--;
    bands.push([start, end]);
    end = start;
  }
  return bands;
}

interface Pass {
  readonly a: CentredKernel;
  readonly b: CentredKernel;
  readonly bands: readonly (readonly [number, number])[];
  /** Draw after draw, 8 π(i): an offset in bytes into a row of B. */
  readonly offsets: Int32Array;
}

/** The pairs (draw, i) of a band, sorted by π(i). Those for row k of B are from `starts[k]` to `starts[k + 1]`. */
function listMeetings(machine: Machine, offsets: Int32Array, rows: number, firstRow: number, endRow: number) {
  const draws = offsets.length / rows;
  const starts = new Int32Array(rows + 1);
  for (let draw = 0; draw < draws; draw++) {
    for (let i = firstRow; i < endRow; i++) starts[(offsets[draw * rows + i] >> 3) + 1]++;
  }
  for (let k = 0; k < rows; k++) starts[k + 1] += starts[k];
  const next = starts.slice();
  const meetings = machine.integers(2 * starts[rows]);
  for (let draw = 0; draw < draws; draw++) {
    for (let i = firstRow; i < endRow; i++) {
      const at = 2 * next[offsets[draw * rows + i] >> 3]++;
      meetings[at] = draw;
      meetings[at + 1] = i;
    }
  }
  return { starts, address: meetings.byteOffset };
}

const bandShare = defineTask(
  "permuted-products/band",
  ({ a, b, bands, offsets }: Pass) =>
    (item) =>
      withMachine((machine) => {
        const { rows } = a.panels;
        const draws = offsets.length / rows;
        const [start, end] = bands[item];
        const [firstRow, endRow] = [start * SIDE, Math.min(rows, end * SIDE)];

        const bandPitch = 8 * SIDE * end;
        const rowZeroOfA = machine.uncleared((end - start) * SIDE * bandPitch).byteOffset - firstRow * bandPitch;
        const tileOfA = new CentredTile(machine, a);
        for (let rowPanel = start; rowPanel < end; rowPanel++) {
          for (let columnPanel = 0; columnPanel <= rowPanel; columnPanel++) {
            tileOfA
              .moveTo(rowPanel, columnPanel)
              .centre(rowZeroOfA + SIDE * (rowPanel * bandPitch + 8 * columnPanel), bandPitch);
          }
        }

        const permutations = machine.integers(draws * endRow);
        for (let draw = 0; draw < draws; draw++)
          permutations.set(offsets.subarray(draw * rows, draw * rows + endRow), draw * endRow);
        const meetings = listMeetings(machine, offsets, rows, firstRow, endRow);
        const totals = machine.floats(draws);

        const panelPitch = 8 * SIDE * panelCount(rows);
        const panelOfB = machine.uncleared(SIDE * panelPitch).byteOffset;
        const tileOfB = new CentredTile(machine, b);
        for (let k = 0; k < rows; k++) {
          for (let columnPanel = 0; k % SIDE === 0 && columnPanel < panelCount(rows); columnPanel++) {
            tileOfB.moveTo(k / SIDE, columnPanel).centre(panelOfB + 8 * SIDE * columnPanel, panelPitch);
          }
          machine.loops.addPermutedProducts(
            panelOfB + (k % SIDE) * panelPitch,
            meetings.address + 8 * meetings.starts[k],
            meetings.starts[k + 1] - meetings.starts[k],
            rowZeroOfA,
            bandPitch,
            permutations.byteOffset,
            4 * endRow,
            totals.byteOffset,
          );
        }
        return totals.slice();
      }),
);

/** An entry for each draw. Draw 0 is the observed pairing. */
export interface PermutedProducts {
  /** Σ A_ij B_π(i)π(j) over all i and j. */
  readonly total: Float64Array;
  /** The part of it with i = j. */
  readonly diagonal: Float64Array;
}

/** The sum of products of two centred kernels' entries, with the rows of B in each of so many orders. */
export function productsInOrders(
  a: CentredKernel,
  b: CentredKernel,
  { draws, orderOf }: { readonly draws: number; readonly orderOf: (draw: number) => Int32Array },
  threads: Threads,
): PermutedProducts {
  const { rows } = a.panels;
  const bands = cutBands(rows);
  const diagonal = new Float64Array(draws);
  const total = new Float64Array(draws);
  const batch = Math.max(1, Math.floor(BATCH_BYTES / (4 * rows)));
  for (let first = 0; first < draws; first += batch) {
    const end = Math.min(draws, first + batch);
    const offsets = new Int32Array(createBuffer(4 * rows * (end - first)));
    for (let draw = first; draw < end; draw++) {
      const permutation = orderOf(draw);
      let onDiagonal = 0;
      for (let i = 0; i < rows; i++) {
        offsets[(draw - first) * rows + i] = 8 * permutation[i];
        onDiagonal += a.diagonal[i] * b.diagonal[permutation[i]];
      }
      total[draw] = diagonal[draw] = onDiagonal;
    }
    const stage = batchStage(first, batch, draws);
    threads.forEach(bandShare, { data: { a, b, bands, offsets }, items: bands.length, stage }, (belowDiagonal) =>
      addScaled(total.subarray(first, end), belowDiagonal, 2),
    );
  }
  return { total, diagonal };
}

/** Two totals closer than this may be a tie. */
export function productTolerance(a: CentredKernel, b: CentredKernel, { aa, bb }: CentredProducts): number {
  // The first term is the rounding of the sum, the others that of the entries.
  return 1e-13 * Math.sqrt(aa) * Math.sqrt(bb) + 8 * (a.rounding * Math.sqrt(bb) + b.rounding * Math.sqrt(aa));
}

/** What centring two kernels, multiplying them and `permutedProducts` take. */
export function permutedProductsCost({ rows, columns }: { rows: number; columns: number }, resamples: number) {
  const matrixBytes = 4 * rows * rows;
  const permutationBytes = Math.min(BATCH_BYTES, 4 * rows * resamples);
  const bands = resamples === 0 ? 0 : Math.max(USUAL_BANDS, matrixBytes / BAND_BYTES);
  const batches = Math.ceil((4 * rows * resamples) / BATCH_BYTES);
  const panelBytes = resamples === 0 ? 0 : 8 * SIDE * rows;
  return {
    operations: rows * rows * ((2 + bands * batches) * (2 * columns + 40) + 6 * resamples),
    bytes: 16 * rows * columns + permutationBytes + 16 * resamples,
    bytesPerThread: panelBytes + (resamples === 0 ? 0 : Math.min(BAND_BYTES, matrixBytes / 4)) + 1.3 * permutationBytes,
  };
}
