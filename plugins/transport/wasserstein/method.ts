// What the options come to on given data, and what every method hands back.
import {
  columnOf,
  type Detail,
  type Diagnostic,
  type Draws,
  extent,
  formatCount,
  type Matrix,
  Refusal,
  remedied,
} from "nullbench/plugin";

export const METHODS = ["auto", "quantile", "odc", "cdf", "transport", "smoothed"] as const;

export type LineMethod = "quantile" | "odc" | "cdf";
export type Method = LineMethod | "transport" | "smoothed";

export interface Settings {
  readonly method: Method | "auto";
  readonly order: number | "auto" | "inf";
  readonly lambda: number;
  readonly calibration: "permutation" | "asymptotic";
  readonly resamples: number;
}

/** The settings with nothing left to choose. `order` may be Infinity. */
export type Resolved<Kind extends Method = Method> = Omit<Settings, "method" | "order"> & {
  readonly method: Kind;
  readonly order: number;
};

export interface Comparison {
  readonly statistic: number;
  readonly pValue: number;
  readonly draws?: Draws;
  readonly details?: Readonly<Record<string, Detail>>;
  readonly charts: () => Diagnostic[];
}

export const isLineMethod = (method: Method): method is LineMethod => method !== "transport" && method !== "smoothed";

export function methodFor(method: Settings["method"], columns: number): Method {
  if (method !== "auto") return method;
  return columns === 1 ? "quantile" : "smoothed";
}

export function resolveMethod(settings: Settings, columns: number): Resolved {
  const method = methodFor(settings.method, columns);
  const usualOrder = isLineMethod(method) ? 2 : 1;
  const order = settings.order === "auto" ? usualOrder : settings.order === "inf" ? Infinity : settings.order;
  if (isLineMethod(method) && columns > 1) {
    throw new Refusal(
      remedied(
        `method=${method} takes exactly one column, and there are ${formatCount(columns)}.`,
        "choose one column",
        { options: { method: "smoothed" } },
      ),
    );
  }
  if (!isLineMethod(method) && order === Infinity) {
    throw new Refusal(`method=${method} cannot take order=inf. Set order to a number, such as 1 or 2.`);
  }
  if ((method === "odc" || method === "cdf") && order !== 2 && order !== Infinity) {
    throw new Refusal(
      remedied(`method=${method} cannot take order=${order}.`, "set order to 2 or inf", {
        words: "use method=quantile",
        offers: [{ options: { method: "quantile" } }],
      }),
    );
  }
  if (settings.calibration === "asymptotic" && method !== "odc" && !(method === "cdf" && order === Infinity)) {
    throw new Refusal(
      remedied(
        "calibration=asymptotic works only with method=odc, or method=cdf and order=inf: here the statistic's law depends on the data's unknown distribution.",
        { options: { calibration: "permutation" } },
      ),
    );
  }
  return { ...settings, method, order };
}

/** How far the rounding of the `raw` cells can move a distance between `points`. Far from 0, it parts true ties. */
export function distanceRounding(raw: Matrix, points: Matrix): number {
  let total = 0;
  for (let column = 0; column < raw.columns; column++) {
    const [[low, high], [scaledLow, scaledHigh]] = [raw, points].map((matrix) => extent(columnOf(matrix, column)));
    if (high > low) total = Math.hypot(total, (Math.max(-low, high) / (high - low)) * (scaledHigh - scaledLow));
  }
  return 2 * Number.EPSILON * total;
}
