// quantile, odc and cdf. The values are sorted once, and a permutation is one pass over them.
import {
  type Context,
  definePermutedStatistic,
  formatCount,
  type Matrix,
  nullHistogram,
  permutationPValue,
  permutationsOf,
  quoted,
  type RunContext,
  type TwoSamples,
  warnWithRemedy,
} from "nullbench/plugin";
import { valuePicker } from "../solvers/line.js";
import { cramerVonMisesTail, kolmogorovTail } from "./bridge-tails.js";
import { distanceFor, sortedGroups, type SortedValues, sortPooled } from "./curves.js";
import { type Comparison, distanceRounding, type LineMethod, type Resolved } from "./method.js";

const FEWEST_ROWS_FOR_LIMIT = 20;

interface Pooled extends Resolved<LineMethod>, SortedValues {
  readonly sizes: readonly number[];
}

const permute = definePermutedStatistic("wasserstein/one-column", ({ sorted, sortedRows, method, order }: Pooled) => {
  const [distance, valuesAt] = [distanceFor(method, order, sorted.length), valuePicker(sorted)];
  return (arrangement) => distance(...valuesAt(...arrangement.sides(sortedRows)));
});

/** Whether the limiting law is both asked for and usable, with a warning wherever ties or few rows spoil it. */
function usesLimit({ method, calibration, sorted, sizes }: Pooled, column: string, { warn }: Context): boolean {
  const tied = sorted.some((value, i) => i > 0 && value === sorted[i - 1]);
  if (tied && method === "odc") {
    warnWithRemedy(
      warn,
      `${quoted(column)} has tied values, which lift the ordinal dominance curve above the diagonal even when the groups do not differ. ` +
        "The p-value therefore comes from permutations, which stay exact, but a difference can be missed.",
      { words: "method=cdf is not misled by ties", offers: [{ options: { method: "cdf" } }] },
    );
    return false;
  }
  if (calibration === "permutation") return false;
  if (tied) {
    warnWithRemedy(warn, `${quoted(column)} has tied values, which make the asymptotic p-value too large.`, {
      options: { calibration: "permutation" },
      note: "which is exact",
    });
  }
  if (Math.min(...sizes) < FEWEST_ROWS_FOR_LIMIT) {
    warnWithRemedy(
      warn,
      `With only ${formatCount(Math.min(...sizes))} rows in a group, the asymptotic p-value is rough.`,
      { options: { calibration: "permutation" }, note: "which is exact" },
    );
  }
  return true;
}

function labelOf({ method, order }: Resolved<LineMethod>): string {
  if (method === "quantile") return "Wasserstein distance";
  if (method === "odc") return "Distance of the ordinal dominance curve from the diagonal";
  return order === 2 ? "Squared distance between the distribution functions" : "Kolmogorov-Smirnov statistic";
}

export function compareOnLine(
  samples: TwoSamples,
  points: Matrix,
  settings: Resolved<LineMethod>,
  context: RunContext,
): Comparison {
  const { method, order, resamples } = settings;
  const sizes = samples.groups.map(({ data }) => data.rows);
  const statistic = distanceFor(method, order, points.rows)(...sortedGroups(points.values, sizes[0]));
  const pooled = { ...settings, ...sortPooled(points.values, context.design), sizes };
  if (usesLimit(pooled, samples.columns[0], context)) {
    const pValue = order === 2 ? cramerVonMisesTail(statistic) : kolmogorovTail(statistic);
    return { statistic, pValue, charts: () => [] };
  }

  const draws = permutationsOf(context.design, resamples, context.random);
  const resampled = { statistic, nullDraws: permute(pooled, draws, context.threads) };
  // The rank statistics do not feel the values' rounding. The integral does, through each of its steps.
  const sensitivity = method === "quantile" ? 2 : method === "cdf" && order === 2 ? 2 * Math.sqrt(points.rows) : 0;
  const tolerance = 1e-11 * statistic + sensitivity * distanceRounding(samples.pooled, points);
  return {
    statistic,
    pValue: permutationPValue(resampled, draws, context, tolerance),
    draws,
    charts: () => [nullHistogram(resampled, labelOf(settings))],
  };
}
