// One variable in its groups, after each subject's rows have been averaged.
import {
  counted,
  extent,
  inputs,
  listedInQuotes,
  mean,
  quoted,
  Refusal,
  remedied,
  type RunContext,
  type Samples,
  type SamplesDeclaration,
  standardDeviation,
} from "nullbench/plugin";
import type { Moments } from "../laws/welch.js";
import { type Units, unitsFor } from "./subjects.js";

export interface Variable extends Units {
  /** The column's name, in quotes. */
  readonly name: string;
  readonly groupNames: readonly string[];
  /** One for each unit. */
  readonly values: Float64Array;
  /** Views of `values`. */
  readonly groups: readonly Float64Array[];
}

export const oneVariable = (groups: Omit<SamplesDeclaration, "minRows">) =>
  inputs.samples({ ...groups, minRows: 1, oneVariable: true });

export function requireOneColumn(columns: readonly string[]): void {
  if (columns.length === 1) return;
  throw new Refusal(
    `This test takes one variable, but there are ${columns.length}: ${listedInQuotes(columns, "and", 5)}. Name one with --columns, or test them one by one with "nullbench screen --each-column".`,
  );
}

function requireNumbers({ columns, impliedColumns = [] }: Samples): void {
  const [name] = columns[0].split("=");
  if (impliedColumns.length !== 1 || !columns.every((column) => column.startsWith(`${name}=`))) return;
  throw new Refusal(
    remedied(`Column ${quoted(name)} is text, and this test needs numbers. To compare its labels,`, {
      test: "contingency",
    }),
  );
}

export function cutInto(values: Float64Array, sizes: readonly number[]): Float64Array[] {
  let end = 0;
  return sizes.map((size) => values.subarray(end, (end += size)));
}

/** Refuses several variables, a constant one, and a group with fewer than `fewest` units. */
export function variableOf(samples: Samples, context: RunContext, fewest = 1): Variable {
  requireNumbers(samples);
  requireOneColumn(samples.columns);
  const units = unitsFor(context);
  const values = units.average(samples.pooled.values);
  const groupNames = samples.groups.map(({ name }) => name);
  const variable = {
    ...units,
    name: quoted(samples.columns[0]),
    groupNames,
    values,
    groups: cutInto(values, units.sizes),
  };
  requireSizes(variable, fewest);
  const [low, high] = extent(values);
  if (low < high) return variable;
  const whose = values.length < samples.pooled.rows ? "subjects that are tested" : "rows";
  throw new Refusal(
    `Column ${variable.name} is constant: all ${whose} have the identical value, so there is nothing to test. Choose a column that varies.`,
  );
}

export function requireSizes({ sizes, groupNames, rows, paired }: Variable, fewest: number): void {
  const short = sizes.findIndex((size) => size < fewest);
  if (short < 0) return;
  const has = counted(sizes[short], rows ? "subject" : "usable row");
  const cause = paired
    ? `Only ${has} can be paired`
    : `${sizes.length > 1 ? "Group " : ""}${quoted(groupNames[short])} has ${has}`;
  const way = sizes.length > 2 && !paired ? "Leave it out with --levels." : "Add rows, or choose other data.";
  throw new Refusal(`${cause}, and this test needs at least ${fewest}. ${way}`);
}

/** The details that all tests of one variable have. */
export const layoutDetails = ({
  groupNames,
  sizes,
  subjectsDropped,
}: Pick<Variable, "groupNames" | "sizes" | "subjectsDropped">) => ({
  groups: groupNames.length > 1 ? groupNames : undefined,
  sizes,
  subjectsDropped,
});

export const LAYOUT_GUIDE = {
  "groups, sizes": "The groups' names, and how many values each has after averaging and dropping.",
  subjectsDropped: "With `--subject`: how many were left out of a paired test for lacking a group.",
};

/** Each group's moments, with the means taken about the mean of all, so that their differences keep their digits. */
export function momentsOf({ values, groups }: Variable): Moments[] {
  const centre = mean(values);
  return groups.map((group) => ({
    size: group.length,
    mean: mean(group.map((value) => value - centre)),
    deviation: standardDeviation(group),
  }));
}

/** Whether a standard deviation is no more than the rounding of the values that it comes from. */
export function isRounding(deviation: number, values: Float64Array): boolean {
  const [low, high] = extent(values);
  return deviation <= 4 * Number.EPSILON * Math.max(-low, high);
}
