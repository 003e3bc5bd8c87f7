// The tests of one set of pairs, within the directions B (§2.4).
import {
  addScaled,
  chiSquaredTail,
  createMatrix,
  dot,
  fTail,
  type Matrix,
  Refusal,
  remedied,
  residualOf,
  solvePositiveDefinite,
  sum,
} from "nullbench/plugin";
import { strongestDirections, timesVector } from "./subspaces.js";

export interface Design {
  /** For each group, each network's values on the pairs. */
  readonly groups: readonly (readonly Float64Array[])[];
  /** N */
  readonly ignored: readonly Float64Array[];
  /** B. Absent, it is all that N leaves, which is never formed. */
  readonly basis?: readonly Float64Array[];
}

export interface SetResult {
  readonly statistic: number;
  readonly pValue: number;
  readonly df: number;
  readonly dfDenominator?: number;
  readonly dispersion?: number;
  /** The part of the difference that was tested, on the pairs. */
  readonly tested: Float64Array;
}

const squared = (vector: Float64Array) => dot(vector, vector);
const minus = (a: Float64Array, b: Float64Array) => a.map((value, at) => value - b[at]);

function combination(vectors: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const combined = new Float64Array(vectors[0].length);
  vectors.forEach((vector, at) => addScaled(combined, vector, weights[at]));
  return combined;
}

export function gaussianTest(
  { groups, ignored, basis }: Design,
  variance: "projected" | "residual" | "orthogonal",
): SetResult {
  const free = groups[0][0].length - ignored.length;
  const df = basis?.length ?? free;
  const project = (vector: Float64Array) => (basis ? minus(vector, residualOf(vector, basis)) : vector);
  const cleaned = groups.map((networks) => networks.map((values) => residualOf(values, ignored)));
  const means = cleaned.map((networks) =>
    combination(
      networks,
      networks.map(() => 1 / networks.length),
    ),
  );
  const [networks, spread] = [groups[0].length + groups[1].length, 1 / groups[0].length + 1 / groups[1].length];
  const gap = minus(means[0], means[1]);
  const tested = project(gap);
  const overNetworks = (rest: (values: Float64Array, mean: Float64Array) => Float64Array) =>
    sum(cleaned.flatMap((own, group) => own.map((values) => squared(rest(values, means[group])))));
  const [error, dfDenominator] = {
    projected: () => [overNetworks((values, mean) => project(minus(values, mean))), df * (networks - 2)],
    residual: () => [overNetworks((values, mean) => minus(values, project(mean))), free * networks - 2 * df],
    orthogonal: () => [squared(minus(gap, tested)) / spread, free - df],
  }[variance]();
  if (dfDenominator <= 0)
    throw new Refusal(
      `variance=${variance} has no degrees of freedom left here. Lower dimension, test more pairs, or choose another variance.`,
    );
  if (error <= 1e-26 * sum(groups.flat().map(squared))) {
    throw new Refusal(
      "The networks do not vary on the tested pairs, so there is no noise to measure the difference against. Test other pairs.",
    );
  }
  const statistic = squared(tested) / (spread * df) / (error / dfDenominator);
  return { statistic, pValue: fTail(statistic, df, dfDenominator), df, dfDenominator, tested };
}

/** A natural exponential family: one network's mean and variance at the linear predictor η. */
const FAMILIES = {
  binary: {
    mean: (eta: number) => 1 / (1 + Math.exp(-eta)),
    variance: (mean: number) => mean * (1 - mean),
    link: (mean: number) => Math.log(mean / (1 - mean)),
  },
  count: { mean: Math.exp, variance: (mean: number) => mean, link: Math.log },
};
type Kind = keyof typeof FAMILIES;

const smoothedMean = (kind: Kind, total: number, networks: number) =>
  kind === "binary" ? (total + 1) / (networks + 2) : (total + 0.5) / networks;

function weightedProducts(vectors: readonly Float64Array[], weights: Float64Array): Matrix {
  const weighted = vectors.map((vector) => vector.map((value, at) => value * weights[at]));
  return createMatrix(vectors.length, vectors.length, (a, b) => dot(weighted[Math.max(a, b)], vectors[Math.min(a, b)]));
}

const MOST_STEPS = 60;
const MOST_UNPROJECTED_PAIRS = 400;

/** By Newton's method, from the smoothed means. Returns the coefficients and Pearson's sum. */
function fitGroup(kind: Kind, design: readonly Float64Array[], totals: Float64Array, networks: number) {
  const family = FAMILIES[kind];
  const start = totals.map((total) => family.link(smoothedMean(kind, total, networks)));
  const coefficients = Float64Array.from(design, (vector) => dot(vector, start));
  for (let step = 0; step < MOST_STEPS; step++) {
    const means = combination(design, coefficients).map(family.mean);
    const [rest, variances] = [
      totals.map((total, at) => total - networks * means[at]),
      means.map((mean) => networks * family.variance(mean)),
    ];
    const move = solvePositiveDefinite(
      weightedProducts(design, variances),
      design.map((vector) => dot(vector, rest)),
    );
    if (!move?.every(Number.isFinite) || variances.includes(0)) break;
    const largest = combination(design, move).reduce((most, change) => Math.max(most, Math.abs(change)), 0);
    if (largest < 1e-9) return { coefficients, pearson: sum(rest.map((value, at) => value ** 2 / variances[at])) };
    // A full step can overshoot while the fit is still far off.
    addScaled(coefficients, move, Math.min(1, 3 / largest));
  }
  throw new Refusal(
    "The fit on the tested pairs does not converge, as when some are always or never joined in one group. Lower dimension, or test more pairs.",
  );
}

function everyDirection({ groups, ignored }: Design): Float64Array[] {
  const pairs = groups[0][0].length;
  if (pairs > MOST_UNPROJECTED_PAIRS)
    throw new Refusal(
      remedied(
        `projection=none fits a value for each pair, and takes at most ${MOST_UNPROJECTED_PAIRS} binary or count pairs.`,
        { options: { projection: "impute" } },
      ),
    );
  return strongestDirections(
    Array.from({ length: pairs }, (_, pair) => new Float64Array(pairs).fill(1, pair, pair + 1)),
    ignored,
  );
}

export function glmTest(design: Design, kind: Kind, overdispersed: boolean): SetResult {
  const { groups, ignored, basis = everyDirection(design) } = design;
  const family = FAMILIES[kind];
  const columns = [...ignored, ...basis];
  const [m1, m2] = groups.map(({ length }) => length);
  const totals = groups.map((networks) =>
    combination(
      networks,
      networks.map(() => 1),
    ),
  );
  const [first, second] = totals.map((own, group) => fitGroup(kind, columns, own, groups[group].length));

  const halfGap = minus(first.coefficients, second.coefficients)
    .subarray(ignored.length)
    .map((gap) => gap / 2);
  const middle = combination(
    columns,
    first.coefficients.map((value, at) => (value + second.coefficients[at]) / 2),
  );
  const modelled = weightedProducts(
    basis,
    middle.map((eta) => family.variance(family.mean(eta))),
  );
  const observed = weightedProducts(
    basis,
    totals[0].map((total, at) => family.variance(smoothedMean(kind, total + totals[1][at], m1 + m2))),
  );
  const score = timesVector(modelled, halfGap);

  const spare = middle.length - columns.length;
  const dispersion = overdispersed ? (first.pearson + second.pearson) / (2 * spare) : 1;
  if (overdispersed && !(spare > 0 && dispersion > 1e-12))
    throw new Refusal(
      remedied("No degrees of freedom or no variation are left to estimate the dispersion.", "lower dimension", {
        options: { overdispersed: false },
      }),
    );
  // 4 m₁m₂ / (m₁ + m₂), where the authors' m₁ + m₂ would reject too often in unequal groups.
  const statistic = (((4 * m1 * m2) / (m1 + m2)) * dot(score, solvePositiveDefinite(observed, score)!)) / dispersion;
  return {
    statistic,
    pValue: chiSquaredTail(statistic, basis.length),
    df: basis.length,
    dispersion,
    tested: combination(
      basis,
      halfGap.map((gap) => 2 * gap),
    ),
  };
}
