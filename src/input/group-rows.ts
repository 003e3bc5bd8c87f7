// Each group's complete rows, for every input that has groups.
import type { Field } from "../geometry/coding.js";
import { Refusal } from "../refusal.js";
import type { Table } from "../table/table.js";
import { counted, quoted } from "../wording.js";
import { completeRows } from "./complete-rows.js";
import type { Grouping } from "./grouping.js";
import type { InputRequest, TableRows } from "./types.js";

type Warn = InputRequest["warn"];

interface Needs {
  /** For each table: a row that misses a cell in one of these is dropped. */
  readonly fields: readonly (readonly Field[])[];
  readonly minRows: number;
  /** Picks among a table's complete rows, and warns of those that it leaves out. */
  readonly keep?: (rows: Int32Array, file: number) => Int32Array;
  /** Whether the test could do without one of the groups. */
  readonly mayLeaveOut?: boolean;
}

function usableRows(table: Table, fields: readonly Field[], { by }: Grouping, warn: Warn) {
  if (!by) return completeRows(table, fields);
  const { column, labels, groupOfLevel } = by;
  if (!groupOfLevel.includes(-1)) return completeRows(table, [{ column, labels }, ...fields]);
  // A row with no label may belong to a level that was not chosen, so it is mentioned but not counted as dropped.
  const unlabelled = labels.codes.reduce((sum, code) => sum + (code < 0 ? 1 : 0), 0);
  if (unlabelled > 0)
    warn(`${table.name}: left out ${counted(unlabelled, "row")} with no label in ${quoted(column.name)}.`);
  return completeRows(table, fields, (row) => labels.codes[row] >= 0 && groupOfLevel[labels.codes[row]] >= 0);
}

function splitByGroup(rows: Int32Array, { labels, groupOfLevel }: NonNullable<Grouping["by"]>, groups: number) {
  const sizes = new Int32Array(groups);
  for (let i = 0; i < rows.length; i++) sizes[groupOfLevel[labels.codes[rows[i]]]]++;
  const parts = Array.from(sizes, (size) => new Int32Array(size));
  sizes.fill(0);
  for (let i = 0; i < rows.length; i++) {
    const group = groupOfLevel[labels.codes[rows[i]]];
    parts[group][sizes[group]++] = rows[i];
  }
  return parts;
}

/** Warns of the rows that are dropped, and refuses a group that is left with too few. */
export function rowsOfGroups({ tables, designFields, warn }: InputRequest, grouping: Grouping, needs: Needs) {
  const { names, by } = grouping;
  const fewest = Math.max(needs.minRows, 1);
  const complete = tables.map((table, file) =>
    usableRows(table, [...needs.fields[file], ...(designFields?.[file] ?? [])], grouping, warn),
  );
  const kept = complete.map(({ rows }, file) => needs.keep?.(rows, file) ?? rows);
  const parts = by ? splitByGroup(kept[0], by, names.length) : kept;
  const groups = parts.map((rows, place): TableRows => {
    const file = by ? 0 : place;
    if (rows.length >= fewest) return { file, rows };
    const subject = by ? `Group ${quoted(names[place])} in ${tables[0].name}` : names[place];
    const cause = `${subject} has ${counted(rows.length, "usable row")}, and this test needs at least ${fewest}.`;
    const advice = by && needs.mayLeaveOut ? "Leave it out with --levels." : "Add rows, or choose other data.";
    throw new Refusal([cause, complete[file].notice, advice].filter(Boolean).join(" "));
  });
  for (const { notice } of complete) if (notice) warn(notice);
  return { groups, dropped: complete.reduce((sum, { dropped }) => sum + dropped, 0) };
}
