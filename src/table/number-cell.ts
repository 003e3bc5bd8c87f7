// One cell as a number. What a cell cannot settle alone, such as 1,234, is left to its column.

export type DecimalMark = "." | ",";

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === "." ? "," : ".";
}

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
  /** Its minus sign stood behind it. */
  readonly minusBehind?: boolean;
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
const BRACKETED = new RegExp(String.raw`^(${CURRENCY} ?)?\( ?([^()]*[^() ]) ?\)( ?(?:${CURRENCY}|%))?$`, "u");
// Not 12.- or 12,-, which are whole francs or euros.
const MINUS_BEHIND = new RegExp(String.raw`^([^-]*\d) ?-( ?${CURRENCY})?$`, "u");
const DASH_FOR_ZERO = new RegExp(String.raw`^(?:${CURRENCY} ?--?|--? ?${CURRENCY})$`, "u");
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
  // Accountants put a loss in brackets, or its minus behind it, and write a dash for zero.
  const bracketed = text.includes(")") ? BRACKETED.exec(text) : null;
  const behind = text.includes("-", 1) ? MINUS_BEHIND.exec(text) : null;
  const loss = bracketed ?? behind;
  if (loss) text = loss.slice(1).join("");
  else if (DASH_FOR_ZERO.test(text)) text = text.replace(/-+/, "0");
  const parts = DECORATED.exec(text)?.groups;
  if (!parts) return undefined;
  const { sign, before, lateSign, digits, exponent = "", gap, after, unit = "" } = parts;
  const signs = (loss ? "-" : "") + sign + lateSign;
  // Without a space, only a known unit counts: 12b and 3rd are labels.
  if (signs.length > 1 || (before && after) || (unit && !gap && !isKnownUnit(unit))) return undefined;
  const withPoint = WITH_POINT.test(digits) ? Number(signs + digits.replace(/[,' ]/g, "") + exponent) : NaN;
  const withComma = WITH_COMMA.test(digits)
    ? Number(signs + digits.replace(/[.' ]/g, "").replace(",", ".") + exponent)
    : NaN;
  if (Number.isNaN(withPoint) && Number.isNaN(withComma)) return undefined;
  return { withPoint, withComma, unit, currency: before ?? after ?? "", digits, ...(behind && { minusBehind: true }) };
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
