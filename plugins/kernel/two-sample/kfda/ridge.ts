// The statistic (n₁n₂/N) δᵀ(S + γ)⁻¹δ, where S is the covariance within the groups and γ the ridge.
import {
  centredKernelMatrix,
  combineFeatures,
  defineTask,
  dot,
  factorInPlace,
  type Matrix,
  Random,
  Refusal,
  type Resampled,
  solveLower,
  solveUpper,
  type StreamKey,
} from "nullbench/plugin";
import { asAxis, effectiveSize, gapOf } from "./directions.js";
import { permuteSpectrum, totalSpectrum } from "./permute.js";
import type { RunContext, Pooled, Space } from "./space.js";

interface RidgeTest {
  readonly resampled: Resampled;
  readonly positions: Float64Array;
}

/** ω */
const contrastOf = ([sizeX, sizeY]: Pooled["sizes"]) =>
  new Float64Array(sizeX + sizeY).fill(-1 / sizeX, 0, sizeX).fill(1 / sizeY, sizeX);

/** Cholesky's factor of I + K/(Nγ), for the doubly centred K. */
interface Factored {
  readonly factor: Matrix;
  readonly sizes: Pooled["sizes"];
}

function statisticsOf({ factor, sizes }: Factored, contrasts: readonly Float64Array[]): number[] {
  return solveLower(factor, contrasts).map((half) => factor.rows * (1 / (effectiveSize(sizes) * dot(half, half)) - 1));
}

const SOLVES_AT_A_TIME = 16;

const solvedBatch = defineTask("kfda/ridge", (job: Factored & { resamples: number; key: StreamKey }) => (batch) => {
  const first = batch * SOLVES_AT_A_TIME;
  const contrasts = Array.from({ length: Math.min(SOLVES_AT_A_TIME, job.resamples - first) }, (_, index) =>
    new Random(job.key).fork(first + index).shuffle(contrastOf(job.sizes)),
  );
  return statisticsOf(job, contrasts);
});

function fromWholeMatrix(
  { kernel, points, sizes }: Space,
  ridge: number,
  resamples: number,
  context: RunContext,
): RidgeTest {
  const { rows } = points;
  const factor = centredKernelMatrix(kernel, points);
  for (let at = 0; at < factor.values.length; at++) factor.values[at] /= rows * ridge;
  for (let i = 0; i < rows; i++) factor.values[i * rows + i] += 1;
  if (!factorInPlace(factor, (fraction) => context.progress("Factoring the kernel matrix", fraction))) throw tooSmall();

  const nullDraws = new Float64Array(resamples);
  const data = { factor, sizes, resamples, key: context.random.fork("permutations").key };
  const batches = { data, items: Math.ceil(resamples / SOLVES_AT_A_TIME), stage: "Resampling" };
  context.threads.forEach(solvedBatch, batches, (draws, batch) => nullDraws.set(draws, batch * SOLVES_AT_A_TIME));

  const contrast = contrastOf(sizes);
  const solved = solveUpper(factor, solveLower(factor, [contrast])[0]);
  const scores = contrast.map((weight, row) => weight - solved[row]);
  return { resampled: { statistic: statisticsOf(data, [contrast])[0], nullDraws }, positions: asAxis(scores, sizes) };
}

function fromFeatures(space: Space, ridge: number, resamples: number, { random, threads }: RunContext): RidgeTest {
  const spectrum = totalSpectrum(space, 0, threads);
  const weights = spectrum.variances.map((variance, s) => gapOf(spectrum.scores[s], space.sizes) / (variance + ridge));
  return {
    resampled: permuteSpectrum({ space, spectrum, ridge, truncation: 0 }, { resamples, random, threads }),
    positions: asAxis(combineFeatures(spectrum.scores, [weights])[0], space.sizes),
  };
}

const tooSmall = () =>
  new Refusal("The ridge is so small that it is lost in the rounding of the kernel's values. Set a larger one.");

export function ridgeTest(space: Space, given: number, resamples: number, context: RunContext): RidgeTest {
  const ridge = given / space.varianceScale;
  if (ridge < 10 * space.floor) throw tooSmall();
  return (space.features ? fromFeatures : fromWholeMatrix)(space, ridge, resamples, context);
}
