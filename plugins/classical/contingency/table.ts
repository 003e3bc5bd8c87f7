// From rows to tables of counts: `counts[group][category]`.
import { type Effect, listedInQuotes, quoted, range, Refusal, remedied, type Resampled, sum } from "nullbench/plugin";
import { type Categories, groupLabels, NameIndex } from "nullbench/unstable";
import type { Calibration } from "../laws/calibration.js";
import type { Sides } from "../laws/sides.js";
import type { Units } from "../layout/subjects.js";

export type Counts = readonly (readonly number[])[];

export interface Settings extends Sides {
  readonly method: "auto" | "chi-squared" | "g" | "fisher";
  readonly calibration: Calibration | "auto";
  readonly correction: boolean;
  readonly resamples: number;
}

/** What each form of the test finds. */
export interface Finding {
  readonly statistic: number;
  readonly pValue: number;
  readonly effect?: Effect;
  readonly resampled?: Resampled;
  readonly details: {
    readonly method: string;
    readonly calibration: Calibration;
    readonly df?: number;
    readonly discordant?: readonly number[];
    readonly expected?: Counts;
    readonly chiSquared?: number;
    readonly g?: number;
  };
}

export const isTwoByTwo = (counts: Counts): boolean => counts.length === 2 && counts[0].length === 2;

export function marginsOf(counts: Counts) {
  const rows = counts.map(sum);
  return { rows, columns: counts[0].map((_, column) => sum(counts.map((row) => row[column]))), total: sum(rows) };
}

export function expectedOf(counts: Counts): Counts {
  const { rows, columns, total } = marginsOf(counts);
  return rows.map((row) => columns.map((column) => (row * column) / total));
}

/** The categories that the units have, with the `event` first, and a way to count any of those units. */
export function tabulate(
  { codes, weights, categories: all, columns: [column] }: Categories,
  units: Units,
  event: string,
) {
  const codeOf = units.rows?.map((row) => codes[row]) ?? codes;
  const weightOf = (unit: number) => weights?.[units.rows?.[unit] ?? unit] ?? 1;
  if (units.rows && weights)
    throw new Refusal(
      remedied("A subject cannot stand for many observations.", {
        words: "leave out --weight, or --subject",
        offers: [{ roles: { weight: null } }, { roles: { subject: null } }],
      }),
    );
  const inUse = [...new Set(codeOf)].sort((a, b) => a - b);
  const names = inUse.map((code) => all[code]);
  if (names.length < 2)
    throw new Refusal(
      `Column ${quoted(column)} has only one category among the subjects that are tested, ${quoted(names[0])}. Choose a column whose labels vary.`,
    );
  const [first, ...rivals] = event === "" ? [0] : new NameIndex(names).matches(event);
  if (first === undefined || rivals.length > 0)
    throw new Refusal(
      remedied(`The event ${quoted(event)} is not a category of ${quoted(column)}.`, {
        words: `set it to ${listedInQuotes(names, "or")}`,
        offers: names.slice(0, 8).map((name) => ({ options: { event: name } })),
      }),
    );

  const order = [inUse[first], ...inUse.toSpliced(first, 1)];
  const [placeOf, labels] = [all.map((_, code) => order.indexOf(code)), groupLabels(units.sizes)];
  return {
    categories: order.map((code) => all[code]),
    countsOf(some: Int32Array = range(codeOf.length)): Counts {
      const counts = units.sizes.map(() => order.map(() => 0));
      for (const unit of some) counts[labels[unit]][placeOf[codeOf[unit]]] += weightOf(unit);
      return counts;
    },
  };
}

export const oddsRatio = (name: string, value: number, interval: Effect["interval"]): Effect => ({
  name,
  value,
  interval,
  neutral: 1,
  help: "The odds of the first category in the first group, over those in the second.",
});

export const ZERO_CELL =
  "A count is 0, so the odds ratio was computed with ½ added to each count. Its interval is the exact one.";
