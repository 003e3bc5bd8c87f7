// One pass over two blocks' rows, in sets of 16, which gives their features' cross-products under 16 pairings at once.
//
// With p_u and q_u the Walsh-Hadamard transforms of a set's features, pairing x_i with y_(i XOR t) gives the centred
// cross-products Σ_u (-1)^(bits set in u AND t) p_u q_uᵀ / 16, over u from 1 to 15.
import { createMatrix, type Matrix, takeRows, unshared } from "../matrix.js";
import { range } from "../random.js";
import { defineTask, shareOf, type Threads } from "../threads.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { packPanels, panelCount, SIDE } from "../tiles/panels.js";
import type { Packing } from "../tiles/precision.js";
import { Tile } from "../tiles/tile.js";
import { type Basis, whiten } from "./basis.js";

export const SET_ROWS = 16;

// So many sets are multiplied at a time, which keeps both factors in the nearest cache.
const BATCH_SETS = 32;

export interface LandmarkBlock {
  readonly points: Matrix;
  readonly packing: Packing;
  readonly basis: Basis;
}

interface Side extends LandmarkBlock {
  /** An even number, as the loops need. An added one has no weight. */
  readonly anchors: Matrix;
  /** From differences between values against the anchors, by row, to those between features, by column. */
  readonly whitening: Matrix;
}

function sideOf(block: LandmarkBlock): Side {
  const { anchors, factor } = block.basis;
  const places = range(anchors.rows + (anchors.rows % 2));
  const units = Array.from(places, (place) => new Float64Array(anchors.rows).fill(1, place, place + 1));
  const images = whiten(block.basis, units, () => 0);
  return {
    ...block,
    anchors: takeRows(
      anchors,
      places.map((place) => place % anchors.rows),
    ),
    whitening: createMatrix(places.length, factor.rows, (i, j) => images[i][j]),
  };
}

/** Transforms a batch of sets at a time. Row u of its set s then lies at `address + u × step + s × 8 × width`. */
function transformer(machine: Machine, { points, packing, basis, anchors }: Side) {
  const { frame, precision } = packing;
  const [width, pitch] = [anchors.rows, (SIDE * precision) / 8];
  // Rows that lay a power of two apart would push one another out of the cache.
  const step = 8 * (BATCH_SETS * width + 8);
  const address = machine.uncleared(SET_ROWS * step).byteOffset;
  const packedAnchors = packPanels(anchors, frame, precision);
  const transform = (rows: Int32Array) =>
    machine.scoped(() => {
      const tile = new Tile(machine, packPanels(points, frame, precision, rows), packedAnchors);
      for (let panel = 0; panel < panelCount(rows.length); panel++) {
        for (let anchorPanel = 0; anchorPanel < panelCount(width); anchorPanel++) {
          const values = tile.moveTo(panel, anchorPanel).evaluate(basis.kernel);
          for (let row = 0; row < tile.rows; row += SET_ROWS) {
            const to = address + 8 * (((tile.firstRow + row) / SET_ROWS) * width + tile.firstColumn);
            machine.loops[`transformSixteen${precision}`](values + row * pitch, pitch, tile.columns, to, step);
          }
        }
      }
    });
  return { address, step, width, transform };
}

/** The 16 matrices of one bin, end to end. */
function productsOfBin(sides: readonly Side[], rows: Int32Array): Float64Array {
  return withMachine((machine) => {
    const { multiplyMatrices, addScaledVector, transformSixteen64 } = machine.loops;
    const [x, y] = sides.map((side) => transformer(machine, side));
    const entries = x.width * y.width;
    const [sums, paired] = [0, 1].map(() => machine.floats(SET_ROWS * entries).byteOffset);
    const scratch = machine.floats(entries).byteOffset;
    for (let start = 0; start < rows.length; start += BATCH_SETS * SET_ROWS) {
      const batch = rows.subarray(start, start + BATCH_SETS * SET_ROWS);
      x.transform(batch);
      y.transform(batch);
      for (let u = 1; u < SET_ROWS; u++) {
        const [p, q] = [x.address + u * x.step, y.address + u * y.step];
        multiplyMatrices(p, 8, 8 * x.width, q, 0, scratch, x.width, batch.length / SET_ROWS, y.width);
        addScaledVector(sums + 8 * u * entries, scratch, 1 / SET_ROWS, entries);
      }
    }
    transformSixteen64(sums, 8 * entries, entries, paired, 8 * entries);

    const [down, across] = sides.map(({ whitening }) => whitening.columns);
    const [left, right] = sides.map(({ whitening: { values } }) => {
      const copy = machine.floats(values.length);
      copy.set(values);
      return copy.byteOffset;
    });
    const whitened = machine.floats(SET_ROWS * down * across);
    for (let t = 0; t < SET_ROWS; t++) {
      const to = whitened.byteOffset + 8 * t * down * across;
      multiplyMatrices(paired + 8 * t * entries, 8 * y.width, 8, right, 0, scratch, x.width, y.width, across);
      multiplyMatrices(left, 8, 8 * down, scratch, 0, to, down, x.width, across);
    }
    return whitened.slice();
  });
}

const binProducts = defineTask(
  "landmarks/set-products",
  ({ sides, rows, bins }: { sides: readonly Side[]; rows: Int32Array; bins: number }) =>
    (bin) => {
      const [first, end] = shareOf(bin, bins, rows.length / SET_ROWS);
      return unshared(() => productsOfBin(sides, rows.subarray(first * SET_ROWS, end * SET_ROWS)));
    },
);

/**
 * `rows` are the sets, end to end, which are spread evenly over the bins. Row 16j + t of the result holds the
 * cross-products of bin j, about each set's own means, when x_i goes with y_(i XOR t).
 */
export function productsByPairing(
  blocks: readonly LandmarkBlock[],
  rows: Int32Array,
  bins: number,
  threads: Threads,
): Matrix {
  const sides = blocks.map(sideOf);
  const products = createMatrix(bins * SET_ROWS, sides[0].whitening.columns * sides[1].whitening.columns);
  const batch = { data: { sides, rows, bins }, items: bins, stage: "Comparing the rows with the landmarks" };
  threads.forEach(binProducts, batch, (values, bin) => products.values.set(values, bin * values.length));
  return products;
}
