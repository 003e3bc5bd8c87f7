// Under a design whole networks change groups, and the patterns are learned anew in each arrangement.
import {
  definePermutedStatistic,
  formatCount,
  permutationPValue,
  permutationsOf,
  Refusal,
  type RunContext,
} from "nullbench/plugin";
import { analyse } from "./analysis.js";
import type { Network } from "./edges.js";
import { shareNetworks } from "./shares.js";
import type { Study } from "./study.js";

// An arrangement that only renames the groups must tie, although the iterations round differently in it.
const TIE = 1e-7;

const SILENT = { warn() {}, progress() {} };

interface Pool {
  readonly study: Study;
  readonly networks: readonly Network[];
}

const permute = definePermutedStatistic("mesoscale/permute", ({ study, networks }: Pool) => (arrangement) => {
  const { projection } = study.settings;
  // Only a split needs a random order, as the observed groups had.
  const places = projection === "split" ? arrangement.groups() : arrangement.sides();
  const groups = places.map((own) => Array.from(own, (place) => networks[place]));
  if (projection === "split" && groups.some(({ length }) => length < 2)) return NaN;
  try {
    return analyse(study, shareNetworks(groups, projection), SILENT).results[0].statistic;
  } catch (error) {
    if (error instanceof Refusal) return NaN;
    throw error;
  }
});

export function permuteNetworks(pool: Pool, statistic: number, context: RunContext) {
  const draws = permutationsOf(context.design, pool.study.settings.resamples, context.random.fork("arrangements"));
  const resampled = { statistic, nullDraws: permute(pool, draws, context.threads) };
  const missing = resampled.nullDraws.filter(Number.isNaN).length;
  if (missing > (context.alpha * draws.count) / 2) {
    context.warn(
      `The statistic cannot be found in ${formatCount(missing)} of the ${formatCount(draws.count)} other arrangements, ` +
        "which count against rejecting and so raise the p-value. Lower dimension, or test more pairs.",
    );
  }
  return { draws, resampled, pValue: permutationPValue(resampled, draws, context, TIE * statistic) };
}
