import {
  type Diagnostic,
  evenlySpaced,
  formatNumber,
  type Line,
  type Lines,
  normalQuantilePlot,
  type Samples,
  type Scatter,
  sum,
  thinningNote,
  thinRows,
} from "nullbench/plugin";
import type { Axes } from "./axes.js";
import { numericalRank } from "./cautions.js";

const COVERED_SHARES = [0.5, 0.95];
const ANGLES = evenlySpaced(0, 2 * Math.PI, 97);
const MOST_QUANTILE_AXES = 3;
const FEWEST_EIGENVALUES = 20;

export interface Picture {
  readonly data: Samples;
  readonly axes: Axes;
  readonly bandwidth: number;
  readonly witness: Float64Array;
  readonly alpha: number;
  /** The ranks that were tested, the result's last. None for a full rank. */
  readonly rankTests: readonly { readonly rank: number; readonly pValue: number }[];
}

/** Each row's distance from the law's mean along an axis, in bandwidths. */
const alongAxis = ({ centred: { rows, columns, values }, offset }: Axes, axis: number) =>
  new Float64Array(rows).map((_, i) => values[i * columns + axis] + offset[axis]);

function witnessMap({ data, axes, bandwidth, witness, rankTests }: Picture): Scatter {
  const { variances } = axes;
  const isPlane = variances.length > 1;
  const [x, y] = (isPlane ? [0, 1] : [0]).map((axis) => alongAxis(axes, axis).map((value) => value * bandwidth));
  const labelOf = (axis: number) =>
    `Axis ${axis + 1} (${Math.round((100 * variances[axis]) / sum(variances) || 0)}% of the variance)`;
  const ellipse = (share: number): Line => {
    const radius = bandwidth * Math.sqrt(-2 * Math.log1p(-share));
    const height = rankTests.at(-1)?.rank === 1 ? 0 : Math.sqrt(variances[1]);
    return {
      name: "Normal law",
      style: "reference",
      x: ANGLES.map((angle) => radius * Math.sqrt(variances[0]) * Math.cos(angle)),
      y: ANGLES.map((angle) => radius * height * Math.sin(angle)),
    };
  };
  const shown = thinRows(witness.length);
  return {
    kind: "scatter",
    title: "Where the rows depart from the normal law",
    caption:
      "Each point is a row. The witness is positive where there are more rows than the law allows, and negative where there are fewer." +
      (isPlane ? " The ellipses should hold 50% and 95% of the rows." : "") +
      thinningNote(shown.length, witness.length),
    x: { label: isPlane ? labelOf(0) : "Distance from the law's mean" },
    y: { label: isPlane ? labelOf(1) : "Witness" },
    color: { label: "Witness", scheme: "diverging" },
    points: Array.from(shown, (i) => ({ x: x[i], y: (y ?? witness)[i], value: witness[i], row: data.origin(i) })),
    lines: isPlane ? COVERED_SHARES.map(ellipse) : [],
  };
}

function quantilePlot({ data, axes }: Picture): Scatter {
  const lists = Array.from({ length: Math.min(MOST_QUANTILE_AXES, numericalRank(axes)) }, (_, axis) => ({
    name: `Axis ${axis + 1}`,
    values: alongAxis(axes, axis).map((value) => value / Math.sqrt(axes.variances[axis])),
    labelOf: (row: number) => `Line ${data.origin(row).line}`,
  }));
  const plot = normalQuantilePlot(lists, {
    title: "The main axes against the normal law",
    caption:
      "Normal rows follow the line. A bend shows skew, steep ends show heavy tails, and a step shows two clusters.",
    label: "Standard deviations from the mean",
  });
  return { ...plot, picture: true };
}

function rankCharts({ axes, bandwidth, rankTests, alpha }: Picture): Lines[] {
  const { rank } = rankTests[rankTests.length - 1];
  const shown = [...axes.variances.subarray(0, Math.max(FEWEST_EIGENVALUES, 2 * rank))];
  return [
    {
      kind: "lines",
      title: "The covariance's eigenvalues",
      caption: `The variance along each axis. Under a rank of ${rank}, all those to the right of the line are 0.`,
      x: { label: "Axis" },
      y: { label: "Variance" },
      lines: [
        {
          name: "Variance",
          x: shown.map((_, a) => a + 1),
          y: shown.map((value) => value * bandwidth ** 2),
          style: "dotted",
        },
      ],
      rules: [{ axis: "x", value: rank, label: "Rank" }],
    },
    {
      kind: "lines",
      title: "The test of each rank",
      caption: `A rank is rejected if its p-value is at most ${formatNumber(alpha)}.`,
      x: { label: "Rank", domain: [0, rank + 1] },
      y: { label: "p-value", domain: [0, 1] },
      lines: [
        {
          name: "p-value",
          x: rankTests.map(({ rank }) => rank),
          y: rankTests.map(({ pValue }) => pValue),
          style: "dotted",
        },
      ],
      rules: [{ axis: "y", value: alpha, label: "Level" }],
    },
  ];
}

export function normalityCharts(picture: Picture): Diagnostic[] {
  return [witnessMap(picture), quantilePlot(picture), ...(picture.rankTests.length > 0 ? rankCharts(picture) : [])];
}
