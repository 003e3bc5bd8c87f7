// An effect with its interval, in words and as a chart.
import { type Bars, type Effect, formatNumber, type Interval } from "nullbench/plugin";
import { confidenceText, effectText } from "nullbench/unstable";

const MOST_SHOWN = 28;

export const brief = (value: number): string => formatNumber(value, 3);

/** `lower in "a" than in "b": a difference of -2.1 (95% interval -3.2 to -1)`. */
export function shiftInWords(effect: Pick<Effect, "value" | "interval">, sides: string, alpha: number): string {
  const way = effect.value === 0 ? "no higher or lower" : effect.value > 0 ? "higher" : "lower";
  return `${way}${sides}: a difference of ${effectText(effect, alpha)}`;
}

/** The effect as a point with its interval. There is no chart without an interval. */
export function effectChart(effect: Effect | undefined, label: string, alpha: number, margin?: number): Bars[] {
  if (!effect?.interval) return [];
  const { name, value, interval, neutral = 0 } = effect;
  const margins = margin === undefined ? [] : [-margin, margin];
  return [
    {
      kind: "bars",
      title: "The effect and its interval",
      caption: `The point is the estimate, and the line its ${confidenceText(alpha)} interval: the values that the data leave plausible.`,
      x: { label: name },
      y: { label: "" },
      bars: [{ label, value, interval }],
      rules: [
        { axis: "x", value: neutral, label: "No effect" },
        ...margins.map((edge) => ({ axis: "x" as const, value: edge, label: "Margin" })),
      ],
    },
  ];
}

/** Differences of pairs with their simultaneous intervals. Of many, those with the strongest evidence. */
export function pairIntervalChart(
  pairs: readonly { a: string; b: string; difference: number; interval: Interval; pAdjusted: number }[],
  name: string,
  alpha: number,
): Bars {
  const isCut = pairs.length > MOST_SHOWN;
  const shown = isCut ? pairs.toSorted((one, other) => one.pAdjusted - other.pAdjusted).slice(0, MOST_SHOWN) : pairs;
  return {
    kind: "bars",
    title: "The differences and their intervals",
    caption: `All the intervals together hold the true differences with ${confidenceText(alpha)} confidence. A pair whose line misses 0 differs.${isCut ? ` These are the ${MOST_SHOWN} plainest pairs.` : ""}`,
    x: { label: `Difference of the means of ${name}` },
    y: { label: "Pair" },
    bars: shown.map(({ a, b, difference, interval }) => ({ label: `${a} less ${b}`, value: difference, interval })),
    rules: [{ axis: "x", value: 0, label: "No difference" }],
  };
}

export const EFFECT_CHART_GUIDE =
  "**The effect and its interval** shows the estimate as a point, and the values that the data leave plausible as a line.";
