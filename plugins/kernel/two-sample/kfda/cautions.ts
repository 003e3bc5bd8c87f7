// When the answer deserves less trust than it seems to.
import {
  type Context,
  counted,
  formatCount,
  remedied,
  sum,
  thisThread,
  warnIfNarrow,
  warnWithRemedy,
} from "nullbench/plugin";
import { totalsOf } from "./directions.js";
import type { Discrimination } from "./discriminate.js";
import type { Plan } from "./options.js";
import type { Pooled } from "./space.js";

const MOST_SAFE_TRUNCATION = 15;

// On skewed data, the chi-squared law needs about this many rows for each direction, in all and in the smaller group.
const ROWS_PER_DIRECTION = 40;
const GROUP_ROWS_PER_DIRECTION = 8;
// Short of this many, it still rejects 6 to 8% of true null hypotheses at the 5% level.
const AMPLE_ROWS_PER_DIRECTION = 400;

/** `used` is the most directions that any one test summed over. */
export function warnOfCalibration(
  plan: Plan,
  sizes: Pooled["sizes"],
  { used, pValue }: { used: number; pValue: number },
  context: Context,
): void {
  if (plan.ridge > 0) return;
  const { warn } = context;
  if (plan.truncation > MOST_SAFE_TRUNCATION) {
    warn(
      `A truncation above ${MOST_SAFE_TRUNCATION} takes in directions that are mostly noise, which costs power and ` +
        "makes an asymptotic p-value too small. Lower it, unless there are thousands of rows.",
    );
  }
  if (plan.calibration !== "asymptotic") return;
  const directions = Math.max(used, 4);
  const enough =
    sum(sizes) >= ROWS_PER_DIRECTION * directions && Math.min(...sizes) >= GROUP_ROWS_PER_DIRECTION * directions;
  if (!enough) {
    warnWithRemedy(
      warn,
      `Groups of ${sizes.map(formatCount).join(" and ")} rows are few for the asymptotic p-value on ` +
        `${counted(used, "direction")}, so it may be too small.`,
      { options: { calibration: "permutation" }, note: "for an exact one" },
    );
  } else if (sum(sizes) < AMPLE_ROWS_PER_DIRECTION * directions) {
    warnIfNarrow(pValue, context);
  }
}

// Among many columns, the leading directions are those whose variance chance has raised most, and D² divides by it.
const ROWS_PER_COLUMN = 20;

/** Whether the chi-squared law may be far too cautious, so that its failure to reject says little. */
export function isTooWide({ calibration }: Plan, { points }: Pooled, used: number): boolean {
  return calibration === "asymptotic" && points.columns > used && points.rows < ROWS_PER_COLUMN * points.columns;
}

export const TOO_WIDE = remedied(
  "With so many columns for these rows, the asymptotic p-value can be far too large and miss a plain difference.",
  { options: { calibration: "permutation" } },
  { test: "mmd" },
);

/** Whether K is the identity, in which case every direction has a variance of 1/N and no gap. */
export function seesNoLikeness({ space, directions }: Discrimination): boolean {
  const [first] = directions;
  return space.kernel.name !== "linear" && Math.abs(first?.variance * space.points.rows - 1) < 1e-6;
}

/** Whether most of the gap between the groups lies where neither varies, so that no truncation would reach it. */
export function missesGap(plan: Plan, { space, directions }: Discrimination): boolean {
  if (plan.ridge > 0 || !space.features || directions.length === plan.truncation) return false;
  const { squaredGap } = totalsOf(space, thisThread);
  return squaredGap > space.floor && sum(directions.map(({ gap }) => gap ** 2)) < squaredGap / 2;
}

export const MISSED_GAP =
  "much of the difference lies in a direction in which neither group varies, and the truncated test cannot see it. Set a ridge, or use mmd.";
