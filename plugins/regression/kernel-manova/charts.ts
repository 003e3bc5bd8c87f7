import {
  binned,
  type Diagnostic,
  extent,
  formatNumber,
  groupNameOf,
  largestIndices,
  leverages,
  type Lines,
  type Model,
  type Point,
  residualOf,
  type RowTable,
  type Scatter,
  thinGroups,
  thinningNote,
} from "nullbench/plugin";
import { pairCharts } from "nullbench/unstable";
import { pairsOf } from "./contrasts.js";
import type { Axes, ContrastTest, Fit, TermTest } from "./hypotheses.js";
import type { Calibration } from "./options.js";

const MOST_AXES = 3;
const MOST_CHECKED_DIRECTIONS = 3;
const LABELLED_ROWS = 10;
// There are up to six of these charts.
const POINTS_IN_A_CHECK = 240;

function pointAt(model: Model, row: number, x: number, y: number): Point {
  return { x, y, row: model.origin(row), ...(!model.covariate && { group: groupNameOf(model, row) }) };
}

function scatterOf(model: Model, x: Float64Array, y: Float64Array, caption: string, most?: number) {
  const rows = thinGroups(model.groups, most);
  return {
    kind: "scatter" as const,
    caption: caption + thinningNote(rows.length, x.length),
    points: Array.from(rows, (row) => pointAt(model, row, x[row], y[row])),
  };
}

const axisLabel = (index: number) => ({ label: `Discriminant axis ${index + 1}` });

export function axisCharts(model: Model, { positions, values }: Axes): Diagnostic[] {
  const { covariate, groups, given } = model;
  const unadjusted = given.length > 0 ? " The positions still hold the effects of the given terms." : "";
  if (covariate) {
    const caption = `The axis is the feature of the rows that follows the tested term best. Its sign means nothing.${unadjusted}`;
    const title = `The rows along ${covariate.name}`;
    return [
      {
        title,
        x: { label: covariate.name },
        y: axisLabel(0),
        ...scatterOf(model, covariate.values, positions[0], caption),
      },
    ];
  }
  const total = values.reduce((a, b) => a + b) || 1;
  const densities = positions.slice(0, MOST_AXES).map((axis, index): Diagnostic => ({
    kind: "histogram",
    title: `The groups on axis ${index + 1}`,
    caption: `This axis carries ${Math.round((100 * values[index]) / total)}% of the statistic. It was chosen to part the groups, so a small gap arises by chance.${unadjusted}`,
    x: axisLabel(index),
    y: { label: "Share of the group" },
    ...binned(
      groups.map(({ name, start, data }) => ({ name, values: axis.subarray(start, start + data.rows) })),
      "shares",
    ),
  }));
  if (positions.length < 2) return densities;
  const caption = `Groups that lie apart here differ. One unit is the spread of the residuals.${unadjusted}`;
  const plane = scatterOf(model, positions[0], positions[1], caption);
  return [{ title: "The groups on the first two axes", x: axisLabel(0), y: axisLabel(1), ...plane }, ...densities];
}

const SOURCES = { asymptotic: "the chi-squared law", f: "the F law", permutation: "permutations" };

export function termTable(terms: readonly TermTest[], calibration: Calibration): RowTable {
  return {
    kind: "table",
    title: "The terms",
    caption: `Each term is tested while allowing for all the others. The p-values come from ${SOURCES[calibration]}.`,
    columns: ["Term", "Degrees of freedom", "Statistic", "p-value"],
    rows: terms.map(({ name, df, statistic, pValue }) => ({ cells: [name, df, statistic, pValue] })),
  };
}

function contrastTable(contrasts: readonly ContrastTest[]): RowTable {
  return {
    kind: "table",
    title: "The comparisons",
    caption: "The strongest come first, up to 30. Judge them by the adjusted p-value.",
    columns: ["Comparison", "Statistic", "p-value", "Adjusted p-value"],
    rows: largestIndices(
      contrasts.map(({ statistic }) => statistic),
      30,
    ).map((index) => {
      const { name, statistic, pValue, pAdjusted } = contrasts[index];
      return { cells: [name, statistic, pValue, pAdjusted] };
    }),
  };
}

export function contrastCharts(
  model: Model,
  contrasts: readonly ContrastTest[],
  arePairs: boolean,
  alpha: number,
): Diagnostic[] {
  if (contrasts.length === 0) return [];
  if (!arePairs) return [contrastTable(contrasts)];
  const names = model.groups.map(({ name }) => name);
  const pairs = pairsOf(model).map(([a, b], index) => {
    const { statistic, pValue, pAdjusted } = contrasts[index];
    return { a: names[a], b: names[b], value: statistic, pValue, pAdjusted };
  });
  return pairCharts(pairs, { names, measure: "Statistic", alpha, label: model.groupColumn });
}

export function truncationChart(pValues: number[], alpha: number): Lines {
  return {
    kind: "lines",
    title: "The p-value by truncation",
    caption:
      "A drop shows a direction that carries the effect. Picking the truncation with the smallest p-value would overstate the evidence.",
    x: { label: "Directions kept" },
    y: { label: "p-value", scale: "log" },
    lines: [{ name: "p-value", x: pValues.map((_, t) => t + 1), y: pValues, style: "dotted" }],
    rules: [{ axis: "y", value: alpha, label: "alpha" }],
  };
}

export function cookChart(model: Model, fit: Fit, { positions }: Axes, cook: readonly (number | null)[]): Scatter {
  const leverage = leverages(fit.modelMatrix.basis);
  const largest = largestIndices(
    cook.map((distance) => distance ?? -1),
    LABELLED_ROWS,
  );
  const rows = [...new Set([...thinGroups(model.groups), ...largest])];
  return {
    kind: "scatter",
    title: "The rows with most influence",
    caption: `A high row moves the estimated effect most. The ten highest are labelled with their lines.${thinningNote(rows.length, fit.rows)}`,
    x: axisLabel(0),
    y: { label: "Cook's distance" },
    points: rows.flatMap((row) => {
      const distance = cook[row];
      if (distance === null) return [];
      const point = pointAt(model, row, positions[0][row], distance);
      return largest.includes(row)
        ? { ...point, marked: true, label: String(model.origin(row).line) }
        : { ...point, label: `Leverage ${formatNumber(leverage[row], 2)}` };
    }),
  };
}

export function modelChecks(model: Model, { coordinates, variances, modelMatrix }: Fit): Scatter[] {
  return coordinates.slice(0, MOST_CHECKED_DIRECTIONS).flatMap((coordinate, t): Scatter[] => {
    const scores = coordinate.map((entry) => entry * Math.sqrt(variances[t]));
    const residuals = residualOf(scores, modelMatrix.basis);
    const fitted = scores.map((score, row) => score - residuals[row]);
    const against = (y: Float64Array, label: string, caption: string) => ({
      x: { label: "Fitted" },
      y: { label },
      ...scatterOf(model, fitted, y, caption, POINTS_IN_A_CHECK),
    });
    return [
      {
        title: `Response in direction ${t + 1}`,
        ...against(scores, "Observed", "If the model fits, the rows scatter evenly around the diagonal."),
        lines: [{ name: "Perfect fit", x: extent(fitted), y: extent(fitted), style: "reference" }],
      },
      {
        title: `Residuals in direction ${t + 1}`,
        ...against(
          residuals,
          "Residual",
          "An uneven spread means unequal covariances, and a trend means a missing term.",
        ),
        rules: [{ axis: "y", value: 0, label: "No residual" }],
      },
    ];
  });
}
