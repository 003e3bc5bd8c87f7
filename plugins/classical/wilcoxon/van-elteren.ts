import {
  counted,
  definePermutedStatistic,
  normalQuantile,
  permutationPValue,
  permutationsOf,
  Refusal,
  type RunContext,
  sum,
  warnWithRemedy,
} from "nullbench/plugin";
import { radixSorted } from "nullbench/unstable";
import { chooseCalibration } from "../laws/calibration.js";
import { normalPValue, towards } from "../laws/sides.js";
import type { Variable } from "../layout/variable.js";
import { centredRanks, sumsByGroup } from "../ordering/rank-scores.js";
import type { Form, Settings } from "./form.js";
import { differenceBlock, PairSums } from "./pair-sums.js";

const FEWEST_FOR_CURVE = 20;
// In standard deviations of the statistic.
const TIE = 1e-9;

const permutedSums = definePermutedStatistic(
  "wilcoxon/permute",
  (scores: Float64Array) => (arrangement) => sumsByGroup(scores, arrangement.labels(), 2)[0],
);

export function vanElteren(
  variable: Variable,
  allStrata: readonly Int32Array[],
  settings: Settings,
  context: RunContext,
): Form {
  const {
    values,
    sizes: [sizeX],
  } = variable;
  const { alternative } = settings;
  const strata = allStrata.filter((units) => units[0] < sizeX && units[units.length - 1] >= sizeX);
  const scores = centredRanks(values, strata);
  let variance = 0;
  const blocks = strata.map((units) => {
    const weight = 1 / (units.length + 1);
    const own = Float64Array.from(units, (unit) => values[unit]);
    const inX = units.findIndex((unit) => unit >= sizeX);
    const squares = sum(Array.from(units, (unit) => (scores[unit] *= weight) ** 2));
    variance += (inX * (units.length - inX) * squares) / (units.length * (units.length - 1));
    return differenceBlock(radixSorted(own.subarray(0, inX)), radixSorted(own.subarray(inX)), weight);
  });
  if (variance === 0)
    throw new Refusal(
      `Column ${variable.name} is constant within each stratum that holds both groups, so there is nothing to compare. Choose other strata.`,
    );

  const standardized = scores.map((score) => score / Math.sqrt(variance));
  const statistic = sum(standardized.subarray(0, sizeX));
  const calibration = chooseCalibration(settings.calibration, ["asymptotic", "permutation"], "With strata, the test");
  const compared = sum(strata.map(({ length }) => length));
  if (calibration === "asymptotic" && compared < FEWEST_FOR_CURVE)
    warnWithRemedy(
      context.warn,
      `With only ${counted(compared, "row")} to compare, the normal curve gives a rough p-value.`,
      { options: { calibration: "permutation" } },
    );
  const draws = calibration === "permutation" && permutationsOf(variable.design, settings.resamples, context.random);
  const permuted = draws && {
    draws,
    resampled: {
      statistic: towards(alternative, statistic),
      nullDraws: permutedSums(standardized, draws, context.threads).map((z) => towards(alternative, z)),
    },
  };
  const shifts = new PairSums(blocks);
  return {
    statistic,
    pValue: permuted
      ? permutationPValue(permuted.resampled, permuted.draws, context, TIE)
      : normalPValue(statistic, alternative),
    calibration,
    shifts,
    depth: (tail) => shifts.total / 2 + normalQuantile(tail) * Math.sqrt(shifts.total / 12),
    probabilityOfSuperiority: 1 - (shifts.weightBelow(0, false) + shifts.weightBelow(0, true)) / (2 * shifts.total),
    ...(permuted && { permuted }),
  };
}
