import {
  type Diagnostic,
  extent,
  type Lines,
  quoted,
  rowMap,
  type Scatter,
  thinGroups,
  takeRows,
  type Matrix,
  type TwoSamples,
} from "nullbench/plugin";

/** One direction's sorted scores in each group. */
export type GroupScores = readonly [x: Float64Array, y: Float64Array];

const MOST_LEVELS = 100;
const MOST_LINES = 20;

/** The middles of even slices of the levels from 0 to 1. */
function levelsFor([x, y]: GroupScores): number[] {
  const count = Math.min(MOST_LEVELS, Math.max(x.length, y.length));
  return Array.from({ length: count }, (_, slice) => (slice + 0.5) / count);
}

const quantileAt = (sorted: Float64Array, level: number) => sorted[Math.ceil(level * sorted.length) - 1];

function gapsByLevel({ x, y }: TwoSamples, directions: readonly GroupScores[], best: number): Lines {
  const levels = levelsFor(directions[best]);
  const lineOf = ([inX, inY]: GroupScores) => ({
    x: levels,
    y: levels.map((level) => quantileAt(inX, level) - quantileAt(inY, level)),
  });
  const others = directions.filter((_, index) => index !== best).slice(0, MOST_LINES);
  return {
    kind: "lines",
    title: "Which quantiles differ",
    caption:
      "Each direction gives every row a score, and its line is the gap between the groups' scores, from the lowest to the highest. " +
      "A level line away from 0 is a shift, a slope a difference in spread, and a bend at one end a difference in that tail alone.",
    x: { label: "Quantile level", domain: [0, 1] },
    y: { label: `Score in ${quoted(x.name, 24)} less ${quoted(y.name, 24)}` },
    lines: [
      ...others.map((scores) => ({ name: "Another direction", style: "faint" as const, ...lineOf(scores) })),
      { name: "Most telling direction", ...lineOf(directions[best]) },
    ],
    rules: [{ axis: "y", value: 0, label: "No gap" }],
  };
}

function quantilePlot({ x, y }: TwoSamples, scores: GroupScores): Scatter {
  const points = levelsFor(scores).map((level) => ({
    x: quantileAt(scores[0], level),
    y: quantileAt(scores[1], level),
    label: `Level ${level.toFixed(3)}`,
  }));
  const ends = extent(points.flatMap((point) => [point.x, point.y]));
  return {
    kind: "scatter",
    title: "Quantile against quantile",
    caption:
      "The two groups' scores in the most telling direction, matched by rank. Groups that are alike follow the dashed line.",
    x: { label: `Score in ${quoted(x.name, 24)}` },
    y: { label: `Score in ${quoted(y.name, 24)}` },
    points,
    lines: [{ name: "Alike", x: ends, y: ends, style: "reference" }],
  };
}

/** `scoreOf` scores rows of `points` in the best direction. */
export function quantileCharts(
  samples: TwoSamples,
  points: Matrix,
  { directions, best }: { directions: readonly GroupScores[]; best: number },
  scoreOf: (rows: Matrix) => Float64Array,
): Diagnostic[] {
  const rows = thinGroups(samples.groups);
  const map = rowMap(
    samples,
    points,
    { rows, scores: scoreOf(takeRows(points, rows)) },
    {
      title: "What the scores mean",
      caption:
        "Each point is a row, coloured by its score in the most telling direction. Look here for the rows whose scores differ in the other charts.",
      color: { label: "Score", scheme: "sequential" },
    },
  );
  return [gapsByLevel(samples, directions, best), quantilePlot(samples, directions[best]), map];
}
