// A sheet's cells as the rows that the reader of delimited text works on.
import { CellDecoder, endOfCell } from "../../packed-cells.js";
import type { Row } from "../../records.js";
import { type Merge, type SheetCells, unpackAddress } from "./sheet-cells.js";

export interface SheetRow extends Row {
  /** 1 for each cell that is a stored number. */
  readonly numbers: Uint8Array;
}

/** The rows that have a cell, below the first `skip`. `columns` are those of the sheet that have one. */
export function* rowsOf({ addresses, text }: SheetCells, columns: readonly number[], skip = 0): Generator<SheetRow> {
  const places = new Map(columns.map((column, place) => [column, place]));
  const decoder = new CellDecoder(text);
  let row: SheetRow | undefined;
  for (let index = 0, start = 0, end; index < addresses.length; index++, start = end + 1) {
    end = endOfCell(text, start);
    const { line, column, isNumber } = unpackAddress(addresses.at(index));
    if (line <= skip) continue;
    if (row?.line !== line) {
      if (row) yield row;
      row = { line, cells: columns.map(() => ""), numbers: new Uint8Array(columns.length), spansLines: false };
    }
    const place = places.get(column)!;
    row.cells[place] = decoder.decode(start, end);
    row.numbers[place] = Number(isNumber);
  }
  if (row) yield row;
}

/** Gives each row of a merged cell its value, as the sheet shows it. `onFill` hears of each cell that it fills. */
export function* withMergesFilled(
  rows: Iterable<SheetRow>,
  merges: readonly Merge[],
  columns: readonly number[],
  onFill?: (merge: Merge) => void,
): Generator<SheetRow> {
  const waiting = merges.toSorted((a, b) => b.first - a.first);
  const open = new Map<number, { merge: Merge; source: SheetRow }>();
  for (const row of rows) {
    for (const [place, { merge, source }] of open) {
      if (row.line > merge.last) open.delete(place);
      else if (source.cells[place] !== "") {
        [row.cells[place], row.numbers[place]] = [source.cells[place], source.numbers[place]];
        onFill?.(merge);
      }
    }
    while (waiting.length > 0 && waiting.at(-1)!.first <= row.line) {
      const merge = waiting.pop()!;
      const place = columns.indexOf(merge.column);
      if (merge.first === row.line && place >= 0) open.set(place, { merge, source: row });
    }
    yield row;
  }
}

export function firstRows(rows: Iterable<SheetRow>, count: number): SheetRow[] {
  const first: SheetRow[] = [];
  for (const row of rows) if (first.push(row) === count) break;
  return first;
}
