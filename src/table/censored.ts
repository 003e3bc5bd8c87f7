// Cells such as <0.05, >100 or ND. They are a column's most extreme values, so dropping them as missing hides a difference.
import { kept, type Message } from "../message.js";
import { joinMessages, remedied } from "../remedy.js";
import { counted, formatNumber, listed, quoted } from "../wording.js";
import { type DecimalMark, type NumberCell, parseNumberCell, toAscii } from "./number-cell.js";
import type { CellFault } from "./table.js";

/** `limit`, `half`, `zero`, or a number. */
export type CensoredChoice = string;

export interface Limit {
  readonly side: "below" | "above";
  /** Absent for a word such as ND. */
  readonly bound?: NumberCell;
}

const SIGNED = /^(?:(<=?|≤|≦|less than |below )|>=?|≥|≧|(?:more|greater) than |above ) ?(.+)$/i;
const LIMIT_NAME = /^(?:[lu]?lo[dq]|[mi]?dl|m?rl|[pm]?ql|lor|bg|ng|l[dq]|(?:detection )?limit|min|max)$/i;
const BELOW_WORD =
  /^(?:ND|nd|[nN]\.[dD]\.?|n\.n\.|BDL|bdl|BLD|BL[O]?Q|blq|BQL|BLLOQ|L?LO[DQ]|[Tt]race|[Uu]ndetect(?:ed|able)|[Nn]o[tn][ -]?[Dd]etect(?:ed)?)$/;
const ABOVE_WORD = /^(?:TNTC|AL[O]?Q|ULOQ)$/;
const MOST_KINDS_NAMED = 6;

/** What a tidied cell says, if it gives a limit in place of a value. */
export function parseLimit(cell: string): Limit | undefined {
  const signed = SIGNED.exec(toAscii(cell));
  if (!signed) return BELOW_WORD.test(cell) ? { side: "below" } : ABOVE_WORD.test(cell) ? { side: "above" } : undefined;
  const bound = parseNumberCell(signed[2]);
  return bound || LIMIT_NAME.test(signed[2]) ? { side: signed[1] ? "below" : "above", bound } : undefined;
}

/** The end of a sentence that starts with such a cell and its column. */
export function limitComplaint({ side, bound }: Limit): Message {
  const choices = !bound
    ? `${side === "below" ? "--censored zero, or " : ""}--censored with a number`
    : `--censored limit, ${side === "below" ? "half, zero " : ""}or a number`;
  const values = !bound ? (side === "below" ? ["zero"] : []) : side === "below" ? ["limit", "half", "zero"] : ["limit"];
  return remedied(
    `is not a number, but says that the value lies ${side} a limit, such as that of detection. Such cells are the ${side === "below" ? "smallest" : "largest"} ` +
      `values, and leaving them out can hide a difference.`,
    { words: `choose a value for them with ${choices}`, offers: values.map((censored) => ({ reading: { censored } })) },
  );
}

/** The cells of one spelling. */
export interface CensoredCells extends Limit {
  readonly rows: number[];
}

interface Measured {
  readonly name: string;
  readonly values: Float64Array;
  readonly mark: DecimalMark;
  readonly unit?: string;
}

/** NaN if the choice gives none, or one on the wrong side of the limit. */
function valueFor(side: Limit["side"], limit: number | undefined, choice: CensoredChoice, largest: number): number {
  const number = choice === "zero" ? 0 : Number(choice);
  if (limit === undefined) return (side === "below" ? number <= largest : number >= largest) ? number : NaN;
  // Half of an upper limit, or zero, would turn the largest values into small ones.
  if (side === "above") return choice !== "zero" && number >= limit ? number : limit;
  const value = choice === "limit" ? limit : choice === "half" ? limit / 2 : number;
  return value <= limit ? value : NaN;
}

function numberIn({ withPoint, withComma }: NumberCell, mark: DecimalMark): number {
  const [own, other] = mark === "." ? [withPoint, withComma] : [withComma, withPoint];
  return Number.isNaN(own) ? other : own;
}

/** Writes the chosen values into `values`. The fault is the first cell that gets none. */
export function fillCensored(
  cells: ReadonlyMap<string, CensoredCells>,
  { name, values, mark, unit }: Measured,
  choice: CensoredChoice | undefined,
): { note?: string; fault?: CellFault } {
  if (cells.size === 0) return {};
  const measured = values.reduce((most, value) => (value > most ? value : most), -Infinity);
  const filled: string[] = [];
  let fault: CellFault | undefined;
  for (const [cell, { side, bound, rows }] of cells) {
    const blame = (complaint: Message) =>
      (fault ??= { row: rows[0], ...kept(joinMessages(`${quoted(cell)} in column ${quoted(name)}`, complaint)) });
    const largest = Number.isFinite(measured) ? measured : side === "below" ? Infinity : 1;
    const value = choice ? valueFor(side, bound && numberIn(bound, mark), choice, largest) : NaN;
    const ownUnit = bound?.unit || bound?.currency;
    if (!choice) blame(limitComplaint({ side, bound }));
    else if (ownUnit && unit && ownUnit !== unit)
      blame("is not in the same unit as the other cells. Write the whole column in one unit.");
    else if (!Number.isFinite(value))
      blame(
        `lies ${side} a limit, and --censored ${choice} gives it no value there. Give --censored a number ${side} that limit.`,
      );
    else {
      for (const row of rows) values[row] = value;
      filled.push(`${formatNumber(value, 6)} for ${counted(rows.length, "cell")} of ${quoted(cell)}`);
    }
  }
  if (filled.length === 0) return { fault };
  const note =
    `In column ${quoted(name)}, --censored put ${listed(filled, "and", MOST_KINDS_NAMED)}. ` +
    "Try another value too, to see whether the answer depends on it.";
  return { note, fault };
}
