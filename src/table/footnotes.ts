// A publisher's notes under a table. Only the file's end proves that a line is one, so such lines are held back till then.
import { isBlank, kindOf } from "./cell-kind.js";
import type { Row } from "./records.js";
import { missingSpellings } from "./spelling.js";

const MOST_NOTES = 60;
const OPENING =
  /^\s*(?:(?:(?:data )?sources?|(?:foot)?notes?|last updated?|data from database|quelle|fuente|fonte|anmerkung(?:en)?)\s?:|©|copyright\b|[*†]+ ?\p{L}.* |\(\d+ rows?(?: affected)?\)\s*$)/iu;

const HEADING = /\S\s+\S|:\s*$|^(?:(?:foot)?notes?|sources?|legend|metadata|https?:.*)$/i;

const isValue = (cell: string) => kindOf(cell, missingSpellings()) === "value";

export class Footnotes {
  private held: Row[] = [];

  /** `width` is the number of columns that have a name. */
  constructor(private readonly width: number) {}

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  /** Takes the row if it may be a note. `recent` are the last rows of data. */
  holds(row: Row, isSetApart: boolean, recent: readonly Row[]): boolean {
    const { cells } = row;
    // Asked of every row, most of which are full.
    const isFull = cells.length === this.width && cells[this.width - 1] !== "";
    if (!this.isHolding && isFull && !isSetApart) return false;
    if (this.width < 2 || recent.length === 0 || this.held.length >= MOST_NOTES) return false;
    if (!this.readsAsNote(row, isSetApart, recent) || recent.some((other) => other.cells[0] === cells[0])) return false;
    this.held.push(row);
    return true;
  }

  /** The rows held so far. */
  release(): Row[] {
    return this.held.splice(0);
  }

  private readsAsNote({ cells }: Row, isSetApart: boolean, recent: readonly Row[]): boolean {
    const [first, ...others] = cells;
    const filled = others.filter((cell) => !isBlank(cell));
    if (isValue(first)) return false;
    if (OPENING.test(first)) return filled.length + 1 < this.width || !filled.some(isValue);
    // A sentence's own commas may have cut it into cells.
    const isSentence = first.split(" ").length > 2 && cells.length !== this.width && !filled.some(isValue);
    if (!this.isHolding) return isSetApart && (isSentence || (filled.length === 0 && HEADING.test(first)));
    // A legend, such as "e,estimated".
    const hasValues = recent[0].cells.slice(1).some(isValue);
    return !filled.some(isValue) && (hasValues || filled.length + 1 < this.width);
  }
}
