import { kept } from "../message.js";
import { createBuffer } from "../numerics/matrix.js";
import { joinMessages, remedied } from "../remedy.js";
import { listed, quoted } from "../wording.js";
import { complaintAbout } from "./cell-advice.js";
import { DATE_ORDERS, type DateCell, type DateOrder, inAnyOrder, parseDateCell } from "./date-cell.js";
import { parseHoursAndMinutes } from "./duration-cell.js";
import { type PackedCells, scanCells, unpackCells } from "./packed-cells.js";
import { tidy } from "./spelling.js";
import type { CellFault, Column } from "./table.js";

export interface DateReading {
  readonly column: Column;
  /** The order of day and month, where the cells needed one and settled it. */
  readonly order?: DateOrder;
}

const DAY_SECONDS = 86_400;

const KIND_WORDS: Record<DateCell["kind"], string> = {
  local: "a date with no time zone",
  zoned: "a date with a time zone",
  time: "a time of day",
};

/** Reads a column as dates, in the one order of day and month that fits all its cells. */
export function readDateColumn(
  name: string,
  text: PackedCells,
  rows: number,
  missingCells: ReadonlySet<string>,
  chosen?: DateOrder,
): DateReading {
  const orders = chosen ? [chosen] : DATE_ORDERS;
  const readings = orders.map((order) => ({
    order,
    values: new Float64Array(createBuffer(rows * 8)).fill(NaN),
    misfits: 0,
    fault: undefined as CellFault | undefined,
  }));
  const inColumn = (cell: string) => `${quoted(cell)} in column ${quoted(name)}`;
  let missing = 0;
  let kind: DateCell["kind"] | undefined;
  let fault: CellFault | undefined;
  let needsOrder = false;

  let hasOnlyTwoParts: boolean | undefined;
  // Beside 1:02:03, 59:30 is more likely minutes and seconds, and so is not guessed.
  const longHours = (cell: string): DateCell | undefined => {
    const seconds = parseHoursAndMinutes(cell);
    if (seconds === undefined) return undefined;
    hasOnlyTwoParts ??= !unpackCells(text).some((other) => /:.*:/.test(other));
    return hasOnlyTwoParts ? { seconds: inAnyOrder(seconds), kind: "time" } : undefined;
  };

  scanCells(text, (typed, row) => {
    const cell = tidy(typed);
    if (missingCells.has(cell)) {
      missing++;
      return true;
    }
    const date = parseDateCell(cell) ?? longHours(cell);
    if (!date) {
      fault ??= { row, ...kept(joinMessages(inColumn(cell), complaintAbout(cell, "is not a date"))) };
      return true;
    }
    kind ??= date.kind;
    if (date.kind !== kind) {
      const clash = `is ${KIND_WORDS[date.kind]}, but the column starts with ${KIND_WORDS[kind]}`;
      fault ??= { row, message: `${inColumn(cell)} ${clash}. Write them all in one way.` };
    }
    needsOrder ||= date.seconds.dmy !== date.seconds.mdy || date.seconds.dmy !== date.seconds.ymd;
    for (const reading of readings) {
      reading.values[row] = date.seconds[reading.order];
      if (!Number.isNaN(reading.values[row]) || reading.misfits++ > 0) continue;
      const clash = `is not a date in the order ${reading.order}, which the column is read in`;
      reading.fault = { row, message: `${inColumn(cell)} ${clash}. Fix the cell, or pass another --date-format.` };
    }
    return true;
  });

  const fewestMisfits = Math.min(...readings.map(({ misfits }) => misfits));
  const [best, ...asGood] = readings.filter(({ misfits }) => misfits === fewestMisfits);
  const rivals = asGood.filter(({ values }) => values.some((value, row) => !Object.is(value, best.values[row])));
  fault ??= best.fault;
  if (!fault && rivals.length > 0) {
    const row = best.values.findIndex((value, at) => !Object.is(value, rivals[0].values[at]));
    const cell = tidy(unpackCells(text, row + 1)[row]);
    const orders = [best, ...rivals].map(({ order }) => order);
    const words = `pass ${listed(
      orders.map((order) => `--date-format ${order}`),
      "or",
    )}`;
    const offers = orders.map((dateFormat) => ({ reading: { dateFormat } }));
    const doubt = "could be more than one date, and no other cell tells day from month";
    fault = { row, ...kept(remedied(`${inColumn(cell)} ${doubt}.`, { words, offers })) };
  }
  const origin = kind === "time" ? "midnight" : "the start of 1970";
  const notes = [
    kind === "time" && best.values.some((seconds) => seconds < 0 || seconds > DAY_SECONDS)
      ? `Column ${quoted(name)} holds durations${hasOnlyTwoParts ? " in hours and minutes" : ""}, used as seconds.`
      : `Column ${quoted(name)} holds ${kind === "time" ? "times" : "dates"}, used as seconds since ${origin}.`,
  ];
  return {
    column: { name, type: "date", missing, values: best.values, text, fault, notes },
    order: needsOrder && !fault ? best.order : undefined,
  };
}
