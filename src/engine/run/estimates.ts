// What the engine says of the size and the direction of a difference, beside any test's own answer.
import type { Outcome, Test } from "../../contract/define.js";
import type { Estimate, SignedEffect } from "../../contract/result.js";
import { comparisonOf } from "../../design/comparison.js";
import { isStructured } from "../../design/design.js";
import { isReadyMade } from "../../geometry/distances.js";
import type { KnownData } from "../../input/kinds.js";
import type { Blocks, Samples } from "../../input/types.js";
import { columnOf } from "../../numerics/matrix.js";
import { correlation, mean } from "../../numerics/vectors.js";
import { columnsByGap } from "../../sdk/charts/group-description.js";
import { estimatesOf, leadingEstimate } from "../../sdk/estimates/index.js";
import type { Compared } from "../../sdk/estimates/means.js";
import type { Prepared } from "./prepare.js";

const MOST_COLUMNS = 5;

/** In the columns' own units, although the test may have seen them aligned. */
export function groupsOf({ question }: Test, { data, observed, distances }: Prepared): Samples | undefined {
  if (isReadyMade(distances)) return undefined;
  const own = (observed?.data ?? data) as KnownData | undefined;
  const comparesGroups = question === "two-sample" || question === "equivalence";
  return comparesGroups && own?.kind === "samples" && own.groups.length > 1 ? own : undefined;
}

/** Two groups, with the places of the columns that hold numbers and not coded text. */
function twoGroupsOf(test: Test, input: Prepared, alpha: number) {
  const [samples, numeric] = [groupsOf(test, input), input.numeric?.[0] ?? []];
  const comparison = samples?.groups.length === 2 && numeric.length > 0 ? comparisonOf(input.design) : undefined;
  if (!samples || !comparison) return undefined;
  const { sizes } = input.design;
  const compared = (column: number): Compared => ({
    values: columnOf(samples.pooled, column),
    sizes,
    comparison,
    alpha,
  });
  return { columns: samples.columns, numeric, compared };
}

const isFiniteEstimate = ({ value, groups }: Pick<Estimate, "value" | "groups">) =>
  [value, ...groups].every(Number.isFinite);

/** Where the test's own effect is one of these quantities, both show its interval. */
function agreeing(estimate: Estimate, { effect }: Outcome): Estimate {
  const isSame =
    effect?.name === estimate.name && Math.abs(effect.value - estimate.value) <= 1e-9 * Math.abs(effect.value);
  return isSame && effect.interval ? { ...estimate, interval: effect.interval } : estimate;
}

export function estimatesFor(test: Test, outcome: Outcome, input: Prepared, alpha: number): Estimate[] | undefined {
  const groups = twoGroupsOf(test, input, alpha);
  if (!groups) return undefined;
  const { columns, numeric, compared } = groups;
  const isNumeric = new Set(numeric);
  const ranked =
    numeric.length > 1 ? columnsByGap(input.data as Samples).filter((column) => isNumeric.has(column)) : numeric;
  const picked = numeric.length > 1 && { pickedFrom: numeric.length };
  return ranked
    .slice(0, MOST_COLUMNS)
    .flatMap((column) => estimatesOf(columns[column], compared(column)))
    .filter(isFiniteEstimate)
    .map((estimate) => ({ ...agreeing(estimate, outcome), ...picked }));
}

/** The direction is left unsaid where the test allows for other columns, since they could turn it round. */
const isAdjusted = ({ size }: Prepared) => Boolean(size.given ?? size.givenTerms);

/** For two groups and one variable: its leading estimate, and that in standard deviations. */
export function loneEstimate(test: Test, input: Prepared, alpha: number) {
  const groups = input.size.columns === 1 && !isAdjusted(input) ? twoGroupsOf(test, input, alpha) : undefined;
  if (!groups) return undefined;
  const compared = groups.compared(0);
  const estimate = { column: groups.columns[0], ...leadingEstimate(compared) };
  const squares = compared.values.map((value, row) => (value - estimate.groups[Number(row >= compared.sizes[0])]) ** 2);
  // Groups that are each constant differ by all that there is.
  const standardized = estimate.value / (Math.sqrt(mean(squares)) || Math.abs(estimate.value) || 1);
  return isFiniteEstimate(estimate) && Number.isFinite(standardized) ? { estimate, standardized } : undefined;
}

function correlationOf(input: Prepared): SignedEffect | undefined {
  const data = input.data as Blocks | undefined;
  const isPlain = data?.kind === "blocks" && !isAdjusted(input) && !isStructured(input.design);
  if (!isPlain || input.size.columns !== 2 || input.numeric?.some(({ length }) => length === 0)) return undefined;
  const value = correlation(data.blocks[0].data.values, data.blocks[1].data.values);
  const help = "Pearson's, from -1 to 1. It describes the direction, and is not what was tested.";
  return Number.isFinite(value) ? { name: "Correlation", value, help, neutral: 0, standardized: value } : undefined;
}

/** For a row of a screen, whose test may have no direction of its own. */
export function signedEffectOf(test: Test, input: Prepared, alpha: number): SignedEffect | undefined {
  const lone = loneEstimate(test, input, alpha);
  if (!lone) return correlationOf(input);
  const { name, value, interval } = lone.estimate;
  const help = "The first group less the second. It describes the direction, and may not be what was tested.";
  return { name, value, help, interval, neutral: 0, standardized: lone.standardized };
}
