// The kernel Stein discrepancy (Liu, Lee and Jordan, 2016). Its square is the mean of the Stein kernel u over pairs of
// rows, which is 0 only if the rows follow the model.
import { signForms, signFormsCost } from "../forms/sign-forms.js";
import { bootstrapFormsCost, weightedForms, type Weights } from "../forms/weighted-forms.js";
import { createMatrix, type Matrix, rowOf } from "../matrix.js";
import type { Splits } from "../pairs/splits.js";
import type { ResamplingSettings } from "../resampling.js";
import { defineTask, type Threads } from "../threads.js";
import { withMachine } from "../tiles/machine.js";
import { triangleShares, triangleWindows } from "../tiles/windows.js";
import { addScaled, dot, sum } from "../vectors.js";
import { packStein, type ScoredPoints, type SteinKernel, steinLoop, type SteinPanels } from "./panels.js";

/** Sums of the Stein kernel u over pairs of rows. */
export interface SteinSums {
  /** Σ u(x_i, x_j) over the j that are not i, for each row i. */
  readonly rowSums: Float64Array;
  /** u(x_i, x_i). */
  readonly diagonal: Float64Array;
  /** The mean of u over all pairs, each row with itself included. */
  readonly vStatistic: number;
  /** Σ w_i w_j u(x_i, x_j) for each resample's weights. */
  readonly forms: Float64Array;
}

export interface SteinSettings extends ResamplingSettings {
  /** Fair signs, or how often each row comes up in a draw with replacement, less 1. */
  readonly weights: "signs" | "counts";
}

/** The rows' weights in each draw: signs, or numbers that add up to 0. */
export type SteinWeights = { readonly signs: Splits } | { readonly weights: Weights };

/** The sums of the Stein kernel over all pairs, plain and under any `drawn` weights, in memory linear in the rows. */
export function steinSumsUnder(
  kernel: SteinKernel,
  sample: ScoredPoints,
  threads: Threads,
  drawn?: SteinWeights,
): SteinSums {
  const { rows, columns } = sample.points;
  const { bandwidth } = kernel;
  const diagonal = new Float64Array(rows).map((_, i) => {
    const score = rowOf(sample.scores, i).map((entry) => entry * bandwidth);
    return dot(score, score) + columns;
  });
  const entries = { stein: packStein(kernel, sample), diagonal };
  const signed = signForms(entries, threads, drawn && "signs" in drawn ? drawn.signs : undefined);
  const forms = drawn && "weights" in drawn ? weightedForms(entries, drawn.weights, threads) : signed.forms;
  const inOwnUnits = (value: number) => value / bandwidth / bandwidth;
  return {
    rowSums: signed.rowSums.map(inOwnUnits),
    diagonal: diagonal.map(inOwnUnits),
    vStatistic: inOwnUnits((sum(signed.rowSums) + sum(diagonal)) / rows ** 2),
    forms: forms.map(inOwnUnits),
  };
}

/** What `steinSums` takes. */
export function steinSumsCost(
  size: { rows: number; columns: number },
  { weights, resamples }: Pick<SteinSettings, "weights" | "resamples">,
) {
  const { rows, columns } = size;
  const signed = signFormsCost(rows, weights === "signs" ? resamples : 0, 8 * columns + 50);
  const counted = bootstrapFormsCost({ rows, columns: 3 * columns }, weights === "counts" ? resamples : 0);
  const bytes = signed.bytes + counted.bytes;
  return { ...signed, operations: signed.operations + counted.operations, bytes };
}

/** u between two rows. For all pairs, `steinSums` is far faster. */
export function steinBetween({ name, bandwidth }: SteinKernel, sample: ScoredPoints, i: number, j: number): number {
  const { columns, values } = sample.points;
  const scores = sample.scores.values;
  let [square, product, crossing] = [0, 0, columns];
  for (let a = i * columns, b = j * columns; a < (i + 1) * columns; a++, b++) {
    square += ((values[a] - values[b]) / bandwidth) ** 2;
    product += scores[a] * bandwidth * scores[b] * bandwidth;
    crossing += (scores[a] - scores[b]) * (values[a] - values[b]);
  }
  const unit = bandwidth * bandwidth;
  if (name === "gaussian") return (Math.exp(-square / 2) * (product + crossing - square)) / unit;
  const spread = 1 + square;
  return (product + (crossing - (3 * square) / spread) / spread) / Math.sqrt(spread) / unit;
}

const columnShare = defineTask(
  "stein/columns",
  (panels: SteinPanels) => (item) =>
    withMachine((machine) => {
      const addShares = steinLoop(machine, panels, "addSteinShares");
      const [onDiagonal, below] = [0, 1].map(() => machine.floats(panels.variables));
      for (const window of triangleWindows(panels.rows, item))
        addShares(window, (window.rowPanel === window.columnPanel ? onDiagonal : below).byteOffset);
      return onDiagonal.map((share, column) => share + 2 * below[column]);
    }),
);

/** Each column's part of the V-statistic. They add up to it. */
export function steinColumnShares(kernel: SteinKernel, sample: ScoredPoints, threads: Threads): Float64Array {
  const { rows, columns } = sample.points;
  const shares = new Float64Array(columns);
  const batch = { data: packStein(kernel, sample), items: triangleShares(rows), stage: "Drawing the charts" };
  threads.forEach(columnShare, batch, (share) => addScaled(shares, share, (rows * kernel.bandwidth) ** -2));
  return shares;
}

/** The Stein witness at each row v of `at`: the mean of s(x) k(x, v) + ∇ₓ k(x, v), which is 0 if the model is right. */
export function steinWitness({ name, bandwidth }: SteinKernel, { points, scores }: ScoredPoints, at: Matrix): Matrix {
  const { rows, columns, values } = points;
  const witness = createMatrix(at.rows, columns);
  const gap = new Float64Array(columns);
  for (let place = 0; place < at.values.length; place += columns) {
    for (let row = 0; row < values.length; row += columns) {
      let square = 0;
      for (let k = 0; k < columns; k++) square += (gap[k] = (values[row + k] - at.values[place + k]) / bandwidth) ** 2;
      const kernel = name === "imq" ? 1 / Math.sqrt(1 + square) : Math.exp(-square / 2);
      const slope = (name === "imq" ? kernel / (1 + square) : kernel) / bandwidth;
      for (let k = 0; k < columns; k++)
        witness.values[place + k] += (kernel * scores.values[row + k] - slope * gap[k]) / rows;
    }
  }
  return witness;
}
