// A workbook stores dates and times as numbers of days. Only a cell's format tells them from other numbers.
import { spellSeconds, spellTime } from "../../stored/spell.js";

export type NumberKind = "number" | "date" | "time" | "duration";

const SECONDS_PER_DAY = 86_400;
/** The serial number of the first day of 1970 in each date system. */
const EPOCH = { 1900: 25_569, 1904: 24_107 };

/** The formats that a workbook need not spell out, with those of East Asia and Thailand. */
const BUILT_IN: readonly (readonly [first: number, last: number, kind: NumberKind])[] = [
  [18, 21, "time"],
  [14, 22, "date"],
  [32, 33, "time"],
  [27, 36, "date"],
  [46, 46, "duration"],
  [45, 47, "time"],
  [50, 58, "date"],
  [71, 81, "date"],
];

export function kindOfFormat(id: number, code: string | undefined): NumberKind {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? "number";
  const unquoted = code.replace(/"[^"]*"|[\\_*]./g, "");
  if (/\[(?:h+|m+|s+)\]/i.test(unquoted)) return "duration";
  const letters = unquoted.replace(/\[[^\]]*\]|general/gi, "");
  // A unit after the digits, as in 0.0 mm, is no month.
  if (/[0#?]/.test(letters.replace(/s[.,]0+/gi, "s"))) return "number";
  if (/[dy]|mmm/i.test(letters)) return "date";
  return /[hs]/i.test(letters) ? "time" : /m/i.test(letters) ? "date" : "number";
}

/** A date or a time as text, and a duration as its seconds. */
export function valueOfSerial(days: number, kind: NumberKind, system: 1900 | 1904): string | number {
  if (kind === "number") return days;
  const milliseconds = Math.round(days * SECONDS_PER_DAY * 1000);
  if (kind === "duration") return milliseconds / 1000;
  if (kind === "time" && days >= 0 && days < 1) return spellTime(BigInt(milliseconds), 1000n);
  // The system of 1900 counts a 29 February that the year did not have.
  const leap = system === 1900 && days > 0 && days < 60 ? 1 : 0;
  return spellSeconds(milliseconds / 1000 + (leap - EPOCH[system]) * SECONDS_PER_DAY);
}
