// R's write.table starts each row with its name, and gives that column no cell in the header.
import { isBlank } from "./cell-kind.js";
import type { Dialect } from "./dialect.js";
import type { Row } from "./records.js";

/** Whether all the rows under the header are one cell longer, and that cell names them. */
export function hasRowNames(header: Row, below: readonly Row[], { delimiter, quotesFirstCell }: Dialect): boolean {
  const width = header.cells.length + 1;
  if (below.length < 2 || header.cells.some(isBlank) || below.some(({ cells }) => cells.length !== width)) return false;
  if (below.every(({ cells }) => isBlank(cells[width - 1]))) return false;
  const names = below.map(({ cells }) => cells[0].trim());
  // Measurements differ from row to row too, and then it is another name that the header lacks.
  if (new Set(names).size < names.length || names.some((name) => name === "")) return false;
  if (quotesFirstCell) return true;
  if (names.some((name) => /^[-+]?\d*[.,]\d+$/.test(name))) return false;
  // A decimal comma among commas adds a cell to every row as well.
  const isWhole = (column: number) => below.every(({ cells }) => /^\s*-?\d+\s*$/.test(cells[column]));
  return delimiter !== "," || !header.cells.some((_, column) => isWhole(column) && isWhole(column + 1));
}
