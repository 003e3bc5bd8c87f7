// One cell as a date or a time. No time zone and no locale of the machine's plays a part.
import { parseDuration } from "./duration-cell.js";
import { toAscii } from "./number-cell.js";

export type DateOrder = "dmy" | "mdy" | "ymd";
export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

export interface DateCell {
  /** Seconds since 1970 under each order of the parts, or NaN where that order gives no date. */
  readonly seconds: Readonly<Record<DateOrder, number>>;
  /** A time of day has no date, and counts from midnight, as a duration does from 0. A zoned date has an offset from UTC. */
  readonly kind: "local" | "zoned" | "time";
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME =
  /(?:^|T|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]\.?m\.?)? ?(Z|UTC|GMT|(?:UTC|GMT)?[+-]\d\d(?::?\d\d)?)?$/i;
const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)(Z)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const YEAR_FIRST = /^(\d{4})(?:([-/.]) ?(\d{1,2})\2 ?(\d{1,2})\.?|年(\d{1,2})月(\d{1,2})日|-(0[1-9]|1[0-2]))$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:st|nd|rd|th|\.)?[- /]?([a-z]{3,9})\.?,?[- /]?(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3,9})\.?[- ](?:(\d{1,2})(?:st|nd|rd|th)?,?[- ])?(\d{4})$/i;

/** A tidied cell in the usual spellings: ISO 8601, 31/01/2024, 1/31/24, 31 Jan 2024, 14:30, 2:30 PM. */
export function parseDateCell(cell: string): DateCell | undefined {
  if (cell.length > 60) return undefined;
  // Long files are written by programs, and mostly in this one way.
  const iso = ISO.exec(cell);
  if (iso) {
    const seconds = midnight(iso[1], +iso[2], +iso[3]) + (iso[4] ? (+iso[4] * 60 + +iso[5]) * 60 + +iso[6] : 0);
    return Number.isNaN(seconds) ? undefined : { seconds: inAnyOrder(seconds), kind: iso[7] ? "zoned" : "local" };
  }
  const text = toAscii(cell);
  const duration = parseDuration(text);
  if (duration !== undefined) return { seconds: inAnyOrder(duration), kind: "time" };
  const time = TIME.exec(text);
  const clock = time ? secondsOfDay(time) : 0;
  if (Number.isNaN(clock)) return undefined;
  const date = (time ? text.slice(0, time.index) : text).replace(WEEKDAY, "");
  if (date === "") return time ? { seconds: inAnyOrder(clock), kind: "time" } : undefined;
  const day = midnights(date);
  if (!day || DATE_ORDERS.every((order) => Number.isNaN(day[order]))) return undefined;
  return {
    seconds: { dmy: day.dmy + clock, mdy: day.mdy + clock, ymd: day.ymd + clock },
    kind: time?.[5] ? "zoned" : "local",
  };
}

function midnights(date: string): DateCell["seconds"] | undefined {
  let parts = YEAR_FIRST.exec(date);
  if (parts) return inAnyOrder(midnight(parts[1], +(parts[3] ?? parts[5] ?? parts[7]), +(parts[4] ?? parts[6] ?? 1)));
  if ((parts = YEAR_LAST.exec(date))) {
    const [, first, , second, last] = parts;
    return {
      dmy: midnight(last, +second, +first),
      mdy: midnight(last, +first, +second),
      ymd: first.length === 2 && last.length === 2 ? midnight(first, +second, +last) : NaN,
    };
  }
  if ((parts = DAY_THEN_NAME.exec(date))) return inAnyOrder(midnight(parts[3], monthNamed(parts[2]), +parts[1]));
  if ((parts = NAME_THEN_DAY.exec(date))) return inAnyOrder(midnight(parts[3], monthNamed(parts[1]), +(parts[2] ?? 1)));
  return undefined;
}

export function inAnyOrder(seconds: number): DateCell["seconds"] {
  return { dmy: seconds, mdy: seconds, ymd: seconds };
}

function monthNamed(name: string): number {
  const start = name.toLowerCase();
  return MONTHS.findIndex((month) => month.startsWith(start)) + 1;
}

function midnight(year: string, month: number, day: number): number {
  // Two-digit years follow POSIX: 69 is 1969, and 68 is 2068.
  const fullYear = year.length > 2 ? +year : +year + (+year < 69 ? 2000 : 1900);
  // Date.UTC would take the year 0001, which databases write for "no date", as 1901.
  if (fullYear < 100 || month < 1 || month > 12 || day < 1) return NaN;
  const time = Date.UTC(fullYear, month - 1, day);
  return day <= 28 || time < Date.UTC(fullYear, month, 1) ? time / 1000 : NaN;
}

function secondsOfDay([, hourText, minutes, secondText = "0", half, zone = ""]: RegExpExecArray): number {
  const seconds = Number(secondText.replace(",", "."));
  let hours = Number(hourText);
  if (hours > (half ? 12 : 24) || +minutes > 59 || seconds >= 61) return NaN;
  if (half) hours = (hours % 12) + (/^p/i.test(half) ? 12 : 0);
  const offset = /([+-])(\d\d):?(\d\d)?/.exec(zone);
  const ahead = offset ? (offset[1] === "-" ? -1 : 1) * (+offset[2] * 60 + +(offset[3] ?? 0)) : 0;
  return (hours * 60 + +minutes - ahead) * 60 + seconds;
}
