// The energy scan for a change: over every first stretch X and every stretch Y that follows it, the largest
// Q = ab/(a + b) · E. It holds one band of tiles at a time, so its memory is linear in the rows.
import type { Kernel } from "../kernels.js";
import { createMatrix, type Matrix } from "../matrix.js";
import { type Machine, withMachine } from "../tiles/machine.js";
import { packPanels, panelCount, type Panels, SIDE } from "../tiles/panels.js";
import { choosePacking, type Packing } from "../tiles/precision.js";
import { Tile } from "../tiles/tile.js";
import { itemAdder } from "./item-sums.js";
import { kernelMatrix } from "./kernel-products.js";

/** What a draw puts in another order: single rows, or runs of them whose `kernel` looks up their sums. */
export interface Pieces {
  readonly points: Matrix;
  readonly kernel: Kernel;
  readonly packing: Packing;
  /** Each run's number of rows, and the sum over its own pairs. */
  readonly runs?: { readonly sizes: readonly number[]; readonly within: Float64Array };
}

export interface RowScan {
  /** At a - 1: the largest Q whose X has a rows, or -Infinity if there is no such candidate. */
  readonly scores: Float64Array;
  /** The candidate with the largest Q; on a tie, the least a and then the least b. `between` is its sum from X to Y. */
  readonly best: { readonly a: number; readonly b: number; readonly score: number; readonly between: number };
  /** Scores that differ by no more than this are equal but for rounding. It is not finite if the sums overflowed. */
  readonly tolerance: number;
}

// The layout of src/simd/change-scan.ts: two pieces share a record, in which each field has both of their values.
const FIELDS = { count: 0, within: 2, spread: 4, between: 6, score: 8, end: 10, betweenAtEnd: 12 };
const RECORD = 14;
const recordOf = (piece: number) => (piece >> 1) * RECORD + (piece & 1);

// As a share of the sum over all pairs, from which every Q is found by subtraction.
const ROUNDING = 2 ** -46;
const TILE_BYTES = 8 * SIDE * SIDE;

interface Sweep {
  readonly kernel: Kernel;
  readonly minSize: number;
  /** Whether each piece must keep its own best candidate. It is quicker to find only the largest Q. */
  readonly locates: boolean;
  readonly sizeOf?: (piece: number) => number;
  readonly withinOf?: (piece: number) => number;
  /** Sees each tile of distances, with 0 for all pairs but j < i. */
  readonly visit?: (tile: Tile, address: number) => void;
}

/** Scores all candidates, and returns the largest Q and the pieces' records. */
function sweep(machine: Machine, panels: Panels, { kernel, minSize, locates, sizeOf, withinOf, visit }: Sweep) {
  const accumulate = machine.loops[`accumulateRows${panels.precision}`];
  const bands = panelCount(panels.rows);
  const tile = new Tile(machine, panels);
  const records = machine.floats(Math.ceil(panels.rows / 2) * RECORD);
  const totals = machine.floats(SIDE);
  // A candidate needs the sum over all pairs up to its end, so a whole band is added up before any of it is scored.
  const band = machine.uncleared(bands * TILE_BYTES).byteOffset;
  const addressOf = (panel: number) => records.byteOffset + 8 * recordOf(panel * SIDE);
  const countAt = (piece: number) => records[recordOf(piece) + FIELDS.count];
  if (panels.rows % 2 === 1) records[recordOf(panels.rows) + FIELDS.count] = Infinity;

  let [count, within, largest] = [0, 0, -Infinity];
  for (let down = 0; down < bands; down++) {
    machine.loops.clear(totals.byteOffset, totals.byteLength);
    for (let across = 0; across <= down; across++) {
      const distances = tile.fillUnused(tile.moveTo(down, across).evaluate(kernel));
      visit?.(tile, distances);
      accumulate(distances, band + across * TILE_BYTES, tile.rows, tile.columns, totals.byteOffset);
    }
    for (let row = 0; row < tile.rows; row++) {
      const piece = tile.firstRow + row;
      const at = recordOf(piece);
      records[at + FIELDS.count] = count += sizeOf?.(piece) ?? 1;
      records[at + FIELDS.within] = within += totals[row] + (withinOf?.(piece) ?? 0);
      records[at + FIELDS.spread] = count >= minSize ? within / (count - 1) : Infinity;
      records[at + FIELDS.score] = -Infinity;
    }
    for (let across = 0; across <= down; across++) {
      const [sums, ends, cuts] = [band + across * TILE_BYTES, addressOf(down), addressOf(across)];
      const columns = across < down ? SIDE : tile.rows;
      const shortest = countAt(tile.firstRow) - countAt(across * SIDE + columns - 1);
      const quickly = locates || shortest < minSize ? 0 : tile.rows & ~1;
      largest = Math.max(largest, machine.loops.largestCandidate(sums, quickly, ends, cuts));
      const [restOfSums, restOfEnds] = [sums + 8 * SIDE * quickly, ends + 8 * recordOf(quickly)];
      machine.loops.scoreCandidates(restOfSums, tile.rows - quickly, columns, restOfEnds, cuts, minSize, ROUNDING);
    }
  }
  for (let piece = 0; piece < panels.rows; piece++)
    largest = Math.max(largest, records[recordOf(piece) + FIELDS.score]);
  return { largest, records };
}

function readScan(records: Float64Array, rows: number): RowScan {
  const field = (name: keyof typeof FIELDS, row: number) => records[recordOf(row) + FIELDS[name]];
  const scores = new Float64Array(rows).map((_, row) => field("score", row));
  const tolerance = 4 * ROUNDING * field("within", rows - 1);
  const last = scores.reduce((best, score, row) => (score > scores[best] + tolerance ? row : best), 0);
  const a = last + 1;
  const best = { a, b: field("end", last) - a, score: scores[last], between: field("betweenAtEnd", last) };
  return { scores, best, tolerance };
}

/** Pieces whose tiles are looked up in `listed`, by their places in it from 1. */
function lookedUp(listed: Matrix): Pieces {
  const points = createMatrix(listed.rows, 1, (piece) => piece + 1);
  const kernel: Kernel = { name: "distance", exponent: 1, offset: 0, metric: { listed } };
  return { points, kernel, packing: choosePacking(points, [kernel], 64) };
}

// Beyond so many columns, looking a distance up is quicker than finding it again.
const MOST_COLUMNS_MEASURED_AGAIN = 24;
const MOST_ROWS_HELD = 4096;

type Shape = Pick<Matrix, "rows" | "columns">;

const hasQuickPower = (kernel: Kernel) => kernel.name === "distance" && [1, 2].includes(kernel.exponent);

const holdsDistances = ({ rows, columns }: Shape, kernel: Kernel) =>
  rows <= MOST_ROWS_HELD && (columns > MOST_COLUMNS_MEASURED_AGAIN || !hasQuickPower(kernel));

function runPieces(sizes: readonly number[], lower: Float64Array): Pieces {
  const count = sizes.length;
  const between = createMatrix(count, count, (i, j) => lower[Math.max(i, j) * count + Math.min(i, j)]);
  return {
    ...lookedUp(between),
    runs: { sizes, within: Float64Array.from(sizes, (_, run) => lower[run * count + run]) },
  };
}

interface ScanSettings {
  readonly minSize: number;
  /** The sizes of the runs that the rows are cut into. Without them, each row is a piece. */
  readonly runs?: readonly number[];
  readonly progress?: (fraction: number) => void;
}

/** Scans the rows as they stand, and in the same pass makes the pieces that can be scanned in other orders. */
export function scanRows(points: Matrix, kernel: Kernel, { minSize, runs, progress }: ScanSettings) {
  const { rows } = points;
  const holds = !runs && holdsDistances(points, kernel);
  // The draws must see the very same distances as this scan, or ties would be lost.
  const packing = choosePacking(points, [kernel], holds ? 64 : "auto");
  return withMachine((machine): RowScan & { readonly pieces: Pieces } => {
    const items = runs && {
      count: runs.length,
      of: Int32Array.from(runs.flatMap((size, run) => new Array<number>(size).fill(run))),
    };
    const adder = items && itemAdder(machine, items, packing.precision);
    const byRun = machine.floats(adder?.totals ?? 0);
    const visit = (tile: Tile, address: number) => {
      adder?.add(tile, address, byRun);
      if (tile.lowerOnly) progress?.(((tile.firstRow + tile.rows) / rows) ** 2);
    };
    const panels = packPanels(points, packing.frame, packing.precision);
    const scan = readScan(sweep(machine, panels, { kernel, minSize, locates: true, visit }).records, rows);
    if (runs) return { ...scan, pieces: runPieces(runs, byRun) };
    return { ...scan, pieces: holds ? lookedUp(kernelMatrix(kernel, points)) : { points, kernel, packing } };
  });
}

/** Makes a function that gives the largest Q with the pieces in some order, or -Infinity if there is no candidate. */
export function pieceScanner(
  { points, kernel, packing, runs }: Pieces,
  minSize: number,
): (order: Int32Array) => number {
  return (order) => {
    const panels = packPanels(points, packing.frame, packing.precision, order);
    const ofRuns = runs && {
      sizeOf: (place: number) => runs.sizes[order[place]],
      withinOf: (place: number) => runs.within[order[place]],
    };
    return withMachine((machine) => sweep(machine, panels, { kernel, minSize, locates: false, ...ofRuns }).largest);
  };
}

// For each pair, in the units of a test's cost.
const OPERATIONS = { scoring: 30, column: 3, lookingUp: 40, power: 400 };

/** One `scanRows`, and so many draws of its pieces, which are `runs` if there are any. */
export function changeScanCost(size: Shape, kernel: Kernel, draws: number, runs?: number) {
  const { rows, columns } = size;
  const measuring = OPERATIONS.column * columns + (hasQuickPower(kernel) ? 10 : OPERATIONS.power);
  const listed = runs ?? (holdsDistances(size, kernel) ? rows : 0);
  const pieces = runs ?? rows;
  const perDraw = (pieces * (pieces + SIDE) * (OPERATIONS.scoring + (listed ? OPERATIONS.lookingUp : measuring))) / 2;
  const bytesFor = (count: number, width: number) => count * 8 * (SIDE + RECORD + 2 * width);
  return {
    operations: (rows ** 2 * (OPERATIONS.scoring + measuring)) / 2 + draws * perDraw,
    bytes: bytesFor(rows, columns) + 16 * listed ** 2,
    bytesPerThread: bytesFor(pieces, listed ? 1 : columns),
  };
}
