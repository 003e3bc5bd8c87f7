import type { Histogram } from "../../contract/diagnostics.js";
import type { Resampled } from "../../numerics/resampling.js";
import { clamp, evenlySpaced, extent } from "../../numerics/vectors.js";
import { formatCount } from "../../wording.js";

/** Even bins over all the lists' finite values. With `shares`, each list's heights add up to 1. */
export function binned(
  lists: readonly { readonly name: string; readonly values: ArrayLike<number> }[],
  heights: "counts" | "shares" = "counts",
): Pick<Histogram, "edges" | "series"> {
  const finite = lists.map(({ values }) => Float64Array.from(values).filter(Number.isFinite));
  const [lowest, highest] = extent(finite.filter((values) => values.length > 0).flatMap(extent));
  // Values that differ only by rounding get one visible bar.
  const size = Math.max(Math.abs(lowest), Math.abs(highest));
  const margin = highest - lowest > 1e-9 * size ? 0 : size / 20 || 0.5;
  const [low, high] = [lowest - margin, highest + margin];
  const bins = clamp(Math.round(1.3 * Math.sqrt(Math.min(...finite.map(({ length }) => length)))), 9, 41);
  const series = finite.map((values, index) => {
    const counts = new Array<number>(bins).fill(0);
    for (const value of values) counts[Math.min(bins - 1, Math.floor((bins * (value - low)) / (high - low)))]++;
    return {
      name: lists[index].name,
      heights: heights === "counts" ? counts : counts.map((count) => count / values.length),
    };
  });
  return { edges: evenlySpaced(low, high, bins + 1), series };
}

/** The statistic under resampling, with the observed one marked. `label` names it on the axis. */
export function nullHistogram({ statistic, nullDraws }: Resampled, label: string): Histogram {
  return {
    kind: "histogram",
    title: "The statistic against chance",
    caption:
      `The bars are the statistic in ${formatCount(nullDraws.length)} resamples that contain no real effect. ` +
      "The farther the observed line lies to their right, the stronger the evidence.",
    x: { label },
    y: { label: "Resamples" },
    ...binned([{ name: "Resampled", values: nullDraws }]),
    rules: [{ axis: "x", value: statistic, label: "Observed" }],
  };
}
