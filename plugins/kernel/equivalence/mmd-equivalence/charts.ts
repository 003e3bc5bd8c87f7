import {
  columnScales,
  type ColumnScales,
  type Diagnostic,
  evenlySpaced,
  extent,
  kernelAt,
  largestIndices,
  type Lines,
  type Matrix,
  measureBetween,
  quoted,
  rowOf,
  type ScaledColumns,
  type Threads,
  type TwoSamples,
  witnessChart,
  witnessFunction,
} from "nullbench/plugin";
import type { RadialKernel } from "./yardstick.js";

const STEPS = evenlySpaced(-3, 3, 41);
const MOST_LINES = 6;
const MOST_TRACED_COLUMNS = 200;

/** The witness along one column through the centre. Only that column's part of each row's distance changes on the way. */
function tracer(kernel: RadialKernel, points: Matrix, n: number, { means, deviations }: ColumnScales) {
  const { rows, columns, values } = points;
  const unitKernel = { ...kernel, bandwidth: 1 };
  const squares = new Float64Array(rows).map(
    (_, i) => (measureBetween("euclidean", means, rowOf(points, i)) / kernel.bandwidth) ** 2,
  );
  return (column: number) =>
    STEPS.map((step) => {
      const move = (step * deviations[column]) / kernel.bandwidth;
      let witness = 0;
      for (let i = 0; i < rows; i++) {
        const gap = (means[column] - values[i * columns + column]) / kernel.bandwidth;
        const distance = Math.sqrt(Math.max(0, squares[i] + move * (move + 2 * gap)));
        witness += kernelAt(unitKernel, distance) / (i < n ? n : n - rows);
      }
      return witness;
    });
}

export const tracingOperations = ({ rows, columns }: { rows: number; columns: number }) =>
  600 * rows * STEPS.length * Math.min(columns, MOST_TRACED_COLUMNS);

function alongColumns({ x, y, columns }: TwoSamples, points: Matrix, kernel: RadialKernel): Lines {
  const scales = columnScales(points);
  const traced = largestIndices(scales.deviations, MOST_TRACED_COLUMNS);
  const curves = traced.map(tracer(kernel, points, x.data.rows, scales));
  const swings = curves.map(extent).map(([low, high]) => high - low);
  return {
    kind: "lines",
    title: "What difference remains, along each column",
    caption:
      `One column moves, and the others stay at their means. Above 0, such rows are more common in ${quoted(x.name)}; below 0, in ${quoted(y.name)}.` +
      (columns.length > MOST_LINES ? ` These are the ${MOST_LINES} columns along which it changes most.` : ""),
    x: { label: "Standard deviations from the mean" },
    y: { label: "Witness" },
    lines: largestIndices(swings, MOST_LINES).map((index) => ({
      name: columns[traced[index]],
      x: STEPS,
      y: curves[index],
    })),
    rules: [{ axis: "y", value: 0, label: "Equally common" }],
  };
}

export function remainingDifference(
  samples: TwoSamples,
  scaled: ScaledColumns,
  kernel: RadialKernel,
  threads: Threads,
): Diagnostic {
  if (samples.columns.length > 1) return alongColumns(samples, scaled.points, kernel);
  const witness = witnessFunction(kernel, scaled.points, samples.x.data.rows, threads);
  return { ...witnessChart(samples, scaled, witness), title: "What difference remains" };
}
