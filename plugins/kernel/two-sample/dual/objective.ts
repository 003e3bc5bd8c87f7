// J = n² UᵀS⁻¹U on a small batch of pairs, and its gradient.
//
// H and its null copy H' are made of the same kernel values, those of the batch's pooled rows, in two arrangements. So
// each kernel is evaluated once, and the derivative of J by each of its values is collected before the chain rule.
import {
  addScaled,
  createMatrix,
  dot,
  EUCLIDEAN_DISTANCE,
  kernelMatrix,
  type Matrix,
  range,
  sum,
} from "nullbench/plugin";
import { type PoolKernel, radialKernelOf, seenBy } from "./pool.js";
import { type CovarianceSettings, whiten, whiteningOf } from "./whitening.js";

/** Where the pair of rows a ≠ b stands in a list of the pairs below the diagonal, row after row. */
const placeOf = (a: number, b: number) => (a > b ? (a * (a - 1)) / 2 + b : (b * (b - 1)) / 2 + a);

/** For each j < i, the places of the two values that H(i, j) adds and the two that it subtracts. `order` lists x, then y. */
function termsOf(order: Int32Array): Int32Array {
  const pairs = order.length / 2;
  const terms = new Int32Array(2 * pairs * (pairs - 1));
  for (let i = 1, at = 0; i < pairs; i++) {
    for (let j = 0; j < i; j++) {
      terms[at++] = placeOf(order[i], order[j]);
      terms[at++] = placeOf(order[pairs + i], order[pairs + j]);
      terms[at++] = placeOf(order[i], order[pairs + j]);
      terms[at++] = placeOf(order[j], order[pairs + i]);
    }
  }
  return terms;
}

function contrastsOf(values: Float64Array, terms: Int32Array): Float64Array {
  const contrasts = new Float64Array(terms.length / 4);
  for (let at = 0; at < terms.length; at += 4) {
    contrasts[at / 4] = values[terms[at]] + values[terms[at + 1]] - values[terms[at + 2]] - values[terms[at + 3]];
  }
  return contrasts;
}

/** The reverse of `contrastsOf`: hands each derivative by H(i, j) on to its four kernel values. */
function addToValues(byValue: Float64Array, byContrast: Float64Array, terms: Int32Array): void {
  for (let at = 0; at < terms.length; at++) byValue[terms[at]] += (at % 4 < 2 ? 1 : -1) * byContrast[at >> 2];
}

export interface Objective {
  readonly value: number;
  /** For each kernel, in the order of its parameters. */
  readonly gradients: readonly Float64Array[];
}

/** The objective on batches of one size. It keeps its working memory from one batch to the next. */
export class BatchObjective {
  private readonly observedTerms: Int32Array;
  private readonly distances: Matrix;
  /** For each kernel, k and ∂k/∂log h at each pair of pooled rows. */
  private readonly evaluated: readonly { values: Float64Array; slopes: Float64Array }[];

  constructor(
    private readonly pool: readonly PoolKernel[],
    private readonly pairs: number,
    private readonly settings: CovarianceSettings,
  ) {
    const places = pairs * (2 * pairs - 1);
    this.observedTerms = termsOf(range(2 * pairs));
    this.distances = createMatrix(2 * pairs, 2 * pairs);
    this.evaluated = pool.map(() => ({ values: new Float64Array(places), slopes: new Float64Array(places) }));
  }

  /** `batch` is the x rows, then the y rows. `nullOrder` arranges them into the null copy; without it, H' is H. */
  at(batch: Matrix, nullOrder?: Int32Array): Objective {
    const { pool, pairs, observedTerms, evaluated } = this;
    const seen = pool.map((kernel) => seenBy(kernel, batch));
    seen.forEach((rows, k) => {
      if (rows !== seen[k - 1]) kernelMatrix(EUCLIDEAN_DISTANCE, rows, rows, this.distances);
      this.evaluate(k);
    });
    const nullTerms = nullOrder ? termsOf(nullOrder) : observedTerms;
    const observed = evaluated.map(({ values }) => contrastsOf(values, observedTerms));
    const copies = nullOrder ? evaluated.map(({ values }) => contrastsOf(values, nullTerms)) : observed;

    // The lists hold j < i only, so every sum over i ≠ j is twice theirs.
    const whitening = whiteningOf(pool.length, pairs, (k, l) => 2 * dot(copies[k], copies[l]), this.settings);
    const estimates = Float64Array.from(observed, (contrasts) => sum(contrasts) / contrasts.length); // U
    const shares = whiten(whitening, whiten(whitening, estimates)); // a = S⁻¹U

    // The derivative of J by a value of kernel k is a_k times this.
    const byValue = new Float64Array(evaluated[0].values.length);
    addToValues(byValue, new Float64Array(observed[0].length).fill((4 * pairs) / (pairs - 1)), observedTerms);
    if (this.settings.covariance !== "identity") {
      const byContrast = new Float64Array(copies[0].length);
      copies.forEach((contrasts, k) => addScaled(byContrast, contrasts, -8 * (pairs / (pairs - 1)) ** 2 * shares[k]));
      addToValues(byValue, byContrast, nullTerms);
    }
    const gradients = pool.map((kernel, k) => {
      const gradient = new Float64Array(kernel.parameters.length);
      gradient[0] = dot(byValue, evaluated[k].slopes);
      if (kernel.family === "mahalanobis") this.addByMap(gradient.subarray(1), k, byValue, batch, seen[k]);
      return gradient.map((entry) => shares[k] * entry);
    });
    return { value: pairs * pairs * dot(estimates, shares), gradients };
  }

  private evaluate(k: number): void {
    const { name, bandwidth } = radialKernelOf(this.pool[k]);
    const { values, slopes } = this.evaluated[k];
    const { rows, values: distances } = this.distances;
    const power = name === "laplace" ? 1 : 2;
    for (let a = 1, place = 0; a < rows; a++) {
      for (let b = 0; b < a; b++, place++) {
        const ratio = distances[a * rows + b] / bandwidth;
        const exponent = power === 1 ? ratio : (ratio * ratio) / 2;
        values[place] = Math.exp(-exponent);
        slopes[place] = values[place] > 0 ? power * exponent * values[place] : 0;
      }
    }
  }

  /**
   * With p = Aᵀz, a value's derivative by Aᵀ is -(k/h²)(p_a - p_b)(z_a - z_b)ᵀ. The first difference is summed for each
   * row before it meets the second, which spares a factor of the columns' number.
   */
  private addByMap(gradient: Float64Array, k: number, byValue: Float64Array, batch: Matrix, seen: Matrix): void {
    const { bandwidth } = radialKernelOf(this.pool[k]);
    const { values } = this.evaluated[k];
    const { rows, columns, values: mapped } = seen;
    const pulls = new Float64Array(rows * columns);
    for (let a = 1, place = 0; a < rows; a++) {
      for (let b = 0; b < a; b++, place++) {
        const weight = (byValue[place] * values[place]) / bandwidth;
        for (let c = 0; c < columns; c++) {
          const pull = weight * (mapped[a * columns + c] - mapped[b * columns + c]);
          pulls[a * columns + c] += pull;
          pulls[b * columns + c] -= pull;
        }
      }
    }
    const byDirection = Array.from({ length: columns }, (_, c) => gradient.subarray(c * columns, (c + 1) * columns));
    for (let a = 0; a < rows; a++) {
      const row = batch.values.subarray(a * columns, (a + 1) * columns);
      byDirection.forEach((entries, c) => addScaled(entries, row, -pulls[a * columns + c] / bandwidth));
    }
  }
}
