// The rows of two groups, for the inputs whose rows are something other than numeric variables.
import type { Field } from "../geometry/coding.js";
import { type Column, lineOf, type Table } from "../table/table.js";
import { rowsOfGroups } from "./group-rows.js";
import { findGroups } from "./grouping.js";
import { guessGroup } from "./guess.js";
import { samplesSpec } from "./samples-spec.js";
import type { InputRequest, Roles, RoleSpec, RowOrigin, RowSpan } from "./types.js";

const TWO = { min: 2, max: 2 };

/** `group` and `levels`, worded as for samples. */
export function groupRoles(): RoleSpec[] {
  return samplesSpec({ minRows: 1, minGroups: 2 }, TWO).roles.filter(
    ({ name }) => name === "group" || name === "levels",
  );
}

/** What an input reads from one table. */
export interface Reading {
  /** A row that misses a cell in one of these is dropped. */
  readonly fields: readonly Field[];
  /** Each column in use with its role. */
  readonly used: readonly (readonly [role: string, column: Column])[];
  /** Picks among the complete rows, and warns of those that it leaves out. It may repeat a row. */
  readonly keep?: (rows: Int32Array) => Int32Array;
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
  request: InputRequest,
  minRows: number,
  readTable: (table: Table) => Read,
) {
  const { tables, roles, warn } = request;
  const grouping = findGroups(tables, roles, TWO, warn);
  const { names, by } = grouping;
  const reads = tables.map(readTable);

  const { groups, dropped } = rowsOfGroups(request, grouping, {
    fields: reads.map(({ fields }) => fields),
    minRows,
    keep: (rows, file) => reads[file].keep?.(rows) ?? rows,
  });
  const sizes = groups.map(({ rows }) => rows.length);
  const parts = groups.map(({ file, rows }, group): GroupPart<Read> => {
    return { table: tables[file], read: reads[file], rows, start: group * sizes[0] };
  });
  const [x, y] = parts.map(({ start }, group): RowSpan => ({ name: names[group], start, rows: sizes[group] }));
  const origin = (row: number): RowOrigin => {
    const group = row < y.start ? 0 : 1;
    const { table, rows, start } = parts[group];
    return { file: groups[group].file, line: lineOf(table, rows[row - start]) };
  };
  const columns = [...new Set(reads[0].used.map(([, { name }]) => name))];
  return {
    groupParts: parts,
    parts: groups,
    data: { x, y, origin },
    size: { rows: x.rows + y.rows, columns: columns.length, groups: sizes },
    roles: by ? { group: by.column.name, levels: names } : {},
    columns,
    rowsDropped: dropped,
    subjects: { groups: names },
  };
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
