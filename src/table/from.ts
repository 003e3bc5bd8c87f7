import { createHash } from "node:crypto";
import { createBuffer } from "../numerics/matrix.js";
import { Refusal } from "../refusal.js";
import type { Warn } from "../warn.js";
import { counted, quoted } from "../wording.js";
import { nameColumns } from "./column-names.js";
import { typeColumns } from "./column-types.js";
import { packCells } from "./packed-cells.js";
import { ColumnBuilder } from "./stored/column-builder.js";
import { expandListsInText } from "./stored/lists-in-text.js";
import { SizeGuard } from "./stored/size-guard.js";
import type { CellFault, Column, Table } from "./table.js";

export type CellValue = number | string | boolean | Date | null | undefined;

/**
 * A table from arrays of equal length, or from an array of records. `null`, `undefined` and NaN are missing; text is read
 * as it is in a file. In records, nested keys get dotted names and a list of numbers becomes numbered columns.
 */
export function tableFrom(columns: Record<string, ArrayLike<CellValue>> | readonly object[], name = "table"): Table {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(`${name}: ${message}`);
  const { rows, typed } = Array.isArray(columns)
    ? fromRecords(columns, name, warn)
    : fromArrays(columns as Record<string, ArrayLike<CellValue>>, warn);
  const hash = createHash("sha256");
  for (const column of typed) {
    hash.update(JSON.stringify([column.name, rows, column.text ? "text" : "numbers"]));
    hash.update(column.text ?? column.values ?? "");
  }
  const expanded = expandListsInText(typed, { name, rows, rules: {}, warn });
  return { kind: "table", name, sha256: hash.digest("hex"), rows, columns: expanded, warnings };
}

function fromRecords(records: readonly unknown[], name: string, warn: Warn) {
  const builder = new ColumnBuilder(new SizeGuard(name), {}, records.length);
  for (const [row, record] of records.entries()) {
    if (typeof record !== "object" || record === null || Array.isArray(record) || ArrayBuffer.isView(record))
      throw new Refusal(`Row ${row + 1} is not a record. Give tableFrom objects such as { g: "a", x: 1 }.`);
    builder.addRecord(row, record);
  }
  const typed = builder.finish(records.length, warn);
  if (typed.length === 0) throw new Refusal("The table has no rows: there is no record with a key.");
  return { rows: records.length, typed };
}

function fromArrays(columns: Record<string, ArrayLike<CellValue>>, warn: Warn) {
  const entries = checkedEntries(columns);
  const names = nameColumns(
    entries.map(([key]) => key),
    warn,
  );
  const typed = entries.map(([, cells], index) => ({
    ...(fromNumbers(names[index].name, cells) ?? fromText(names[index].name, cells)),
    ...names[index],
  }));
  return { rows: entries[0][1].length, typed };
}

function checkedEntries(columns: Record<string, ArrayLike<CellValue>>): [string, ArrayLike<CellValue>][] {
  const entries = typeof columns === "object" && columns !== null ? Object.entries(columns) : [];
  if (entries.length === 0) {
    throw new Refusal(
      'tableFrom needs an object with an array for each column, such as { g: ["a", "b"], x: [1, 2] }, or an array of records.',
    );
  }
  const [firstName, first] = entries[0];
  for (const [name, cells] of entries) {
    if (typeof cells !== "object" || typeof cells?.length !== "number") {
      throw new Refusal(`Column ${quoted(name)} is not an array. Give tableFrom an array of cells for each column.`);
    }
    if (cells.length !== first.length) {
      throw new Refusal(
        `Column ${quoted(name)} has ${counted(cells.length, "cell")}, but ${quoted(firstName)} has ${first.length}. ` +
          `Give every column the same length, with null for a missing cell.`,
      );
    }
  }
  if (first.length === 0) throw new Refusal("The table has no rows: its columns are empty.");
  return entries;
}

function fromNumbers(name: string, cells: ArrayLike<CellValue>): Column | undefined {
  if (typeof cells[0] === "string") return undefined;
  const values = new Float64Array(createBuffer(cells.length * 8));
  let missing = 0;
  let fault: CellFault | undefined;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row] ?? NaN;
    if (typeof cell !== "number") return undefined;
    values[row] = Number.isFinite(cell) ? cell : NaN;
    if (Number.isNaN(cell)) missing++;
    else if (!Number.isFinite(cell)) {
      fault ??= {
        row,
        message: `${cell} in column ${quoted(name)} is not a finite number. Put a number beyond the others in its place, or null if nothing was recorded.`,
      };
    }
  }
  return missing === cells.length ? undefined : { name, type: "number", missing, values, fault };
}

function fromText(name: string, cells: ArrayLike<CellValue>): Column {
  let hasNumbers = false;
  const text = packCells(cells.length, (row) => {
    const cell = cells[row] ?? "";
    if (typeof cell === "string") return cell.includes("\0") ? cell.replaceAll("\0", "") : cell;
    if (cell instanceof Date) return Number.isNaN(cell.getTime()) ? "" : cell.toISOString();
    if (typeof cell === "object" || typeof cell === "function") {
      throw new Refusal(
        `Row ${row + 1} of column ${quoted(name)} holds an object. A cell must be a number, text, a boolean, a Date or null.`,
      );
    }
    hasNumbers ||= typeof cell === "number" && !Number.isNaN(cell);
    return Number.isNaN(cell) ? "" : String(cell);
  });
  // A real 1.234 must not turn into 1234 because of some text beside it.
  const rules = hasNumbers ? ({ decimal: "." } as const) : {};
  return typeColumns([{ name, text }], cells.length, rules).columns[0];
}
