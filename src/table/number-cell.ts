// One cell as a number. What a cell cannot settle alone, such as 1,234, is left to its column.

export type DecimalMark = "." | ",";

export interface NumberCell {
  /** Its value if the decimal mark is a point, or NaN if it cannot be read that way. */
  readonly withPoint: number;
  /** Its value if the decimal mark is a comma, or NaN. */
  readonly withComma: number;
  /** A unit or a percent sign after it, or nothing. */
  readonly unit: string;
  readonly currency: string;
  /** The digits and the marks between them. */
  readonly digits: string;
}

const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
const [PLUS, MINUS, ZERO, LOWER_E, SPACE] = [..."+-0e "].map((character) => character.charCodeAt(0));

/** Reads the common kind of number, such as -12.5 or 1e-7, where it stands in a text. It is far faster than a pattern. */
export class PlainNumberReader {
  /** What the last number said of the decimal mark: nothing, that it is `mark`, or that it may separate thousands. */
  evidence: "none" | "decimal" | "either" = "none";
  private readonly markCode: number;

  constructor(readonly mark: DecimalMark) {
    this.markCode = mark.charCodeAt(0);
  }

  /** NaN for any other kind of cell, and for whole numbers that may be too long to be exact. */
  read(text: string, start: number, end: number): number {
    while (start < end && text.charCodeAt(start) === SPACE) start++;
    const sign = text.charCodeAt(start);
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    let mantissa = 0;
    let markAt = -1;
    let at = first;
    for (; at < end; at++) {
      const code = text.charCodeAt(at);
      const digit = code - ZERO;
      if (digit >= 0 && digit <= 9) mantissa = mantissa * 10 + digit;
      else if (code === this.markCode && markAt < 0) markAt = at;
      else break;
    }
    const digits = at - first - (markAt < 0 ? 0 : 1);
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    if (digits <= 0 || (markAt >= 0 && decimals === 0)) return NaN;
    if (at < end ? (text.charCodeAt(at) | 0x20) !== LOWER_E : markAt < 0 && digits > 15) return NaN;

    const couldGroup = at === end && decimals === 3 && digits > 3 && digits <= 6 && text.charCodeAt(first) !== ZERO;
    this.evidence = markAt < 0 ? "none" : couldGroup ? "either" : "decimal";
    // Up to 15 digits both operands are exact, so the quotient is the correctly rounded value.
    if (at === end && digits <= 15) return (sign === MINUS ? -mantissa : mantissa) / POWERS_OF_TEN[decimals];
    const cell = text.slice(start, end);
    return Number(this.mark === "." ? cell : cell.replace(",", "."));
  }
}

const UNITS = [
  "[kcmnµμudhMG]?(?:m|g|l|L|s|Hz|Pa|J|W|Wh|V|mol)[23]?",
  "°[CF]?|deg[CF]?|%|‰|ppm|ppb|bpm|rpm|mmHg|bar|psi|k?cal|[kKMGT]B|dB|px|IU",
  "lbs?|oz|ft|in|mi|mph|kph|h|hrs?|hours?|mins?|minutes?|secs?|seconds?|days?|weeks?|months?|yrs?|years?",
].join("|");
const KNOWN_UNIT = new RegExp(`^(?:${UNITS})(?:/(?:${UNITS}))*$`);

export function isKnownUnit(text: string): boolean {
  return KNOWN_UNIT.test(text);
}

const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|(?:USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr\.?|zł|Kč)(?= |$)|[円元])`;
const DECORATED = new RegExp(
  String.raw`^(?<sign>[+-]?) ?(?<before>${CURRENCY})? ?(?<lateSign>[+-]?)(?<digits>[.,]?\d(?:[\d.,' ]*[\d.,])?)` +
    String.raw`(?<exponent>[eE][+-]?\d+)?(?:(?<gap> ?)(?:(?<after>${CURRENCY})|(?<unit>[\p{L}%‰°][\p{L}/]{0,11}[23]?)))?$`,
  "u",
);
// Groups of three, or the Indian 12,34,567.
const WITH_POINT = /^(?:\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/;
const WITH_COMMA = /^(?:\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*)(?:,\d*)?$/;
const INFINITY = /^([+-]?)(?:inf|infinity|∞|1\.#inf)$/i;
const LONGEST_NUMBER = 400;

/** Any spelling of a number in a tidied cell: grouped, full-width, with a sign of currency, with a unit. */
export function parseNumberCell(cell: string): NumberCell | undefined {
  if (cell.length > LONGEST_NUMBER) return undefined;
  let text = toAscii(cell);
  const infinity = INFINITY.exec(text);
  if (infinity) {
    const value = infinity[1] === "-" ? -Infinity : Infinity;
    return { withPoint: value, withComma: value, unit: "", currency: "", digits: "" };
  }
  // Accountants put a loss in brackets.
  const bracketed = text.startsWith("(") && text.endsWith(")");
  if (bracketed) text = text.slice(1, -1);
  const parts = DECORATED.exec(text)?.groups;
  if (!parts) return undefined;
  const { sign, before, lateSign, digits, exponent = "", gap, after, unit = "" } = parts;
  const signs = (bracketed ? "-" : "") + sign + lateSign;
  // Without a space, only a known unit counts: 12b and 3rd are labels.
  if (signs.length > 1 || (before && after) || (unit && !gap && !isKnownUnit(unit))) return undefined;
  const withPoint = WITH_POINT.test(digits) ? Number(signs + digits.replace(/[,' ]/g, "") + exponent) : NaN;
  const withComma = WITH_COMMA.test(digits)
    ? Number(signs + digits.replace(/[.' ]/g, "").replace(",", ".") + exponent)
    : NaN;
  if (Number.isNaN(withPoint) && Number.isNaN(withComma)) return undefined;
  return { withPoint, withComma, unit, currency: before ?? after ?? "", digits };
}

/** Full-width and Arabic digits, and typographic signs. Not NFKC as a whole, which would turn 10² into 102. */
export function toAscii(text: string): string {
  if (/^[ -~]*$/.test(text)) return text;
  return text
    .replace(/[\uff01-\uff5e\uffe0-\uffe6℃℉]|(?<=\p{L})[²³]/gu, (wide) => wide.normalize("NFKC"))
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) & 0xf))
    .replace(/[\u2212\u2010-\u2013]/g, "-")
    .replace(/\u2019/g, "'");
}
