// Each column on its own, with the p-values adjusted for their number.
import {
  bandwidthOf,
  benjaminiHochberg,
  bonferroni,
  type Context,
  counted,
  defineTask,
  type Draws,
  extent,
  formatCount,
  formatNumber,
  listedInQuotes,
  mapTask,
  type Outcome,
  Random,
  Refusal,
  remedied,
  rowsAreIdentical,
  SMALLEST_P_VALUE,
  type StreamKey,
  takeColumns,
  type TwoSamples,
  warnWithRemedy,
} from "nullbench/plugin";
import { smallestPValue } from "nullbench/unstable";
import { MISSED_GAP, missesGap, warnOfCalibration } from "./cautions.js";
import { columnCharts } from "./column-charts.js";
import { discriminate } from "./discriminate.js";
import type { Plan } from "./options.js";
import { type Pooled, toolsInTask } from "./space.js";

/** What is said of the columns to which something happened, after their names. */
const NOTES = {
  constant: "all rows are the same. Such a column is left out, and not counted in the adjustment.",
  flat: "the rows, or the landmarks, differ but do not vary within the groups. Such a column is left out, and not counted in the adjustment; mmd can test it.",
  tied: "so many values are tied that the bandwidth is not the plain median distance.",
  lowered: "there are too few directions with any variance, so the truncation was lowered.",
  missed: MISSED_GAP,
};

interface ColumnTest {
  readonly notes: readonly (keyof typeof NOTES)[];
  readonly found?: { statistic: number; truncation?: number; bandwidth?: number; pValue: number };
  /** If all arrangements were taken: the least p-value that they could have given. */
  readonly smallest?: number;
}

const testColumn = defineTask(
  "kfda/column",
  ({ plan, pooled, draws, key }: { plan: Plan; pooled: Pooled; draws: Draws; key: StreamKey }) =>
    (column): ColumnTest => {
      const points = takeColumns(pooled.points, [column]);
      if (rowsAreIdentical(points)) return { notes: ["constant"] };
      const notes: (keyof typeof NOTES)[] = [];
      // Only the bandwidth warns.
      const context = toolsInTask(new Random(key), () => notes.push("tied"));
      const tested = discriminate(plan, { points, sizes: pooled.sizes }, draws, context);
      if (!tested) return { notes: ["flat"] };
      const { statistic, pValue, space, directions, permuted } = tested;
      const truncation = plan.ridge > 0 ? undefined : directions.length;
      if (truncation !== undefined && truncation < plan.truncation) notes.push("lowered");
      if (missesGap(plan, tested)) notes.push("missed");
      // As with the overall p-value, 0 would claim certainty.
      const bounded = Math.max(pValue, SMALLEST_P_VALUE);
      const found = { statistic, truncation, bandwidth: bandwidthOf(space.kernel), pValue: bounded };
      const smallest = permuted && draws.enumerated ? smallestPValue(permuted, draws, permuted.tolerance) : undefined;
      return { notes, found, smallest };
    },
);

const CORRECTIONS = { bh: benjaminiHochberg, bonferroni, none: (pValues: readonly number[]) => [...pValues] };

function warnOfMultiplicity(plan: Plan, tests: readonly ColumnTest[], draws: Draws, { alpha, warn }: Context): void {
  const count = tests.filter(({ found }) => found).length;
  if (plan.correction === "none" && count > 1) {
    warnWithRemedy(
      warn,
      `With correction=none the p-value is the smallest of ${formatCount(count)}, and overstates the evidence.`,
      { options: { correction: "bh" } },
    );
  }
  const factor = plan.correction === "none" ? 1 : count;
  if (draws.enumerated) {
    const least = Math.min(1, factor * extent(tests.flatMap(({ smallest }) => smallest ?? []))[0]);
    if (least <= alpha) return;
    warn(
      `This design has only ${counted(draws.count + 1, "arrangement")}, so the adjusted p-value of a column that alone ` +
        `differs cannot fall below about ${formatNumber(least, 2)}, which is above alpha. Test fewer columns, or add data.`,
    );
  } else if (plan.calibration === "permutation" && factor / (1 + plan.resamples) > alpha) {
    warnWithRemedy(
      warn,
      `With ${counted(plan.resamples, "resample")}, a column that alone differs cannot reach an adjusted p-value of ` +
        `${formatNumber(alpha)}.`,
      { options: { resamples: Math.ceil(factor / alpha) - 1 }, or: "more" },
    );
  }
}

const UNTESTED = { statistic: null, truncation: null, bandwidth: null, pValue: null, pAdjusted: null };

export function testEachColumn(
  plan: Plan,
  samples: TwoSamples,
  pooled: Pooled,
  draws: Draws,
  context: Context,
): Outcome {
  const { columns } = samples;
  const batch = {
    data: { plan, pooled, draws, key: context.random.key },
    items: columns.length,
    stage: "Testing each column",
  };
  const tests = mapTask(context.threads, testColumn, batch);
  for (const [note, sentence] of Object.entries(NOTES)) {
    const names = columns.filter((_, column) => tests[column].notes.some((given) => given === note));
    if (names.length > 0) context.warn(`In ${listedInQuotes(names)}, ${sentence}`);
  }

  const usable = tests.flatMap(({ found }, column) => (found ? [{ column, ...found }] : []));
  if (usable.length === 0)
    throw new Refusal(remedied("No column varies within the groups.", "choose other columns", { test: "mmd" }));
  const adjusted = CORRECTIONS[plan.correction](usable.map(({ pValue }) => pValue));
  const adjustedOf = new Map(usable.map(({ column }, index) => [column, adjusted[index]]));
  warnOfMultiplicity(plan, tests, draws, context);
  const used = extent(usable.map(({ truncation = 0 }) => truncation))[1];
  warnOfCalibration(plan, pooled.sizes, { used, pValue: extent(adjusted)[0] }, context);

  const ranked = usable
    .map((test, index) => ({ ...test, pAdjusted: adjusted[index] }))
    .sort((a, b) => a.pValue - b.pValue || b.statistic - a.statistic);
  const discovered = ranked.filter(({ pAdjusted }) => pAdjusted <= context.alpha).map(({ column }) => columns[column]);
  const share = `${formatCount(discovered.length)} of ${counted(usable.length, "column")}`;
  return {
    statistic: extent(usable.map(({ statistic }) => statistic))[1],
    pValue: ranked[0].pAdjusted,
    claim: plan.kernel === "linear" ? "some column's mean differs" : "some single column differs",
    finding: discovered.length > 0 ? `It shows in ${share}: ${listedInQuotes(discovered, "and", 6)}.` : undefined,
    details: {
      calibration: plan.calibration,
      discoveries: discovered.length,
      variables: tests.map(({ found }, column) => ({
        name: columns[column],
        ...(found ? { ...found, pAdjusted: adjustedOf.get(column) } : UNTESTED),
      })),
    },
    diagnostics: () => columnCharts(samples, ranked, context.alpha),
  };
}
