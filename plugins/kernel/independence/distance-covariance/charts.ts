import {
  type Blocks,
  createMatrix,
  extent,
  largestIndices,
  type Lines,
  listed,
  mean,
  measureBetween,
  Random,
  rowOf,
  type RowTable,
  type Scatter,
  sortOrder,
  TABLE_COLUMNS,
  thinRows,
  toNested,
} from "nullbench/plugin";
import type { KernelBlock } from "../dependence/measure.js";
import type { Measured } from "./measured.js";

const SAMPLED_PAIRS = 10_000;
const CELLS = 28;
const MEAN_POINTS = 16;
const TABLE_ROWS = 10;

function sampleDistances(blocks: readonly KernelBlock[], rows: number): Float64Array[] {
  const random = Random.fromSeed(0);
  const pairs = Array.from({ length: Math.min(SAMPLED_PAIRS, 20 * rows) }, () => {
    const first = random.integer(rows);
    return [first, (first + 1 + random.integer(rows - 1)) % rows];
  });
  return blocks.map(({ points, metric }) =>
    Float64Array.from(pairs, ([i, j]) => measureBetween(metric, rowOf(points, i), rowOf(points, j))),
  );
}

export function distanceDensity(blocks: readonly KernelBlock[], rows: number): Scatter {
  const [across, up] = sampleDistances(blocks, rows);
  const [width, height] = [across, up].map((distances) => extent(distances)[1] || 1);
  const cellOf = (share: number) => Math.min(CELLS - 1, Math.floor(CELLS * share));
  const density = createMatrix(CELLS, CELLS);
  across.forEach(
    (x, pair) => (density.values[cellOf(up[pair] / height) * CELLS + cellOf(x / width)] += 100 / across.length),
  );

  const order = sortOrder(across);
  const runningMean = (values: Float64Array) =>
    Array.from({ length: MEAN_POINTS }, (_, step) => {
      const pairs = order.subarray((step * order.length) / MEAN_POINTS, ((step + 1) * order.length) / MEAN_POINTS);
      return mean(Array.from(pairs, (pair) => values[pair]));
    });
  const [x, y] = blocks.map(({ columns }) => ({ label: `Distance in ${listed(columns, "and", 3)}` }));
  return {
    kind: "scatter",
    title: "Do rows that are close in one block stay close in the other?",
    caption:
      "Random pairs of rows, by their distance in each block. If the blocks are unrelated the running mean is flat; a rising one is dependence.",
    x,
    y,
    points: [],
    field: { x: [0, width], y: [0, height], values: toNested(density) },
    color: { label: "% of the pairs", scheme: "sequential" },
    lines: [{ name: "Running mean", x: runningMean(across), y: runningMean(up), style: "dotted" }],
  };
}

/** How the statistic divides among the rows. Nothing, if it is 0. */
export function rowShares(input: Blocks, { byRow, ab, tolerance }: Measured): (Lines | RowTable)[] {
  if (ab <= tolerance) return [];
  const shares = byRow.map((sum) => (100 * sum) / ab);
  const largest = largestIndices(shares, input.rows > 100 ? 100 : input.rows / 2 + 1);
  const sorted = shares.slice().sort().reverse();
  let running = 0;
  const cumulative = sorted.map((share) => (running += share));
  const ranks = [...new Set([...largest.keys(), ...thinRows(input.rows, 200), input.rows - 1])].sort((a, b) => a - b);
  const shown = input.blocks.map(({ columns }) => columns.slice(0, TABLE_COLUMNS / 2));
  return [
    {
      kind: "lines",
      title: "How many rows make the result",
      caption:
        "The rows' shares of the statistic, added up from the largest. A curve that leaps up at the left means that a few outliers make the result.",
      x: { label: "Rows, largest share first" },
      y: { label: "% of the statistic" },
      lines: [
        {
          name: "These data",
          x: [0, ...ranks.map((rank) => rank + 1)],
          y: [0, ...ranks.map((rank) => cumulative[rank])],
        },
        { name: "Equal shares", x: [0, input.rows], y: [0, 100], style: "reference" },
      ],
    },
    {
      kind: "table",
      title: "The rows that count most",
      caption: "Check these for mistakes if they hold a large part of the statistic.",
      columns: ["Share (%)", ...shown.flat()],
      rows: largest.slice(0, TABLE_ROWS).map((row) => ({
        cells: [
          shares[row],
          ...input.blocks.flatMap(({ data }, side) => [...rowOf(data, row).subarray(0, shown[side].length)]),
        ],
        row: input.origin(row),
      })),
    },
  ];
}
