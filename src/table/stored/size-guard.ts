import { Refusal } from "../../refusal.js";
import { formatCount } from "../../wording.js";
import { checkSize, LIMITS } from "../limits.js";

/** Holds what a file claims, and what it unpacks to, to the limits. It is asked before the memory is taken. */
export class SizeGuard {
  private columns = 0;
  private unpackedBytes = 0;
  private characters = 0;

  constructor(private readonly name: string) {}

  checkShape(rows: number, columns = this.columns): void {
    if (columns > LIMITS.columns) this.refuse(LIMITS.columns, "columns");
    if (rows > LIMITS.rows) this.refuse(LIMITS.rows, "rows");
    this.checkCells(rows * columns);
  }

  checkCells(cells: number): void {
    if (cells > LIMITS.cells) this.refuse(LIMITS.cells, "cells");
  }

  /** A negative `count` gives columns back. */
  addColumns(count: number, rows: number): void {
    this.checkShape(rows, (this.columns += count));
  }

  addUnpacked(bytes: number): void {
    if (!(bytes >= 0)) throw new RangeError("A size is negative.");
    checkSize((this.unpackedBytes += bytes), this.name);
  }

  /** Counted apart from the unpacked bytes, since a label that is stored once can fill every row. */
  addCell(cell: string): void {
    if (cell.length > LIMITS.cellLength) this.refuse(LIMITS.cellLength, "characters in a cell");
    checkSize((this.characters += cell.length + 1), this.name);
  }

  private refuse(limit: number, what: string): never {
    throw new Refusal(
      `${this.name} passes the limit of ${formatCount(limit)} ${what}, or is damaged. ` +
        "Save the rows and columns you need as a smaller file.",
    );
  }
}
