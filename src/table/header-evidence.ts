// Tells names from data by comparing a row with the rows further down.
import { type CellKind, commonest, isBlank, kindOf } from "./cell-kind.js";
import { parseLimit } from "./censored.js";
import { isKnownUnit, parseNumberCell, toAscii } from "./number-cell.js";
import type { Row } from "./records.js";
import { tidy } from "./spelling.js";

const ROWS_PROFILED = 50;
const COLUMNS_PROFILED = 500;
const UNIT_WORD =
  /^(?:[([].*[)\]]|-+|\p{Sc}|[A-Z]{3}|[KCFNA#]|°.*|.+\/.+|units?|count|pcs|n|percent|date|time|text|number|score|points?|dollars?|euros?|degrees?|[dmyhs]+(?:[-/.: ][dmyhs]+)+)$/u;

/** What the body of a table looks like, judged by the last rows of the file's head. */
export class BodyProfile {
  /** The usual number of cells in a row. */
  readonly width: number;
  /** The columns that have anything in them, and those of them that hold numbers or dates. */
  readonly used: number[] = [];
  readonly typed: number[] = [];
  private readonly body: readonly Row[];

  /** `rows` holds no blank row. */
  constructor(
    private readonly rows: readonly Row[],
    private readonly missingCells: ReadonlySet<string>,
  ) {
    const lengths = rows.map(({ cells }) => cells.length);
    // However long the preamble, rows that agree at the end are the table.
    const tail = lengths.slice(-3);
    const isSteady = tail.length === 3 && tail[0] > 1 && tail.every((length) => length === tail[0]);
    this.width = isSteady && tail[0] > commonest(lengths) ? tail[0] : commonest(lengths);
    const fitting = rows.filter(({ cells }) => cells.length === this.width);
    this.body = fitting.slice(Math.max(Math.floor(fitting.length / 2), fitting.length - ROWS_PROFILED));
    for (let column = 0; column < Math.min(this.width, COLUMNS_PROFILED); column++) {
      const kinds = this.body.map(({ cells }) => this.kind(cells[column]));
      const values = kinds.filter((kind) => kind === "value").length;
      const words = kinds.filter((kind) => kind === "word").length;
      if (values + words > 0) this.used.push(column);
      if (values > 0 && values >= words) this.typed.push(column);
    }
  }

  kind(cell: string | undefined): CellKind {
    return kindOf(cell, this.missingCells);
  }

  /** It has a cell over every column in use, except perhaps over the row names. */
  isFull({ cells }: Row): boolean {
    const isFilled = (column: number) => column < cells.length && !isBlank(cells[column]);
    const fitsWidth = cells.length >= this.width || this.used.every((column) => column < cells.length);
    return fitsWidth && this.used.every((column) => isFilled(column) || (column === 0 && this.used.length > 1));
  }

  /** Over the columns of numbers it has words, and no fewer of them than numbers. */
  isWordy({ cells }: Row): boolean {
    const words = this.typed.filter((column) => this.kind(cells[column]) === "word").length;
    return words > 0 && words >= this.countValues(cells);
  }

  countValues(cells: readonly string[]): number {
    return this.typed.filter((column) => this.kind(cells[column]) === "value").length;
  }

  /** Whether a label of this row comes again in its column further down, as a name would not. */
  hasRecurringLabel(row: Row): boolean {
    return this.labelColumns(row).some((column) => this.recurs(row, column));
  }

  recurs(row: Row, column: number): boolean {
    return this.below(row, column).includes(tidy(row.cells[column]));
  }

  /** Whether in most rows of the body all cells have this form. */
  isMostly(form: RegExp): boolean {
    return 2 * this.body.filter(({ cells }) => cells.every((cell) => form.test(tidy(cell)))).length > this.body.length;
  }

  /** A row of units: nothing but units over the numbers, and no label that the data has. */
  isUnits(row: Row): boolean {
    const over = this.typed.map((column) => tidy(row.cells[column] ?? "")).filter((cell) => cell !== "");
    if (!this.isWordy(row) || this.countValues(row.cells) > 0 || this.hasRecurringLabel(row)) return false;
    const isUnit = (cell: string) => isKnownUnit(toAscii(cell)) || (UNIT_WORD.test(cell) && !parseLimit(cell));
    const units = over.filter((cell) => isUnit(cell) && !this.missingCells.has(cell) && !/^-+$/.test(cell));
    const labels = this.labelColumns(row).map((column) => tidy(row.cells[column]));
    // Dashes alone mean "no unit" only where there is no label beside them; otherwise they are missing cells.
    if (units.length === 0) return over.every(isUnit) && labels.length === 0 && over.length < this.used.length;
    return (over.every(isUnit) || units.length * 2 >= over.length) && labels.every(isUnit);
  }

  /** Whether a row with numbers over the columns of numbers is a header all the same: years, doses, wavelengths. */
  hasNumbersForNames(row: Row): boolean {
    if (this.hasRecurringLabel(row)) return false;
    if (this.typed.some((column) => this.kind(row.cells[column]) === "word")) return true;
    // Dates over plain numbers, or "10 mg" over numbers with no unit.
    const isOddOneOut = (column: number) => {
      const forms = this.body.filter(({ line, cells }) => line > row.line && this.kind(cells[column]) === "value");
      return forms.length > 0 && forms.every(({ cells }) => formOf(cells[column]) !== formOf(row.cells[column]));
    };
    if (this.typed.some((column) => this.kind(row.cells[column]) === "value" && isOddOneOut(column))) return true;
    // "country" above France, Peru, France, Peru.
    const namesFewLabels = this.labelColumns(row).some((column) => {
      const labels = this.below(row, column);
      return new Set(labels).size * 3 <= labels.length;
    });
    const columns = this.typed.filter((column) => this.kind(row.cells[column]) === "value");
    const names = columns.map((column) => numberIn(row.cells[column]));
    if (namesFewLabels || (this.used.length > 1 && this.typed[0] === 0 && isBlank(row.cells[0]))) return true;
    const isRising = names.every((name, index) => index === 0 || name > names[index - 1]);
    const areYears = names.every((name) => Number.isInteger(name) && name >= 1800 && name <= 2200);
    const areCounts =
      names.length > 1 && names[0] <= 1 && names.every((name, index) => name === Math.round(names[0]) + index);
    if (names.length === 0 || !(areYears || (isRising && names.length > 1))) return false;
    return columns.every((column, index) => {
      const values = this.below(row, column).map(numberIn).filter(Number.isFinite);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      const isFarOut =
        values.length > 2 && (names[index] > high + 3 * (high - low) + 1 || names[index] < low - 3 * (high - low) - 1);
      return isFarOut || ((areYears || areCounts) && values.filter(Number.isInteger).length * 2 < values.length);
    });
  }

  private labelColumns({ cells }: Row): number[] {
    return this.used.filter((column) => !this.typed.includes(column) && this.kind(cells[column]) === "word");
  }

  private below({ line }: Row, column: number): string[] {
    return this.rows.filter((row) => row.line > line).map(({ cells }) => tidy(cells[column] ?? ""));
  }
}

function formOf(value: string): string {
  return parseNumberCell(tidy(value))?.unit ?? "date";
}

function numberIn(cell: string): number {
  const number = parseNumberCell(tidy(cell));
  return number === undefined ? NaN : Number.isNaN(number.withPoint) ? number.withComma : number.withPoint;
}
