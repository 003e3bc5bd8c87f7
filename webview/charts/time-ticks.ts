import { formatTime } from "../../src/wording.js";
import { linearTicks, type Domain, type Tick } from "./ticks.js";

const [MINUTE, HOUR, DAY] = [60, 3600, 86400];
const MONTH = 30.44 * DAY;
const STEPS = [
  1,
  5,
  15,
  MINUTE,
  5 * MINUTE,
  15 * MINUTE,
  HOUR,
  3 * HOUR,
  6 * HOUR,
  12 * HOUR,
  DAY,
  2 * DAY,
  7 * DAY,
  14 * DAY,
];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 600, 1200, 12_000];

// 1970 began on a Thursday, and weeks should begin on Mondays.
const FIRST_MONDAY = 4 * DAY;

/** At most about `count` round moments in a domain of seconds since 1970, in UTC as the data are read. */
export function timeTicks([low, high]: Domain, count: number): Tick[] {
  const rough = (high - low) / count;
  if (rough < 1) return linearTicks([low, high], count).map(({ value }) => ({ value, label: formatTime(value) }));
  const step = STEPS.find((candidate) => candidate >= rough);
  if (step !== undefined) {
    const first = FIRST_MONDAY + Math.ceil((low - FIRST_MONDAY) / step) * step;
    const values = Array.from({ length: Math.floor((high - first) / step) + 1 }, (_, at) => first + at * step);
    return values.map((value) => ({ value, label: formatTime(value) }));
  }
  const months = MONTH_STEPS.find((candidate) => candidate * MONTH >= rough) ?? 120_000;
  const start = new Date(1000 * low);
  const firstMonth = Math.floor((12 * start.getUTCFullYear() + start.getUTCMonth()) / months) * months;
  return Array.from({ length: count + 2 }, (_, at) => new Date(0).setUTCFullYear(0, firstMonth + at * months) / 1000)
    .filter((value) => value >= low && value <= high)
    .map((value) => ({ value, label: new Date(1000 * value).toISOString().slice(0, months < 12 ? 7 : 4) }));
}
