// The common kind of number, such as -12.5 or 1e-7, read straight from packed bytes. This is the reader's hot loop.
import type { DecimalMark } from "./number-cell.js";
import { endOfCell, type CellDecoder, type PackedCells } from "./packed-cells.js";

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;
const UPPER_E = 0x45;
const LOWER_E = 0x65;

export class PlainNumberReader {
  /** Where the last cell ended. */
  end = -1;
  /** What the last number said of the mark: nothing, that it is the decimal mark, or that it may separate thousands. */
  evidence: "none" | "decimal" | "either" = "none";
  private readonly markCode: number;

  constructor(
    private readonly bytes: PackedCells,
    private readonly decoder: CellDecoder,
    private readonly mark: DecimalMark,
  ) {
    this.markCode = mark.charCodeAt(0);
  }

  /** Reads the next cell. NaN for any other kind of cell, and for whole numbers that may be too long to be exact. */
  next(): number {
    const { bytes } = this;
    const start = this.end + 1;
    let at = start;
    while (bytes[at] === SPACE) at++;
    const sign = bytes[at];
    if (sign === MINUS || sign === PLUS) at++;
    const first = at;
    let mantissa = 0;
    let digit: number;
    for (; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) mantissa = mantissa * 10 + digit;
    const wholes = at - first;
    const hasMark = bytes[at] === this.markCode;
    if (hasMark) for (at++; (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) mantissa = mantissa * 10 + digit;
    const decimals = hasMark ? at - first - wholes - 1 : 0;
    const after = bytes[at];
    this.end = after === 0 ? at : endOfCell(bytes, at);
    if ((hasMark ? decimals : wholes) === 0) return NaN;
    if (after === 0 ? !hasMark && wholes > 15 : after !== LOWER_E && after !== UPPER_E) return NaN;

    const couldGroup = after === 0 && decimals === 3 && wholes >= 1 && wholes <= 3 && bytes[first] !== ZERO;
    this.evidence = !hasMark ? "none" : couldGroup ? "either" : "decimal";
    // Up to 15 digits both operands are exact, so the quotient is the correctly rounded value.
    if (after === 0 && wholes + decimals <= 15)
      return (sign === MINUS ? -mantissa : mantissa) / POWERS_OF_TEN[decimals];
    const cell = this.decoder.decode(start, this.end);
    return Number(this.mark === "." ? cell : cell.replace(",", "."));
  }
}
