// The charts of one column, always in its own units.
import {
  definePermuted,
  type Diagnostic,
  type Lines,
  permutationsOf,
  quantile,
  quoted,
  type RunContext,
  type Scatter,
  type TwoSamples,
} from "nullbench/plugin";
import { effectiveSize, sortedGroups, type SortedValues, sortPooled } from "./curves.js";

const MOST_LEVELS = 200;
const BAND_DRAWS = 399;
// The 95% point of Kolmogorov's law.
const KOLMOGOROV_95 = 1.3581;

/** Where F⁻¹(level) stands among so many sorted values. */
const rankAt = (level: number, size: number) => Math.ceil(level * size - 1e-9) - 1;

const permuteShifts = definePermuted(
  "wasserstein/shifts",
  ({ sorted, sortedRows, levels }: SortedValues & { levels: number[] }) =>
    (arrangement) => {
      const [x, y] = arrangement.sides(sortedRows);
      return levels.map((level) => sorted[y[rankAt(level, y.length)]] - sorted[x[rankAt(level, x.length)]]);
    },
);

function quantilePlot({ x, y, columns }: TwoSamples, inX: number[], inY: number[]): Scatter {
  const ends = [Math.min(inX[0], inY[0]), Math.max(inX.at(-1)!, inY.at(-1)!)];
  return {
    kind: "scatter",
    title: "Quantile against quantile",
    caption:
      "Each point pairs the values that have the same standing in their groups, such as the two medians. Points parallel to the line mean a shift, " +
      "another slope means another spread, and a bend at one end means another tail.",
    x: { label: `${columns[0]} in ${x.name}` },
    y: { label: `${columns[0]} in ${y.name}` },
    points: inX.map((value, at) => ({ x: value, y: inY[at] })),
    lines: [{ name: "No difference", x: ends, y: ends, style: "reference" }],
  };
}

function shiftChart(samples: TwoSamples, levels: number[], shifts: number[], context: RunContext): Lines {
  const { x, y, columns, pooled } = samples;
  const draws = permutationsOf(context.design, BAND_DRAWS, context.random.fork("band"));
  const permuted = permuteShifts({ ...sortPooled(pooled.values, context.design), levels }, draws, context.threads);
  const byLevel = levels.map((_, at) => permuted.map((draw) => draw[at]));
  const [low, high] = [0.025, 0.975].map((share) => byLevel.map((values) => quantile(values, share)));
  return {
    kind: "lines",
    title: "How far each quantile moves",
    caption:
      `What must be added to a value of ${quoted(x.name)} to get the one with the same standing in ${quoted(y.name)}. ` +
      "The band holds 95% of permutations at each level taken alone, so a brief excursion from it can be chance.",
    x: { label: "Quantile level", domain: [0, 1] },
    y: { label: `Shift in ${columns[0]}` },
    lines: [{ name: "Shift", x: levels, y: shifts }],
    bands: [{ name: "Chance (95%)", x: levels, low, high }],
  };
}

/** From Kolmogorov's law, which holds only for independent rows. */
function dominanceBand(sizeX: number, sizeY: number) {
  const margin = Math.min(1, KOLMOGOROV_95 / Math.sqrt(effectiveSize(sizeX, sizeY)));
  const corners = [0, margin, 1 - margin, 1].sort((a, b) => a - b);
  return {
    name: "Chance (95%)",
    x: corners,
    low: corners.map((level) => Math.max(0, level - margin)),
    high: corners.map((level) => Math.min(1, level + margin)),
  };
}

function dominanceChart(samples: TwoSamples, x: Float64Array, y: Float64Array, independent: boolean): Lines {
  const steps = Math.min(x.length, MOST_LEVELS);
  const curve = { name: "Ordinal dominance curve", x: [0], y: [0] };
  for (let step = 1, below = 0; step <= steps; step++) {
    while (below < y.length && y[below] <= x[rankAt(step / steps, x.length)]) below++;
    curve.x.push((step - 1) / steps, step / steps);
    curve.y.push(below / y.length, below / y.length);
  }
  const chance = independent ? "all of it stays in the band 95% of the time" : "it follows the diagonal";
  return {
    kind: "lines",
    title: "Rank against rank",
    caption:
      `Take the lowest share of ${quoted(samples.x.name)}: the curve is the share of ${quoted(samples.y.name)} that is no higher. ` +
      `If the groups do not differ, ${chance}. Tied values lift it, whether or not they differ.`,
    x: { label: `Share of ${samples.x.name}`, domain: [0, 1] },
    y: { label: `Share of ${samples.y.name}`, domain: [0, 1] },
    lines: [curve, { name: "No difference", x: [0, 1], y: [0, 1], style: "reference" }],
    bands: independent ? [dominanceBand(x.length, y.length)] : [],
  };
}

export function quantileCharts(samples: TwoSamples, context: RunContext): Diagnostic[] {
  const [x, y] = sortedGroups(samples.pooled.values, samples.x.data.rows);
  const count = Math.min(MOST_LEVELS, Math.max(x.length, y.length));
  const levels = Array.from({ length: count }, (_, at) => (at + 0.5) / count);
  const [inX, inY] = [x, y].map((sorted) => levels.map((level) => sorted[rankAt(level, sorted.length)]));
  const shifts = inY.map((value, at) => value - inX[at]);
  // The levels skip the outermost rows of a long sample, and one of those can make most of the distance.
  const withEnds = (sorted: Float64Array, inner: number[]) =>
    count < Math.max(x.length, y.length) ? [sorted[0], ...inner, sorted[sorted.length - 1]] : inner;
  return [
    quantilePlot(samples, withEnds(x, inX), withEnds(y, inY)),
    shiftChart(samples, levels, shifts, context),
    dominanceChart(samples, x, y, !context.design.structure),
  ];
}
