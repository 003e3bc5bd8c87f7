// The mesoscale test with whole matrices and full decompositions.
import { inverse, Matrix, pseudoInverse, SingularValueDecomposition } from "ml-matrix";
import { rowsOf } from "../../kit/data.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const column = (values) => Matrix.columnVector(values);
const squared = (matrix) => matrix.norm() ** 2;

function svd(matrix, rank) {
  const { leftSingularVectors, rightSingularVectors, diagonal } = new SingularValueDecomposition(matrix, {
    autoTranspose: true,
  });
  const kept = [...diagonal.keys()].filter((at) => (rank ? at < rank : diagonal[at] > 1e-9 * diagonal[0]));
  const [u, v] = [leftSingularVectors.subMatrixColumn(kept), rightSingularVectors.subMatrixColumn(kept)];
  return { u, v, fit: u.mmul(Matrix.diag(kept.map((at) => diagonal[at]))).mmul(v.transpose()) };
}

const smoothed = (edges, total, m) => (edges === "binary" ? (total + 1) / (m + 2) : (total + 0.5) / m);
const LINKS = {
  binary: {
    link: (mean) => Math.log(mean / (1 - mean)),
    mean: (eta) => 1 / (1 + Math.exp(-eta)),
    variance: (mean) => mean * (1 - mean),
  },
  count: { link: Math.log, mean: Math.exp, variance: (mean) => mean },
};

function learn(groups, valueOf, isHidden, { projection, dimension, correction, edges, selfLoops }) {
  const n = groups[0][0].length;
  if (projection === "block") return { u: Matrix.ones(n, 1), v: Matrix.ones(n, 1) };
  const theta = (own, i, j) => {
    const total = sum(own.map((network) => valueOf(network, i, j)));
    return edges === "gaussian" ? total / own.length : LINKS[edges].link(smoothed(edges, total, own.length));
  };
  const delta = new Matrix(
    rowsOf(n, n, (i, j) => (i === j && !selfLoops ? 0 : theta(groups[0], i, j) - theta(groups[1], i, j))),
  );
  const all = [...Array(n).keys()];
  const shiftOf = (values) => (correction === "none" ? 0 : sum(values) / values.length);
  if (projection === "split") return svd(delta, dimension);
  if (projection === "one-step") {
    const [rows, columns] = [
      all.filter((i) => all.every((j) => !isHidden(i, j))),
      all.filter((j) => all.every((i) => !isHidden(i, j))),
    ];
    const parts = [delta.selection(all, columns), delta.selection(rows, columns), delta.selection(rows, all)];
    const [c, d, r] = parts.map((part) => Matrix.sub(part, shiftOf(parts.flatMap((each) => each.to1DArray()))));
    return svd(c.mmul(pseudoInverse(svd(d, dimension).fit, 1e-9)).mmul(r), dimension);
  }
  const missing = (i, j) => isHidden(i, j) || (i === j && !selfLoops);
  const shift = shiftOf(rowsOf(n, n, (i, j) => (missing(i, j) ? [] : delta.get(i, j))).flat(2));
  const refit = (last) =>
    svd(new Matrix(rowsOf(n, n, (i, j) => (missing(i, j) ? last.get(i, j) : delta.get(i, j) - shift))), dimension);
  for (let last = refit(Matrix.zeros(n, n)), round = 1; ; round++) {
    const next = refit(last.fit);
    if (round === 100 || squared(Matrix.sub(next.fit, last.fit)) <= 1e-5 * squared(last.fit)) return next;
    last = next;
  }
}

function fStatistic(vectors, b, ignored, variance) {
  const [s, q, m] = [b.rows - (ignored?.columns ?? 0), b.columns, vectors[0].length + vectors[1].length];
  const onto = (basis, vector) => basis.mmul(basis.transpose().mmul(vector));
  const cleaned = vectors.map((own) => own.map(column).map((a) => (ignored ? Matrix.sub(a, onto(ignored, a)) : a)));
  const means = cleaned.map((own) =>
    own
      .reduce((total, a) => Matrix.add(total, a))
      .clone()
      .div(own.length),
  );
  const [gap, h] = [Matrix.sub(...means), 1 / vectors[0].length + 1 / vectors[1].length];
  const over = (rest) => sum(cleaned.flatMap((own, group) => own.map((a) => squared(rest(a, means[group])))));
  const [error, df] = {
    projected: [over((a, mean) => onto(b, Matrix.sub(a, mean))), q * (m - 2)],
    residual: [over((a, mean) => Matrix.sub(a, onto(b, mean))), s * m - 2 * q],
    orthogonal: [squared(Matrix.sub(gap, onto(b, gap))) / h, s - q],
  }[variance];
  return squared(onto(b, gap)) / (h * q) / (error / df);
}

function waldStatistic(vectors, b, ignored, { edges, overdispersed }) {
  const { mean, variance } = LINKS[edges];
  const x = new Matrix(b.to2DArray().map((row, at) => [...row, ...(ignored?.getRow(at) ?? [])]));
  const weighted = (basis, weights) => basis.transpose().mmul(Matrix.diag(weights)).mmul(basis);
  const [first, second] = vectors.map((own) => {
    const [m, totals, beta] = [
      own.length,
      own[0].map((_, at) => sum(own.map((a) => a[at]))),
      Matrix.zeros(x.columns, 1),
    ];
    const fitted = () => x.mmul(beta).to1DArray().map(mean);
    for (let step = 0; step < 30; step++) {
      const rest = column(fitted().map((value, at) => totals[at] / m - value));
      beta.add(inverse(weighted(x, fitted().map(variance))).mmul(x.transpose().mmul(rest)));
    }
    return {
      m,
      totals,
      beta,
      pearson: sum(fitted().map((value, at) => (totals[at] - m * value) ** 2 / (m * variance(value)))),
    };
  });
  const gamma = Matrix.sub(first.beta, second.beta)
    .div(2)
    .subMatrix(0, b.columns - 1, 0, 0);
  const g = weighted(b, x.mmul(Matrix.add(first.beta, second.beta).div(2)).to1DArray().map(mean).map(variance));
  const h = weighted(
    b,
    first.totals.map((total, at) => variance(smoothed(edges, total + second.totals[at], first.m + second.m))),
  );
  const dispersion = overdispersed ? (first.pearson + second.pearson) / (2 * (x.rows - x.columns)) : 1;
  return (
    (((4 * first.m * second.m) / (first.m + second.m)) *
      gamma.transpose().mmul(g).mmul(inverse(h)).mmul(g).mmul(gamma).get(0, 0)) /
    dispersion
  );
}

/** `pairs` and `masked` are lists of `[i, j]`, with i ≤ j if undirected. */
export function plainMesoscale(groups, pairs, options, masked = []) {
  const { directed, projection, correction, edges, variance, dimension } = options;
  const valueOf = (network, i, j) => (directed || i < j ? network[i][j] : network[j][i]);
  const isHidden = (i, j) =>
    [...pairs, ...masked].some(([a, b]) => (a === i && b === j) || (!directed && a === j && b === i));
  const half = (own) => (projection === "split" ? own.length >> 1 : undefined);
  const n = groups[0][0].length;
  let z = Matrix.eye(pairs.length);
  if (pairs.every(([i]) => i === pairs[0][0])) {
    const isOwn = (i, j) => i === pairs[0][0] || (!directed && j === pairs[0][0]);
    const without = (network, i, j) => (isOwn(i, j) ? 0 : valueOf(network, i, j));
    const { v } = learn(groups, without, isHidden, { ...options, projection: "split" });
    z = v.selection(
      pairs.map(([, j]) => j),
      [...Array(dimension).keys()],
    );
  } else if (projection !== "none") {
    const { u, v } = learn(
      groups.map((own) => own.slice(0, half(own))),
      valueOf,
      isHidden,
      options,
    );
    const entry = (i, j, a, b) =>
      directed ? u.get(i, a) * v.get(j, b) : u.get(i, a) * u.get(j, b) + u.get(j, a) * u.get(i, b);
    z = new Matrix(pairs.map(([i, j]) => rowsOf(u.columns, u.columns, (a, b) => entry(i, j, a, b)).flat()));
  }
  const indicators = ([i, j]) =>
    rowsOf(2, n, (side, node) => Number(directed ? node === [i, j][side] : node === i || node === j)).flat();
  const ignored =
    correction === "none" ? undefined : svd(new Matrix(pairs.map(correction === "degree" ? indicators : () => [1]))).u;
  const b = svd(ignored ? Matrix.sub(z, ignored.mmul(ignored.transpose().mmul(z))) : z).u;
  const vectors = groups.map((own) =>
    own.slice(half(own)).map((network) => pairs.map(([i, j]) => valueOf(network, i, j))),
  );
  const statistic =
    edges === "gaussian" ? fStatistic(vectors, b, ignored, variance) : waldStatistic(vectors, b, ignored, options);
  return { statistic, details: { df: b.columns, pairs: pairs.length } };
}
