// Sorts the rows under the header into columns, and refuses those that do not fit.
import { createBuffer } from "../numerics/matrix.js";
import { counted, formatCount, listed } from "../wording.js";
import { excerpt, isBlank, isBlankRow, isDecoration, sameCells } from "./cell-kind.js";
import type { Dialect } from "./dialect.js";
import { Footnotes } from "./footnotes.js";
import type { Layout } from "./layout.js";
import { LIMITS } from "./limits.js";
import { CellPacker, type PackedCells } from "./packed-cells.js";
import { PlainLinePacker } from "./plain-lines.js";
import type { BulkTaker, Row } from "./records.js";
import { refusalAtLine } from "./table.js";
import { isNamedAsSubtotal, isNamedAsSummary } from "./totals.js";

export interface CollectedRows {
  readonly cells: PackedCells[];
  readonly lines: Uint32Array;
  /** The last few rows, among which there may be totals. */
  readonly last: readonly Row[];
}

const LAST_ROWS_KEPT = 8;
const DELIMITER_WORDS: Partial<Record<string, string>> = { "\t": "a tab", " ": "a space" };
const LINES_NAMED = 5;
// In characters. Soon enough that the strings die young, but late enough that each column's block is worth having.
const PACK_AFTER = { least: 1 << 16, perColumn: 400, most: 1 << 24 };

/** Lines of one kind that were passed over, or that deserve a look. */
class LineList {
  count = 0;
  private readonly first: number[] = [];

  add(line: number): void {
    if (this.count++ < LINES_NAMED) this.first.push(line);
  }

  inWords(): string {
    const more = this.count > LINES_NAMED ? [`${formatCount(this.count - LINES_NAMED)} more`] : [];
    return `${this.count === 1 ? "line" : "lines"} ${listed([...this.first.map(String), ...more])}`;
  }
}

export class RowCollector {
  private readonly packers: CellPacker[];
  private readonly plainLines: PlainLinePacker;
  /** Cells up to the last one with a name. Past it a row may stop short, as after a trailing separator. */
  private readonly namedWidth: number;
  private readonly footnotes: Footnotes;
  /** How many blank rows there had been at the last row that was not passed over. */
  private earlierBlanks = 0;
  private firstRowWidth?: number;
  private lines = new Uint32Array(256);
  private rows = 0;
  /** Characters that are still held as strings. */
  private unpacked = 0;
  private readonly last: Row[] = [];
  private readonly blanks = new LineList();
  private readonly remarks = new LineList();
  private readonly headers = new LineList();
  private readonly merged = new LineList();
  private readonly subtotals = new LineList();
  /** A row named as a total. If the table ends with it, it is checked against the sums instead. */
  private lastTotal?: number;
  /** Empty lines are worth a word only if something follows them. */
  private emptyRun?: { start: number; count: number };

  constructor(
    private readonly name: string,
    private readonly layout: Layout,
    private readonly dialect: Dialect,
  ) {
    const { cells, line } = layout.top;
    if (cells.length > LIMITS.columns) {
      const excess = `${counted(cells.length, "column")} are more than the limit of ${formatCount(LIMITS.columns)}`;
      throw refusalAtLine(name, line, `${excess}. Save fewer columns, or put each observation in a row of its own.`);
    }
    cells.forEach((cell) => this.checkLength(cell, line));
    this.packers = cells.map(() => new CellPacker());
    this.plainLines = new PlainLinePacker(dialect.separator, cells.length);
    this.namedWidth = layout.hasHeader ? cells.findLastIndex((cell) => !isBlank(cell)) + 1 : cells.length;
    this.footnotes = new Footnotes(this.namedWidth);
  }

  add(row: Row): void {
    if (row.line < this.layout.dataLine || this.passesOver(row)) return;
    const isSetApart = this.blanks.count > this.earlierBlanks;
    this.earlierBlanks = this.blanks.count;
    if (this.footnotes.holds(row, isSetApart, this.last)) return;
    if (this.footnotes.isHolding) for (const held of this.footnotes.release()) this.take(held);
    this.take(row);
  }

  private take(row: Row): void {
    const { cells, line } = row;
    const { packers } = this;
    this.firstRowWidth ??= cells.length;
    if (cells.length !== packers.length) this.checkWidth(row);
    for (let column = 0; column < packers.length; column++) {
      const cell = column < cells.length ? cells[column] : "";
      this.checkLength(cell, line);
      packers[column].add(cell);
      this.unpacked += cell.length + 1;
    }
    if (this.unpacked > Math.min(PACK_AFTER.most, PACK_AFTER.least + packers.length * PACK_AFTER.perColumn)) {
      for (const packer of packers) packer.flush();
      this.unpacked = 0;
    }
    this.noteLine(line);
    if (this.last.push(row) > LAST_ROWS_KEPT) this.last.shift();
    if (this.rows > LIMITS.rows || this.rows * packers.length > LIMITS.cells) {
      const limits = `${formatCount(LIMITS.rows)} rows or ${formatCount(LIMITS.cells)} cells`;
      throw refusalAtLine(this.name, line, `the table passes the limit of ${limits} here. Save a part of it.`);
    }
    if (row.spansLines && this.looksLikeSeveralRows(cells)) this.merged.add(line);
    this.watchForSubtotals(row);
  }

  /** A short cut past `add`, for lines in which it would find nothing to skip, to refuse or to remember. */
  readonly takeBulk: BulkTaker = (lines, firstLine) => {
    const { top } = this.layout;
    const isSettled = this.rows > 0 && !this.emptyRun && this.lastTotal === undefined && !this.footnotes.isHolding;
    if (!isSettled || lines.length > LIMITS.cellLength || /total|```|~~~/i.test(lines)) return undefined;
    if (lines.includes(top.cells.join(this.dialect.separator))) return undefined;
    // The last few lines are left to `add`, and must be rows too: they may end the file, where totals are looked for.
    let length = lines.length;
    for (let kept = 0; kept < LAST_ROWS_KEPT && length > 0; kept++) length = lines.lastIndexOf("\n", length - 2) + 1;
    const plain =
      length > 0 && this.plainLines.pack(lines.slice(length)) && this.plainLines.pack(lines.slice(0, length));
    if (!plain) return undefined;
    plain.columns.forEach((cells, column) => this.packers[column].addPacked(cells));
    for (let row = 0; row < plain.rows; row++) this.noteLine(firstLine + row);
    return { rows: plain.rows, length };
  };

  finish(warn: (message: string) => void): CollectedRows {
    const { blanks, remarks, headers, merged, subtotals } = this;
    if (blanks.count > 0) warn(`skipped ${counted(blanks.count, "blank row")} (${blanks.inWords()}).`);
    const notes = this.footnotes.release();
    if (notes.length > 0) {
      const lines = notes.length === 1 ? `line ${notes[0].line}` : `lines ${notes[0].line} to ${notes.at(-1)?.line}`;
      warn(`skipped ${lines} as notes under the table (${excerpt(notes[0])}).`);
    }
    if (remarks.count > 0) warn(`skipped ${remarks.inWords()}: a comment, a rule or a code fence.`);
    if (headers.count > 0) warn(`skipped ${headers.inWords()}, where the header comes again.`);
    if (merged.count > 0) {
      warn(
        `on ${merged.inWords()}, a cell in quotes runs over lines that look like rows. If they are rows, remove the quotes.`,
      );
    }
    if (subtotals.count > 0) {
      warn(`a row named as a total was read as data, on ${subtotals.inWords()}. If it sums other rows, delete it.`);
    }
    const lines = new Uint32Array(createBuffer(this.rows * 4));
    lines.set(this.lines.subarray(0, this.rows));
    return {
      cells: this.packers.map((packer) => packer.finish()),
      lines,
      last: this.last,
    };
  }

  private passesOver(row: Row): boolean {
    const { cells, line } = row;
    if (this.blanks.count + (this.emptyRun?.count ?? 0) > LIMITS.blankRows) {
      throw refusalAtLine(
        this.name,
        line,
        `the file passes the limit of ${counted(LIMITS.blankRows, "blank row")} here. Delete them.`,
      );
    }
    if (cells.length === 1 && isBlank(cells[0])) {
      (this.emptyRun ??= { start: line, count: 0 }).count++;
      return true;
    }
    if (this.emptyRun) {
      for (let i = 0; i < this.emptyRun.count; i++) this.blanks.add(this.emptyRun.start + i);
      this.emptyRun = undefined;
    }
    const list = this.listFor(row);
    list?.add(line);
    return list !== undefined;
  }

  private listFor(row: Row): LineList | undefined {
    const { cells } = row;
    if (isBlankRow(cells)) return this.blanks;
    const { top, headerIsNoData, descriptions } = this.layout;
    if (headerIsNoData && cells[0].endsWith(top.cells[0]) && sameCells(row, top)) return this.headers;
    if (this.headers.count > 0 && descriptions.some((other) => sameCells(row, other))) return this.headers;
    // Further down, a full row of dashes is a row of missing cells that the user has yet to declare.
    const isShort = cells.length < this.namedWidth;
    if ((this.rows === 0 || isShort || /^[`~]/.test(cells[0])) && isDecoration(cells)) return this.remarks;
    return isShort && /^#(?:\s|#|$)/.test(cells[0]) ? this.remarks : undefined;
  }

  /** A trailing separator is harmless if all rows have it. On one row alone, the cells may have slipped sideways. */
  private checkWidth({ cells, line }: Row): void {
    const width = this.packers.length;
    const isLong = cells.length > width;
    const fits = isLong
      ? cells.length === this.firstRowWidth && cells.slice(width).every(isBlank)
      : cells.length >= this.namedWidth;
    if (fits) return;
    const { delimiter } = this.dialect;
    const top = `${this.layout.hasHeader ? "the header" : "the first row"} (line ${this.layout.top.line})`;
    const advice = isLong
      ? `Remove the extra cell, or put quotes around a cell that holds ${DELIMITER_WORDS[delimiter] ?? `"${delimiter}"`}.`
      : `Add the missing cells, ${delimiter === " " ? "with NA for an empty one" : "which may be empty"}, or delete the line.`;
    // R's write.table gives its row names no cell in the header.
    const rowNames =
      this.rows === 0 && cells.length === width + 1
        ? " If the first cells are row names, give their column a name."
        : "";
    const overrides = this.rows === 0 ? " If the header or the delimiter is wrong, pass --skip or --delimiter." : "";
    throw refusalAtLine(
      this.name,
      line,
      `the row has ${counted(cells.length, "cell")}, but ${top} has ${width}. ${advice}${rowNames}${overrides}`,
    );
  }

  private checkLength(cell: string, line: number): void {
    if (cell.length <= LIMITS.cellLength) return;
    const excess = `a cell is longer than the limit of ${formatCount(LIMITS.cellLength)} characters`;
    throw refusalAtLine(this.name, line, `${excess}. Shorten it, or look for a quote that closes too late.`);
  }

  private watchForSubtotals(row: Row): void {
    const isTotal = isNamedAsSubtotal(row);
    if (this.lastTotal !== undefined && (isTotal || !isNamedAsSummary(row))) {
      this.subtotals.add(this.lastTotal);
      this.lastTotal = undefined;
    }
    if (!isTotal) return;
    if (isNamedAsSummary(row)) this.lastTotal = row.line;
    else this.subtotals.add(row.line);
  }

  /** Two stray quotes, such as ditto marks, make one cell of all the rows between them. */
  private looksLikeSeveralRows(cells: readonly string[]): boolean {
    const lines = cells.join(this.dialect.separator).split("\n");
    return lines.every((line) => line.split(this.dialect.separator).length === cells.length);
  }

  private noteLine(line: number): void {
    if (this.rows === this.lines.length) {
      const larger = new Uint32Array(this.rows * 2);
      larger.set(this.lines);
      this.lines = larger;
    }
    this.lines[this.rows++] = line;
  }
}
