import type { Table } from "../table/table.js";
import { listedInQuotes } from "../wording.js";
import { chooseDefaultColumns } from "./default-columns.js";
import type { Roles } from "./types.js";
import { columnsInRoles, groupCodes } from "./where.js";

/**
 * Sentences on every column that has no role. A form or a suggestion names its variables, so the defaults' own warnings
 * would never be given for it.
 */
export function unusedColumnNotes(tables: readonly Table[], roles: Roles): string[] {
  const taken = new Set(tables.flatMap((table) => [...columnsInRoles(table, roles)]));
  const { names, leftOut } = chooseDefaultColumns(tables, taken, groupCodes(tables[0], roles));
  return names.length > 0 ? [...leftOut, `Not among the chosen variables: ${listedInQuotes(names)}.`] : leftOut;
}
