// Types columns in which some cells were stored as numbers and others as text.
import { quoted } from "../../wording.js";
import { type CellRules, type RawColumn, typeColumns, type TypedColumns } from "../column-types.js";
import { CellPacker, CELLS_PER_BLOCK, type PackedCells, scanCells, unpackCells } from "../packed-cells.js";

export interface StoredColumn extends RawColumn {
  /** Whether a row's cell spells a stored number, as JavaScript does. Absent if none does. */
  readonly isNumber?: (row: number) => boolean;
}

/** 1234e-3 for 1.234. It is the same number under either decimal mark, and is no evidence on the text beside it. */
function withoutMark(number: string): string {
  const point = number.indexOf(".");
  if (point < 0) return number;
  const [fraction, exponent = 0] = number.slice(point + 1).split("e");
  return `${number.slice(0, point)}${fraction}e${Number(exponent) - fraction.length}`;
}

function respelled({ text, isNumber }: StoredColumn): PackedCells {
  if (!isNumber) return text;
  const packer = new CellPacker();
  scanCells(text, (cell, row) => {
    if (row % CELLS_PER_BLOCK === 0) packer.flush();
    packer.add(isNumber(row) ? withoutMark(cell) : cell);
    return true;
  });
  return packer.finish();
}

/** Text follows the rules of a CSV file, and a stored number is what it is. */
export function typeStoredColumns(stored: readonly StoredColumn[], rows: number, rules: CellRules): TypedColumns {
  const raw = stored.map((column) => ({ name: column.name, unnamed: column.unnamed, text: respelled(column) }));
  const typed = typeColumns(raw, rows, rules);
  const columns = typed.columns.map((column, index) => {
    const { text, isNumber } = stored[index];
    if (!isNumber) return column;
    if (!column.fault || !isNumber(column.fault.row)) return { ...column, text };
    const { row, message } = column.fault;
    const cell = unpackCells(text, row + 1)[row];
    return { ...column, text, fault: { row, message: message.replace(quoted(withoutMark(cell)), quoted(cell)) } };
  });
  return { ...typed, columns };
}
