// The columns that could hold a design which nobody declared.
import type { Candidate } from "../design/notice.js";
import { range } from "../numerics/random.js";
import { columnNamed } from "../table/find-column.js";
import { labelsOf } from "../table/labels.js";
import type { Column, Table } from "../table/table.js";
import { takeTableRows } from "../table/take-rows.js";
import { labelsOfRows } from "./design-columns.js";
import type { TableRows } from "./types.js";

const MOST_CANDIDATES = 20;

/** Whether its cells could be labels: text, or whole numbers. */
export const holdsLabels = ({ type, values }: Column): boolean =>
  type === "text" || (type === "number" && values!.every((value) => Number.isInteger(value) || Number.isNaN(value)));

/** The first columns of labels that all the tables have and that are not `taken`, over these rows. */
export function candidatesAmong(
  tables: readonly Table[],
  parts: readonly TableRows[],
  taken: readonly string[],
): Candidate[] {
  const inUse = new Set(taken);
  const candidates: Candidate[] = [];
  for (const { name } of tables[0].columns) {
    if (candidates.length === MOST_CANDIDATES) break;
    if (inUse.has(name)) continue;
    const copies = tables.flatMap((table) => columnNamed(table, name) ?? []);
    if (copies.length < tables.length || !copies.every(holdsLabels)) continue;
    // Only the rows that are looked at are read as labels, however long the file.
    const labels = parts.map(({ file, rows }) => {
      const some = takeTableRows(tables[file], rows, [copies[file]]);
      return labelsOf(some, some.columns[0]);
    });
    const { codes, levels } = labelsOfRows(
      labels,
      parts.map(({ rows }, part) => ({ file: part, rows: range(rows.length) })),
    );
    candidates.push({ name, codes, count: levels.length });
  }
  return candidates;
}
