// A list of numbers in each row, such as an embedding, as one column for each place in the list.
import { createBuffer } from "../../numerics/matrix.js";
import { counted, formatCount, quoted } from "../../wording.js";
import { LIMITS } from "../limits.js";
import type { Column } from "../table.js";
import { CellColumn } from "./cell-column.js";
import type { SizeGuard } from "./size-guard.js";

export type NumberCell = number | bigint | null | undefined;

export class ListColumn {
  /** Empty once a row is at fault. */
  parts: CellColumn[] = [];
  private fault?: { row: number; complaint: string };
  private hasFractions = false;
  /** Marks the rows that have a list. */
  private readonly present: number[] = [];

  constructor(
    private readonly guard: SizeGuard,
    private readonly expectedRows: number,
  ) {}

  add(row: number, list: ArrayLike<NumberCell>): void {
    const { length } = list;
    this.present.push(row);
    for (let at = 0; at < length && !this.hasFractions; at++) this.hasFractions = Math.abs(Number(list[at]) % 1) > 0;
    if (this.fault) return;
    if (length > LIMITS.columns) {
      const limit = formatCount(LIMITS.columns);
      return this.blame(row, `has ${counted(length, "number")}, more than the limit of ${limit} columns. Shorten it`);
    }
    if (this.parts.length === 0)
      this.parts = Array.from({ length }, () => new CellColumn(this.guard, this.expectedRows));
    if (length !== this.parts.length) {
      const clash = `has ${counted(length, "number")}, but those above it have ${formatCount(this.parts.length)}`;
      return this.blame(row, `${clash}. Give every list the same length`);
    }
    for (let at = 0; at < length; at++) {
      const cell = list[at];
      if (typeof cell === "number") this.parts[at].addNumber(row, cell);
      else if (typeof cell === "bigint") this.parts[at].addInteger(row, cell);
    }
  }

  /** A row that holds something else. */
  addStranger(row: number): void {
    this.blame(row, "is not a list of numbers, as other cells of the column are. Fix the cell");
  }

  addShortened(row: number): void {
    this.hasFractions = true;
    this.blame(row, 'is a list that was cut short with "...", so numbers are lost. Save the lists whole');
  }

  /**
   * The one column that stands for lists that cannot become columns. Measurements count as numbers, so that they are
   * refused and not left out. Lists of whole numbers, such as tokens, differ in length by nature, and count as text.
   */
  faulty(name: string, rows: number, typed?: Column): Column | undefined {
    if (!this.fault) return undefined;
    const { row, complaint } = this.fault;
    const message = `the cell in column ${quoted(name)} ${complaint}, or name the other variables with --columns.`;
    const column = { ...(typed ?? this.placeholders(name, rows)), fault: { row, message }, notes: undefined };
    if (!this.hasFractions) return { ...column, type: "text" };
    return { ...column, type: "number", values: new Float64Array(createBuffer(rows * 8)).fill(NaN) };
  }

  private placeholders(name: string, rows: number): Column {
    const cells = new CellColumn(this.guard, 0);
    for (const row of this.present) cells.addText(row, "[…]");
    const { text } = cells.finish(name, rows, []);
    return { name, type: "text", missing: rows - this.present.length, text };
  }

  private blame(row: number, complaint: string): void {
    this.fault ??= { row, complaint };
    this.guard.addColumns(-this.parts.length, 0);
    this.parts = [];
  }
}
