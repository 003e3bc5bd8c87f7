// Charts for tests that try a grid of kernels.
import {
  type Diagnostic,
  formatNumber,
  type Lines,
  range,
  type ScaledColumns,
  type SplitSums,
  type Threads,
  type TwoSamples,
  typicalRowTables,
  witnessAtRows,
  witnessChart,
  witnessFunction,
} from "nullbench/plugin";
import type { RadialKernel } from "./grid.js";

/** The evidence from one kernel of a grid. */
export interface ScaleEvidence {
  readonly kernel: RadialKernel;
  readonly value: number;
  /** The range that chance alone explains. */
  readonly chance: readonly [low: number, high: number];
  /** Singles the kernel out under this name in the legend, such as "Strongest". */
  readonly mark?: string;
}

export interface ScaleProfileWords {
  /** Names the values on their axis. */
  readonly label: string;
  /** Says what the bands and the marks are. */
  readonly note: string;
  /** Whether the bandwidths are in standard deviations, and not in the columns' own units. */
  readonly standardized: boolean;
  /** The name of the distance, if it is not the Euclidean one. */
  readonly distance?: string;
}

/** Evidence against bandwidth: a line for each family of kernels, over a band of what chance gives. */
export function scaleProfile(
  evidence: readonly ScaleEvidence[],
  { label, note, standardized, distance }: ScaleProfileWords,
): Lines {
  const units = distance
    ? `as a ${distance} distance`
    : standardized
      ? "in standard deviations"
      : "in the columns' units";
  const families = [...new Set(evidence.map(({ kernel }) => kernel.name))].map((name) => {
    const own = evidence.filter(({ kernel }) => kernel.name === name);
    return { name, own, x: own.map(({ kernel }) => kernel.bandwidth) };
  });
  return {
    kind: "lines",
    title: "At which scale the groups differ",
    caption:
      "Kernels on the left see fine detail, and those on the right see the overall position and spread. " +
      `Where a line rises above the band of its colour, the groups differ at that scale. ${note}`,
    x: { label: `Bandwidth, ${units}`, scale: "log" },
    y: { label },
    lines: families.map(({ name, own, x }) => ({ name, x, y: own.map(({ value }) => value), style: "dotted" })),
    bands: families.map(({ name, own, x }) => ({
      name,
      x,
      low: own.map(({ chance }) => chance[0]),
      high: own.map(({ chance }) => chance[1]),
    })),
    points: evidence
      .filter(({ mark }) => mark)
      .map(({ kernel, value, mark }) => ({ x: kernel.bandwidth, y: value, group: mark, marked: true })),
  };
}

export const pickedKernelNote = ({ name, bandwidth }: RadialKernel): string =>
  `It uses the ${name} kernel of bandwidth ${formatNumber(bandwidth, 2)}. ` +
  "That was picked on these same rows, so the chart describes and does not test.";

/** The witness chart and the typical rows for a kernel that was picked from a grid, with its sums on `scaled.points`. */
export function pickedKernelCharts(
  samples: TwoSamples,
  scaled: ScaledColumns,
  { kernel, sums }: { readonly kernel: RadialKernel; readonly sums: SplitSums },
  threads: Threads,
): Diagnostic[] {
  return [
    witnessChart(
      samples,
      scaled,
      witnessFunction(kernel, scaled.points, sums.sizeX, threads),
      pickedKernelNote(kernel),
    ),
    ...typicalRowTables(samples, { rows: range(scaled.points.rows), scores: witnessAtRows(sums) }),
  ];
}
