// wᵀHw for many random vectors w whose entries add up to 0, without ever holding H.
import type { Kernel } from "../kernels.js";
import { createBuffer, type Matrix } from "../matrix.js";
import { batchStage, defineTask, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { panelCount, SIDE } from "../tiles/panels.js";
import { triangleShares, triangleWindows } from "../tiles/windows.js";
import { addScaled, quantile } from "../vectors.js";
import { type Entries, heldEntries, kernelEntries, tileMaker } from "./entries.js";

/** So many vectors w, made one at a time. */
export interface Weights {
  readonly count: number;
  /** Writes the vector with this index, from 0, into `weights`. */
  fill(weights: Float64Array, index: number): void;
}

// As in src/simd/forms.ts.
const BLOCK = 8;

// The weights of so many draws are held at a time. Each batch makes the entries again.
const MOST_DRAWS = 1024;

interface Pass {
  readonly entries: Entries;
  /** Taken from every entry. */
  readonly level: number;
  readonly blocks: number;
  /** Panel after panel, as the loop reads them. */
  readonly weights: Float32Array;
}

const weightedShare = defineTask(
  "forms/weighted",
  ({ entries, level, blocks, weights }: Pass) =>
    (item) =>
      withMachine((machine) => {
        const { loops } = machine;
        const makeTile = tileMaker(machine, entries);
        const size = blocks * BLOCK * SIDE;
        const [rowWeights, columnWeights, narrow] = [size, size, SIDE * SIDE].map((length) => {
          const { buffer, byteOffset } = machine.uncleared(4 * length);
          return new Float32Array(buffer, byteOffset, length);
        });
        const [totals, inUnits] = [0, 1].map(() => machine.floats(blocks * BLOCK));
        const halfLevel = machine.floats(SIDE).fill(level / 2).byteOffset;
        let heldPanel = -1;

        for (const window of triangleWindows(entries.diagonal.length, item)) {
          const { rowPanel, columnPanel, rows, columns } = window;
          const lowerOnly = Number(rowPanel === columnPanel);
          const tile = makeTile(window);
          loops.subtractShifts(tile, rows, columns, halfLevel, halfLevel, tile, 8 * SIDE);
          loops.fillUnused64(tile, rows, columns, lowerOnly, 0);
          const unit = Math.max(1e-290, loops.largestEntry(tile, rows, columns));
          loops.narrowTile(tile, narrow.byteOffset, 4 * Math.ceil(rows / 4), unit, 0);
          if (rowPanel !== heldPanel) rowWeights.set(weights.subarray(rowPanel * size, (rowPanel + 1) * size));
          heldPanel = rowPanel;
          columnWeights.set(weights.subarray(columnPanel * size, (columnPanel + 1) * size));
          loops.clear(inUnits.byteOffset, inUnits.byteLength);
          const both = [rowWeights.byteOffset, columnWeights.byteOffset];
          loops.addQuadraticForms(narrow.byteOffset, rows, columns, lowerOnly, ...both, blocks, inUnits.byteOffset);
          loops.addScaledVector(totals.byteOffset, inUnits.byteOffset, 2 * unit, totals.length);
        }
        return totals.slice();
      }),
);

/** Good to about five digits. */
export function weightedForms(entries: Entries, vectors: Weights, threads: Threads): Float64Array {
  const resamples = vectors.count;
  const { diagonal } = entries;
  const side = diagonal.length;
  // A constant changes no form. Taking it out first keeps the digits that a very wide kernel has in 32 bits.
  const level = quantile(diagonal, 0.5);
  const forms = new Float64Array(resamples + BLOCK);
  const drawn = new Float64Array(side);
  for (let first = 0; first < resamples; first += MOST_DRAWS) {
    const draws = Math.min(MOST_DRAWS, resamples - first);
    const blocks = Math.ceil(draws / BLOCK);
    const weights = new Float32Array(createBuffer(4 * panelCount(side) * SIDE * blocks * BLOCK));
    for (let draw = 0; draw < draws; draw++) {
      vectors.fill(drawn, first + draw);
      const block = Math.floor(draw / BLOCK);
      let own = 0;
      for (let i = 0; i < side; i++) {
        weights[((Math.floor(i / SIDE) * blocks + block) * SIDE + (i % SIDE)) * BLOCK + (draw % BLOCK)] = drawn[i];
        own += drawn[i] * drawn[i] * (diagonal[i] - level);
      }
      forms[first + draw] = own;
    }
    const data = { entries, level, blocks, weights };
    const batch = { data, items: triangleShares(side), stage: batchStage(first, MOST_DRAWS, resamples) };
    threads.forEach(weightedShare, batch, (share) => addScaled(forms.subarray(first), share));
  }
  return forms.slice(0, resamples);
}

/** A symmetric matrix, or a kernel's matrix on some rows, which is then never held. */
export type FormMatrix = Matrix | { readonly kernel: Kernel; readonly points: Matrix };

/** wᵀHw for each of the vectors, to about five digits. */
export function formsUnder(matrix: FormMatrix, vectors: Weights, threads: Threads): Float64Array {
  const entries = "kernel" in matrix ? kernelEntries(matrix.kernel, matrix.points) : heldEntries(matrix);
  return weightedForms(entries, vectors, threads);
}

/** What `bootstrapForms` takes. For a matrix that is held, give 0 columns. */
export function bootstrapFormsCost({ rows, columns }: { rows: number; columns: number }, resamples: number) {
  const making = Math.ceil(resamples / MOST_DRAWS) * (3 * columns + 40);
  return {
    operations: (rows * rows * (making + resamples)) / 2 + 500 * rows * resamples,
    bytes: 4 * (rows + SIDE) * Math.min(resamples, MOST_DRAWS) + 8 * (rows * columns + resamples),
  };
}
