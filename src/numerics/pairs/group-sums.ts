// The sums of a kernel by pair of groups, for any number of groups, as observed and with the rows dealt at random.
import type { Kernel } from "../kernels.js";
import { createBuffer, createMatrix, type Matrix } from "../matrix.js";
import { Random, type StreamKey } from "../random.js";
import type { ResamplingSettings } from "../resampling.js";
import { batchStage, defineTask, shareCount, shareOf, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { panelCount, type Panels, SIDE } from "../tiles/panels.js";
import { packExactly } from "../tiles/precision.js";
import { Tile, triangleShares } from "../tiles/tile.js";
import { addScaled, sortOrder } from "../vectors.js";
import { splitSums, splitSumsCost } from "./split-sums.js";
import { permutedSplits } from "./splits.js";

interface Dealing {
  readonly sizes: readonly number[];
  readonly key: StreamKey;
}

/** Each row's group. Draw 0 is the observed order, group after group. */
function dealLabels({ sizes, key }: Dealing, draw: number, rows: number): Uint16Array {
  const labels = new Uint16Array(rows);
  sizes.reduce((start, size, group) => (labels.fill(group, start, start + size), start + size), 0);
  return draw === 0 ? labels : new Random(key).fork(draw).shuffle(labels);
}

/** Both are laid out panel after panel, and within a panel draw after draw, as src/simd/group-sums.ts reads them. */
interface Deals {
  readonly labels: Uint16Array;
  readonly orders: Uint8Array;
}

function dealBatch(dealing: Dealing, rows: number, firstDraw: number, draws: number): Deals {
  const length = panelCount(rows) * draws * SIDE;
  const labels = new Uint16Array(createBuffer(2 * length));
  const orders = new Uint8Array(createBuffer(length));
  const places = new Int32Array(dealing.sizes.length + 1);
  for (let draw = 0; draw < draws; draw++) {
    const dealt = dealLabels(dealing, firstDraw + draw, rows);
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
function mirrored(halves: Float64Array, index: number, groups: number): Matrix {
  const first = index * groups * groups;
  return createMatrix(groups, groups, (a, b) => halves[first + a * groups + b] + halves[first + b * groups + a]);
}

const BATCH_BYTES = 1 << 25;

function visitTiled(
  kernel: Kernel,
  pooled: Matrix,
  dealing: Dealing,
  draws: number,
  threads: Threads,
  visit: Visit,
): void {
  const groups = dealing.sizes.length;
  const panels = packExactly(pooled, kernel);
  const batch = Math.max(1, Math.floor(BATCH_BYTES / (3 * pooled.rows + 32 * groups * groups)));
  for (let first = 0; first < draws; first += batch) {
    const count = Math.min(batch, draws - first);
    const data = { kernel, panels, groups, draws: count, ...dealBatch(dealing, pooled.rows, first, count) };
    const halves = new Float64Array(count * groups * groups);
    const stage = batchStage(first, batch, draws);
    threads.forEach(tiledShare, { data, items: triangleShares(pooled.rows), stage }, (share) =>
      addScaled(halves, share),
    );
    for (let index = 0; index < count; index++) visit(mirrored(halves, index, groups), first + index);
  }
}

interface SortedPass extends Dealing {
  readonly values: Float64Array;
  readonly order: Int32Array;
  readonly draws: number;
}

const sortedShares = (draws: number) => shareCount(draws, 8);

/** On a line, the gap between two neighbouring values is crossed once by every pair that has one row on each side. */
const sortedShare = defineTask("group-sums/sorted", ({ values, order, draws, ...dealing }: SortedPass) => (item) => {
  const groups = dealing.sizes.length;
  const [start, end] = shareOf(item, sortedShares(draws), draws);
  const halves = new Float64Array((end - start) * groups * groups);
  for (let draw = start; draw < end; draw++) {
    const labels = dealLabels(dealing, draw, values.length);
    // For each group: how many of its rows are passed, and their total distance to the current value.
    const passed = new Float64Array(groups);
    const behind = new Float64Array(groups);
    for (let place = 0; place < order.length; place++) {
      const gap = place === 0 ? 0 : values[order[place]] - values[order[place - 1]];
      const own = labels[order[place]];
      const first = ((draw - start) * groups + own) * groups;
      for (let group = 0; group < groups; group++) halves[first + group] += behind[group] += gap * passed[group];
      passed[own]++;
    }
  }
  return { start, end, halves };
});

function visitSorted({ values }: Matrix, dealing: Dealing, draws: number, threads: Threads, visit: Visit): void {
  const data = { ...dealing, values, order: sortOrder(values), draws };
  threads.forEach(sortedShare, { data, items: sortedShares(draws), stage: "Resampling" }, ({ start, end, halves }) => {
    for (let draw = start; draw < end; draw++) visit(mirrored(halves, draw - start, dealing.sizes.length), draw);
  });
}

type Visit = (sums: Matrix, draw: number) => void;

// Below this, two groups are quicker by table look-up than by one shuffle for each draw.
const SORT_FROM_ROWS = 1000;

function sortsInstead(kernel: Kernel, rows: number, columns: number, groups: number): boolean {
  const onALine = columns === 1 && kernel.name === "distance" && kernel.exponent === 1 && kernel.offset === 0;
  return onALine && (groups > 2 || rows >= SORT_FROM_ROWS);
}

/**
 * Calls `visit` with the matrix S, where S[a][b] is Σ k(z_i, z_j) over i ≠ j with i in group a and j in group b: first
 * for the groups as they stand in `pooled` (draw 0), then for each random deal into groups of the same sizes.
 * Returns the rounding to allow in a contrast of the means over pairs, as `SplitSums.tolerance` is.
 */
export function visitGroupSums(
  kernel: Kernel,
  pooled: Matrix,
  sizes: readonly number[],
  { resamples, random, threads }: ResamplingSettings,
  visit: Visit,
): number {
  const sorts = sortsInstead(kernel, pooled.rows, pooled.columns, sizes.length);
  if (sizes.length === 2 && !sorts) {
    const splits = permutedSplits(sizes[0], sizes[1], resamples, random);
    const [{ withinX, withinY, between, tolerance }] = splitSums([kernel], pooled, splits, { threads });
    between.forEach((across, draw) => {
      visit({ rows: 2, columns: 2, values: Float64Array.of(withinX[draw], across, across, withinY[draw]) }, draw);
    });
    return tolerance;
  }

  let largestMean = 0;
  const noteAndVisit: Visit = (sums, draw) => {
    sums.values.forEach((total, at) => {
      const pairs = sizes[Math.floor(at / sizes.length)] * sizes[at % sizes.length];
      largestMean = Math.max(largestMean, Math.abs(total) / pairs);
    });
    visit(sums, draw);
  };
  const dealing = { sizes, key: random.key };
  if (sorts) visitSorted(pooled, dealing, resamples + 1, threads, noteAndVisit);
  else visitTiled(kernel, pooled, dealing, resamples + 1, threads, noteAndVisit);
  // The rounding of a running sum grows with the number of its terms.
  return 2 ** -50 * (128 + pooled.rows / 16) * largestMean;
}

/** What `visitGroupSums` takes. */
export function groupSumsCost(
  kernel: Kernel,
  size: { rows: number; columns: number },
  groups: number,
  resamples: number,
) {
  const { rows, columns } = size;
  if (sortsInstead(kernel, rows, columns, groups)) {
    return {
      operations: resamples * rows * (30 + 4 * groups),
      bytes: 16 * rows + (8 * groups * groups * resamples) / 32,
    };
  }
  if (groups === 2) return splitSumsCost(size, resamples);
  const batchBytes = Math.min(BATCH_BYTES, resamples * (3 * rows + 32 * groups * groups));
  return {
    operations: rows * rows * (columns + resamples),
    bytes: 8 * rows * columns + batchBytes + 32 * groups * groups,
  };
}
