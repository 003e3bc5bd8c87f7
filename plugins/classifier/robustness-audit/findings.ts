// From an audit to its p-value, its words and its details.
import {
  type Context,
  counted,
  extent,
  formatNumber,
  listed,
  listedInQuotes,
  mean,
  quoted,
  SMALLEST_P_VALUE,
  type TwoSamples,
  warnWithRemedy,
} from "nullbench/plugin";
import { type Audit, breakdownOf, type Budget, changesOf } from "./audit.js";
import { CLASSIFIER_MEMBERS, isAmong, KERNEL_MEMBERS, type Settings } from "./options.js";

const FEW_VALUES = 10;
const MOST_NAMED = 3;
const MOST_EXCESS = 1.3;

export function warnOfCoarseColumns({ columns, pooled }: TwoSamples, { warn }: Context): void {
  const coarse = columns.filter((_, column) => {
    const seen = new Set<number>();
    for (let row = 0; row < pooled.rows && seen.size <= FEW_VALUES; row++)
      seen.add(pooled.values[row * pooled.columns + column]);
    return seen.size <= FEW_VALUES;
  });
  if (coarse.length === 0) return;
  warn(
    `There are at most ${FEW_VALUES} distinct values in ${listedInQuotes(coarse)}, so a small change means little there. Audit the continuous columns alone.`,
  );
}

export function warnOfFewResamples({ members, resamples }: Settings, { alpha, warn }: Context): void {
  const needed = Math.ceil(members.length / alpha) - 1;
  if (resamples >= needed || !members.some((name) => isAmong([...KERNEL_MEMBERS, ...CLASSIFIER_MEMBERS], name))) return;
  warnWithRemedy(
    warn,
    `With ${counted(resamples, "resample")} and ${counted(members.length, "member")}, no member that resamples can make the result significant.`,
    { options: { resamples: needed }, or: "more" },
  );
}

/** Bonferroni's bound over the members. On a few dozen pairs the χ² limit alone would multiply the false alarms. */
export function combinedPValue({ baseline: { results } }: Audit, { alpha, warn }: Context): number {
  const bound = (pValues: readonly number[]) => Math.min(1, results.length * Math.min(...pValues));
  const byLimit = bound(results.map(({ pValue }) => pValue));
  const cautious = bound(results.map(({ pValue, smallSamplePValue = pValue }) => smallSamplePValue));
  if (byLimit > alpha) return byLimit;
  if (cautious <= alpha) {
    if (cautious > MOST_EXCESS * byLimit) {
      warn(
        `The p-value comes from the χ² limit of me or scf, which overstates the evidence on this many test rows. With Hotelling's F in its place it is ${formatNumber(Math.max(cautious, SMALLEST_P_VALUE), 2)}, still significant: quote that.`,
      );
    }
    return byLimit;
  }
  warn(
    `The χ² limit of me and scf would give p = ${formatNumber(byLimit, 2)}, but it is too small on so few test rows. The p-value comes from Hotelling's F instead.`,
  );
  return cautious;
}

/** `0.1 standard deviations (0.42 in "a" and 3.1 in "b")`. */
function describeBudget(
  { columns }: TwoSamples,
  { units }: Audit,
  epsilon: number,
  { epsilonScale }: Settings,
): string {
  if (epsilonScale === "raw") return `${formatNumber(epsilon)} in the columns' units`;
  const each = columns.map((name, column) => `${formatNumber(epsilon * units[column], 2)} in ${quoted(name)}`);
  return `${formatNumber(epsilon)} standard deviation${epsilon === 1 ? "" : "s"} (${listed(each, "and", MOST_NAMED)})`;
}

export function describeBreakdown(samples: TwoSamples, audit: Audit, settings: Settings, significant: boolean): string {
  const breakdown = breakdownOf(audit);
  if (breakdown === audit.baseline) return "No member rejects on the unchanged rows, so there is no finding to audit.";
  const lead = significant ? "" : "Some member rejects, though not once their number is allowed for. ";
  const { epsilon } = breakdown ?? audit.budgets.at(-1)!;
  const change = `each value of ${quoted(samples.y.name)} by at most ${describeBudget(samples, audit, epsilon, settings)}`;
  if (!breakdown) return `${lead}The search found no way to make the finding vanish by changing ${change}.`;
  const survived = audit.budgets.findLast((budget) => budget.epsilon < epsilon);
  const below = survived
    ? `It survived the search within ${formatNumber(survived.epsilon)}.`
    : "No smaller budget was tried.";
  return `${lead}Changing ${change} can make the finding vanish. ${below}`;
}

/** `survivalRates` start with the baseline's. */
export function detailsOf({ columns }: TwoSamples, audit: Audit, survivalRates: readonly number[]) {
  const byMember = (values: readonly number[]) =>
    Object.fromEntries(audit.members.map(({ name }, k) => [name, values[k]]));
  const describe = ({ loss, criteria, results, survives }: Budget, survivalRate: number) => ({
    loss,
    criteria: byMember(criteria),
    pValues: byMember(results.map(({ pValue }) => Math.max(pValue, SMALLEST_P_VALUE))),
    survives,
    survivalRate,
  });
  const epsilon = breakdownOf(audit)?.epsilon;
  return {
    breakdownChange: epsilon ? columns.map((column, k) => ({ column, change: epsilon * audit.units[k] })) : null,
    baseline: describe(audit.baseline, survivalRates[0]),
    budgets: audit.budgets.map((budget, index) => {
      const sizes = changesOf(audit, budget).values.map(Math.abs);
      return {
        epsilon: budget.epsilon,
        ...describe(budget, survivalRates[index + 1]),
        maxChange: extent(sizes)[1],
        meanChange: mean(sizes),
      };
    }),
  };
}
