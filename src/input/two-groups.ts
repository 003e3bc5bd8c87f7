// The rows of two groups, for the inputs whose rows are something other than numeric variables.
import { Refusal } from "../refusal.js";
import { lineOf, type Column, type Table } from "../table/table.js";
import { counted, quoted } from "../wording.js";
import { completeRows } from "./complete-rows.js";
import { findGroups } from "./grouping.js";
import { guessGroup } from "./guess.js";
import { flagOf } from "./role-flags.js";
import { twoSamples } from "./samples.js";
import type { InputRequest, Roles, RoleSpec, RowOrigin, RowSpan } from "./types.js";
import type { Field } from "./variables.js";

const TWO = { min: 2, max: 2 };

/** `group` and `levels`, worded as for samples. */
export function groupRoles(): RoleSpec[] {
  return twoSamples({ minRows: 1 }).spec.roles.filter(({ name }) => name === "group" || name === "levels");
}

/** What an input reads from one table. */
export interface Reading {
  /** A row that misses a cell in one of these is dropped. */
  readonly fields: readonly Field[];
  /** Each column in use with its role, so that none can have two. */
  readonly used: readonly (readonly [role: string, column: Column])[];
}

/** One group's complete rows, in file order, and what was read from its table. */
export interface GroupPart<Read> {
  readonly table: Table;
  readonly read: Read;
  readonly rows: Int32Array;
  /** Where they start among the rows of both groups. */
  readonly start: number;
}

export function readTwoGroups<Read extends Reading>(
  { tables, roles, warn }: InputRequest,
  minRows: number,
  readTable: (table: Table) => Read,
) {
  const { names, by } = findGroups(tables, roles, TWO, warn);
  const reads = tables.map(readTable);
  for (const { used } of reads) requireOneRoleEach(by ? [["group", by.column], ...used] : used);

  const groupOf = (row: number) => (by && by.labels.codes[row] >= 0 ? by.groupOfLevel[by.labels.codes[row]] : -1);
  const someLevels = by?.groupOfLevel.includes(-1);
  if (by && someLevels && by.labels.codes.includes(-1))
    warn(`${tables[0].name}: left out the rows with no label in ${quoted(by.column.name)}.`);
  const complete = tables.map((table, file) =>
    someLevels
      ? completeRows(table, reads[file].fields, (row) => groupOf(row) >= 0)
      : completeRows(table, [...(by ? [{ column: by.column, labels: by.labels }] : []), ...reads[file].fields]),
  );

  const fileOf = (group: number) => (by ? 0 : group);
  const rowsOf = names.map((name, group) => {
    const { rows: all, notice } = complete[fileOf(group)];
    const rows = by ? all.filter((row) => groupOf(row) === group) : all;
    const fewest = Math.max(minRows, 1);
    if (rows.length >= fewest) return rows;
    const subject = by ? `Group ${quoted(name)} in ${tables[0].name}` : name;
    const cause = `${subject} has ${counted(rows.length, "usable row")}, and this test needs at least ${fewest}.`;
    throw new Refusal([cause, notice, "Add rows, or choose other data."].filter(Boolean).join(" "));
  });
  for (const { notice } of complete) if (notice) warn(notice);

  const sizes = rowsOf.map(({ length }) => length);
  const parts = rowsOf.map((rows, group): GroupPart<Read> => {
    return { table: tables[fileOf(group)], read: reads[fileOf(group)], rows, start: group * sizes[0] };
  });
  const [x, y] = parts.map(({ start }, group): RowSpan => ({ name: names[group], start, rows: sizes[group] }));
  const origin = (row: number): RowOrigin => {
    const group = row < y.start ? 0 : 1;
    const { table, rows, start } = parts[group];
    return { file: fileOf(group), line: lineOf(table, rows[row - start]) };
  };
  const columns = reads[0].used.map(([, { name }]) => name);
  return {
    parts,
    data: { x, y, origin },
    size: { rows: x.rows + y.rows, columns: columns.length, groups: sizes },
    roles: by ? { group: by.column.name, levels: names } : {},
    columns,
    rowsDropped: complete.reduce((sum, { dropped }) => sum + dropped, 0),
    subjects: { groups: names },
  };
}

function requireOneRoleEach(used: Reading["used"]): void {
  const roleOf = new Map<Column, string>();
  for (const [role, column] of used) {
    const other = roleOf.get(column);
    if (other === role) throw new Refusal(`Column ${quoted(column.name)} is named twice. Name each column once.`);
    if (other) {
      throw new Refusal(
        `Column ${quoted(column.name)} is given to both ${flagOf(other)} and ${flagOf(role)}. Give each its own column.`,
      );
    }
    roleOf.set(column, role);
  }
}

/** The likely `group` and `levels`, among the columns that are not `taken`. */
export function guessTwoGroups(
  tables: readonly Table[],
  taken: readonly (Column | undefined)[],
  minRows: number,
): Roles {
  if (tables.length !== 1) return {};
  const columns = tables[0].columns.filter((column) => !taken.includes(column));
  const group = guessGroup({ ...tables[0], columns }, TWO, minRows);
  return group ? { group: group.column.name, levels: group.levels } : {};
}
