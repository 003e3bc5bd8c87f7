// The kernel Fisher discriminant test on whole matrices, from its definition.
import { EigenvalueDecomposition, Matrix, solve } from "ml-matrix";
import { rowsOf } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";

function eigenpairs(matrix, count) {
  const found = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const pairs = found.realEigenvalues.map((value, t) => ({
    value,
    vector: found.eigenvectorMatrix.getColumnVector(t),
  }));
  return pairs.reverse().filter(({ value }, t) => t < count && value > 1e-9 * pairs[0].value);
}

/** Subtracts the mean of each run of entries. */
function centring(sizes) {
  const runOf = sizes.flatMap((size, run) => Array(size).fill(run));
  return new Matrix(
    rowsOf(runOf.length, runOf.length, (i, j) => (i === j) - (runOf[i] === runOf[j]) / sizes[runOf[i]]),
  );
}

function kernelOf({ kernel: name = "gaussian", bandwidth, dropout }, pooled, forMedian) {
  if (name !== "zero-inflated")
    return plain.plainKernel({ name, bandwidth: bandwidth ?? plain.plainMedian(forMedian) });
  const h = bandwidth ?? plain.plainMedian(forMedian.filter(([value]) => value !== 0));
  const w = dropout ?? plain.average(pooled.map(([value]) => Number(value === 0)));
  const bell = (x) => Math.exp(-(x * x) / (2 * h * h));
  return ([x], [y]) =>
    w * w + (w * (1 - w) * (bell(x) + bell(y))) / (h * Math.sqrt(2 * Math.PI)) + (1 - w) ** 2 * bell(x - y);
}

function exactDirections(K, P, truncation) {
  return eigenpairs(P.mmul(K).mmul(P).div(K.rows), truncation).map(({ value, vector }) => ({
    value,
    z: K.mmul(P.mmul(vector))
      .div(Math.sqrt(K.rows * value))
      .to1DArray(),
  }));
}

/** The landmarks are each group's first rows. */
function landmarkDirections(pooled, [m], P, truncation, options) {
  const { landmarks: q, anchors = Math.min(50, q - 2), anchorBasis = "within" } = options;
  const inX = Math.floor((q * m) / pooled.length);
  const landmarks = [...pooled.slice(0, inX), ...pooled.slice(m, m + q - inX)];
  const kernel = kernelOf(options, pooled, landmarks);
  const PZ = { within: centring([inX, q - inX]), total: centring([q]), none: Matrix.eye(q) }[anchorBasis];
  const pairs = eigenpairs(PZ.mmul(plain.gram(kernel, landmarks)).mmul(PZ).div(q), anchors);
  const weights = new Matrix(
    pairs.map(({ value, vector }) => vector.div(Math.sqrt(q * value)).to1DArray()),
  ).transpose();
  const features = new Matrix(plain.gram(kernel, pooled, landmarks)).mmul(PZ).mmul(weights);
  return eigenpairs(features.transpose().mmul(P).mmul(features).div(pooled.length), truncation).map(
    ({ value, vector }) => ({ value, z: features.mmul(vector).to1DArray() }),
  );
}

export function plainKfda(groups, options = {}) {
  const pooled = options.standardize ? plain.standardized(groups.flat()) : groups.flat();
  const [m, n] = groups.map((rows) => rows.length);
  const [N, P] = [m + n, centring([m, n])];
  const { truncation = pooled[0].length === 1 ? 4 : 10, ridge, landmarks } = options;
  const omega = pooled.map((_, i) => (i < m ? -1 / m : 1 / n));
  const K = landmarks ? undefined : new Matrix(plain.gram(kernelOf(options, pooled, pooled), pooled));
  const centred = (values, unit) => values.map((value) => (value - plain.average(values)) / unit);

  if (ridge) {
    const towards = K.mmul(Matrix.columnVector(omega));
    const g = P.mmul(towards);
    const solved = solve(
      P.mmul(K)
        .mmul(P)
        .add(Matrix.eye(N).mul(N * ridge)),
      g,
    );
    const axis = Matrix.sub(towards, K.mmul(P.mmul(solved)));
    return {
      statistic: ((m * n) / (N * ridge)) * (plain.inner(omega, towards.to1DArray()) - g.dot(solved)),
      details: { projection: centred(axis.to1DArray(), P.mmul(axis).norm() / Math.sqrt(N)) },
    };
  }

  const directions = K ? exactDirections(K, P, truncation) : landmarkDirections(pooled, [m, n], P, truncation, options);
  const gaps = directions.map(({ z }) => plain.inner(omega, z));
  const contributions = directions.map(({ value }, t) => (((m * n) / N) * gaps[t] ** 2) / value);
  const statistic = plain.total(contributions);
  const axis = pooled.map((_, i) => plain.total(directions.map(({ value, z }, t) => (gaps[t] * z[i]) / value)));
  return {
    statistic,
    details: {
      truncation: directions.length,
      eigenvalues: directions.map(({ value }) => value),
      contributions,
      statistics: contributions.map((_, t) => plain.total(contributions.slice(0, t + 1))),
      projection: centred(axis, Math.sqrt((statistic * N) / (m * n))),
    },
  };
}

/** The first direction's contribution under the linear kernel, when a share `step` of one row's group moves onto it. */
export function reweightedContribution(groups, side, row, step) {
  const N = groups[0].length + groups[1].length;
  const covariance = Matrix.zeros(groups[0][0].length, groups[0][0].length);
  const means = groups.map((rows, group) => {
    const weights = rows.map((_, i) =>
      group === side ? (1 - step) / rows.length + step * (i === row) : 1 / rows.length,
    );
    const mean = Matrix.rowVector(weights).mmul(rows);
    const residuals = new Matrix(rows).subRowVector(mean);
    covariance.add(
      residuals
        .transpose()
        .mmul(Matrix.diag(weights))
        .mmul(residuals)
        .mul(rows.length / N),
    );
    return mean;
  });
  const [{ value, vector }] = eigenpairs(covariance, 1);
  return (((groups[0].length * groups[1].length) / N) * Matrix.sub(means[1], means[0]).dot(vector) ** 2) / value;
}
