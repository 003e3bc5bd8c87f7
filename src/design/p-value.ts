// P-values from null draws, with warnings for a test that could not have rejected, whatever the data.
import { distinctDeals, type Resampled, resamplingPValue } from "../numerics/resampling.js";
import { extent } from "../numerics/vectors.js";
import { warnWithRemedy } from "../remedy.js";
import type { Warner } from "../warn.js";
import { counted, formatNumber, listed } from "../wording.js";
import type { Draws } from "./draws.js";
import type { Stopping } from "./stopping.js";

/** What judging a p-value needs. A run's `Context` has it. */
export interface Judge extends Warner {
  readonly alpha: number;
  /** @internal */
  readonly stopping?: Stopping;
}

export interface Resolution {
  /** As for `resamplingPValue`. */
  readonly tolerance?: number;
  /** The groups' sizes, when the resamples permute their labels. */
  readonly sizes?: readonly number[];
  /** The number of pairs, when the resamples give each a random sign and changing all signs changes nothing. */
  readonly pairs?: number;
}

const cannotReject = (smallest: number) =>
  `the p-value cannot fall below about ${formatNumber(smallest, 2)}, which is above alpha`;

/** `resamplingPValue`, with a warning if the resamples or the rows are too few to reject, or no resample differed. */
export function countedPValue(
  resampled: Resampled,
  judge: Judge,
  { tolerance, sizes, pairs }: Resolution = {},
): number {
  // Not among the parameters, where the published types would name `stopping`, which they leave out.
  const { alpha, warn, stopping } = judge;
  const resamples = stopping?.most ?? resampled.nullDraws.length;
  if (1 / (1 + resamples) > alpha) {
    warnWithRemedy(warn, `With ${counted(resamples, "resample")} ${cannotReject(1 / (1 + resamples))}.`, {
      options: { resamples: Math.ceil(1 / alpha) - 1 },
      or: "more",
    });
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
  return stopping ? stopping.pValue(resampled, tolerance) : resamplingPValue(resampled, tolerance);
}

/** The least p-value that these draws could have given: when all arrangements are taken, the share that tie at the top. */
export function smallestPValue({ statistic, nullDraws }: Resampled, draws: Draws, tolerance?: number): number {
  const { sizes, structure } = draws.design;
  if (!draws.enumerated)
    return 1 / Math.min(1 + draws.count, structure || sizes.length < 2 ? Infinity : distinctDeals(sizes));
  const all = Float64Array.from([statistic].concat(Array.from(nullDraws)));
  const [, extreme] = extent(all.filter(Number.isFinite));
  const slack = tolerance ?? 1e-11 * Math.abs(extreme);
  return all.filter((value) => !(value < extreme - slack)).length / all.length;
}

/**
 * The p-value of a statistic against its values in a design's draws, with a warning if it could not have reached alpha.
 * A draw within `tolerance` of the statistic counts as a tie. Under a design, one in which the statistic does not exist,
 * and is NaN, counts as at least as extreme.
 */
export function permutationPValue(resampled: Resampled, draws: Draws, context: Judge, tolerance?: number): number {
  const { sizes, structure } = draws.design;
  if (!structure) return countedPValue(resampled, context, { tolerance, sizes: sizes.length > 1 ? sizes : undefined });

  const counting = {
    ...resampled,
    nullDraws: resampled.nullDraws.map((draw) => (Number.isNaN(draw) ? Infinity : draw)),
  };
  if (!draws.enumerated) return countedPValue(counting, context, { tolerance });

  const smallest = smallestPValue(resampled, draws, tolerance);
  if (smallest > context.alpha) {
    const more = structure.roles.includes("subject") ? "subjects" : "rows";
    context.warn(
      `This design has only ${counted(draws.count + 1, "arrangement")}, so ${cannotReject(smallest)}. More ${more} are needed.`,
    );
  }
  return resamplingPValue(counting, tolerance);
}
