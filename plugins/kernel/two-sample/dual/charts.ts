import {
  type Bars,
  columnBars,
  createMatrix,
  type Diagnostic,
  formatNumber,
  type HeatMap,
  largestIndices,
  type Lines,
  type Matrix,
  range,
  type Scaled,
  type Scatter,
  takeRows,
  type Threads,
  toNested,
  type TwoSamples,
  typicalRowTables,
  witnessChart,
  witnessFunction,
} from "nullbench/plugin";
import type { Parts } from "./parts.js";
import { metricOf, type PoolKernel, radialKernelOf, seenBy } from "./pool.js";
import { type Scored, signsAgree } from "./scoring.js";

const MOST_STEPS_SHOWN = 500;

/** Numbered, since two kernels can end with the same bandwidth. */
function nameOf(member: PoolKernel, k: number): string {
  return `${k + 1}: ${member.family} ${formatNumber(radialKernelOf(member).bandwidth, 2)}`;
}

const diagonalOf = ({ rows, values }: Matrix) => new Float64Array(rows).map((_, k) => values[k * rows + k]);

/** The kernels' places in the pool, from the one that sees most by itself, U_k / √S_kk, to the one that sees least. */
export function byStrength({ estimates, covariance }: Scored): number[] {
  return largestIndices(
    diagonalOf(covariance).map((variance, k) => estimates[k] / Math.sqrt(variance)),
    estimates.length,
  );
}

export function agreementChart(
  pool: readonly PoolKernel[],
  trained: Scored,
  tested: Scored,
  selection: boolean,
): Scatter {
  const counting = selection
    ? "Only those with the same sign in both halves, top right and bottom left, count towards the statistic."
    : "Since selection is off, all count towards the statistic, whether or not the two halves agree in sign.";
  return {
    kind: "scatter",
    title: "Do the two halves agree?",
    caption: `Each point is a kernel, named by its family and bandwidth. A score far from 0 is evidence that the other kernels do not already give. ${counting}`,
    x: { label: "Score in the training half" },
    y: { label: "Score in the test half" },
    points: pool.map((member, k) => ({
      x: trained.scores[k],
      y: tested.scores[k],
      group: signsAgree(tested.scores[k], trained.scores[k]) ? "Same sign" : "Opposite signs",
      label: nameOf(member, k),
      marked: true,
    })),
    rules: [
      { axis: "x", value: 0, label: "0" },
      { axis: "y", value: 0, label: "0" },
    ],
  };
}

export function redundancyMap(pool: readonly PoolKernel[], { covariance }: Scored): HeatMap {
  const names = pool.map(nameOf);
  const deviations = diagonalOf(covariance).map(Math.sqrt);
  const correlations = createMatrix(
    pool.length,
    pool.length,
    (k, l) => covariance.values[k * pool.length + l] / deviations[k] / deviations[l],
  );
  return {
    kind: "heatmap",
    title: "How alike the kernels are",
    caption:
      "The correlation between the kernels' estimates when the groups do not differ. Two kernels near 1 say the same thing, and count about as one.",
    x: { label: "Kernel", names },
    y: { label: "Kernel", names },
    values: toNested(correlations),
    color: { label: "Correlation", scheme: "diverging", domain: [-1, 1] },
  };
}

export function trainingCurve(history: readonly number[]): Lines {
  const stride = Math.ceil(history.length / MOST_STEPS_SHOWN);
  const steps = [...range(history.length)].filter((step) => step % stride === 0);
  return {
    kind: "lines",
    title: "Training",
    caption:
      "How well the kernels tell the groups apart in the training half. A rising curve means that they are still learning, " +
      "but it can rise without a real difference: only the test half is evidence. Random batches and shuffles make it jagged.",
    x: { label: "Step" },
    y: { label: "Objective" },
    lines: [{ name: "Objective", x: steps.map((step) => step + 1), y: steps.map((step) => history[step]) }],
  };
}

export function columnWeights(columns: readonly string[], member: PoolKernel, k: number): Bars {
  const bars = columnBars(columns, diagonalOf(metricOf(member, columns.length)), {
    title: "Which columns the kernel learned to look at",
    caption: `The weight of each column in the distance of the strongest mahalanobis kernel (${nameOf(member, k)}). Training raises it for the columns that help to tell the groups apart. Weights that stay close together point to no column.`,
    label: "Weight (diagonal of A·Aᵀ)",
  });
  return { ...bars, rules: [{ axis: "x", value: 1, label: "Before training" }] };
}

/** The witness of one kernel of the pool, from the rows of both parts. */
export function witnessCharts(
  { samples, scaled, parts }: { samples: TwoSamples; scaled: Scaled; parts: Parts },
  member: PoolKernel,
  k: number,
  threads: Threads,
): Diagnostic[] {
  const view = (rows: Matrix) => seenBy(member, parts.centre(rows));
  // The map's principal components then follow the directions that the kernel has learned.
  const seen: Scaled = { points: view(scaled.points), rescale: (rows) => view(scaled.rescale(rows)) };
  const kept = takeRows(seen.points, parts.keptRows);
  const witness = witnessFunction(radialKernelOf(member), kept, kept.rows / 2, threads);
  const stretched = member.family === "mahalanobis" && kept.columns > 2 ? ", and shows the rows as that sees them" : "";
  const note = `It uses the strongest kernel (${nameOf(member, k)})${stretched}. The kernel was tuned and picked on these rows, so the chart describes and does not test.`;
  return [
    witnessChart(samples, seen, witness, note),
    ...typicalRowTables(samples, { rows: parts.keptRows, scores: witness(kept) }),
  ];
}
