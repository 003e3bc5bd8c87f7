import type { Axis } from "../../src/contract/diagnostics.js";
import { formatTime } from "../../src/wording.js";
import { extent, formatAmong } from "../precision.js";
import { shorten, widest } from "./text.js";
import { type Domain, linearTicks, logTicks, type Tick } from "./ticks.js";
import { timeTicks } from "./time-ticks.js";

/** An axis with its domain settled. */
export interface FittedAxis {
  readonly label: string;
  readonly type: "linear" | "log";
  readonly domain: Domain;
  /** How far along the axis a value lies: from 0 to 1 inside the domain. */
  fraction(value: number): number;
  /** The inverse of `fraction`. */
  valueAt(fraction: number): number;
  ticks(count: number): Tick[];
  /** `label: value`, for a tooltip. */
  describe(value: number): string;
}

const NAME_WIDTH = 110;

function fitNames({ label }: Axis, names: readonly string[]): FittedAxis {
  const all = names.map((name, value) => ({ value, label: shorten(name, NAME_WIDTH) }));
  return {
    ...fitAxis({ label, domain: [-0.5, names.length - 0.5] }, []),
    ticks: (count) => all.filter(({ value }) => value % Math.ceil(names.length / (2 * count)) === 0),
    describe: (value) => `${label}: ${names[Math.round(value)] ?? ""}`,
  };
}

export function fitAxis(axis: Axis, values: readonly number[]): FittedAxis {
  if (axis.names?.length) return fitNames(axis, axis.names);
  const log = axis.scale === "log";
  const drawable = log ? values.filter((value) => value > 0) : values;
  const domain = widen(extent(axis.domain ?? drawable), log);
  const numberedRows = domain[1] - domain[0] >= 2 && axis.domain?.every((end) => Number.isInteger(end + 0.5));
  const wholeNumbers = numberedRows || (domain[1] - domain[0] >= 1 && values.every(Number.isInteger));
  const position = log ? Math.log : Number;
  const [start, end] = axis.domain && axis.domain[0] > axis.domain[1] ? axis.domain : domain;
  const time = axis.scale === "time";
  const format = time ? (value: number) => formatTime(value, (domain[1] - domain[0]) / 100) : formatAmong(domain);
  return {
    label: log && !/\blog (scale|axis)/i.test(axis.label) ? `${axis.label} (log scale)` : axis.label,
    type: log ? "log" : "linear",
    domain: [start, end],
    fraction: (value) => (position(value) - position(start)) / (position(end) - position(start)),
    valueAt: (fraction) => (log ? start * (end / start) ** fraction : start + fraction * (end - start)),
    ticks: (count) =>
      log ? logTicks(domain, count) : time ? timeTicks(domain, count) : linearTicks(domain, count, wholeNumbers),
    describe: (value) => `${axis.label}: ${format(value)}`,
  };
}

/** As many ticks as fit side by side in this many pixels. */
export function horizontalTicks(axis: FittedAxis, width: number): Tick[] {
  let ticks: Tick[] = [];
  for (let count = Math.max(4, Math.round(width / 75)); count >= 1; count--) {
    const fewer = axis.ticks(count);
    if (fewer.length === 0) break;
    ticks = fewer;
    const room = widest(ticks.map(({ label }) => label)) + 10;
    const places = ticks.map(({ value }) => axis.fraction(value) * width);
    if (places.every((place, i) => i === 0 || Math.abs(place - places[i - 1]) >= room)) break;
  }
  return ticks;
}

/** An axis needs some length, even when there are no values or they are equal up to rounding. */
function widen([low, high]: Domain, log: boolean): Domain {
  if (low > high) return log ? [1, 10] : [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > size * (log ? 1e-10 : 1e-14)) return [low, high];
  if (log) return [low / 2, high * 2];
  const margin = size / 10 || 1;
  return [low - margin, high + margin];
}
