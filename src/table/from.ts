import { createHash } from "node:crypto";
import { createBuffer } from "../numerics/matrix.js";
import { Refusal } from "../refusal.js";
import { counted, quoted } from "../wording.js";
import { nameColumns } from "./column-names.js";
import { typeColumns } from "./column-types.js";
import { CellPacker } from "./packed-cells.js";
import type { CellFault, Column, Table } from "./table.js";

export type CellValue = number | string | boolean | Date | null | undefined;

const CELLS_PER_BLOCK = 4096;

/** A table from arrays of equal length. `null`, `undefined` and NaN are missing; text is read as it is in a file. */
export function tableFrom(columns: Record<string, ArrayLike<CellValue>>, name = "table"): Table {
  const entries = checkedEntries(columns);
  const rows = entries[0][1].length;
  const warnings: string[] = [];
  const names = nameColumns(
    entries.map(([key]) => key),
    (message) => warnings.push(`${name}: ${message}`),
  );
  const hash = createHash("sha256");
  const typed = entries.map(([, cells], index) => {
    const column = {
      ...(fromNumbers(names[index].name, cells) ?? fromText(names[index].name, cells)),
      ...names[index],
    };
    hash.update(JSON.stringify([column.name, rows, column.text ? "text" : "numbers"]));
    hash.update(column.text ?? column.values ?? "");
    return column;
  });
  return { kind: "table", name, sha256: hash.digest("hex"), rows, columns: typed, warnings };
}

function checkedEntries(columns: Record<string, ArrayLike<CellValue>>): [string, ArrayLike<CellValue>][] {
  const entries = typeof columns === "object" && columns !== null ? Object.entries(columns) : [];
  if (entries.length === 0 || Array.isArray(columns)) {
    throw new Refusal('tableFrom needs an object with an array for each column, such as { g: ["a", "b"], x: [1, 2] }.');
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
  const packer = new CellPacker();
  let hasNumbers = false;
  for (let row = 0; row < cells.length; row++) {
    if (row % CELLS_PER_BLOCK === 0) packer.flush();
    const cell = cells[row] ?? "";
    if (typeof cell === "string") packer.add(cell.includes("\0") ? cell.replaceAll("\0", "") : cell);
    else if (cell instanceof Date) packer.add(Number.isNaN(cell.getTime()) ? "" : cell.toISOString());
    else if (typeof cell === "object" || typeof cell === "function") {
      throw new Refusal(
        `Row ${row + 1} of column ${quoted(name)} holds an object. A cell must be a number, text, a boolean, a Date or null.`,
      );
    } else {
      hasNumbers ||= typeof cell === "number" && !Number.isNaN(cell);
      packer.add(Number.isNaN(cell) ? "" : String(cell));
    }
  }
  // A real 1.234 must not turn into 1234 because of some text beside it.
  const rules = hasNumbers ? ({ decimal: "." } as const) : {};
  return typeColumns([{ name, text: packer.finish() }], cells.length, rules).columns[0];
}
