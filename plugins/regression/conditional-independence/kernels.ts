// One block's kernel as a function of its parameters: a mixture of parts, on weighted columns.
import { createMatrix, type Matrix, PairDistances, range, type RunContext, sum } from "nullbench/plugin";
import type { Settings } from "./options.js";

type Name = Settings["kernel"];

interface Part {
  readonly name: Name;
  /** ω */
  readonly width: number;
}

export interface BlockKernel {
  readonly parts: readonly Part[];
  /** π, for each part. */
  readonly shares: Float64Array;
  /** w, for each column. */
  readonly weights: Float64Array;
}

/** The parameters are, as far as they are learned: the log of each part's width over its start, then a, then b. */
export interface Family {
  readonly parts: readonly Part[];
  readonly columns: number;
  readonly counts: Readonly<Record<"widths" | "weights" | "shares", number>>;
}

const SELECTED_POWERS = Array.from(range(11), (index) => index - 5);

function baseWidth(name: Name, points: Matrix, { bandwidth }: Settings, context: RunContext): number {
  if (bandwidth !== "auto") {
    const kernel = context.geometry.kernelOn(points, { kernel: name, bandwidth }, "the residuals");
    return "bandwidth" in kernel ? kernel.bandwidth : 1;
  }
  const metric = name === "gaussian" ? context.geometry.metric : "city-block";
  const distances = new PairDistances(points, { threads: context.threads, metric, precision: 64 });
  const zeros = distances.zeros();
  const [lowerMedian] = distances.atRanks([zeros + Math.ceil((distances.count - zeros) / 2) - 1]);
  return name === "gaussian" ? lowerMedian / Math.SQRT2 : lowerMedian;
}

export function familyOf(points: Matrix, settings: Settings, context: RunContext): Family {
  const { learn, kernel } = settings;
  const { columns } = points;
  const names: Name[] = learn === "mixture" ? ["gaussian", "laplace-l1"] : [kernel];
  const factors = learn === "select" ? SELECTED_POWERS.map((power) => 2 ** power) : [learn === "weights" ? 0.5 : 1];
  const parts = names.flatMap((name) => {
    const width = baseWidth(name, points, settings, context);
    return factors.map((factor) => ({ name, width: factor * width }));
  });
  const counts = {
    widths: learn === "none" || learn === "select" ? 0 : parts.length,
    weights: learn === "weights" ? columns : 0,
    shares: parts.length > 1 ? parts.length : 0,
  };
  return { parts, columns, counts };
}

export const startOf = ({ counts }: Family) => new Float64Array(counts.widths + counts.weights + counts.shares);

export function kernelOf({ parts, columns, counts }: Family, parameters: Float64Array): BlockKernel {
  const logits = counts.shares > 0 ? parameters.slice(-counts.shares) : Float64Array.of(0);
  const odds = logits.map((logit) => Math.exp(logit - Math.max(...logits)));
  const weightOf = (column: number) => 1 / (1 + Math.exp(-parameters[counts.widths + column]));
  return {
    parts: parts.map(({ name, width }, t) => ({
      name,
      width: counts.widths > 0 ? width * Math.exp(parameters[t]) : width,
    })),
    shares: odds.map((odd) => odd / sum(odds)),
    weights: Float64Array.from(range(columns), (column) => (counts.weights > 0 ? weightOf(column) : 1)),
  };
}

// Past this many widths from 0, a row's squared distances would overflow.
const FARTHEST = 1e100;

export function inWidths({ rows, columns, values }: Matrix, weights: Float64Array, { width }: Part): Matrix {
  return createMatrix(rows, columns, (i, k) => weights[k] * (values[i * columns + k] / width));
}

export const isUsable = ({ parts, weights }: BlockKernel, points: Matrix): boolean =>
  parts.every(
    (part) =>
      part.width < Infinity && inWidths(points, weights, part).values.every((value) => Math.abs(value) < FARTHEST),
  );
