import {
  columnOf,
  columnScales,
  createMatrix,
  type Diagnostic,
  evenlySpaced,
  extent,
  largestIndices,
  type Line,
  type Lines,
  rowMap,
  type RowTable,
  type Scatter,
  thinGroups,
  type Threads,
} from "nullbench/plugin";
import { averageOf, type KernelMean, valuesOf } from "./means.js";
import { ESTIMATORS } from "./options.js";
import type { Estimates } from "./use.js";

const MOST_GROUPS = 4;
const MOST_COMPONENTS = 100;
const CURVE_POINTS = 150;

const firstGroups = (means: readonly KernelMean[]) => means.slice(0, MOST_GROUPS);
const cutNote = (means: readonly KernelMean[]) =>
  means.length > MOST_GROUPS ? ` These are the first ${MOST_GROUPS} groups.` : "";

/** As a share of the plain average's, so that groups can share a chart. Past the first steep rise it only hides the dip. */
function errorCurves(means: readonly KernelMean[]): Lines[] {
  const curves = firstGroups(means).flatMap(({ name, spectral, candidates }) => {
    const plain = candidates.empirical?.loo;
    if (!spectral || !plain) return [];
    const change = (error: number) => 100 * (error / plain - 1);
    const changes = spectral.curve.errors.map(change);
    const ceiling = 2 * Math.max(Math.abs(change(spectral.loo)), Math.abs(extent(changes)[0]));
    const end = Math.max(2, changes.findLastIndex((value) => value <= ceiling) + 1);
    const line = { name, x: spectral.curve.lambdas.slice(0, end), y: changes.slice(0, end) };
    return [
      { line, point: { x: spectral.lambda, y: change(spectral.loo), group: name, label: "Chosen", marked: true } },
    ];
  });
  if (curves.length === 0) return [];
  return [
    {
      kind: "lines",
      title: "How much to shrink",
      caption: `How well the spectral estimate from the other rows predicts each row that is left out. Below the level line it beats the plain average.${cutNote(means)}`,
      x: { label: "Lambda", scale: "log" },
      y: { label: "Change in leave-one-out error (%)" },
      lines: curves.map(({ line }) => line),
      points: curves.map(({ point }) => point),
      rules: [{ axis: "y", value: 0, label: "Plain average" }],
    },
  ];
}

function filterChart(means: readonly KernelMean[]): Lines {
  return {
    kind: "lines",
    title: "What is kept of each component",
    caption: `The rows' principal components in the kernel's space, strongest first. The strong ones are kept nearly whole, and the weak ones, which are mostly noise, are damped.${cutNote(means)}`,
    x: { label: "Component" },
    y: { label: "Share kept", domain: [0, 1] },
    lines: firstGroups(means).map(({ name, spectral, points }) => {
      const values = Array.from(spectral!.eigenvalues.subarray(0, MOST_COMPONENTS));
      return {
        name,
        x: values.map((_, a) => a + 1),
        y: values.map((value) => value / (value + points.rows * spectral!.lambda)),
      };
    }),
  };
}

function weightMap({ samples, scaled, means }: Estimates): Scatter {
  const rows = thinGroups(samples.groups);
  const lost = means.flatMap(({ weights }) => Array.from(weights, (weight) => 100 * (1 - weights.length * weight)));
  return rowMap(
    samples,
    scaled.points,
    { rows, scores: Array.from(rows, (row) => lost[row]) },
    {
      title: "Which rows lose weight",
      caption:
        "Each point is a row, coloured by how much less it counts than in the plain average. Isolated rows lose most.",
      color: { label: "Weight lost (%)", scheme: "sequential" },
    },
  );
}

function meansAlongColumn({ samples, scaled, kernel, means }: Estimates, threads: Threads): Lines {
  const { pooled, columns } = samples;
  const scales = columnScales(pooled);
  const [column] = largestIndices(columnScales(scaled.points).deviations, 1);
  const grid = evenlySpaced(...extent(columnOf(pooled, column)), CURVE_POINTS);
  const path = scaled.rescale(
    createMatrix(grid.length, pooled.columns, (i, k) => (k === column ? grid[i] : scales.means[k])),
  );
  const held = columns.length > 1 ? " The other columns are held at their means." : "";
  return {
    kind: "lines",
    title: "The mean before and after",
    caption: `A kernel mean is a function of a row: how like the group that row is. The dashed line is the plain average.${held}${cutNote(means)}`,
    x: { label: columns[column] },
    y: { label: "Kernel mean" },
    lines: firstGroups(means).flatMap((estimate): Line[] => [
      { name: estimate.name, x: grid, y: [...valuesOf(kernel, estimate, path, threads)] },
      {
        name: "Plain average",
        style: "reference",
        x: grid,
        y: [...valuesOf(kernel, averageOf(estimate.points), path, threads)],
      },
    ]),
  };
}

function candidateTable(means: readonly KernelMean[]): RowTable {
  return {
    kind: "table",
    title: "The estimators compared",
    caption: `A lower leave-one-out error is better.${cutNote(means)}`,
    columns: ["Group", "Estimator", "Lambda", "Shrinkage", "Leave-one-out error"],
    rows: firstGroups(means).flatMap(({ name, candidates }) =>
      ESTIMATORS.flatMap((estimator) => {
        const found = candidates[estimator];
        return found ? [{ cells: [name, estimator, found.lambda, found.shrinkage, found.loo] }] : [];
      }),
    ),
  };
}

/** The charts of the spectral weights would be blank for the other estimators, which treat all rows alike. */
export function shrinkageCharts(estimates: Estimates, isSpectral: boolean, threads: Threads): Diagnostic[] {
  const { means } = estimates;
  return [
    ...errorCurves(means),
    ...(isSpectral ? [weightMap(estimates), filterChart(means)] : []),
    meansAlongColumn(estimates, threads),
    candidateTable(means),
  ];
}
