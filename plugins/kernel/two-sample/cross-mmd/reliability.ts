// Whether the rows are enough for the normal limit.
import {
  type Context,
  counted,
  joinMessages,
  mean,
  normalQuantile,
  studentTail,
  sum,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { warnIfLiberal } from "../normal-limit/cautions.js";
import { skewness } from "../normal-limit/skewness.js";
import type { Scored } from "./scores.js";

const FEW_ROWS = 40;
const MOST_SKEW = 0.3;
const EXACT = waysOut({ test: "mmd", note: "which is exact at any size" });

/** The skewness that the gap between the mean scores has if both groups' scores follow one law. */
function skewnessOfGap({ scores, byGroup }: Scored): number {
  const [sizeX, sizeY] = byGroup.map(({ length }) => length);
  const centres = byGroup.map(mean);
  const ofOneRow = skewness(scores.map((score, index) => score - centres[index < sizeX ? 0 : 1]));
  return (ofOneRow * (sizeX ** -2 - sizeY ** -2)) / (1 / sizeX + 1 / sizeY) ** 1.5;
}

/** The rate of false alarms on normal scores: Welch's t law, widened because the variances have the divisor n. */
function welchLevel({ byGroup }: Scored, alpha: number): number {
  const sizes = byGroup.map(({ length }) => length);
  const [used, unbiased] = [sum(sizes.map((n) => (n - 1) / n ** 2)), sum(sizes.map((n) => 1 / n))];
  const df = used ** 2 / sum(sizes.map((n) => (n - 1) / n ** 4));
  return studentTail(-normalQuantile(alpha) * Math.sqrt(used / unbiased), df);
}

export function warnIfTooFew(fewest: number, scored: Scored, pValue: number, context: Context): void {
  const { warn, alpha } = context;
  const rows = counted(fewest, "row");
  if (fewest < FEW_ROWS) {
    warnWithRemedy(
      warn,
      joinMessages(`With only ${rows} in a group, fewer than ${FEW_ROWS}, the p-value may be too small.`, EXACT),
    );
  } else if (Math.abs(skewnessOfGap(scored)) > MOST_SKEW) {
    warnWithRemedy(
      warn,
      joinMessages(
        `The p-value may be too small, because a few rare rows have extreme scores, and a group of ${rows} can miss them by chance.`,
        EXACT,
      ),
    );
  } else {
    warnIfLiberal(welchLevel(scored, alpha), { cause: `a group has only ${rows}`, advice: EXACT, pValue }, context);
  }
}
