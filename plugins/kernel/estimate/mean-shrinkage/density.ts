import {
  binned,
  columnOf,
  counted,
  type Diagnostic,
  evenlySpaced,
  extent,
  formatNumber,
  type Histogram,
  type Matrix,
  mean,
  requireVariation,
  rowOf,
  type Samples,
  type Scatter,
  thinningNote,
  thinRows,
  warnWithRemedy,
} from "nullbench/plugin";
import { type Component, fitMixture, logDensity } from "./mixture.js";
import type { Use } from "./use.js";

const CURVE_POINTS = 200;
const FIELD_SIDE = 40;
const MOST_COLUMNS = 4;

/** The density of some of the columns alone. */
function marginal(mixture: readonly Component[], columns: readonly number[]) {
  const reduced = mixture.map((part) => ({ ...part, mean: Float64Array.from(columns, (column) => part.mean[column]) }));
  return (...point: number[]) => Math.exp(logDensity(reduced, point));
}

function densityAlong(mixture: readonly Component[], points: Matrix, column: number, label: string): Histogram {
  const { edges, series } = binned([{ name: "Rows", values: columnOf(points, column) }], "shares");
  const width = edges[1] - edges[0];
  const grid = evenlySpaced(edges[0] - width, edges[edges.length - 1] + width, CURVE_POINTS);
  const density = marginal(mixture, [column]);
  return {
    kind: "histogram",
    title: `The fitted density of ${label}`,
    caption:
      "The line is the mixture, and the bars are the rows. Narrow spikes mean that it has too many components for so few rows.",
    x: { label },
    y: { label: "Density" },
    edges,
    series: series.map(({ name, heights }) => ({ name, heights: heights.map((share) => share / width) })),
    lines: [{ name: "Mixture", x: grid, y: grid.map((value) => density(value)) }],
  };
}

function densityMap(
  mixture: readonly Component[],
  samples: Samples,
  points: Matrix,
  labels: readonly string[],
): Scatter {
  const rows = thinRows(points.rows);
  const [x, y] = [0, 1].map((column): [number, number] => {
    const [low, high] = extent(columnOf(points, column));
    const margin = (high - low || 1) / 10;
    return [low - margin, high + margin];
  });
  const centres = ([low, high]: [number, number]) =>
    Array.from({ length: FIELD_SIDE }, (_, cell) => low + ((cell + 0.5) * (high - low)) / FIELD_SIDE);
  const density = marginal(mixture, [0, 1]);
  return {
    kind: "scatter",
    title: "The fitted density under the rows",
    caption: `The shading is the mixture's density in these two columns, and each point is a row.${thinningNote(rows.length, points.rows)}`,
    x: { label: labels[0] },
    y: { label: labels[1] },
    color: { label: "Density", scheme: "sequential" },
    field: { x, y, values: centres(y).map((up) => centres(x).map((across) => density(across, up))) },
    points: Array.from(rows, (row) => ({
      x: rowOf(points, row)[0],
      y: rowOf(points, row)[1],
      row: samples.origin(row),
    })),
  };
}

export const density: Use = ({ samples, scaled: { points }, kernel, means, query }, settings, context) => {
  requireVariation(points, samples.columns);
  if (kernel.name === "linear")
    warnWithRemedy(
      context.warn,
      "The linear kernel sees only the mixture's mean, so its shape is that of the starting clusters.",
      { options: { kernel: "gaussian" } },
    );
  const { mixture, initialObjective, objective } = fitMixture(kernel, means[0], settings.components, context);
  const negativeLogLikelihood =
    query &&
    -mean(Array.from({ length: query.points.rows }, (_, row) => logDensity(mixture, rowOf(query.points, row))));
  const onQuery =
    negativeLogLikelihood === undefined
      ? ""
      : ` On the query rows its mean negative log-likelihood is ${formatNumber(negativeLogLikelihood, 3)}.`;
  return {
    finding: `Fitted a mixture of ${counted(mixture.length, "normal")} to the kernel mean of ${counted(points.rows, "row")}.${onQuery}`,
    details: {
      mixture: {
        weights: mixture.map(({ weight }) => weight),
        means: mixture.map((part) => part.mean),
        variances: mixture.map(({ variance }) => variance),
      },
      initialObjective,
      objective,
      negativeLogLikelihood,
    },
    diagnostics(): Diagnostic[] {
      const labels = samples.columns
        .slice(0, MOST_COLUMNS)
        .map((name) => (settings.standardize ? `${name} (standardized)` : name));
      return [
        ...(labels.length > 1 ? [densityMap(mixture, samples, points, labels)] : []),
        ...labels.map((label, column) => densityAlong(mixture, points, column, label)),
      ];
    },
  };
};
