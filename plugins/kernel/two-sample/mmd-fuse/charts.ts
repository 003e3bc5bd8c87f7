import { type Lines, quantile, type Space } from "nullbench/plugin";
import { scaleProfile } from "../../kernel-grid/charts.js";
import type { RadialKernel } from "../../kernel-grid/grid.js";

const middleOf = (draws: Float64Array) => [quantile(draws, 0.05), quantile(draws, 0.95)] as const;

/** Each kernel's `scores` are the observed one and then the permuted ones. */
export function scoreProfile(
  scored: readonly { readonly kernel: RadialKernel; readonly scores: Float64Array }[],
  bestKernel: number,
  { normalize, standardize }: { readonly normalize: boolean; readonly standardize: boolean },
  { distanceName }: Pick<Space, "distanceName">,
): Lines {
  return scaleProfile(
    scored.map(({ kernel, scores }, index) => ({
      kernel,
      value: scores[0],
      chance: middleOf(scores.subarray(1).filter(Number.isFinite)),
      mark: index === bestKernel ? "Best kernel" : undefined,
    })),
    {
      label: normalize ? "Score (normalized squared MMD)" : "Squared MMD",
      note: "A band holds the middle 90% of the scores with the labels shuffled, so one kernel in twenty rises above it by chance.",
      standardized: standardize,
      distance: distanceName === "euclidean" ? undefined : distanceName,
    },
  );
}
