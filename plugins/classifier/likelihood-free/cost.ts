import {
  addCosts,
  type Cost,
  type InputSize,
  medianDistanceCost,
  powerCriterionCost,
  sum,
  waysOut,
} from "nullbench/plugin";
import { classifierCost } from "../learning/classifier.js";
import { canDecide, classifies, learnsKernel, type Settings, trainingOf } from "./options.js";
import { type Parts, partSizes } from "./parts.js";
import { plansOf } from "./score.js";

/** Building the score, and scoring so many rows with it. */
function scoreCost(sizesOf: (part: keyof Parts) => number[], scored: number, columns: number, settings: Settings) {
  const { witness, kernel, bandwidth, features, steps, batchSize } = trainingOf(settings);
  const [training, reference] = [sum(sizesOf("training")), sum(sizesOf("reference"))];
  if (classifies(settings)) return classifierCost({ rows: training, columns }, trainingOf(settings));
  if (witness === "kernel" && (kernel === "delta" || kernel === "linear")) return {};

  const widths = witness === "mmd-g" ? [features] : witness === "mmd-m" ? [columns, columns + features] : [columns];
  const pairs = reference * (scored + (canDecide(settings) ? reference / 2 : 0));
  const batch = { pairs: Math.min(batchSize, ...sizesOf("training")), columns };
  const needsMedian = bandwidth === "median" || witness === "mmd-g" || witness === "mmd-m";
  return addCosts(
    ...widths.flatMap((width) => [
      needsMedian ? medianDistanceCost({ rows: training, columns: width }) : {},
      { operations: pairs * (4 * width + 110), bytes: 24 * width * (scored + reference) },
    ]),
    learnsKernel(settings) ? powerCriterionCost(plansOf(settings), batch, steps) : {},
    {
      advice: waysOut("raise calibrationFraction", {
        options: { witness: "logit" },
        note: "whose time grows only in step with the rows",
      }),
    },
  );
}

export function likelihoodFreeCost({ rows, groups, columns }: InputSize, settings: Settings): Cost {
  const sizesOf = (part: keyof Parts) => groups.slice(0, 2).map((size) => partSizes(size, settings)[part]);
  const scored = sum([...sizesOf("choosing"), ...sizesOf("calibration"), groups[2]]);
  const resamples = ["permutation", "subsample"].includes(settings.calibration) ? settings.resamples : 0;
  return addCosts(
    // The parts are copies, and rows are written out as text to find the equal ones.
    { operations: 10_000 * rows * columns, bytes: rows * (200 + 70 * columns) },
    { operations: 200 * resamples * groups[2], bytes: 32 * resamples },
    scoreCost(sizesOf, scored, columns, settings),
  );
}
