// Learns the map f, from the training rows alone (Algorithm 2).
import {
  addScaled,
  type Context,
  createMatrix,
  dot,
  type Kernel,
  kernelSumsAt,
  leadingEigenpairs,
  type Matrix,
  range,
  Refusal,
  remedied,
  solveUpper,
  sum,
  type Threads,
} from "nullbench/plugin";
import { exactTransport } from "../solvers/exact.js";
import { fillCosts, flatPullOf, pullOf, rescalePlan } from "./plan.js";
import { type Outputs, type Space, spanSpace, timesFeatures, timesTransposedFeatures } from "./space.js";

// Costs this far below the features' squares are what rounding leaves of 0.
const ROUNDING = 1e-13;

/** Rows of both groups, X first. */
export interface Part {
  readonly points: Matrix;
  readonly sizeX: number;
}

export interface Training {
  readonly dimension: number;
  readonly rho: number;
  readonly entropy: number;
  readonly steps: number;
  readonly stepSize: number;
  readonly init: "spectral" | "random";
}

export interface Projector {
  /** c: the largest mean cost that any map can reach. */
  readonly costScale: number;
  /** η */
  readonly smoothing: number;
  /** The training rows, mapped. */
  readonly mapped: Outputs;
  /** Σ π C at each step. */
  readonly curve: Float64Array;
  readonly gradientNorm: number;
  readonly map: (points: Matrix, threads: Threads) => Outputs;
}

const inner = (a: Outputs, b: Outputs) => sum(a.map((vector, k) => dot(vector, b[k])));

/** In place. */
function scaled(vectors: Outputs, factorOf: (output: number) => number): Outputs {
  vectors.forEach((vector, k) => {
    const factor = factorOf(k);
    for (let i = 0; i < vector.length; i++) vector[i] *= factor;
  });
  return vectors;
}

function normalize(weights: Outputs): void {
  const length = Math.sqrt(inner(weights, weights));
  scaled(weights, () => 1 / length);
}

/** F = Φ S Λ^½, where `stretches` is the diagonal of Λ^½. */
export function mapTrainingRows(space: Space, weights: Outputs, stretches: readonly number[]): Outputs {
  return scaled(timesFeatures(space, weights), (k) => stretches[k]);
}

/** Φᵀ Q(π) F Λ^½: half the gradient of the plan's cost in the weights S. */
export function costGradient(space: Space, plan: Matrix, mapped: Outputs, stretches: readonly number[]): Outputs {
  const pulls = mapped.map((output) => pullOf(plan, output));
  return scaled(timesTransposedFeatures(space, pulls), (k) => stretches[k]);
}

/** The directions in which the rows of X lie farthest from those of Y on average: the leading eigenpairs of M. */
function widestDirections(space: Space, sizeX: number, count: number) {
  const multiply = (vectors: Outputs) =>
    timesTransposedFeatures(
      space,
      timesFeatures(space, vectors).map((output) => flatPullOf(sizeX, output)),
    );
  const pairs = leadingEigenpairs({ size: space.features.rows, multiply }, count);
  const { rows, values } = space.features;
  if (pairs.values[0] > Math.max(1e-280, (ROUNDING * dot(values, values)) / rows)) return pairs;
  throw new Refusal(
    remedied(
      "The kernel cannot tell the training rows apart, so there is no map to learn.",
      "lower the bandwidth",
      { options: { standardize: true } },
      "choose columns that vary",
    ),
  );
}

export function trainProjector(
  kernel: Kernel,
  { points, sizeX }: Part,
  { dimension, rho, entropy, steps, stepSize, init }: Training,
  { random, progress }: Pick<Context, "random" | "progress">,
): Projector {
  const sizeY = points.rows - sizeX;
  const space = spanSpace(kernel, points, progress);
  const stretches = Array.from(range(dimension), (k) => Math.sqrt(k === 0 ? rho + dimension * (1 - rho) : rho));
  const widest = widestDirections(space, sizeX, dimension);
  const costScale = stretches[0] ** 2 * widest.values[0];
  const smoothing = entropy * costScale;

  const start = random.fork("start");
  const randomWeights = () => new Float64Array(points.rows).map(() => start.normal());
  const weights = init === "spectral" ? widest.vectors : stretches.map(randomWeights);
  normalize(weights);
  const [costs, plan] = [createMatrix(sizeX, sizeY), createMatrix(sizeX, sizeY)];
  const columnLogs = new Float64Array(sizeY);
  const curve = new Float64Array(steps);
  let gradientNorm = 0;
  for (let step = 0; step < steps; step++) {
    progress("Learning the map", step / steps);
    const mapped = mapTrainingRows(space, weights, stretches);
    fillCosts(costs, mapped, sizeX);
    if (entropy > 0) rescalePlan(plan, costs, smoothing, columnLogs);
    else exactTransport(costs, range(sizeX), range(sizeY), plan);
    curve[step] = dot(plan.values, costs.values);

    // ξ: the part of the gradient that keeps the weights on their sphere.
    const tangent = scaled(costGradient(space, plan, mapped, stretches), () => 1 / costScale);
    const outwards = inner(tangent, weights);
    weights.forEach((vector, k) => addScaled(tangent[k], vector, -outwards));
    gradientNorm = Math.sqrt(inner(tangent, tangent));
    weights.forEach((vector, k) => addScaled(vector, tangent[k], stepSize));
    normalize(weights);
  }

  const coefficients = scaled(
    weights.map((vector) => solveUpper(space.factor, vector)),
    (k) => stretches[k],
  );
  return {
    costScale,
    smoothing,
    curve,
    gradientNorm,
    mapped: mapTrainingRows(space, weights, stretches),
    map: (rows, threads) => kernelSumsAt(kernel, rows, points, coefficients, { threads, stage: "Mapping the rows" }),
  };
}
