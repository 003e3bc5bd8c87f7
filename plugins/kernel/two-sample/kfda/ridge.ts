// The statistic (n₁n₂/N) δᵀ(S + γ)⁻¹δ, where S is the covariance within the groups and γ the ridge.
import {
  centredKernelMatrix,
  combineFeatures,
  defineTask,
  dot,
  type Draws,
  factorInPlace,
  type Matrix,
  Refusal,
  type Resampled,
  solveLower,
  solveUpper,
  sum,
} from "nullbench/plugin";
import { arranger, groupLabels } from "nullbench/unstable";
import { asAxis, effectiveSize, gapOf } from "./directions.js";
import { permuteSpectrum, totalSpectrum } from "./permute.js";
import type { Space, Tools } from "./space.js";

interface RidgeTest {
  readonly resampled: Resampled;
  readonly positions: Float64Array;
}

/** ω, and n₁n₂/N. */
interface Contrast {
  readonly weights: Float64Array;
  readonly size: number;
}

function contrastOf(labels: Uint16Array): Contrast {
  const sizeY = sum(labels);
  const sizeX = labels.length - sizeY;
  const weights = new Float64Array(labels).map((inY) => (inY ? 1 / sizeY : -1 / sizeX));
  return { weights, size: effectiveSize([sizeX, sizeY]) };
}

/** `factor` is Cholesky's, of I + K/(Nγ) for the doubly centred K. */
function statisticsOf(factor: Matrix, contrasts: readonly Contrast[]): number[] {
  const halves = solveLower(
    factor,
    contrasts.map(({ weights }) => weights),
  );
  return halves.map((half, index) => factor.rows * (1 / (contrasts[index].size * dot(half, half)) - 1));
}

const SOLVES_AT_A_TIME = 16;

const solvedBatch = defineTask("kfda/ridge", ({ factor, draws }: { factor: Matrix; draws: Draws }) => {
  const arrange = arranger(draws, 0);
  return (batch) => {
    const before = batch * SOLVES_AT_A_TIME;
    const contrasts = Array.from({ length: Math.min(SOLVES_AT_A_TIME, draws.count - before) }, (_, index) =>
      contrastOf(arrange(1 + before + index).labels()),
    );
    return statisticsOf(factor, contrasts);
  };
});

function fromWholeMatrix({ kernel, points, sizes }: Space, ridge: number, draws: Draws, context: Tools): RidgeTest {
  const { rows } = points;
  const factor = centredKernelMatrix(kernel, points);
  for (let at = 0; at < factor.values.length; at++) factor.values[at] /= rows * ridge;
  for (let i = 0; i < rows; i++) factor.values[i * rows + i] += 1;
  if (!factorInPlace(factor, (fraction) => context.progress("Factoring the kernel matrix", fraction))) throw tooSmall();

  const nullDraws = new Float64Array(draws.count);
  const batches = { data: { factor, draws }, items: Math.ceil(draws.count / SOLVES_AT_A_TIME), stage: "Resampling" };
  context.threads.forEach(solvedBatch, batches, (values, batch) => nullDraws.set(values, batch * SOLVES_AT_A_TIME));

  const contrast = contrastOf(groupLabels(sizes));
  const solved = solveUpper(factor, solveLower(factor, [contrast.weights])[0]);
  const scores = contrast.weights.map((weight, row) => weight - solved[row]);
  return { resampled: { statistic: statisticsOf(factor, [contrast])[0], nullDraws }, positions: asAxis(scores, sizes) };
}

function fromFeatures(space: Space, ridge: number, draws: Draws, { threads }: Tools): RidgeTest {
  const spectrum = totalSpectrum(space, 0, threads);
  const weights = spectrum.variances.map((variance, s) => gapOf(spectrum.scores[s], space.sizes) / (variance + ridge));
  return {
    resampled: permuteSpectrum({ space, spectrum, ridge, truncation: 0, draws }, threads),
    positions: asAxis(combineFeatures(spectrum.scores, [weights])[0], space.sizes),
  };
}

const tooSmall = () =>
  new Refusal("The ridge is so small that it is lost in the rounding of the kernel's values. Set a larger one.");

export function ridgeTest(space: Space, given: number, draws: Draws, context: Tools): RidgeTest {
  const ridge = given / space.varianceScale;
  if (ridge < 10 * space.floor) throw tooSmall();
  return (space.features ? fromFeatures : fromWholeMatrix)(space, ridge, draws, context);
}
