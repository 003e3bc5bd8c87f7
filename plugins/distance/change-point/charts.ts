import {
  columnBars,
  columnOf,
  type Diagnostic,
  formatNumber,
  largestIndices,
  type Line,
  type Lines,
  quantile,
  type RowTable,
  type Scatter,
  standardDeviation,
  thinningNote,
  thinRows,
} from "nullbench/plugin";
import type { Change, Round } from "./search.js";
import { type Described, shiftsOf, type Timeline } from "./timeline.js";

const MOST_COLUMNS_DRAWN = 4;
const MOST_COLUMNS_IN_A_MAP = 20;
const MOST_VERTICES = 600;

/** The columns whose means and spreads differ most among the segments, those first. */
function plainestColumns({ data, columns }: Timeline, segments: readonly Described[], most: number): number[] {
  const gaps = columns.map((_, column) => {
    const moves = segments.slice(1).map((after, index) => {
      const before = segments[index];
      return Math.hypot(
        after.means[column] - before.means[column],
        after.deviations[column] - before.deviations[column],
      );
    });
    return Math.max(0, ...moves) / (standardDeviation(columnOf(data, column)) || 1);
  });
  return largestIndices(gaps, most);
}

function columnChart(timeline: Timeline, segments: readonly Described[], column: number): Scatter {
  const { data, along, origin, label } = timeline;
  const name = timeline.columns[column];
  const places = segments.slice(1).map(({ start }) => start);
  const shown = thinRows(data.rows);
  const pointAt = (place: number) => ({
    x: along(place),
    y: data.values[place * data.columns + column],
    row: origin(place),
  });
  const meanOf = ({ start, end, means }: Described): Line => ({
    name: "Mean of a segment",
    x: [along(start), along(end - 1)],
    y: [means[column], means[column]],
    style: "reference",
  });
  const reading =
    places.length > 0
      ? "Each marked point is the first row after a change, and the dashed lines are the means between the changes."
      : "No change was found. The dashed line is the mean.";
  return {
    kind: "scatter",
    title: `${name} along the series`,
    caption: reading + thinningNote(shown.length, data.rows),
    x: timeline.axis,
    y: { label: name },
    points: [
      ...Array.from(shown.filter((place) => !places.includes(place))).map((place) => ({
        ...pointAt(place),
        group: "Row",
      })),
      ...places.map((place) => ({ ...pointAt(place), group: "Change", marked: true })),
    ],
    lines: segments.map(meanOf),
    rules: places.map((place) => ({ axis: "x", value: along(place), label: label(place) })),
  };
}

export const columnCharts = (timeline: Timeline, segments: readonly Described[]): Scatter[] =>
  plainestColumns(timeline, segments, MOST_COLUMNS_DRAWN).map((column, rank) => ({
    ...columnChart(timeline, segments, column),
    picture: rank === 0,
  }));

function changeTable(timeline: Timeline, segments: readonly Described[], changes: readonly Change[]): RowTable {
  return {
    kind: "table",
    title: "The changes",
    caption:
      "Each change, with the column that changed most, before and after. Those figures overstate a change, whose place was chosen to make it large. The p-values after step 1 are approximate.",
    columns: ["Change", "Step", "p-value", "Column", "Mean", "Standard deviation"],
    rows: changes.map(({ place, step, pValue }, change) => {
      const sides = segments.slice(change, change + 2);
      const [column] = plainestColumns(timeline, sides, 1);
      const figures = (["means", "deviations"] as const).map((figure) =>
        sides.map((side) => formatNumber(side[figure][column])).join(" to "),
      );
      return {
        cells: [timeline.label(place), step, pValue, timeline.columns[column], ...figures],
        row: timeline.origin(place),
      };
    }),
  };
}

function shiftChart(timeline: Timeline, segments: readonly Described[]): Diagnostic {
  const shifts = shiftsOf(timeline, segments);
  const title = "How each column moved";
  const caption =
    "The mean after a change less the mean before it, in standard deviations of both segments together. A change of spread or shape does not show here.";
  const label = "Shift, in standard deviations";
  if (shifts.length === 1) return columnBars(timeline.columns, shifts[0], { title, caption, label, signed: true });
  const columns = plainestColumns(timeline, segments, MOST_COLUMNS_IN_A_MAP);
  const note = columns.length < timeline.columns.length ? ` These ${columns.length} columns changed most.` : "";
  return {
    kind: "heatmap",
    title,
    caption: caption + note,
    x: { label: "Change", names: segments.slice(1).map(({ start }) => timeline.label(start)) },
    y: { label: "Column", names: columns.map((column) => timeline.columns[column]) },
    values: columns.map((column) => shifts.map((shift) => shift[column])),
    color: { label, scheme: "diverging" },
  };
}

export const changeCharts = (timeline: Timeline, segments: readonly Described[], changes: readonly Change[]) =>
  changes.length > 0 ? [changeTable(timeline, segments, changes), shiftChart(timeline, segments)] : [];

export function scoreChart(timeline: Timeline, { leader, nullDraws }: Round, alpha: number, byRuns: boolean): Lines {
  const { scores, best } = leader;
  const stride = Math.ceil(scores.length / MOST_VERTICES);
  const places = Array.from(scores, (_, last) => last + 1).filter(
    (place) => scores[place - 1] > -Infinity && (place % stride === 0 || place === best.a),
  );
  const drawn = nullDraws.filter(Number.isFinite);
  const note = byRuns
    ? " The test itself takes only the ends of runs, so the curve can cross the line without a change."
    : "";
  return {
    kind: "lines",
    title: "The evidence for a change at each place",
    caption: `The largest Q among the candidates that put the first change there. A sharp peak pins the place down, and a broad one does not.${note}`,
    x: timeline.axis,
    y: { label: "Q" },
    lines: [{ name: "Largest Q", x: places.map(timeline.along), y: places.map((place) => scores[place - 1]) }],
    rules:
      drawn.length > 0
        ? [
            {
              axis: "y",
              value: quantile(drawn, 1 - alpha),
              label: `${formatNumber(100 * (1 - alpha))}% of permutations`,
            },
          ]
        : [],
  };
}
