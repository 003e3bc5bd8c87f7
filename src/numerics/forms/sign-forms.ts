// The wild bootstrap: wᵀHw for many vectors w of fair signs, by table look-up, without ever holding H.
import { TABLE_BYTES } from "../pairs/split-sums.js";
import { panelMasks, type Splits, splitsBytes, sumOverMarked } from "../pairs/splits.js";
import { defineTask, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { paddedVector } from "../tiles/margins.js";
import { panelCount, SIDE } from "../tiles/panels.js";
import { triangleShares, triangleWindows } from "../tiles/windows.js";
import { addScaled, sum } from "../vectors.js";
import { type Entries, tileMaker } from "./entries.js";

export interface Forms {
  /** Each row's sum, without the diagonal. */
  readonly rowSums: Float64Array;
  /** wᵀHw for each draw, with the diagonal. */
  readonly forms: Float64Array;
}

// From here on a tile is rounded to whole steps of its own largest entry, which halves the time. That moves a form by
// under a ten-thousandth of the forms' spread, whatever the data. With fewer rows, exact ties could matter.
const ROUNDED_FROM_ROWS = 1024;
const MOST_STEPS = 2 ** 21 - 2 ** 11;

const WORDS = SIDE / 32;

const signShare = defineTask(
  "forms/signs",
  ({ entries, signs }: { entries: Entries; signs: Splits }) =>
    (item) =>
      withMachine((machine) => {
        const { loops } = machine;
        const { rows: side, draws } = signs;
        const makeTile = tileMaker(machine, entries);
        const [tables, rounded] = [TABLE_BYTES, 4 * SIDE * SIDE].map((bytes) => machine.uncleared(bytes).byteOffset);
        const [rowMasks, columnMasks] = [0, 1].map(() => machine.integers(WORDS * draws));
        const [lanes, inSteps] = [0, 1].map(() => machine.floats(2 * draws));
        const ones = machine.floats(SIDE).fill(1).byteOffset;
        const rowSums = paddedVector(machine, side);
        const sumsOf = (panel: number) => rowSums.byteOffset + 8 * SIDE * panel;

        for (const window of triangleWindows(side, item)) {
          const { rowPanel, columnPanel, rows, columns } = window;
          const lowerOnly = Number(rowPanel === columnPanel);
          const tile = makeTile(window);
          loops.fillUnused64(tile, rows, columns, lowerOnly, 0);
          loops.addWeightedSums64(tile, rows, columns, ones, ones, sumsOf(rowPanel), sumsOf(columnPanel));
          if (draws === 0) continue;
          rowMasks.set(panelMasks(signs, rowPanel));
          columnMasks.set(panelMasks(signs, columnPanel));
          const lookUp = [rows, columns, lowerOnly, rowMasks.byteOffset, columnMasks.byteOffset, draws, tables];
          if (side < ROUNDED_FROM_ROWS) {
            loops.addSubsetSums64(tile, ...lookUp, lanes.byteOffset);
            continue;
          }
          const step = Math.max(1e-290, loops.largestEntry(tile, rows, columns)) / MOST_STEPS;
          const paddedRows = 16 * Math.ceil(rows / 16);
          loops.narrowTile(tile, rounded, paddedRows, step, 2 ** 21);
          loops.roundToIntegers(rounded, paddedRows, 1);
          loops.clear(inSteps.byteOffset, inSteps.byteLength);
          loops.addSubsetSumsInteger(rounded, ...lookUp, inSteps.byteOffset);
          loops.addScaledVector(lanes.byteOffset, inSteps.byteOffset, step, 2 * draws);
        }
        const halfWithin = new Float64Array(draws).map((_, draw) => lanes[2 * draw] + lanes[2 * draw + 1]);
        return { halfWithin, rowSums: rowSums.slice() };
      }),
);

/** Each draw that is `given` marks the rows of one sign. Without any, it finds the rows' sums alone. */
export function signForms(entries: Entries, threads: Threads, given?: Splits): Forms {
  const side = entries.diagonal.length;
  const signs = given ?? { rows: side, size: 0, draws: 0, marked: "x", words: new Int32Array() };
  const resamples = signs.draws;
  const [rowSums, halfWithin] = [new Float64Array(side), new Float64Array(resamples)];
  const stage = resamples > 0 ? "Resampling" : "Summing kernel values";
  threads.forEach(signShare, { data: { entries, signs }, items: triangleShares(side), stage }, (share) => {
    addScaled(rowSums, share.rowSums);
    addScaled(halfWithin, share.halfWithin);
  });
  // Only the pairs of unlike signs change the total, and each is there in both orders.
  const total = sum(rowSums) + sum(entries.diagonal);
  const fromMarked = resamples > 0 ? sumOverMarked(signs, rowSums) : halfWithin;
  return { rowSums, forms: halfWithin.map((half, draw) => total - 4 * (fromMarked[draw] - 2 * half)) };
}

/** What `signForms` takes, if one entry takes `perEntry` operations. */
export function signFormsCost(rows: number, resamples: number, perEntry: number) {
  return {
    operations: ((SIDE * panelCount(rows)) ** 2 * (perEntry + resamples / 8)) / 2,
    bytes: splitsBytes(rows, resamples) + 64 * (rows + resamples),
    bytesPerThread: 16 * rows + 80 * resamples,
  };
}
