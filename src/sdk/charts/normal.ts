// Charts against the standard normal law.
import type { Lines, Point, Scatter } from "../../contract/diagnostics.js";
import { normalDensity, normalQuantile } from "../../numerics/distributions.js";
import { evenlySpaced, extent, sortOrder } from "../../numerics/vectors.js";
import { formatNumber } from "../../wording.js";
import { MOST_POINTS } from "./thinning.js";

const CURVE_ENDS = 4;
// A statistic beyond this would squeeze the curve to a spike, so it is shown as an arrow at the edge.
const FARTHEST_SHOWN = 20;

/** The standard normal density, with a statistic marked and the upper tail in which the test rejects shaded. */
export function normalNullChart(statistic: number, label: string, alpha: number): Lines {
  const critical = -normalQuantile(alpha);
  const shown = Math.abs(statistic) <= FARTHEST_SHOWN ? statistic : 0;
  const [low, high] = extent([-CURVE_ENDS, CURVE_ENDS, shown - 0.5, shown + 0.5, critical + 1]);
  const [x, tail] = [evenlySpaced(low, high, 161), evenlySpaced(critical, high, 81)];
  return {
    kind: "lines",
    title: "The statistic against chance",
    caption:
      "With no real effect, the statistic follows about this curve, the standard normal. " +
      "The p-value is the area to the right of the observed line.",
    x: { label, domain: [low, high] },
    y: { label: "Density" },
    lines: [{ name: "By chance", x, y: x.map(normalDensity) }],
    bands: [
      { name: `Rejects at ${formatNumber(alpha)}`, x: tail, low: tail.map(() => 0), high: tail.map(normalDensity) },
    ],
    rules: [{ axis: "x", value: statistic, label: "Observed" }],
  };
}

/** Numbers that would be standard normal with no real effect. Those that are not finite are left out. */
export interface NormalScores {
  readonly name: string;
  readonly values: ArrayLike<number>;
  /** What the value at an index belongs to, for its tooltip. */
  readonly labelOf?: (index: number) => string;
}

/** At most about `most` ranks below `count`: all of those at either end, where the story is, and evenly between. */
function shownRanks(count: number, most: number): number[] {
  if (count <= most) return evenlySpaced(0, count - 1, count);
  const end = Math.floor(most / 4);
  return [
    ...evenlySpaced(0, end - 1, end),
    ...evenlySpaced(end, count - 1 - end, 2 * end).map(Math.round),
    ...evenlySpaced(count - end, count - 1, end),
  ];
}

/** Each list's sorted values against those expected of a standard normal sample. `label` names the values. */
export function normalQuantilePlot(
  lists: readonly NormalScores[],
  { title, caption, label }: { readonly title: string; readonly caption: string; readonly label: string },
): Scatter {
  const points = lists.flatMap(({ name, values, labelOf }) => {
    const kept = Array.from(values, (_, index) => index).filter((index) => Number.isFinite(values[index]));
    const order = sortOrder(kept.map((index) => values[index]));
    return shownRanks(kept.length, MOST_POINTS / lists.length).map((rank): Point => ({
      x: normalQuantile((rank + 0.5) / kept.length),
      y: values[kept[order[rank]]],
      group: lists.length > 1 ? name : undefined,
      label: labelOf?.(kept[order[rank]]),
    }));
  });
  const ends = extent([-1, 1, ...points.map(({ x }) => x)]);
  return {
    kind: "scatter",
    title,
    caption,
    x: { label: "Expected by chance (normal quantile)" },
    y: { label },
    points,
    lines: [{ name: "No real effect", x: ends, y: ends, style: "reference" }],
  };
}
