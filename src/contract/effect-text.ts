// Effects and estimates in words, for verdicts, terminals and pages alike.
import { formatNumber, quoted } from "../wording.js";
import type { Effect, Estimate, Interval } from "./result.js";

/** `95%`. */
export const confidenceText = (alpha: number): string => `${formatNumber(100 * (1 - alpha), 8)}%`;

/** Prints numbers with enough digits to tell these apart, however far from 0 they lie. */
export function formatterFor(values: readonly (number | null)[], fewest = 3): (value: number) => string {
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const needed = high > low ? Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) + 1 : 0;
  return (value) => formatNumber(value, Math.min(15, Math.max(fewest, needed)));
}

/** `-2.46 to -0.7`, `0.3 or more`. */
export function intervalText([low, high]: Interval, format = formatterFor([low, high])): string {
  if (low === null) return high === null ? "not determined" : `${format(high)} or less`;
  return high === null ? `${format(low)} or more` : `${format(low)} to ${format(high)}`;
}

/** `-1.58 (95% confidence interval -2.46 to -0.7)`. A `unit` follows the value. */
export function effectText({ value, interval }: Pick<Effect, "value" | "interval">, alpha: number, unit = ""): string {
  const format = formatterFor(interval ?? []);
  return (
    format(value) +
    unit +
    (interval ? ` (${confidenceText(alpha)} confidence interval ${intervalText(interval, format)})` : "")
  );
}

export const SHARES = "Difference of shares";

/** Which way and how far, for a difference of means or of shares between the groups of these names. */
export function estimateSentence(estimate: Estimate, names: readonly string[], alpha: number): string {
  const { column, name, value, interval, groups } = estimate;
  const isShare = name === SHARES;
  const [scale, unit] = isShare ? [100, "%"] : [1, ""];
  const format = formatterFor(groups.map((own) => scale * own));
  const [x, y] = groups.map((own, group) => `${format(scale * own)}${unit} in ${quoted(names[group])}`);
  const [low, high] = interval.map((end) => (end === null ? null : scale * end));
  const gap = effectText({ value: scale * value, interval: [low, high] }, alpha, isShare ? " percentage points" : "");
  const holdsNone = (low ?? -1) <= 0 && (high ?? 1) >= 0;
  const way = value === 0 ? "the same as" : value > 0 ? "higher than" : "lower than";
  return `The ${isShare ? "share with" : "mean of"} ${quoted(column)} is ${x}, ${way} the ${y}: a difference of ${gap}${holdsNone && value !== 0 ? ", which chance could explain" : ""}.`;
}
