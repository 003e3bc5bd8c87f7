// Warnings for a resampling test that could not have rejected, whatever the data.
import { distinctDeals, type Resampled, resamplingPValue } from "../numerics/resampling.js";
import { extent } from "../numerics/vectors.js";
import type { Warner } from "../warn.js";
import { counted, formatCount, formatNumber, listed } from "../wording.js";

export interface Resolution {
  /** As for `resamplingPValue`. */
  readonly tolerance?: number;
  /** The groups' sizes, when the resamples permute their labels. */
  readonly sizes?: readonly number[];
  /** The number of pairs, when the resamples give each a random sign and changing all signs changes nothing. */
  readonly pairs?: number;
}

/** `resamplingPValue`, with a warning if the resamples or the rows are too few to reject, or no resample differed. */
export function countedPValue(
  resampled: Resampled,
  { alpha, warn }: Warner & { readonly alpha: number },
  { tolerance, sizes, pairs }: Resolution = {},
): number {
  const resamples = resampled.nullDraws.length;
  const cannotReject = (smallest: number) =>
    `the p-value cannot fall below about ${formatNumber(smallest, 2)}, which is above alpha`;
  if (1 / (1 + resamples) > alpha) {
    const needed = formatCount(Math.ceil(1 / alpha) - 1);
    warn(
      `With ${counted(resamples, "resample")} ${cannotReject(1 / (1 + resamples))}. Set resamples to ${needed} or more.`,
    );
  }
  const [lowest, highest] = extent(resampled.nullDraws);
  if (sizes && 1 / distinctDeals(sizes) > alpha) {
    warn(
      `With groups of ${listed(sizes.map(String))} rows ${cannotReject(1 / distinctDeals(sizes))}. More rows are needed.`,
    );
  } else if (pairs !== undefined && 2 ** (1 - pairs) > alpha) {
    warn(`With ${counted(pairs, "pair")} of rows to test ${cannotReject(2 ** (1 - pairs))}. More rows are needed.`);
  } else if (
    resamples >= 19 &&
    Math.max(highest, resampled.statistic) - Math.min(lowest, resampled.statistic) <= (tolerance ?? 0)
  ) {
    warn("Every resample gave the same statistic, so the test can see nothing in these data with these options.");
  }
  return resamplingPValue(resampled, tolerance);
}
