// The p-value on the test rows, with the kernels frozen.
import {
  type Context,
  definePermutedStatistic,
  dot,
  type Draws,
  type Matrix,
  permutationPValue,
  type Resampled,
  sum,
  warnWithRemedy,
} from "nullbench/plugin";
import { type Criterion, gammaTail } from "./criterion.js";
import { type Gram, wholeMatrix } from "./gram.js";
import type { Settings } from "./options.js";

function permutedStatistic(k: Float64Array, l: Float64Array, order: Int32Array): number {
  const rows = order.length;
  let total = 0;
  for (let i = 0; i < rows; i++) {
    const moved = order[i] * rows;
    let below = 0;
    for (let j = 0; j < i; j++) below += k[i * rows + j] * l[moved + order[j]];
    total += 2 * below + k[i * rows + i] * l[moved + order[i]];
  }
  return total / rows;
}

const drawStatistics = definePermutedStatistic(
  "conditional-independence/permutations",
  ([k, l]: readonly Matrix[]) =>
    (arrangement) =>
      permutedStatistic(k.values, l.values, arrangement.partners()[0]),
);

/** How many rows in effect carry a block's variation: nearly all, unless a few rare values stand out from the rest. */
const carryingRows = ({ diagonal }: Gram) => sum(diagonal) ** 2 / dot(diagonal, diagonal);

// As in a table of counts, the law needs enough rows that carry both blocks' variation by chance.
const FEWEST_SHARED_ROWS = 5;
const FEWEST_ROWS = 20;
// A kernel this close to constant holds only rounding.
const FLAT = 1e-12;

export const hasGammaLaw = ({ threshold }: Criterion, grams: readonly Gram[]): boolean =>
  Number.isFinite(threshold) && grams.every(({ gap }) => gap > FLAT);

export function calibrate(
  criterion: Criterion,
  grams: readonly Gram[],
  { calibration }: Settings,
  draws: Draws,
  context: Context,
): { pValue: number; resampled?: Resampled } {
  const { statistic, shape, scale, byRow } = criterion;
  const { warn, threads } = context;
  const rows = byRow.length;
  if (!hasGammaLaw(criterion, grams)) {
    warnWithRemedy(warn, "One block's kernel is constant on the test rows, so the test can see nothing.", {
      options: { learn: "none", bandwidth: "auto" },
    });
    return { pValue: 1 };
  }
  if (calibration === "permutation") {
    const matrices = grams.map(wholeMatrix);
    const nullDraws = drawStatistics(matrices, draws, threads);
    const [sizeX, sizeY] = matrices.map(({ values }) => Math.sqrt(dot(values, values)));
    const tolerance = (1e-12 * sizeX * sizeY + 1e-14 * (sizeX + sizeY)) / rows;
    const resampled = { statistic, nullDraws };
    return { pValue: permutationPValue(resampled, draws, context, tolerance), resampled };
  }
  if (rows < FEWEST_ROWS || (carryingRows(grams[0]) * carryingRows(grams[1])) / rows < FEWEST_SHARED_ROWS)
    warnWithRemedy(warn, "Too few test rows carry the variation for the gamma law, so the p-value can be too small.", {
      options: { calibration: "permutation" },
    });
  return { pValue: gammaTail(statistic / scale, shape) };
}
