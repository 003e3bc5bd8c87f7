// The picture of a fit: the data over the model.
import {
  binned,
  columnOf,
  createMatrix,
  type Diagnostic,
  evenlySpaced,
  extent,
  type Histogram,
  largestIndices,
  type Matrix,
  quantile,
  Random,
  type Samples,
  type Scatter,
  standardDeviation,
  sum,
  thinningNote,
  thinRows,
} from "nullbench/plugin";
import type { Distribution } from "./models/distribution.js";
import { samplerOf } from "./models/sampling.js";
import { scoresOf } from "./models/scores.js";
import { fromLine, type Support } from "./support.js";

const DRAWS_FOR_A_CURVE = 40_000;
const MOST_DOTS = 300;
const GRID = [48, 32];
const LEVELS = [0.05, 0.25, 0.5, 0.75, 0.95];

/** `sharesIn` gives the model's share of the rows in each bin. */
function histogramUnderCurve(
  { columns: [name], pooled }: Samples,
  sharesIn: (edges: readonly number[]) => number[],
): Histogram {
  const { edges, series } = binned([{ name: "Data", values: pooled.values }], "shares");
  return {
    kind: "histogram",
    picture: true,
    title: `${name} and the model`,
    caption: "The bars are the data. The line is how high the model expects each bar to be.",
    x: { label: name },
    y: { label: "Share of the rows" },
    edges,
    series,
    lines: [{ name: "Model", x: middlesOf(edges), y: sharesIn(edges) }],
  };
}

function dotsOverDraws(data: Samples, drawn: Matrix): Scatter {
  const { columns, pooled } = data;
  const rows = thinRows(pooled.rows, MOST_DOTS);
  const departures = columns.map((_, column) => {
    const [own, model] = [pooled, drawn].map((matrix) => columnOf(matrix, column));
    const gaps = LEVELS.map((level) => quantile(own, level) - quantile(model, level));
    return Math.hypot(...gaps) / (standardDeviation(own) || 1);
  });
  const [x, y] = largestIndices(departures, 2).sort((a, b) => a - b);
  const at = ({ values }: Matrix, row: number) => ({
    x: values[row * columns.length + x],
    y: values[row * columns.length + y],
  });
  const picked = columns.length > 2 ? " These two columns depart most, each taken alone." : "";
  return {
    kind: "scatter",
    picture: true,
    title: "The data over the model",
    caption: `If the model fits, the data make the same cloud as the rows that are drawn from it.${picked}${thinningNote(rows.length, pooled.rows)}`,
    x: { label: columns[x] },
    y: { label: columns[y] },
    points: [
      ...Array.from(rows, (row) => ({ ...at(pooled, row), group: "Data", row: data.origin(row) })),
      ...Array.from({ length: drawn.rows }, (_, row) => ({ ...at(drawn, row), group: "Drawn from the model" })),
    ],
  };
}

/** The density on a grid of one or two columns, with its peak at 1: the score, summed along the first row and then upwards. */
function densityOn(model: Distribution, xs: readonly number[], ys?: readonly number[]): number[] {
  const [across, columns] = [xs.length, ys ? 2 : 1];
  const grid = createMatrix(across * (ys?.length ?? 1), columns, (cell, column) =>
    ys && column === 1 ? ys[Math.floor(cell / across)] : xs[cell % across],
  );
  const scores = scoresOf(model, grid).values;
  const logs = [0];
  for (let cell = 1; cell < grid.rows; cell++) {
    const [from, column] = cell < across ? [cell - 1, 0] : [cell - across, 1];
    const [start, end] = [from * columns + column, cell * columns + column];
    logs.push(logs[from] + ((scores[start] + scores[end]) / 2) * (grid.values[end] - grid.values[start]));
  }
  const peak = Math.max(...logs);
  return logs.map((log) => Math.exp(log - peak));
}

const middlesOf = (edges: readonly number[]) => edges.slice(1).map((end, bin) => (edges[bin] + end) / 2);

function dotsOverDensity(data: Samples, model: Distribution): Scatter[] {
  const { columns, pooled } = data;
  const rows = thinRows(pooled.rows, MOST_DOTS);
  const [x, y] = [0, 1].map((column) => extent(columnOf(pooled, column)));
  const [xs, ys] = [x, y].map((span, column) => middlesOf(evenlySpaced(...span, GRID[column] + 1)));
  const density = densityOn(model, xs, ys);
  // The grid may reach where the formula has no value.
  if (!density.every(Number.isFinite)) return [];
  const chart: Scatter = {
    kind: "scatter",
    picture: true,
    title: "The data over the model",
    caption: `Each dot is a row. If the model fits, the dots are thickest where its colour is strongest.${thinningNote(rows.length, pooled.rows)}`,
    x: { label: columns[0] },
    y: { label: columns[1] },
    color: { label: "The model's density, against its peak", scheme: "sequential" },
    field: { x, y, values: ys.map((_, row) => density.slice(row * xs.length, (row + 1) * xs.length)) },
    points: Array.from(rows, (row) => ({
      x: pooled.values[2 * row],
      y: pooled.values[2 * row + 1],
      group: "Data",
      row: data.origin(row),
    })),
  };
  return [chart];
}

/** A formula has no sampler and no known total, so it is drawn by its shape over the range of the data. */
function dataOverFormula(data: Samples, model: Distribution): Diagnostic[] {
  if (data.columns.length > 1) return data.columns.length === 2 ? dotsOverDensity(data, model) : [];
  const chart = histogramUnderCurve(data, (edges) => {
    const density = densityOn(model, middlesOf(edges));
    return density.map((height) => height / sum(density));
  });
  return chart.lines?.[0].y.every(Number.isFinite) ? [chart] : [];
}

/** The draws are the same each time: a picture needs no seed. */
export function dataOverModel(data: Samples, model: Distribution, support?: Support): Diagnostic[] {
  if (model.family === "expression") return dataOverFormula(data, model);
  const { columns } = data.pooled;
  const draw = (rows: number) => fromLine(support, samplerOf(model, columns)(rows, Random.fromSeed(rows)));
  if (columns > 1) return [dotsOverDraws(data, draw(MOST_DOTS))];
  const { values } = draw(DRAWS_FOR_A_CURVE);
  const shareBelow = (edge: number) => values.filter((value) => value < edge).length / values.length;
  return [
    histogramUnderCurve(data, (edges) => edges.slice(1).map((end, bin) => shareBelow(end) - shareBelow(edges[bin]))),
  ];
}
