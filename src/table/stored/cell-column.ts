import { CellPacker, CELLS_PER_BLOCK, type PackedCells } from "../packed-cells.js";
import type { Column } from "../table.js";
import { NumberList } from "./number-list.js";
import type { SizeGuard } from "./size-guard.js";
import type { StoredColumn } from "./stored-types.js";

/** Gathers one column's cells, in the order of the rows. A row that is passed over is missing. */
export class CellColumn {
  private numbers?: NumberList;
  /** Absent for as long as every cell is a finite number. */
  private packer?: CellPacker;
  private packed = 0;

  constructor(
    private readonly guard: SizeGuard,
    private readonly expectedRows: number,
  ) {
    guard.addColumns(1, expectedRows);
  }

  addNumber(row: number, value: number): void {
    if (Math.abs(value) === Infinity) this.addText(row, value > 0 ? "inf" : "-inf");
    else (this.numbers ??= new NumberList(this.expectedRows)).set(row, value);
  }

  addNumbers(row: number, values: Float64Array | Float32Array | Int32Array): void {
    if (values.includes(Infinity) || values.includes(-Infinity))
      values.forEach((value, offset) => this.addNumber(row + offset, value));
    else (this.numbers ??= new NumberList(this.expectedRows)).setAll(row, values);
  }

  /** One that a number cannot hold keeps its digits: as labels they stay apart, and as numbers they get a note. */
  addInteger(row: number, value: bigint): void {
    const number = Number(value);
    if (Number.isSafeInteger(number)) this.addNumber(row, number);
    else this.addText(row, String(value));
  }

  addText(row: number, cell: string): void {
    this.pack(this.packUpTo(row), cell.includes("\0") ? cell.replaceAll("\0", "") : cell);
  }

  /** A finished column if it holds nothing but numbers, and otherwise one that is still to be typed. */
  finish(name: string, rows: number, missingNumbers: readonly number[]): Column | StoredColumn {
    const { numbers } = this;
    if (this.packer || !numbers) {
      const text: PackedCells = this.packUpTo(rows).finish();
      return { name, text, isNumber: numbers && ((row) => !Number.isNaN(numbers.at(row))) };
    }
    const values = numbers.finish(rows);
    let missing = 0;
    for (let row = 0; row < rows; row++) {
      if (missingNumbers.length > 0 && missingNumbers.includes(values[row])) values[row] = NaN;
      if (Number.isNaN(values[row])) missing++;
    }
    return { name, type: "number", missing, values };
  }

  private packUpTo(row: number): CellPacker {
    const packer = (this.packer ??= new CellPacker());
    while (this.packed < row) {
      const number = this.numbers?.at(this.packed) ?? NaN;
      this.pack(packer, Number.isNaN(number) ? "" : String(number));
    }
    return packer;
  }

  private pack(packer: CellPacker, cell: string): void {
    this.guard.addCell(cell);
    packer.add(cell);
    if (++this.packed % CELLS_PER_BLOCK === 0 || cell.length > CELLS_PER_BLOCK) packer.flush();
  }
}
