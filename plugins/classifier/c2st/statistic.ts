// Both statistics are a gap between the groups' mean scores, so one permutation test serves them.
import { type Design, type Interval, mean } from "nullbench/plugin";
import { comparisonOf, differenceOfShares } from "nullbench/unstable";
import type { Classifier } from "../learning/classifier.js";

export interface Variant {
  /** What charts call it. */
  readonly label: string;
  readonly scoresOf: (logits: Float64Array, classifier: Classifier) => Float64Array;
  readonly fromGap: (gap: number) => number;
}

export const VARIANTS: Record<"logit" | "accuracy", Variant> = {
  logit: { label: "Difference of mean logits", scoresOf: (logits) => logits, fromGap: (gap) => gap },
  accuracy: {
    label: "Accuracy",
    scoresOf: (logits, { baseLogit }) => logits.map((logit) => Number(logit > baseLogit)),
    fromGap: (gap) => 0.5 + gap / 2,
  },
};

/** The first `sizeX` logits are those of X. */
export function statisticOf(variant: Variant, classifier: Classifier, logits: Float64Array, sizeX: number): number {
  const scores = variant.scoresOf(logits, classifier);
  return variant.fromGap(mean(scores.subarray(sizeX)) - mean(scores.subarray(0, sizeX)));
}

/** For the trained classifier, from the rows that it `named` as the second group. Nothing where the design weighs rows unevenly. */
export function accuracyInterval(
  accuracy: number,
  named: Float64Array,
  design: Design,
  alpha: number,
): Interval | undefined {
  const comparison = comparisonOf(design);
  const gap = comparison && differenceOfShares({ values: named, sizes: design.sizes, comparison, alpha });
  const [low, high] = gap?.interval ?? [null, null];
  const isSame = gap && Math.abs((1 - gap.value) / 2 - accuracy) < 1e-9;
  return isSame && low !== null && high !== null ? [(1 - high) / 2, (1 - low) / 2] : undefined;
}
