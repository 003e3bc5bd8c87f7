import {
  binned,
  chiSquaredTail,
  type Context,
  type Diagnostic,
  dot,
  groupNameOf,
  type Histogram,
  largestIndices,
  type Line,
  type Lines,
  nullHistogram,
  quoted,
  range,
  rowMap,
  type RunContext,
  type Scatter,
  SMALLEST_P_VALUE,
  sum,
  thinGroups,
  thinningNote,
  type TwoSamples,
  typicalRowTables,
} from "nullbench/plugin";
import {
  byGroup,
  type Direction,
  groupVariances,
  influences,
  leadingDirections,
  statisticOf,
  totalsOf,
} from "./directions.js";
import type { Discrimination } from "./discriminate.js";
import type { Plan } from "./options.js";

const POSITION = "Position on the axis";

// Influence sums over all directions. With features at hand, this many more than the test used cost little.
const FURTHER_DIRECTIONS = 40;

function axisHistogram({ x, y, groups }: TwoSamples, { positions, space }: Discrimination): Histogram {
  const parts = byGroup(positions, space.sizes);
  return {
    kind: "histogram",
    title: "The rows along the discriminant axis",
    caption:
      `Rows typical of ${quoted(x.name)} lie to the left, and those typical of ${quoted(y.name)} to the right. A separate hump ` +
      "is a sub-population. The axis is fitted to the labels, so groups that are alike also look a little apart.",
    x: { label: POSITION },
    y: { label: "Share of the group" },
    ...binned(
      groups.map(({ name }, side) => ({ name, values: parts[side] })),
      "shares",
    ),
  };
}

function axisMap(samples: TwoSamples, { positions, space }: Discrimination): Scatter {
  const rows = thinGroups(samples.groups);
  const [x, y] = samples.groups.map(({ name }) => quoted(name, 24));
  return rowMap(
    samples,
    space.points,
    // Reversed, so that each side has the colour of its group in the other charts.
    { rows, scores: Array.from(rows, (row) => -positions[row]) },
    {
      title: "Where the groups differ",
      caption: `Each point is a row, coloured by how far along the axis it lies towards ${x} (positive) or ${y} (negative).`,
      color: { label: `Towards ${x}`, scheme: "diverging" },
    },
  );
}

function againstAxis(
  samples: TwoSamples,
  positions: Float64Array,
  values: Float64Array,
  { title, caption, label }: { title: string; caption: string; label: string },
): Scatter {
  const rows = thinGroups(samples.groups);
  return {
    kind: "scatter",
    title,
    caption: caption + thinningNote(rows.length, positions.length),
    x: { label: POSITION },
    y: { label },
    points: Array.from(rows, (row) => ({
      x: positions[row],
      y: values[row],
      group: groupNameOf(samples, row),
      row: samples.origin(row),
    })),
  };
}

function directionCharts(samples: TwoSamples, tested: Discrimination, plan: Plan, context: Context): Scatter[] {
  const { directions, positions, space } = tested;
  const index =
    plan.chartDirection === "auto"
      ? largestIndices(
          directions.map(({ contribution }) => contribution),
          1,
        )[0]
      : Math.min(plan.chartDirection, directions.length) - 1;
  const all = space.features
    ? leadingDirections(space, plan.truncation + FURTHER_DIRECTIONS, context.threads)
    : directions;
  const name = `direction ${index + 1}`;
  return [
    againstAxis(samples, positions, directions[index].scores, {
      title: `The axis against ${name}`,
      caption:
        "Each point is a row. Clumps are sub-populations, and a tight slope means that this direction makes most of the axis.",
      label: `Coordinate on ${name}`,
    }),
    againstAxis(samples, positions, influences(all, index, space.sizes), {
      title: `Which rows drive ${name}`,
      caption:
        "Giving more weight to a row above 0 would strengthen the evidence, and to one below 0 weaken it. A lone extreme row is worth checking.",
      label: "Influence on its part of the statistic",
    }),
  ];
}

function truncationCharts({ groups }: TwoSamples, { directions, space }: Discrimination, context: RunContext): Lines[] {
  const { variances, squaredGap } = totalsOf(space, context.threads);
  const line = (name: string, valueOf: (direction: Direction, t: number) => number): Line => ({
    name,
    x: directions.map((_, t) => t + 1),
    y: directions.map(valueOf),
    style: "dotted",
  });
  const shareOf = (part: number, whole: number) => (whole > space.floor ? Math.min(1, part / whole) : 0);
  const withinBoth = dot(variances, space.sizes) / sum(space.sizes);
  const pValueUpTo = (t: number) =>
    Math.max(SMALLEST_P_VALUE, chiSquaredTail(statisticOf(directions.slice(0, t + 1)), t + 1));
  const asymptotic: Lines = {
    kind: "lines",
    title: "The p-value at each truncation",
    caption:
      "The asymptotic p-value from the first so many directions. It drops where a direction tells the groups apart. Picking the lowest point would not be a valid test.",
    x: { label: "Directions used" },
    y: { label: "p-value", scale: "log" },
    lines: [line("p-value", (_, t) => pValueUpTo(t))],
    rules: [{ axis: "y", value: context.alpha, label: `p = ${context.alpha}` }],
  };
  return [
    // The chi-squared law needs independent rows.
    ...(context.design.structure ? [] : [asymptotic]),
    {
      kind: "lines",
      title: "How well each direction separates the groups",
      caption:
        "The squared gap between the groups' means over the variance within them. If it is still high at the right end, the truncation may be too small.",
      x: { label: "Direction" },
      y: { label: "Discrimination" },
      lines: [line("Discrimination", ({ gap, variance }) => gap ** 2 / variance)],
    },
    {
      kind: "lines",
      title: "What each direction holds",
      caption:
        "Its share of each group's variance, and of the difference between them. A direction that serves one group alone, or a difference that comes late, calls for more directions.",
      x: { label: "Direction" },
      y: { label: "Share" },
      lines: [
        ...groups.map(({ name }, side) =>
          line(`Variance of ${quoted(name, 24)}`, ({ scores }) =>
            shareOf(groupVariances(scores, space.sizes)[side], variances[side]),
          ),
        ),
        line("Difference", ({ gap }) => shareOf(gap ** 2, squaredGap)),
        { ...line("Variance within both", ({ variance }) => shareOf(variance, withinBoth)), style: "reference" },
      ],
    },
  ];
}

export function discriminantCharts(
  samples: TwoSamples,
  tested: Discrimination,
  plan: Plan,
  context: RunContext,
): Diagnostic[] {
  const { positions, permuted, directions } = tested;
  // These tables take high scores as typical of X.
  const towardsX = { rows: range(positions.length), scores: positions.map((position) => -position) };
  return [
    axisHistogram(samples, tested),
    axisMap(samples, tested),
    ...(permuted ? [nullHistogram(permuted, "D²")] : []),
    ...(directions.length > 0 ? directionCharts(samples, tested, plan, context) : []),
    ...(directions.length > 1 ? truncationCharts(samples, tested, context) : []),
    ...typicalRowTables(samples, towardsX, `Towards ${quoted(samples.x.name, 24)}`),
  ];
}
