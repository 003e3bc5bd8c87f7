import { kept, type Message } from "../message.js";
import { createBuffer } from "../numerics/matrix.js";
import { joinMessages } from "../remedy.js";
import { quoted } from "../wording.js";
import { complaintAbout, INFINITE_COMPLAINT } from "./cell-advice.js";
import { type CensoredCells, parseLimit } from "./censored.js";
import { parseDateCell } from "./date-cell.js";
import { withoutFlag } from "./flags.js";
import { type DecimalMark, isKnownUnit, type NumberCell, parseNumberCell } from "./number-cell.js";
import { CellDecoder, type PackedCells } from "./packed-cells.js";
import { PlainNumberReader } from "./plain-number.js";
import { marksMissingNumber, tidy } from "./spelling.js";
import type { CellFault } from "./table.js";

// Enough to tell a few stray words from a column of labels.
const MOST_WORDS_KEPT = 32;

/** One pass over a column, taking `mark` as the decimal mark, and what the cells said for and against that. */
export class NumberPass {
  /** Absent if no cell is a number. */
  values?: Float64Array;
  missing = 0;
  /** Cells that are numbers under either mark. */
  numbers = 0;
  dates = 0;
  /** Cells that are neither missing nor numbers, dates among them. */
  words = 0;
  /** Words that start like a number, such as 12.5x or ~3. */
  nearNumbers = 0;
  /** The first few distinct words, and whether each is a date. */
  readonly distinctWords = new Map<string, boolean>();
  /** Cells that make sense only under this mark, and only under the other. */
  agreeing = 0;
  disagreeing = 0;
  /** Cells such as 1.234 or 1,234, counted by the mark that they hold. */
  readonly open = { ".": 0, ",": 0 };
  firstOpen?: { readonly row: number; readonly cell: string };
  /** The largest size of a number that is not open to two readings. */
  largestSettled = 0;
  /** A cell that is not open to two readings holds a thousands separator. */
  grouped = false;
  readonly units = new Set<string>();
  currency = "";
  inexact?: string;
  fault?: CellFault;
  /** Cells such as <0.05 by their spelling, and how many they are. They count as neither numbers nor words. */
  readonly censored = new Map<string, CensoredCells>();
  limits = 0;
  /** Marks such as a lone dot. They count as missing, which holds only if the column turns out not to be text. */
  readonly marks = new Set<string>();
  marked = 0;
  /** The letters that stand behind some figures. */
  readonly flags = new Set<string>();
  minusBehind?: string;

  constructor(
    private readonly name: string,
    text: PackedCells,
    private readonly rows: number,
    readonly mark: DecimalMark,
    private readonly missingCells: ReadonlySet<string>,
    /** The user's marks of a missing cell that are numbers, so that -999 also covers -999.0. */
    private readonly missingNumbers: readonly number[],
    /** Whether letters such as the e of "8.4 e" are flags, and no units. */
    readonly dropsFlags = false,
  ) {
    this.readCells(text);
  }

  /** Whether this is a column of numbers, with perhaps some stray words, rather than one of labels. */
  get isNumeric(): boolean {
    if (!this.values) return false;
    // "12 Oak" and "3 Elm" are addresses, not quantities.
    if (this.units.size > 1 && ![...this.units].some((unit) => unit === "" || isKnownUnit(unit))) return false;
    if (this.numbers >= this.words) return true;
    // Measurements stay measurements even if most say "refused" or "?".
    const seen = new Set<number>();
    for (let row = 0; row < this.rows && seen.size <= 4; row++) seen.add(this.values[row]);
    seen.delete(NaN);
    return this.distinctWords.size <= 3 && seen.size > this.distinctWords.size;
  }

  private readCells(text: PackedCells): void {
    const decoder = new CellDecoder(text);
    const plain = new PlainNumberReader(text, decoder, this.mark);
    const hasMissingNumbers = this.missingNumbers.length > 0;
    // Set once a number with no unit has taken the long way, which checks it against the cells above.
    let values: Float64Array | undefined;
    for (let row = 0; row < this.rows; row++) {
      const start = plain.end + 1;
      const value = plain.next();
      if (!values || !Number.isFinite(value) || (hasMissingNumbers && this.missingNumbers.includes(value))) {
        this.readOther(decoder.decode(start, plain.end), row);
        if (!values && this.units.has("")) values = this.values;
        continue;
      }
      values[row] = value;
      this.numbers++;
      if (plain.evidence === "either") {
        this.open[this.mark]++;
        this.firstOpen ??= { row, cell: decoder.decode(start, plain.end).trim() };
        continue;
      }
      if (plain.evidence === "decimal") this.agreeing++;
      if (Math.abs(value) > this.largestSettled) this.largestSettled = Math.abs(value);
    }
  }

  private readOther(typed: string, row: number): void {
    const cell = this.distinctWords.has(typed) ? typed : tidy(typed);
    if (this.missingCells.has(cell)) {
      this.missing++;
      return;
    }
    const known = this.distinctWords.get(cell);
    const hasDigits = known === undefined && /[\p{Nd}\p{Sc}∞]|inf/iu.test(cell);
    const flagged = hasDigits ? withoutFlag(cell) : undefined;
    if (flagged && this.flags.size < MOST_WORDS_KEPT) this.flags.add(flagged.flag);
    const number = hasDigits ? parseNumberCell(flagged && this.dropsFlags ? flagged.figure : cell) : undefined;
    if (number) return this.readNumber(number, cell, row);
    if (known === undefined && this.readMarkOrLimit(cell, row)) return;
    const isDate = known ?? (hasDigits && parseDateCell(cell) !== undefined);
    this.words++;
    if (isDate) this.dates++;
    else if (/^\W{0,3}\d/.test(cell)) this.nearNumbers++;
    if (known === undefined && this.distinctWords.size < MOST_WORDS_KEPT) this.distinctWords.set(cell, isDate);
    if (!this.fault) this.blame(row, cell, complaintAbout(cell, "is not a number"));
  }

  private readMarkOrLimit(cell: string, row: number): boolean {
    if (marksMissingNumber(cell)) {
      this.marks.add(cell);
      this.marked++;
      return true;
    }
    const seen = this.censored.get(cell);
    const limit = seen ?? parseLimit(cell);
    if (!limit) return false;
    if (seen) seen.rows.push(row);
    else this.censored.set(cell, { ...limit, rows: [row] });
    this.limits++;
    return true;
  }

  private readNumber(
    { withPoint, withComma, unit, currency, digits, minusBehind }: NumberCell,
    cell: string,
    row: number,
  ): void {
    const [value, otherwise] = this.mark === "." ? [withPoint, withComma] : [withComma, withPoint];
    if (this.missingNumbers.includes(value)) {
      this.missing++;
      return;
    }
    this.values ??= new Float64Array(createBuffer(this.rows * 8)).fill(NaN);
    this.numbers++;
    if (Number.isNaN(value)) {
      this.disagreeing++;
      const mark = this.mark === "." ? "point" : "comma";
      return this.blame(row, cell, `is not a number with a decimal ${mark}. Fix the cell, or pass another --decimal.`);
    }
    if (!Number.isFinite(value)) {
      return this.blame(row, cell, INFINITE_COMPLAINT);
    }
    this.values[row] = value;
    if (minusBehind) this.minusBehind ??= cell;
    this.checkUnit(unit, currency, cell, row);
    if (!Number.isNaN(otherwise) && otherwise !== value) {
      this.open[digits.includes(",") ? "," : "."]++;
      this.firstOpen ??= { row, cell };
      return;
    }
    if (Number.isNaN(otherwise)) this.agreeing++;
    if (digits.includes(this.mark === "." ? "," : ".")) this.grouped = true;
    this.largestSettled = Math.max(this.largestSettled, Math.abs(value));
    if (Math.abs(value) >= 2 ** 53 && /^[+-]?\d+$/.test(cell) && BigInt(cell) !== BigInt(value)) this.inexact ??= cell;
  }

  private checkUnit(unit: string, currency: string, cell: string, row: number): void {
    // A sheet often shows the currency on some rows only, so only two different signs clash.
    this.currency ||= currency;
    if (this.units.size < MOST_WORDS_KEPT) this.units.add(unit);
    if (this.units.size > 1 || (currency && currency !== this.currency)) {
      this.blame(row, cell, "is not in the same unit as the cells above it. Write the whole column in one unit.");
    }
  }

  private blame(row: number, cell: string, complaint: Message): void {
    this.fault ??= { row, ...kept(joinMessages(`${quoted(cell)} in column ${quoted(this.name)}`, complaint)) };
  }
}
