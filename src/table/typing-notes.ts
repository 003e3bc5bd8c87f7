// What typing a column assumed, in sentences for the user who goes on to use it.
import { counted, formatCount, listedInQuotes, quoted } from "../wording.js";
import { otherMark } from "./number-cell.js";
import type { NumberPass } from "./number-pass.js";

const DATE_NAME = /date|datum|fecha|day|time|when/i;
// From 1954 to 2064.
const SERIAL_DAYS = { first: 20_000, last: 60_000 };

export function numberNotes(name: string, pass: NumberPass, unit?: string): string[] {
  const notes: string[] = [];
  const column = `In column ${quoted(name)},`;
  if (unit) notes.push(`${column} the numbers are used as written, without their ${quoted(unit)}.`);
  if (pass.marked > 0) notes.push(`${column} ${listedInQuotes([...pass.marks], "or")} was read as a missing number.`);
  if (pass.dropsFlags) {
    const flags = listedInQuotes([...pass.flags]);
    notes.push(
      `${column} the figures are used without the letters behind them (${flags}), taken as flags such as "provisional".`,
    );
  }
  if (pass.minusBehind)
    notes.push(`${column} a minus behind a number, as in ${quoted(pass.minusBehind)}, makes it negative.`);
  if (!pass.grouped && pass.open[otherMark(pass.mark)] > 0) {
    notes.push(`${column} a ${pass.mark === "." ? "comma" : "point"} was read as separating thousands.`);
  }
  if (pass.mark === "," && pass.agreeing === 0 && pass.open[","] > 0) {
    notes.push(`${column} a comma was read as the decimal mark.`);
  }
  if (DATE_NAME.test(name) && pass.values?.every((value) => !(value < SERIAL_DAYS.first || value > SERIAL_DAYS.last))) {
    notes.push(`${column} the numbers look like a spreadsheet's dates, which count days. They are used as numbers.`);
  }
  if (pass.inexact) {
    notes.push(
      `${column} whole numbers such as ${quoted(pass.inexact)} have more digits than can be kept, and were rounded. ` +
        `If the last digits matter, subtract a common offset in the file.`,
    );
  }
  return notes;
}

export function textNotes(name: string, pass: NumberPass): string[] | undefined {
  const { numbers, limits, marked, censored } = pass;
  const bounded = [...censored.values()].reduce((count, { bound, rows }) => count + (bound ? rows.length : 0), 0);
  const [nearNumbers, words] = [pass.nearNumbers + bounded, pass.words + limits + marked];
  if (numbers === 0 && nearNumbers * 2 <= words) return undefined;
  const share = `${formatCount(numbers + nearNumbers)} of its ${counted(numbers + words, "cell")}`;
  return [`Column ${quoted(name)} counts as text, though a number starts ${share}.`];
}
