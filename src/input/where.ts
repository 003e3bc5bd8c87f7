// The row filter of a request.
import { Refusal } from "../refusal.js";
import { columnNamed, findColumn, NameIndex } from "../table/find-column.js";
import { countLevels, type Labels, labelsOf } from "../table/labels.js";
import { readLabels } from "../table/read-labels.js";
import { tidy } from "../table/spelling.js";
import type { Column, Table } from "../table/table.js";
import { takeTableRows } from "../table/take-rows.js";
import { didYouMean, listedInQuotes, quoted } from "../wording.js";
import { identifierReason } from "./identifiers.js";
import type { Roles, Where } from "./types.js";

/** The columns of the table that the roles name. */
export function columnsInRoles(table: Table, roles: Roles): Set<Column> {
  const names = Object.entries(roles).flatMap(([role, value]) => (role === "levels" ? [] : [value ?? []].flat(2)));
  return new Set(names.flatMap((name) => columnNamed(table, String(name)) ?? []));
}

/** Each row's group as a code, if the roles name a group column that the table has. */
export function groupCodes(table: Table, { group }: Roles): Int32Array | undefined {
  const column = group ? columnNamed(table, String(group)) : undefined;
  return column && labelsOf(table, column).codes;
}

function markIdentifiers(table: Table, columns: readonly Column[], roles: Roles): Column[] {
  const groups = groupCodes(table, roles);
  return columns.map((column) =>
    column.type === "number" ? { ...column, identifier: identifierReason(table, column, groups) } : column,
  );
}

/** Row numbers no longer look like such once rows are left out or repeated, so they are told before. */
export function withIdentifiersMarked(table: Table, roles: Roles): Table {
  return { ...table, columns: markIdentifiers(table, table.columns, roles) };
}

function findLabel(table: Table, column: Column, { levels }: Labels, index: NameIndex, label: string): number {
  const matches = index.matches(label);
  if (matches.length === 1) return matches[0];
  const offer = levels.length === 0 ? "It is empty." : `It has ${listedInQuotes(levels, "and", 12)}.`;
  throw new Refusal(
    `No row of ${table.name} has ${quoted(label)} in column ${quoted(column.name)}.${didYouMean(label, levels.slice(0, 1000))} ${offer}`,
  );
}

/** One pass sorts the rows by label, so that a screen of many labels does not scan the table for each. */
function rowsByLabel(labels: Labels): (code: number) => Int32Array {
  const counts = countLevels(labels);
  let total = 0;
  const ends = counts.map((count) => (total += count) - count);
  const sorted = new Int32Array(total);
  labels.codes.forEach((code, row) => code >= 0 && (sorted[ends[code]++] = row));
  return (code) => sorted.subarray(ends[code] - counts[code], ends[code]);
}

/**
 * Gives the rows that have a label in the named column. That column is then constant, so it is left out unless a role
 * names it. `keep` names labels that stand although they spell a missing cell.
 */
export function rowFilter(table: Table, name: string, roles: Roles, keep?: readonly string[]) {
  const column = findColumn(table, name);
  const labels = readLabels(table, column, keep);
  const index = new NameIndex(labels.levels);
  const hasRole = columnsInRoles(table, roles).has(column);
  const kept = table.columns.filter((other) => hasRole || other !== column);
  const columns = markIdentifiers(table, kept, roles);
  const rowsOf = rowsByLabel(labels);
  return (label: string): Table => {
    const code = findLabel(table, column, labels, index, label);
    return takeTableRows(table, rowsOf(code), columns);
  };
}

/** The filter with every label as text, or nothing if it is empty. Scripts in plain JavaScript can pass anything. */
export function checkWhere(where: Where | undefined): Where | undefined {
  const entries = Object.entries(where ?? {});
  const isLabel = (value: unknown) => ["string", "number", "boolean"].includes(typeof value) && value !== "";
  if (typeof (where ?? {}) !== "object" || Array.isArray(where) || !entries.every(([, label]) => isLabel(label)))
    throw new Refusal(
      '"where" takes one label for each column, such as --where site=north or { site: "north" }. Ranges go under "conditions", such as ["age>=30"].',
    );
  return entries.length > 0 ? Object.fromEntries(entries.map(([name, label]) => [name, String(label)])) : undefined;
}

export function filterRows(table: Table, name: string, label: string, roles: Roles): Table {
  return rowFilter(table, name, roles, [tidy(label)])(label);
}
