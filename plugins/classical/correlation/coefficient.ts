import type { Interval } from "nullbench/plugin";
import type { Calibration } from "../laws/calibration.js";
import { normalInterval, type Sides } from "../laws/sides.js";

export interface Settings extends Sides {
  readonly calibration: Calibration | "auto";
}

/** What each method finds. */
export interface Coefficient {
  readonly value: number;
  readonly pValue: number;
  readonly interval?: Interval;
  readonly df?: number;
  readonly calibration?: Calibration;
}

/** Fisher's interval, from the variance of atanh r. */
export const fisherInterval = (value: number, variance: number, sides: Sides): Interval =>
  normalInterval(Math.atanh(value), Math.sqrt(variance), sides, Math.tanh);
