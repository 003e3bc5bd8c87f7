// Each group's kernel mean, by every estimator.
import {
  addScaled,
  type Context,
  defineTask,
  dot,
  type Kernel,
  kernelDiagonal,
  kernelMatrix,
  kernelProduct,
  kernelSumsAt,
  mapTask,
  type Matrix,
  mean,
  quoted,
  Refusal,
  remedied,
  thisThread,
  type Threads,
} from "nullbench/plugin";
import type { Estimator, Settings } from "./options.js";
import { fitSpectral, type SpectralFit } from "./spectral.js";
import { bound, boundTowards, type Candidate, empirical, type Moments, regularized } from "./uniform.js";

/** The function Σ_i weights_i k(points_i, ·). */
export interface Expansion {
  readonly points: Matrix;
  readonly weights: Float64Array;
}

export interface NamedRows {
  readonly name: string;
  readonly points: Matrix;
}

export interface KernelMean extends Expansion, NamedRows {
  readonly moments: Moments;
  readonly chosen: Candidate;
  readonly candidates: Partial<Record<Estimator, Candidate>>;
  readonly squaredNorm: number;
  readonly spectral?: SpectralFit;
  /** The target's part in the estimate, which `weights` leave out. */
  readonly pull?: Expansion;
}

interface Request {
  readonly kernel: Kernel;
  readonly settings: Pick<Settings, "estimator" | "lambda">;
  readonly target?: Expansion;
}

export function valuesOf(
  kernel: Kernel,
  expansion: Expansion & { pull?: Expansion },
  at: Matrix,
  threads: Threads,
): Float64Array {
  const [values] = kernelSumsAt(kernel, at, expansion.points, [expansion.weights], { threads });
  if (expansion.pull) addScaled(values, valuesOf(kernel, expansion.pull, at, threads));
  return values;
}

export const averageOf = (points: Matrix): Expansion => ({
  points,
  weights: new Float64Array(points.rows).fill(1 / points.rows),
});

/** Above 2,000 rows the decomposition is too slow to make for a mere comparison. */
export const needsSpectrum = (rows: number, estimator: Estimator): boolean => estimator === "spectral" || rows <= 2000;

function momentsOf(kernel: Kernel, { name, points }: NamedRows, threads: Threads): Moments {
  const own = mean(kernelDiagonal(kernel, points));
  if (own === 0)
    throw new Refusal(
      `Every value of ${quoted(name)} is 0, so its mean under the linear kernel is nothing. Choose another kernel.`,
    );
  if (!Number.isFinite(own * points.rows ** 3))
    throw new Refusal(
      remedied(`The kernel's values in ${quoted(name)} are too large to compute with.`, {
        options: { standardize: true },
      }),
    );
  const overall = mean(kernelProduct(kernel, points, [averageOf(points).weights], { threads })[0]);
  // Centred rows under the linear kernel have a mean of 0, but for rounding.
  return { size: points.rows, own, overall: overall > 1e-15 * own ? overall : 0 };
}

function towardsTarget(kernel: Kernel, points: Matrix, moments: Moments, target: Expansion, threads: Threads) {
  const targetSquare = dot(target.weights, valuesOf(kernel, target, target.points, threads));
  const across = mean(valuesOf(kernel, target, points, threads));
  const chosen = boundTowards(moments, targetSquare - 2 * across + moments.overall);
  const [share, kept] = [chosen.shrinkage, 1 - chosen.shrinkage];
  return {
    chosen,
    squaredNorm: share ** 2 * targetSquare + 2 * share * kept * across + kept ** 2 * moments.overall,
    pull: { points: target.points, weights: target.weights.map((weight) => share * weight) },
  };
}

function estimateMean(
  { kernel, settings, target }: Request,
  group: NamedRows,
  { threads, progress }: Pick<Context, "threads" | "progress">,
): KernelMean {
  const { points } = group;
  const { estimator } = settings;
  const lambdaFor = (name: Estimator) => (name === estimator ? settings.lambda : "auto");
  const moments = momentsOf(kernel, group, threads);
  const spectral = needsSpectrum(points.rows, estimator)
    ? fitSpectral(kernelMatrix(kernel, points), moments, lambdaFor("spectral"), (fraction) =>
        progress("Decomposing the kernel matrix", fraction),
      )
    : undefined;
  const targeted = target && towardsTarget(kernel, points, moments, target, threads);
  const candidates = {
    empirical: empirical(moments),
    bound: targeted?.chosen ?? bound(moments),
    regularized: regularized(moments, lambdaFor("regularized")),
    spectral: spectral && { lambda: spectral.lambda, shrinkage: spectral.shrinkage, loo: spectral.loo },
  };
  const chosen = candidates[estimator]!;
  const kept = 1 - chosen.shrinkage;
  const { weights, squaredNorm } =
    spectral && estimator === "spectral"
      ? spectral
      : { weights: new Float64Array(points.rows).fill(kept / points.rows), squaredNorm: kept ** 2 * moments.overall };
  return { ...group, moments, chosen, candidates, spectral, weights, squaredNorm, ...targeted };
}

const estimateGroup = defineTask(
  "mean-shrinkage/group",
  ({ request, groups }: { request: Request; groups: readonly NamedRows[] }) =>
    (index) => ({ ...estimateMean(request, groups[index], { threads: thisThread, progress() {} }), points: undefined }),
);

// A larger group takes long enough to need a progress bar, and threads, of its own.
const MOST_ROWS_IN_A_TASK = 1000;

export function estimateMeans(request: Request, groups: readonly NamedRows[], context: Context): KernelMean[] {
  if (groups.some(({ points }) => points.rows > MOST_ROWS_IN_A_TASK))
    return groups.map((group) => estimateMean(request, group, context));
  const batch = { data: { request, groups }, items: groups.length, stage: "Estimating each group's mean" };
  return mapTask(context.threads, estimateGroup, batch).map((found, index) => ({ ...found, ...groups[index] }));
}
