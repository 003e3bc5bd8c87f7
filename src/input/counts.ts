// The role `weight` where it counts: a row stands for so many identical rows.
import { Refusal } from "../refusal.js";
import { findColumn } from "../table/find-column.js";
import { type Column, refusalAtRow, type Table } from "../table/table.js";
import { holdsQuantities } from "../table/yes-no.js";
import { formatCount, quoted } from "../wording.js";
import { MOST_OUTCOMES, outcomeRows } from "./kinds.js";
import { readNumbers } from "./read-numbers.js";
import type { InputRequest, RoleSpec } from "./types.js";

const COUNT_NAME = /^(?:count|times|n|freq|frequency|tally|weight|voters|votes|ballots)$/i;

export type Counts = ReturnType<typeof readNumbers>;

/** `things` are what is counted, such as "outcomes". */
export const countRole = (things: string): RoleSpec => ({
  name: "weight",
  label: "Count",
  help: `How many identical ${things} a row stands for: a whole number. Default: one.`,
  takes: "column",
  as: "numbers",
  required: false,
});

export function readCounts(table: Table, { roles, warn }: InputRequest): Counts | undefined {
  if (roles.weight === undefined) return undefined;
  return readNumbers(table, findColumn(table, String(roles.weight)), "counts", warn);
}

/** The counts of these rows. Refuses one that is no whole number from 0 up. */
export function countsIn(table: Table, { column, values }: Counts, rows: Int32Array, things: string): Float64Array {
  return Float64Array.from(rows, (row) => {
    const weight = values[row];
    if (Number.isInteger(weight) && weight >= 0) return weight;
    const cause = `the weight ${weight} in column ${quoted(column.name)} is ${weight < 0 ? "negative" : "fractional"}.`;
    throw refusalAtRow(table, row, `${cause} A weight counts ${things}: write a whole number, 0 or more.`);
  });
}

/** Each place among `rows`, as many times as its row counts. */
export function repeatedPlaces(table: Table, counts: Counts, rows: Int32Array, things: string): Int32Array {
  const places = outcomeRows(countsIn(table, counts, rows, things), 0, rows.length);
  if (places) return places;
  throw new Refusal(
    `The weights in column ${quoted(counts.column.name)} of ${table.name} add up to more than the ` +
      `${formatCount(MOST_OUTCOMES)} ${things} that can be tested. Check that it counts ${things}, or take a part with --where.`,
  );
}

/** A column that is named like a count, and starts with whole numbers. */
export function guessCounts({ columns }: Table): Column | undefined {
  const isCount = (value: number) => Number.isInteger(value) && value >= 0;
  return columns.find(
    (column) =>
      COUNT_NAME.test(column.name) && holdsQuantities(column) && column.values?.subarray(0, 200).every(isCount),
  );
}
