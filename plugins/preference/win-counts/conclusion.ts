// From a tally of who beat whom to a p-value, an effect size and a sentence on the items.
import {
  type Context,
  type Cost,
  countedPValue,
  type Draws,
  formatCount,
  type InputSize,
  largestIndices,
  listedInQuotes,
  type Outcome,
  permutationPValue,
  type Preferences,
  quoted,
  type Resampled,
} from "nullbench/plugin";
import { cellWeight, itemShares, type PairCell } from "./discrepancy.js";

export interface PreferenceCalibration {
  readonly pValue: number;
  /** From the bound: the statistic at which it rejects. */
  readonly threshold?: number;
  /** From permutations. */
  readonly resampled?: Resampled;
  /** Under a design. */
  readonly draws?: Draws;
}

/** The statistic in each of some draws. */
export interface Permuted {
  readonly draws: Draws;
  readonly nullDraws: Float64Array;
}

/** For the `designs` of both tests. */
export const preferenceDesigns = {
  takes: ["subject", "strata"],
  options: { calibration: ["permutation"] },
  instead:
    "No test of preferences takes a series. Name short periods in a column, and give that to --subject or --strata.",
} as const;

/** The one-sided Chebyshev bound, from a null variance of at most 24 d² for d items. */
export function preferenceBound(statistic: number, items: number, alpha: number): PreferenceCalibration {
  const variance = 24 * items ** 2;
  return {
    pValue: statistic > 0 ? variance / (variance + statistic ** 2) : 1,
    threshold: Math.sqrt((variance * (1 - alpha)) / alpha),
  };
}

/** The statistic takes few values, and resamples that equal it must count whatever the order of their sums. */
export function preferencePValue(
  statistic: number,
  { draws, nullDraws }: Permuted,
  context: Context,
  sizes?: number[],
): PreferenceCalibration {
  const resampled = { statistic, nullDraws };
  const tolerance = 1e-9 * Math.max(1, Math.abs(statistic));
  if (!draws.design.structure) return { pValue: countedPValue(resampled, context, { tolerance, sizes }), resampled };
  return { pValue: permutationPValue(resampled, draws, context, tolerance), resampled, draws };
}

/** The most cells that these data can have, and the cost of counting and listing them. */
export function tallyCost({ items = { count: 0, pairs: 0 } }: InputSize): Cost & { cells: number; usable: number } {
  const cells = Math.min(items.pairs, items.count ** 2);
  const usable = Math.min(cells, items.pairs / 4);
  return { cells, usable, operations: 200 * items.pairs + 2e4 * usable, bytes: 120 * cells + 500 * usable };
}

/** The parts of an outcome that say whether and how much the groups differ, and on which items. `cells` must not be empty. */
export function describePreferences(
  data: Preferences,
  cells: readonly PairCell[],
  statistic: number,
  { pValue, threshold, draws }: PreferenceCalibration,
  { alpha }: Context,
) {
  const weight = cells.reduce((sum, { countX, countY }) => sum + cellWeight(countX, countY), 0);
  const described: Omit<Outcome, "details"> = {
    statistic,
    pValue,
    draws,
    claim: "preferences differ",
    effect: {
      name: "Typical gap",
      value: Math.sqrt(Math.max(0, statistic) / weight),
      help: "The root mean square difference between the groups in the chance that one item beats another, from 0 to 1.",
    },
    finding: pValue <= alpha && cells[0].contribution > 0 ? findingOf(data, cells) : undefined,
  };
  const named = cells.map((cell) => ({ ...cell, item: data.items[cell.item], opponent: data.items[cell.opponent] }));
  return { described, details: { threshold, resamples: draws?.count, cells: named } };
}

function findingOf({ items, x, y }: Preferences, cells: readonly PairCell[]): string {
  const shares = itemShares(cells, items.length);
  const leaders = largestIndices(shares, 3).filter((item, _, [top]) => item === top || shares[item] >= shares[top] / 2);
  const names = listedInQuotes(leaders.map((item) => items[item]));
  const [{ item, opponent, countX, winsX, countY, winsY }] = cells;
  const record = (wins: number, count: number) => `${formatCount(wins)} of ${formatCount(count)}`;
  return (
    `${names} ${leaders.length === 1 ? "adds" : "add"} most to the statistic, though no item is tested by itself. ` +
    `In the pair that adds most, ${quoted(items[item])} beat ${quoted(items[opponent])} ` +
    `${record(winsX, countX)} times in ${quoted(x.name)} and ${record(winsY, countY)} in ${quoted(y.name)}.`
  );
}
