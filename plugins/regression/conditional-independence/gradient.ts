// The gradient of J: Σ_{i≠j} Γ_ij ∂K_ij/∂θ for each parameter θ, where Γ is the derivative of J by a block's K.
import { addScaled, columnOf, defineTask, dot, sum } from "nullbench/plugin";
import { weightedGapSums } from "nullbench/unstable";
import { type Criterion, gammaQuantile, varianceFactor } from "./criterion.js";
import {
  bandCount,
  belowDiagonal,
  centringShifts,
  type Gram,
  type Pass,
  type Square,
  squareReader,
  squareRoom,
  squaresOf,
  timesVector,
} from "./gram.js";
import type { BlockKernel, Family } from "./kernels.js";

/** With k the block's own centred entry and l the other's, Γ_ij = l (a_i + a_j + ofSquares · k l) - b_i - b_j. */
interface Slopes {
  readonly ofSquares: number;
  readonly a: Float64Array;
  readonly b: Float64Array;
}

/** Each list has an entry for each block. */
interface Job {
  readonly grams: readonly Gram[];
  readonly formulas: readonly Slopes[];
  /** How many columns' sums are needed. */
  readonly wanted: readonly number[];
}

function slopesOf(grams: readonly Gram[], criterion: Criterion, alpha: number, pass: Pass): Slopes[] {
  const { byRow, cubics, statistic, spread, nullMean, shape, scale, threshold, objective } = criterion;
  const rows = byRow.length;
  const quantile = threshold / scale;
  const step = 1e-6 * Math.max(1, shape);
  const rise = (gammaQuantile(shape + step, alpha) - quantile) / step; // q'
  const byMean = 2 * rise - quantile / shape; // c_E
  const byVariance = (quantile - shape * rise) / nullMean; // c_V
  const ofSquares = (-2 * varianceFactor(rows) * byVariance) / spread;
  const ofSpread = (-2 * objective) / (spread * rows) ** 2;
  const deviations = byRow.map((part) => ofSpread * (part - statistic / rows));
  const a = deviations.map((deviation) => deviation + 1 / (2 * rows * spread));

  // The first term of Γ is doubly centred. Its row means need no pass of their own, since l's rows add up to 0.
  return cubics.map((cubic, block) => {
    const other = grams[1 - block];
    const shifted = dot(other.shifts, deviations);
    const means = timesVector(other, deviations, pass).map(
      (total, i) => (total - shifted + ofSquares * cubic[i]) / rows,
    );
    const ofMean = (byMean * other.gap) / (rows * (rows - 1) * spread);
    return { ofSquares, a, b: centringShifts(means).map((shift) => shift - ofMean / 2) };
  });
}

/** Overwrites `slopes` with one block's 2Γ on a square, below the diagonal. */
function fillSlopes(slopes: Float64Array, square: Square, k: Float64Array, l: Float64Array, formula: Slopes): void {
  const { top, left, height, width } = square;
  const { ofSquares, a, b } = formula;
  for (let i = 0; i < height; i++) {
    const [ownA, ownB, end] = [a[top + i], b[top + i], left + belowDiagonal(square, i)];
    for (let j = left, at = i * width; j < end; j++, at++)
      slopes[at] = 2 * (l[at] * (ownA + a[j] + ofSquares * k[at] * l[at]) - ownB - b[j]);
  }
}

/** Overwrites `terms` with Γ_ij K_ij on a square, counting each pair twice and with 0 from the diagonal on, and returns their sum. */
function weigh(terms: Float64Array, square: Square, slopes: Float64Array, part: Float64Array): number {
  let total = 0;
  for (let i = 0; i < square.height; i++) {
    for (let at = i * square.width, end = at + belowDiagonal(square, i); at < end; at++)
      total += terms[at] = slopes[at] * part[at];
    terms.fill(0, i * square.width + belowDiagonal(square, i), (i + 1) * square.width);
  }
  return total;
}

/** For each block and each part of its kernel: each wanted column's sum, and last Σ Γ_ij K_ij. */
const emptySums = ({ grams, wanted }: Job) =>
  grams.map(({ scaled }, block) => scaled.map(() => new Float64Array(wanted[block] + 1)));

const sumBand = defineTask("conditional-independence/gradient", (job: Job) => {
  const { grams, formulas, wanted } = job;
  const [{ rows }, readers] = [grams[0], grams.map(squareReader)];
  const [slopes, terms] = [squareRoom(rows), squareRoom(rows)];
  const columns = grams.map(({ scaled }, block) =>
    scaled.map((points) => Array.from({ length: wanted[block] }, (_, k) => columnOf(points, k))),
  );
  return (band) => {
    const sums = emptySums(job);
    for (const square of squaresOf(rows, band)) {
      const entries = readers.map((read) => read(square));
      entries.forEach(({ centred, parts }, block) => {
        fillSlopes(slopes, square, centred, entries[1 - block].centred, formulas[block]);
        parts.forEach((part, t) => {
          const [own, squared] = [sums[block][t], grams[block].kernel.parts[t].name === "gaussian"];
          own[wanted[block]] += weigh(terms, square, slopes, part);
          const weights = { rows: square.height, columns: square.width, values: terms };
          weightedGapSums(weights, columns[block][t], { ...square, squared }).forEach((total, k) => (own[k] += total));
        });
      });
    }
    return sums;
  };
});

function byParameter({ counts }: Family, { shares, weights }: BlockKernel, sums: readonly Float64Array[]): number[] {
  const totals = sums.map((ofPart) => ofPart[ofPart.length - 1]);
  return [
    ...sums.slice(0, counts.widths).map((ofPart, t) => shares[t] * sum(ofPart.subarray(0, -1))),
    ...weights.slice(0, counts.weights).map((weight, k) => -(1 - weight) * sums[0][k]),
    ...totals.slice(0, counts.shares).map((total, t) => shares[t] * (total - dot(shares, totals))),
  ];
}

/** For each block, in the order of its family's parameters. */
export function gradientsOf(
  families: readonly Family[],
  grams: readonly Gram[],
  criterion: Criterion,
  { alpha, ...pass }: Pass & { readonly alpha: number },
): number[][] {
  const wanted = families.map(({ counts, columns }) => (counts.widths > 0 ? columns : 0));
  const data = { grams, wanted, formulas: slopesOf(grams, criterion, alpha, pass) };
  const totals = emptySums(data);
  pass.threads.forEach(sumBand, { data, items: bandCount(grams[0].rows), stage: pass.stage }, (sums) =>
    sums.forEach((ofBlock, block) => ofBlock.forEach((ofPart, t) => addScaled(totals[block][t], ofPart))),
  );
  return families.map((family, block) => byParameter(family, grams[block].kernel, totals[block]));
}
