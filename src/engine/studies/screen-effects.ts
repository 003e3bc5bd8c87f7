// Which effect a screen's row shows, and how the rows are ranked by it.
import type { Effect } from "../../contract/result.js";
import type { TestedRow } from "./types.js";

/** The test's own effect if it has a direction, and otherwise the one that the engine found, if any. */
export const shownEffect = ({ effect, signedEffect }: TestedRow): Effect | undefined =>
  effect?.neutral === undefined ? (signedEffect ?? effect) : effect;

/** The effect on a scale that the rows share, with 0 for none. A ratio counts by its logarithm. */
export function comparableEffect({ effect, signedEffect, statistic }: TestedRow): number {
  if (signedEffect) return signedEffect.standardized;
  if (!effect) return statistic ?? 0;
  return effect.neutral === 1 ? Math.log2(effect.value) : effect.value - (effect.neutral ?? 0);
}

/** What `comparableEffect` is. */
export function comparableName({ effect, signedEffect }: TestedRow): string {
  if (signedEffect) return signedEffect.interval ? "Difference, in standard deviations" : signedEffect.name;
  return effect ? `${effect.name}${effect.neutral === 1 ? ", in doublings" : ""}` : "Statistic";
}

/** The rows with evidence first, and among both kinds the largest effect first. */
export const byEffect = (rows: readonly TestedRow[]): TestedRow[] =>
  rows
    .map((row) => ({ row, found: Number(row.reject), size: Math.abs(comparableEffect(row)) }))
    .sort((a, b) => b.found - a.found || b.size - a.size || a.row.pValue - b.row.pValue)
    .map(({ row }) => row);
