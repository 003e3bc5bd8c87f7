// One side or two: the p-value and the interval that go with each alternative.
import { type Interval, normalQuantile, normalTail, options, studentTail } from "nullbench/plugin";
import { studentCriticalValue } from "nullbench/unstable";
import type { Contrast } from "./welch.js";

export type Alternative = "two-sided" | "less" | "greater";

export interface Sides {
  readonly alternative: Alternative;
  readonly alpha: number;
}

/** `greater` says what that side means in this test. */
export const alternativeOption = (greater: string) =>
  options.choice(["two-sided", "less", "greater"], {
    default: "two-sided",
    label: "Direction to look for",
    help: `Whether to look in both directions, or in one that was chosen before seeing the data. greater means that ${greater}.`,
  });

/** From the chances of at most and at least the observed value. Without `twoSided`, the smaller one is doubled. */
export function sidedPValue(
  alternative: Alternative,
  { less, greater, twoSided = 2 * Math.min(less, greater) }: { less: number; greater: number; twoSided?: number },
): number {
  return Math.min(1, { less, greater, "two-sided": twoSided }[alternative]);
}

export const normalPValue = (z: number, alternative: Alternative): number =>
  sidedPValue(alternative, { less: normalTail(-z), greater: normalTail(z) });

export const studentPValue = (t: number, df: number, alternative: Alternative): number =>
  sidedPValue(alternative, { less: studentTail(-t, df), greater: studentTail(t, df) });

/** A signed statistic, turned so that larger is stronger evidence for the alternative. */
export const towards = (alternative: Alternative, value: number): number =>
  alternative === "two-sided" ? Math.abs(value) : alternative === "less" ? -value : value;

/** `endAt` gives the lower (-1) or the upper (1) end, from the chance that may lie beyond it. */
export function sidedInterval(
  { alternative, alpha }: Sides,
  endAt: (side: -1 | 1, tail: number) => number | null,
): Interval {
  const tail = alternative === "two-sided" ? alpha / 2 : alpha;
  return [alternative === "less" ? null : endAt(-1, tail), alternative === "greater" ? null : endAt(1, tail)];
}

/** For an estimate that is about normal on some scale, from which `back` leads to its own. */
export const normalInterval = (
  centre: number,
  error: number,
  sides: Sides,
  back: (value: number) => number,
): Interval => sidedInterval(sides, (side, tail) => back(centre - side * normalQuantile(tail) * error));

/** The t beyond which this chance lies. */
export const studentCritical = (tail: number, df: number): number =>
  tail >= 0.5 ? (tail > 0.5 ? -studentCriticalValue(1 - tail, df) : 0) : studentCriticalValue(tail, df);

export const studentInterval = ({ difference, error, df }: Contrast, sides: Sides): Interval =>
  sidedInterval(sides, (side, tail) => difference + side * studentCritical(tail, df) * error);
