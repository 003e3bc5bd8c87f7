// Where rows depart from a model, by the Stein kernel.
import {
  columnBars,
  columnOf,
  createMatrix,
  type Diagnostic,
  evenlySpaced,
  extent,
  largestIndices,
  type Line,
  type Lines,
  range,
  rowMap,
  rowTable,
  type Scatter,
  type ScoredPoints,
  steinColumnShares,
  type SteinKernel,
  type SteinSums,
  steinWitness,
  sum,
  takeRows,
  thinningNote,
  thinRows,
  type Threads,
} from "nullbench/plugin";
import { steinSumsUnder } from "nullbench/unstable";
import type { ModelledSample } from "../reference-model/resolve.js";

const CURVE_POINTS = 200;
const ARROWS_ACROSS = [17, 11];
const TABLE_ROWS = 10;
const MOST_WITNESS_ROWS = 20_000;
const MOST_SUMMED_ROWS = 2000;
const WITNESS_TITLE = "How the rows would have to move";

const taken = ({ points, scores }: ScoredPoints, rows: Int32Array): ScoredPoints => ({
  points: takeRows(points, rows),
  scores: takeRows(scores, rows),
});

/** The values' range, widened if they are all the same. */
function spanOf(values: Float64Array): [number, number] {
  const [low, high] = extent(values);
  return low < high ? [low, high] : [low - 1, high + 1];
}

/** The corners of an arrow about `from`, as one stroke. `step` is in cells, which are drawn about square. */
function arrow(from: readonly number[], [dx, dy]: readonly number[], cell: readonly number[]): Line {
  const corners = [
    [-0.5, 0],
    [0.5, 0],
    [0.2, 0.17],
    [0.5, 0],
    [0.2, -0.17],
  ];
  return {
    name: "Witness",
    style: "faint",
    x: corners.map(([along, across]) => from[0] + cell[0] * (along * dx - across * dy)),
    y: corners.map(([along, across]) => from[1] + cell[1] * (along * dy + across * dx)),
  };
}

function witnessChart(sample: ModelledSample, kernel: SteinKernel): Lines | Scatter {
  const { pooled, columns } = sample.data;
  const [shown, used] = [thinRows(pooled.rows, 300), thinRows(pooled.rows, MOST_WITNESS_ROWS)];
  const rows = takeRows(pooled, shown);
  const counts = columns.length === 1 ? [CURVE_POINTS] : ARROWS_ACROSS;
  const [xs, ys] = counts.map((count, column) => evenlySpaced(...spanOf(columnOf(rows, column)), count));
  const grid = createMatrix(xs.length * (ys?.length ?? 1), columns.length, (i, column) =>
    column === 0 ? xs[i % xs.length] : ys[Math.floor(i / xs.length)],
  );
  const seen = sample.rescale(grid);
  const { values } = steinWitness(kernel, taken(sample, used), seen);
  const note = thinningNote(used.length, pooled.rows);
  const origin = (i: number) => sample.data.origin(shown[i]);

  if (columns.length === 1) {
    return {
      kind: "lines",
      title: WITNESS_TITLE,
      caption: `To look more like the model, rows would have to move right where the curve is above 0, and left where it is below. The ticks are rows.${note}`,
      x: { label: columns[0] },
      y: { label: "Stein witness (− left, + right)" },
      lines: [{ name: "Witness", x: xs, y: [...values] }],
      rules: [{ axis: "y", value: 0, label: "No move" }],
      rug: Array.from(rows.values, (x, i) => ({ x, group: "Rows", row: origin(i) })),
    };
  }
  const cell = [xs[1] - xs[0], ys[1] - ys[0]];
  // A bounded law's columns are stretched unevenly, so each cell has a size of its own as the test sees it.
  const seenCell = (i: number, column: number) => {
    const [stride, place] = column === 0 ? [1, i % xs.length] : [xs.length, Math.floor(i / xs.length)];
    const neighbour = place === 0 ? i + stride : i - stride;
    return Math.abs(seen.values[2 * i + column] - seen.values[2 * neighbour + column]);
  };
  const steps = Array.from({ length: grid.rows }, (_, i) =>
    [0, 1].map((column) => values[2 * i + column] / (seenCell(i, column) || Infinity)),
  );
  const longest = Math.max(...steps.map((step) => Math.hypot(...step))) || 1;
  return {
    kind: "scatter",
    title: WITNESS_TITLE,
    caption: `Each arrow points the way that rows near it would have to move to look more like the model. The longest show where the fit is worst, however good it is overall.${note}`,
    x: { label: columns[0] },
    y: { label: columns[1] },
    points: Array.from(shown, (_, i) => ({ x: rows.values[2 * i], y: rows.values[2 * i + 1], row: origin(i) })),
    lines: steps.map((step, i) =>
      arrow(
        [grid.values[2 * i], grid.values[2 * i + 1]],
        step.map((part) => part / longest),
        cell,
      ),
    ),
  };
}

function contributionCharts(sample: ModelledSample, rows: Int32Array, { rowSums, diagonal }: SteinSums): Diagnostic[] {
  const contributions = rowSums.map((rowSum, i) => (rowSum + diagonal[i]) / rows.length);
  const worst = largestIndices(contributions, TABLE_ROWS);
  const scoredRows = (places: readonly number[]) => ({
    rows: places.map((place) => rows[place]),
    scores: places.map((place) => contributions[place]),
  });
  const map = rowMap(sample.data, sample.points, scoredRows([...new Set([...worst, ...thinRows(rows.length)])]), {
    title: "Each row's part in the misfit",
    caption: "Each point is a row. Those with a large positive part lie where the model explains the rows worst.",
    color: { label: "Part in the misfit", scheme: "diverging" },
  });
  const table = rowTable(
    sample.data,
    scoredRows(worst),
    {
      title: "The rows that fit worst",
      caption: `The rows with the largest part in the misfit. Some rows always come first, even under a true model.${thinningNote(rows.length, sample.points.rows)}`,
      score: "Part",
    },
    { rows, scores: contributions },
  );
  // There is only one group, so naming it says nothing.
  return [
    { ...map, points: map.points.map((point) => ({ ...point, group: undefined })) },
    {
      ...table,
      columns: table.columns.slice(1),
      rows: table.rows.map((row) => ({ ...row, cells: row.cells.slice(1) })),
    },
  ];
}

export function misfitCharts(
  sample: ModelledSample,
  kernel: SteinKernel,
  threads: Threads,
  sums?: SteinSums,
): Diagnostic[] {
  const { columns, pooled } = sample.data;
  const rows = sums ? range(pooled.rows) : thinRows(pooled.rows, MOST_SUMMED_ROWS);
  const part = taken(sample, rows);
  const charts = contributionCharts(sample, rows, sums ?? steinSumsUnder(kernel, part, threads));
  if (columns.length <= 2) charts.unshift(witnessChart(sample, kernel));
  if (columns.length >= 2) {
    const shares = steinColumnShares(kernel, part, threads);
    const total = sum(shares) || 1;
    charts.push(
      columnBars(
        columns,
        shares.map((share) => (100 * share) / total),
        {
          title: "Each column's part in the misfit",
          caption: `A long bar means that the rows would have to move along that column to fit the model.${thinningNote(rows.length, pooled.rows)}`,
          label: "Share of the squared discrepancy (%)",
        },
      ),
    );
  }
  return [...charts, ...sample.charts()];
}
