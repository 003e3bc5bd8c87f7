// What the three forms of the test have in common.
import { type Draws, normalQuantile, type Resampled, type RunContext } from "nullbench/plugin";
import type { Calibration } from "../laws/calibration.js";
import { type Alternative, normalPValue } from "../laws/sides.js";
import type { PairSums } from "./pair-sums.js";

/** Below this many values, auto is exact, and so is the interval's place. */
export const FEW = 50;

export interface Settings {
  readonly alternative: Alternative;
  readonly calibration: Calibration | "auto";
  readonly resamples: number;
}

export interface Form {
  readonly statistic: number;
  readonly pValue: number;
  readonly calibration: Calibration;
  /** The values whose median is the Hodges-Lehmann shift. */
  readonly shifts: PairSums;
  /** The weight of them, from either side, at which an interval ends that leaves this chance beyond it. */
  depth(tail: number): number;
  readonly probabilityOfSuperiority: number;
  readonly zeros?: number;
  readonly permuted?: { readonly draws: Draws; readonly resampled: Resampled };
}

export type Judge = Pick<RunContext, "alpha" | "warn">;

/** From the normal curve, with the statistic's `excess` over its mean moved by ½, as R does. */
export function correctedPValue(excess: number, variance: number, alternative: Alternative): number {
  const towardsMean = { less: -1, greater: 1, "two-sided": Math.sign(excess) }[alternative] / 2;
  return normalPValue((excess - towardsMean) / Math.sqrt(variance), alternative);
}

/** `depth` from the normal curve, for so many shifts and the statistic's variance without ties. */
export const normalDepth = (count: number, variance: number, tail: number): number =>
  Math.ceil(count / 2 - 0.5 + normalQuantile(tail) * Math.sqrt(variance));

/** `smallest` is the exact p-value of the most extreme arrangement. */
export function warnIfUnreachable(smallest: number, { alpha, warn }: Judge): void {
  if (smallest > alpha)
    warn(
      `With so few values the p-value cannot fall below ${Number(smallest.toPrecision(2))}, which is above alpha. More are needed.`,
    );
}
