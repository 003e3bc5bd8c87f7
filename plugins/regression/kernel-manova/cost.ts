import { addCosts, type Cost, type InputSize, medianDistanceCost, symmetricEigenCost, waysOut } from "nullbench/plugin";
import { LOW_RANK } from "./directions.js";
import { type Settings, truncationOf, USUAL_ANCHORS } from "./options.js";

const USUAL_PASSES = 12;

/** Under permutation, each row of the tables of terms and of comparisons is a test of its own. */
function hypothesisCount(groups: number, givenTerms: number, { interaction, contrast, contrasts }: Settings): number {
  const comparisons = { none: 0, pairwise: (groups * (groups - 1)) / 2, "one-vs-all": groups }[contrasts];
  return (interaction ? 1 : 1 + givenTerms) + Number(contrast !== "none") + comparisons;
}

export function costOf(
  { rows, columns, groups, given = 0, givenTerms = Math.min(1, given) }: InputSize,
  settings: Settings,
): Cost {
  const { landmarks, anchors, kernel, calibration, resamples } = settings;
  const truncation = Math.min(rows, truncationOf(settings, columns));
  const coefficients = Math.min(rows, (groups.length + 1) * (settings.interaction ? 1 + given : 1) + given);
  const fitting = {
    operations: 200 * rows * coefficients ** 2,
    bytes: 40 * rows * (coefficients + truncation + columns),
  };
  const features = (rank: number) =>
    addCosts(fitting, symmetricEigenCost(rank), {
      operations: 10 * rows * rank * (rank + 2 * coefficients),
      bytes: 32 * rows * rank,
    });
  if (landmarks > 0) {
    const count = Math.min(rows, landmarks);
    const rank = Math.min(count, anchors === "auto" ? USUAL_ANCHORS : anchors);
    return addCosts(features(rank), symmetricEigenCost(count), {
      operations: 3 * rows * count * (columns + rank + 20),
    });
  }
  const median = kernel !== "linear" && settings.bandwidth === "median" ? medianDistanceCost({ rows, columns }) : {};
  const isSmooth = kernel === "gaussian" && columns === 1;
  const rank = Math.min(rows, kernel === "linear" ? columns : isSmooth ? LOW_RANK : rows);
  if (calibration === "permutation") {
    const operations = resamples * (15 * rows * rank * coefficients + 30 * Math.min(rank, 10 * truncation) ** 3);
    const one = addCosts(features(rank), { operations, bytes: resamples * (100 + 8 * truncation) });
    const count = hypothesisCount(groups.length, givenTerms, settings);
    return addCosts(median, {
      ...one,
      operations: count * one.operations,
      advice: waysOut({
        words: "use fewer resamples or, without a design, set calibration=f",
        offers: [{ options: { calibration: "f" } }],
      }),
    });
  }
  if (kernel === "linear") return features(rank);
  return addCosts(median, features(Math.min(rows, LOW_RANK)), {
    operations: isSmooth ? 0 : USUAL_PASSES * rows * rows * (columns + 20 + 2 * truncation),
    bytes: 24 * USUAL_PASSES * rows * truncation,
    advice: waysOut({ options: { landmarks: 200 } }),
  });
}
