// The sums of a kernel by pair of groups, for any number of groups and many labellings of the rows.
import type { Kernel } from "../kernels.js";
import { createBuffer, createMatrix, type Matrix } from "../matrix.js";
import { batchStage, defineTask, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { panelCount, type Panels, SIDE } from "../tiles/panels.js";
import { packExactly } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled } from "../vectors.js";
import { kernelMatrix } from "./kernel-products.js";
import { type RepeatedRows, repeatedRowsOf } from "./repeated-rows.js";
import { sumsFromCounts } from "./repeated-sums.js";

/** So many ways of giving each row one of so many groups. */
export interface Labellings {
  readonly groups: number;
  readonly draws: number;
  readonly labelsOf: (draw: number) => Uint16Array;
}

/** Both are laid out panel after panel, and within a panel draw after draw, as src/simd/group-sums.ts reads them. */
interface Deals {
  readonly labels: Uint16Array;
  readonly orders: Uint8Array;
}

function layOutBatch({ groups, labelsOf }: Labellings, rows: number, firstDraw: number, draws: number): Deals {
  const length = panelCount(rows) * draws * SIDE;
  const labels = new Uint16Array(createBuffer(2 * length));
  const orders = new Uint8Array(createBuffer(length));
  const places = new Int32Array(groups + 1);
  for (let draw = 0; draw < draws; draw++) {
    const dealt = labelsOf(firstDraw + draw);
    for (let first = 0; first < rows; first += SIDE) {
      const panel = dealt.subarray(first, first + SIDE);
      const at = first * draws + draw * SIDE;
      labels.set(panel, at);
      places.fill(0);
      for (const group of panel) places[group + 1]++;
      for (let group = 1; group < places.length; group++) places[group] += places[group - 1];
      for (let row = 0; row < panel.length; row++) orders[at + places[panel[row]]++] = row;
    }
  }
  return { labels, orders };
}

interface TiledPass extends Deals {
  readonly kernel: Kernel;
  readonly panels: Panels;
  readonly draws: number;
  readonly groups: number;
}

const tiledShare = defineTask(
  "group-sums/tiled",
  ({ kernel, panels, labels, orders, draws, groups }: TiledPass) =>
    (item) =>
      withMachine((machine) => {
        const length = draws * SIDE;
        const labelBytes = new Uint8Array(labels.buffer);
        const [rowOrders, rowLabels, columnLabels] = [1, 2, 2].map((width) => machine.uncleared(width * length));
        const totals = machine.floats(draws * groups * groups);
        for (const tile of new Tile(machine, panels).triangleShare(item)) {
          rowOrders.set(orders.subarray(tile.rowPanel * length, (tile.rowPanel + 1) * length));
          rowLabels.set(labelBytes.subarray(2 * tile.rowPanel * length, 2 * (tile.rowPanel + 1) * length));
          columnLabels.set(labelBytes.subarray(2 * tile.columnPanel * length, 2 * (tile.columnPanel + 1) * length));
          const deals = [rowOrders.byteOffset, rowLabels.byteOffset, columnLabels.byteOffset];
          const address = tile.fillUnused(tile.evaluate(kernel));
          machine.loops.addGroupSums(address, tile.rows, tile.columns, ...deals, draws, groups, totals.byteOffset);
        }
        return totals.slice();
      }),
);

/** From a square in which each pair of rows counts once, on either side, to sums over ordered pairs. */
export function mirrored(halves: Float64Array, index: number, groups: number): Matrix {
  const first = index * groups * groups;
  return createMatrix(groups, groups, (a, b) => halves[first + a * groups + b] + halves[first + b * groups + a]);
}

const MOST_COUNTED_GROUPS = 64;

function visitCountedSums(
  kernel: Kernel,
  { distinct, kindOf }: RepeatedRows,
  { groups, draws, labelsOf }: Labellings,
  visit: (sums: Matrix, draw: number) => void,
): void {
  const sumsOf = sumsFromCounts(kernelMatrix(kernel, distinct));
  for (let draw = 0; draw < draws; draw++) {
    const [labels, kinds] = [labelsOf(draw), distinct.rows];
    const counts = new Int32Array(groups * kinds);
    for (let row = 0; row < labels.length; row++) counts[labels[row] * kinds + kindOf[row]]++;
    const ofGroup = (_: unknown, group: number) =>
      Float64Array.from(counts.subarray(group * kinds, (group + 1) * kinds));
    visit(sumsOf(Array.from({ length: groups }, ofGroup)), draw);
  }
}

export const BATCH_BYTES = 1 << 25;

/** Calls `visit` for each labelling with S, where S[a][b] is Σ k(z_i, z_j) over i ≠ j, i in group a and j in group b. */
export function visitTiledSums(
  kernel: Kernel,
  pooled: Matrix,
  labellings: Labellings,
  threads: Threads,
  visit: (sums: Matrix, draw: number) => void,
): void {
  const { groups, draws } = labellings;
  const repeated = groups <= MOST_COUNTED_GROUPS ? repeatedRowsOf(pooled) : undefined;
  if (repeated) return visitCountedSums(kernel, repeated, labellings, visit);
  const panels = packExactly(pooled, kernel);
  const batch = Math.max(1, Math.floor(BATCH_BYTES / (3 * pooled.rows + 32 * groups * groups)));
  for (let first = 0; first < draws; first += batch) {
    const count = Math.min(batch, draws - first);
    const data = { kernel, panels, groups, draws: count, ...layOutBatch(labellings, pooled.rows, first, count) };
    const halves = new Float64Array(count * groups * groups);
    const stage = batchStage(first, batch, draws);
    threads.forEach(tiledShare, { data, items: triangleShares(pooled.rows), stage }, (share) =>
      addScaled(halves, share),
    );
    for (let index = 0; index < count; index++) visit(mirrored(halves, index, groups), first + index);
  }
}

/**
 * The sums of distances on a line, with each pair of rows counted once. `order` sorts the values. The gap between two
 * neighbours is crossed once by every pair that has one row on each side.
 */
export function sortedHalfSums(values: Float64Array, order: Int32Array, labels: Uint16Array, groups: number) {
  const halves = new Float64Array(groups * groups);
  // For each group: how many of its rows are passed, and their total distance to the current value.
  const passed = new Float64Array(groups);
  const behind = new Float64Array(groups);
  for (let place = 0; place < order.length; place++) {
    const gap = place === 0 ? 0 : values[order[place]] - values[order[place - 1]];
    const own = labels[order[place]];
    const first = own * groups;
    for (let group = 0; group < groups; group++) halves[first + group] += behind[group] += gap * passed[group];
    passed[own]++;
  }
  return halves;
}
