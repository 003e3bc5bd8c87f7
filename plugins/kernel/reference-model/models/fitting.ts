// Maximum likelihood. Each function throws `FlatShape` if the rows do not fill all their dimensions.
import {
  centreColumns,
  columnOf,
  columnScales,
  createMatrix,
  type Matrix,
  mean,
  quantile,
  type Random,
  rowOf,
  sum,
} from "nullbench/plugin";
import { kMeans } from "../../fitting/k-means.js";
import { fitBounded } from "./bounded.js";
import type { Distribution, Ellipsoid, Mixture } from "./distribution.js";
import { componentShares } from "./scores.js";
import { FlatShape, Shape } from "./shape.js";

export type Family =
  | { readonly family: "normal" | "laplace" | "log-normal" | "exponential" | "gamma" | "beta" }
  | { readonly family: "student-t"; readonly df: number }
  | { readonly family: "gaussian-mixture"; readonly components: number };

interface FullEllipsoid extends Ellipsoid {
  readonly covariance: Matrix;
}

const STUDENT = { rounds: 500, tolerance: 1e-9 };
const MIXTURE = { starts: 5, rounds: 200, tolerance: 1e-6, ridge: 1e-6 };

/** The weighted mean, and the weighted squares about it over `divisor`, with `ridge` added to their diagonal. */
function weightedEllipsoid(points: Matrix, weights: Float64Array, divisor: number, ridge = 0): FullEllipsoid {
  const { rows, columns, values } = points;
  const [centre, gap] = [new Float64Array(columns), new Float64Array(columns)];
  const total = sum(weights);
  for (let i = 0; i < rows; i++) {
    for (let a = 0; a < columns; a++) centre[a] += (weights[i] / total) * values[i * columns + a];
  }
  const squares = new Float64Array(columns * columns);
  for (let i = 0; i < rows; i++) {
    for (let a = 0; a < columns; a++) {
      gap[a] = values[i * columns + a] - centre[a];
      const weighted = weights[i] * gap[a];
      for (let b = 0; b <= a; b++) squares[a * columns + b] += weighted * gap[b];
    }
  }
  const entry = (a: number, b: number) => squares[Math.max(a, b) * columns + Math.min(a, b)] / divisor;
  return { mean: centre, covariance: createMatrix(columns, columns, (a, b) => entry(a, b) + (a === b ? ridge : 0)) };
}

const plainEllipsoid = (points: Matrix) =>
  weightedEllipsoid(points, new Float64Array(points.rows).fill(1), points.rows);

/** The largest change of an entry, in units of the columns' spread. */
function relativeChange(before: FullEllipsoid, after: FullEllipsoid): number {
  const size = after.mean.length;
  const spreads = after.mean.map((_, a) => Math.sqrt(after.covariance.values[a * (size + 1)]));
  let largest = 0;
  for (let a = 0; a < size; a++) {
    largest = Math.max(largest, Math.abs(after.mean[a] - before.mean[a]) / spreads[a]);
    for (let b = 0, at = a * size; b <= a; b++, at++) {
      const change = Math.abs(after.covariance.values[at] - before.covariance.values[at]);
      largest = Math.max(largest, change / spreads[a] / spreads[b]);
    }
  }
  return largest;
}

function fitStudent(points: Matrix, df: number, progress: (fraction: number) => void): Ellipsoid {
  const { rows, columns, values } = points;
  const weights = new Float64Array(rows);
  let current = plainEllipsoid(points);
  for (let round = 0, change = Infinity; round < STUDENT.rounds && change > STUDENT.tolerance; round++) {
    progress(round / STUDENT.rounds);
    const shape = new Shape(current);
    for (let i = 0; i < rows; i++) weights[i] = (df + columns) / (df + shape.whiten(values, i * columns));
    const next = weightedEllipsoid(points, weights, rows);
    [change, current] = [relativeChange(current, next), next];
  }
  return current;
}

function fitLaplace(points: Matrix): Distribution {
  const columns = Array.from({ length: points.columns }, (_, column) => columnOf(points, column));
  const medians = Float64Array.from(columns, (values) => quantile(values, 0.5));
  const scale = medians.map((median, j) => mean(columns[j].map((value) => Math.abs(value - median))));
  if (scale.includes(0)) throw new FlatShape();
  return { family: "laplace", mean: medians, scale };
}

/** Expectation-maximisation from clusters of the rows. `memberships` has a row for each component. */
function settleMixture(points: Matrix, memberships: Matrix, ridge: number, progress: (fraction: number) => void) {
  const { rows } = points;
  const owners = Array.from({ length: memberships.rows }, (_, k) => rowOf(memberships, k));
  for (let round = 1, before = -Infinity; ; round++) {
    progress(round / MIXTURE.rounds);
    const alive = owners.filter((own) => sum(own) > 0);
    const mixture: Mixture = {
      family: "gaussian-mixture",
      weights: Float64Array.from(alive, (own) => sum(own) / rows),
      components: alive.map((own) => weightedEllipsoid(points, own, sum(own), ridge)),
    };
    const { shares, weigh } = componentShares(mixture);
    let likelihood = 0;
    for (let i = 0; i < rows; i++) {
      likelihood += weigh(points, i) / rows;
      for (let k = 0; k < alive.length; k++) alive[k][i] = shares[k];
    }
    if (round === MIXTURE.rounds || likelihood - before < MIXTURE.tolerance) return { mixture, likelihood };
    before = likelihood;
  }
}

function fitMixture(points: Matrix, count: number, random: Random, progress: (fraction: number) => void): Mixture {
  const ridge = MIXTURE.ridge * mean(columnScales(points).deviations.map((deviation) => deviation ** 2));
  const fits = Array.from({ length: MIXTURE.starts }, (_, start) => {
    const { labels, sizes } = kMeans(points, count, { random: random.fork(start), rounds: 0 });
    const memberships = createMatrix(sizes.length, points.rows, (k, row) => Number(labels[row] === k));
    return settleMixture(points, memberships, ridge, (fraction) => progress((start + fraction) / MIXTURE.starts));
  });
  return fits.reduce((best, fit) => (fit.likelihood > best.likelihood ? fit : best)).mixture;
}

/** The member of a family that suits the rows best. For a bounded family, both are on the line. */
export function fitFamily(
  wanted: Family,
  points: Matrix,
  random: Random,
  progress: (fraction: number) => void = () => {},
): Distribution {
  if (wanted.family === "laplace") return fitLaplace(points);
  if (wanted.family === "exponential" || wanted.family === "gamma" || wanted.family === "beta")
    return fitBounded(wanted.family, points);
  // Far from 0, weighted means would lose the digits that tell whether the fit has settled.
  const scales = columnScales(points);
  if (wanted.family === "log-normal") {
    const covariance = scales.deviations.map((deviation) => (deviation ** 2 * (points.rows - 1)) / points.rows);
    return { family: "normal", mean: scales.means, covariance };
  }
  const centred = centreColumns(points, scales);
  const moved = ({ mean, covariance }: Ellipsoid) => ({ mean: mean.map((m, j) => m + scales.means[j]), covariance });
  if (wanted.family === "student-t") return { ...wanted, ...moved(fitStudent(centred, wanted.df, progress)) };
  if (wanted.family !== "gaussian-mixture") return { family: "normal", ...moved(plainEllipsoid(centred)) };
  const mixture = fitMixture(centred, wanted.components, random, progress);
  return { ...mixture, components: mixture.components.map(moved) };
}
