import type { Field } from "../geometry/coding.js";
import type { Table } from "../table/table.js";
import { counted, formatCount, listed, listedInQuotes, quoted } from "../wording.js";

export interface CompleteRows {
  /** In file order. */
  readonly rows: Int32Array;
  readonly dropped: number;
  /** How many rows were dropped, with a count by column. Absent if none was. */
  readonly notice?: string;
}

/** The rows that have a cell in every field. A row that is not `wanted` is neither kept nor counted. */
export function completeRows(table: Table, fields: readonly Field[], wanted?: (row: number) => boolean): CompleteRows {
  const incomplete = new Uint8Array(table.rows);
  const counts: string[] = [];
  for (const { column, values, labels } of fields) {
    if (column.missing === 0) continue;
    let count = 0;
    for (let row = 0; row < table.rows; row++) {
      if ((values ? Number.isNaN(values[row]) : labels.codes[row] < 0) && (!wanted || wanted(row))) {
        incomplete[row] = 1;
        count++;
      }
    }
    // Among labels NA may have been meant as a name, so the spelling is shown.
    const spelling = labels?.takenAsMissing.length
      ? `, where ${listedInQuotes(labels.takenAsMissing, "or")} means missing`
      : "";
    if (count > 0) counts.push(`${formatCount(count)} in ${quoted(column.name)}${spelling}`);
  }
  const kept = new Int32Array(table.rows);
  let [size, dropped] = [0, 0];
  for (let row = 0; row < table.rows; row++) {
    if (incomplete[row]) dropped++;
    else if (!wanted || wanted(row)) kept[size++] = row;
  }
  const rows = kept.subarray(0, size);
  if (dropped === 0) return { rows, dropped };
  const share = `${formatCount(dropped)} of ${counted(size + dropped, "row")}`;
  return { rows, dropped, notice: `${table.name}: dropped ${share} for missing cells: ${listed(counts, "and", 12)}.` };
}
