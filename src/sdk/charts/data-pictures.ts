// The rows themselves, before any method has touched them: by group, one column against another, or on two components.
import type { Bars, BoxPlot, HeatMap, Histogram, Point, Scatter } from "../../contract/diagnostics.js";
import type { Blocks, Group, Samples, Term } from "../../input/types.js";
import { principalComponents } from "../../numerics/components.js";
import { columnOf, type Matrix, takeRows } from "../../numerics/matrix.js";
import { standardizeColumns } from "../../numerics/scaling.js";
import { dot, extent, mean, quantile, standardDeviation } from "../../numerics/vectors.js";
import { formatCount } from "../../wording.js";
import { binned } from "./histograms.js";
import { groupNameOf } from "./row-maps.js";
import { thinGroups, thinningNote, thinRows } from "./thinning.js";

const MOST_DOTS = 300;
const MOST_GROUPS = 20;
const MOST_PAIRED_COLUMNS = 40;
const MOST_COUNTED_VALUES = 10;
const SWARM_BANDS = 30;
const SWARM_WIDTH = 0.44;

/** Tukey's: a whisker ends at the last value within one and a half boxes of the box. */
function boxPlotOf(values: Float64Array): BoxPlot["y"] {
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((level) => quantile(values, level));
  const reach = 1.5 * (upper - lower);
  const [low, high] = extent(values.filter((value) => value >= lower - reach && value <= upper + reach));
  return [Math.min(low, lower), lower, median, upper, Math.max(high, upper)];
}

/** Moves dots of about the same height apart sideways, so that none hides another and the width shows how many there are. */
function swarm(points: readonly Point[]): Point[] {
  const [low, high] = extent(points.map(({ y }) => y));
  const bands = new Map<string, Point[]>();
  for (const point of points) {
    const band = `${point.x} ${Math.round((SWARM_BANDS * (point.y - low)) / (high - low || 1))}`;
    bands.set(band, [...(bands.get(band) ?? []), point]);
  }
  const step = SWARM_WIDTH / Math.max(8, ...Array.from(bands.values(), ({ length }) => length));
  return [...bands.values()].flatMap((band) =>
    band.map((point, place) => ({ ...point, x: point.x + step * (place - (band.length - 1) / 2) })),
  );
}

/** A box says nothing of a column of ones and zeros, such as a coded label. */
function sharesByGroup({ columns, groupColumn = "Group" }: Samples, groups: readonly Group[], column: number): Bars {
  return {
    kind: "bars",
    title: `${columns[column]} by ${groupColumn}`,
    caption: "Each bar is the share of a group's rows that have it.",
    x: { label: "Share of the rows (%)", domain: [0, 100] },
    y: { label: groupColumn },
    bars: groups.map(({ name, data }) => ({ label: name, group: name, value: 100 * mean(columnOf(data, column)) })),
  };
}

/** One column, with the groups side by side. The boxes are of all rows, however few the dots. */
export function dotsAndBoxes(
  samples: Samples,
  column: number,
  { mostDots = MOST_DOTS, note = "" } = {},
): Scatter | Bars {
  const { columns, pooled, groupColumn = "group" } = samples;
  const groups = samples.groups.slice(0, MOST_GROUPS);
  const values = columnOf(pooled, column);
  if (values.every((value) => value === 0 || value === 1)) return sharesByGroup(samples, groups, column);
  const names = groups.map(({ name }) => name);
  const points = Array.from(thinGroups(groups, mostDots), (row): Point => {
    const x = groups.findLastIndex(({ start }) => start <= row);
    return { x, y: values[row], group: names[x], row: samples.origin(row) };
  });
  const rest = samples.groups.length > groups.length ? ` These are the first ${groups.length} groups.` : "";
  return {
    kind: "scatter",
    title: `${columns[column]} by ${groupColumn}`,
    caption: `Each dot is a row. A box holds the middle half of its group, with a line at the median.${rest}${note}${thinningNote(points.length, pooled.rows)}`,
    x: { label: groupColumn, names },
    y: { label: columns[column] },
    points: swarm(points),
    boxPlots: groups.map(({ name, data }, x) => ({ x, group: name, y: boxPlotOf(columnOf(data, column)) })),
  };
}

/** The rows on their first two principal components, with every column counting alike. */
export function ordination(samples: Samples): Scatter {
  const { columns, pooled, groups } = samples;
  const rows = thinGroups(groups, MOST_DOTS);
  const [x, y] = principalComponents(standardizeColumns(takeRows(pooled, rows)), 2);
  const axis = (place: number, share: number) => ({
    label: `Principal component ${place} (${Math.round(100 * share)}% of the variance)`,
  });
  const hidden = groups.length > 1 ? " Groups that overlap here may still differ in other directions." : "";
  return {
    kind: "scatter",
    title: `All ${formatCount(columns.length)} columns at a glance`,
    caption: `Each dot is a row, and rows that are alike lie close. The columns are standardized.${hidden}${thinningNote(rows.length, pooled.rows)}`,
    x: axis(1, x.share),
    y: axis(2, y.share),
    points: Array.from(rows, (row, at) => ({
      x: x.scores[at],
      y: y.scores[at],
      group: groups.length > 1 ? groupNameOf(samples, row) : undefined,
      row: samples.origin(row),
    })),
  };
}

type Variable = Pick<Term, "name" | "values">;

const variableOf = (columns: readonly string[], data: Matrix, column: number): Variable => ({
  name: columns[column],
  values: columnOf(data, column),
});

/** Where both take few values, such as ratings, the dots would hide one another. */
function countsOfPairs(x: Variable, y: Variable, note: string): HeatMap | undefined {
  const [across, upwards] = [x, y].map(({ values }) => [...new Set(values)]);
  const places = across.length * upwards.length;
  if (Math.max(across.length, upwards.length) > MOST_COUNTED_VALUES || x.values.length < places / 2) return undefined;
  const [columns, rows] = [across.sort((a, b) => a - b), upwards.sort((a, b) => b - a)];
  const values = rows.map(() => columns.map(() => 0));
  x.values.forEach((value, row) => values[rows.indexOf(y.values[row])][columns.indexOf(value)]++);
  return {
    kind: "heatmap",
    title: `${y.name} against ${x.name}`,
    caption: `Each cell counts the rows that have both values.${note}`,
    x: { label: x.name, names: columns.map(String) },
    y: { label: y.name, names: rows.map(String) },
    values,
    color: { label: "Rows", scheme: "sequential" },
  };
}

function oneAgainstAnother(x: Variable, y: Variable, source: Pick<Blocks, "origin">, note = ""): Scatter | HeatMap {
  const counts = countsOfPairs(x, y, note);
  if (counts) return counts;
  const rows = thinRows(x.values.length, MOST_DOTS);
  return {
    kind: "scatter",
    title: `${y.name} against ${x.name}`,
    caption: `Each dot is a row.${note}${thinningNote(rows.length, x.values.length)}`,
    x: { label: x.name },
    y: { label: y.name },
    points: Array.from(rows, (row) => ({ x: x.values[row], y: y.values[row], row: source.origin(row) })),
  };
}

/** Rows that are not in groups. */
export function ungroupedRows(samples: Samples, covariate?: Term): Scatter | HeatMap | Histogram {
  const { columns, pooled } = samples;
  const first = variableOf(columns, pooled, 0);
  if (covariate) return oneAgainstAnother(covariate, first, samples);
  if (columns.length > 2) return ordination(samples);
  if (columns.length === 2) return oneAgainstAnother(first, variableOf(columns, pooled, 1), samples);
  return {
    kind: "histogram",
    title: first.name,
    caption: "Each bar counts the rows whose value lies in its range.",
    x: { label: first.name },
    y: { label: "Rows" },
    ...binned([first]),
  };
}

/** A variable and its distance from its mean, standardized: between them they catch a trend, a bend and a fan. */
function shapesOf(values: Float64Array): Float64Array[] {
  const standardized = (list: Float64Array) => {
    const [centre, spread] = [mean(list), standardDeviation(list) || 1];
    return list.map((value) => (value - centre) / spread);
  };
  const straight = standardized(values);
  return [straight, standardized(straight.map(Math.abs))];
}

/** The two columns, of different blocks, whose relation is easiest to see. */
export function plainestPair(input: Blocks): Scatter | HeatMap {
  const rows = thinRows(input.rows, MOST_DOTS);
  const fromEach = Math.ceil(MOST_PAIRED_COLUMNS / input.blocks.length);
  const candidates = input.blocks.slice(0, MOST_PAIRED_COLUMNS).flatMap(({ columns, data }, block) => {
    const shown = takeRows(data, rows);
    return columns
      .slice(0, fromEach)
      .map((_, column) => ({ block, column, shapes: shapesOf(columnOf(shown, column)) }));
  });
  const pairs = candidates.flatMap((x) =>
    candidates
      .filter((y) => y.block > x.block)
      .map((y) => ({ x, y, strength: Math.hypot(...x.shapes.flatMap((a) => y.shapes.map((b) => dot(a, b)))) })),
  );
  const best = pairs.reduce((leader, pair) => (pair.strength > leader.strength ? pair : leader));
  const [x, y] = [best.x, best.y].map(({ block, column }) =>
    variableOf(input.blocks[block].columns, input.blocks[block].data, column),
  );
  const notes = [
    pairs.length > 1 &&
      ` This pair looks most related of ${formatCount(pairs.length)}, and by chance some pair always does.`,
    input.given && " The test allows for other columns, and this picture does not.",
  ];
  return oneAgainstAnother(x, y, input, notes.filter(Boolean).join(""));
}
