import {
  type Block,
  type Blocks,
  columnBars,
  columnOf,
  type Diagnostic,
  evenlySpaced,
  largestIndices,
  type Lines,
  type Matrix,
  type Scatter,
  standardDeviation,
  thinningNote,
  thinRows,
} from "nullbench/plugin";
import { type Criterion, gammaTail } from "./criterion.js";
import type { BlockKernel } from "./kernels.js";

const MOST_GIVEN = 3;
const CURVE_POINTS = 120;

export function weightBars(blocks: readonly Block[], kernels: readonly BlockKernel[]): Diagnostic[] {
  return blocks.flatMap(({ columns }, block) =>
    columns.length === 1
      ? []
      : columnBars(columns, kernels[block].weights, {
          title: `Which columns of the ${block === 0 ? "first" : "second"} block matter`,
          caption:
            "Each weight starts at 0.5, and learning raises those that help. They compare only columns on one scale.",
          label: "Learned weight",
        }),
  );
}

/** The residuals of the column that moves each block's kernel most: against each other, and against the given columns. */
export function residualCharts(
  data: Blocks,
  blocks: readonly Block[],
  points: readonly Matrix[],
  kernels: readonly BlockKernel[],
  testRows: Int32Array,
  { byRow }: Criterion,
): Scatter[] {
  const { given } = data;
  const [x, y] = blocks.map(({ columns, data: residuals }, block) => {
    const pulls = kernels[block].weights.map((weight, k) => weight * standardDeviation(columnOf(points[block], k)));
    const [k] = largestIndices(pulls, 1);
    return {
      label: given ? `Residual ${columns[k]}` : columns[k],
      values: columnOf(given ? residuals : data.blocks[block].data, k),
    };
  });
  const shown = thinRows(testRows.length);
  const relation: Scatter = {
    kind: "scatter",
    title: given ? "What is left of the relation" : "The relation",
    caption: `The test rows, on each block's most influential column. The colour shows which rows add most to the statistic.${thinningNote(shown.length, testRows.length)}`,
    x: { label: x.label },
    y: { label: y.label },
    color: { label: "Part of the statistic", scheme: "diverging" },
    points: Array.from(shown, (index) => {
      const row = testRows[index];
      return { x: x.values[row], y: y.values[row], value: byRow[index], row: data.origin(row) };
    }),
  };
  if (!given) return [relation];
  const rows = thinRows(data.rows, 300);
  const checks = given.columns.slice(0, MOST_GIVEN).flatMap((name, k) => {
    const across = columnOf(given.data, k);
    return [x, y].map(({ label, values }): Scatter => ({
      kind: "scatter",
      title: `${label} against ${name}`,
      caption: `This should be an even band. A trend or a funnel in both blocks can raise a false alarm.${thinningNote(rows.length, data.rows)}`,
      x: { label: name },
      y: { label },
      points: Array.from(rows, (row) => ({ x: across[row], y: values[row], row: data.origin(row) })),
    }));
  });
  return [relation, ...checks];
}

export function learningCurve(objective: readonly number[]): Lines {
  const steps = Array.from(thinRows(objective.length));
  return {
    kind: "lines",
    title: "Learning the kernels",
    caption:
      "How far the statistic lies above its threshold on the training rows. It should level off. It is no evidence, since the kernels were tuned to raise it.",
    x: { label: "Step" },
    y: { label: "Criterion" },
    lines: [{ name: "Criterion", x: steps, y: steps.map((step) => objective[step]) }],
  };
}

export function gammaChart({ statistic, nullMean, shape, scale }: Criterion): Lines {
  const deviation = Math.sqrt(shape) * scale;
  const edges = evenlySpaced(Math.max(0, nullMean - 4 * deviation), nullMean + 7 * deviation, CURVE_POINTS + 1);
  const tails = edges.map((edge) => gammaTail(edge / scale, shape));
  const width = edges[1] - edges[0];
  const x = edges.slice(1).map((edge) => edge - width / 2);
  return {
    kind: "lines",
    title: "The statistic against chance",
    caption:
      "The curve is the statistic's approximate law if the blocks are unrelated. The farther the observed line lies to its right, the stronger the evidence.",
    x: { label: "Test rows × HSIC" },
    y: { label: "Density" },
    lines: [{ name: "If unrelated", x, y: x.map((_, i) => (tails[i] - tails[i + 1]) / width) }],
    rules: [{ axis: "x", value: statistic, label: "Observed" }],
  };
}
