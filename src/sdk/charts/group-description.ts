// The columns by group, for every test of groups: what a reader wants to see next, whichever test was run.
import type { Diagnostic, Histogram, RowTable } from "../../contract/diagnostics.js";
import type { Samples } from "../../input/types.js";
import { columnOf, takeRows } from "../../numerics/matrix.js";
import { columnScales } from "../../numerics/scaling.js";
import { largestIndices } from "../../numerics/vectors.js";
import { formatCount } from "../../wording.js";
import { binned } from "./histograms.js";
import { thinRows } from "./thinning.js";

const MOST_TABLE_ROWS = 20;
const MOST_HISTOGRAMS = 4;
const MOST_GROUPS = 6;
const MOST_CELLS = 2e6;

/** The largest gap between the distribution functions of any two of the sorted samples. */
export function largestGap(samples: readonly Float64Array[]): number {
  const passed = samples.map(() => 0);
  let largest = 0;
  for (;;) {
    let next = Infinity;
    samples.forEach((values, at) => (next = Math.min(next, values[passed[at]] ?? Infinity)));
    if (next === Infinity) return largest;
    let [low, high] = [1, 0];
    samples.forEach((values, at) => {
      while (values[passed[at]] === next) passed[at]++;
      low = Math.min(low, passed[at] / values.length);
      high = Math.max(high, passed[at] / values.length);
    });
    largest = Math.max(largest, high - low);
  }
}

function survey({ columns, groups }: Samples) {
  const most = Math.max(200, Math.min(5000, Math.floor(MOST_CELLS / columns.length / groups.length)));
  const surveyed = groups.map(({ data }) => takeRows(data, thinRows(data.rows, most)));
  const valuesOf = (column: number) => surveyed.map((rows) => columnOf(rows, column).sort());
  const gaps = columns.map((_, column) => largestGap(valuesOf(column)));
  return { most, valuesOf, gaps, order: largestIndices(gaps, gaps.length) };
}

const surveys = new WeakMap<Samples, ReturnType<typeof survey>>();

function surveyGroups(samples: Samples) {
  if (!surveys.has(samples)) surveys.set(samples, survey(samples));
  return surveys.get(samples)!;
}

/** The one ranking of columns that pictures, tables and estimates follow: where the groups differ most comes first. */
export const columnsByGap = (samples: Samples): readonly number[] => surveyGroups(samples).order;

/** The column in which the groups differ most. */
export const plainestColumn = (samples: Samples): number => columnsByGap(samples)[0];

/** The gaps are those of the rows as they were `tested`, which may have been aligned. */
export function describeGroups(samples: Samples, tested = samples): Diagnostic[] {
  const { columns, groups } = samples;
  const [{ most, valuesOf }, { gaps }] = [surveyGroups(samples), surveyGroups(tested)];
  const order = columnsByGap(tested).slice(0, MOST_TABLE_ROWS);
  const shown = groups.slice(0, MOST_GROUPS);
  const scales = shown.map(({ data }) => columnScales(data));

  const thinned = groups.some(({ data }) => data.rows > most);
  const notes = [
    thinned && `Gaps and histograms are from a random ${formatCount(most)} rows of each larger group.`,
    tested.pooled !== samples.pooled && "The gaps are taken after aligning.",
    columns.length > order.length && `These are the first ${order.length} of ${formatCount(columns.length)} columns.`,
    groups.length > shown.length && `Only the first ${shown.length} groups are shown; the gap is over all.`,
  ];
  const table: RowTable = {
    kind: "table",
    descriptive: true,
    title: "Columns, by how much they differ",
    caption: [
      "The gap is the largest difference between groups in the share of rows below some value: 0 for the same " +
        "distribution, 1 for no overlap. SD is the standard deviation.",
      ...notes.filter(Boolean),
    ].join(" "),
    columns: ["Column", "Gap", ...["Mean", "SD"].flatMap((what) => shown.map(({ name }) => `${what}, ${name}`))],
    rows: order.map((column) => ({
      cells: [
        columns[column],
        gaps[column],
        ...scales.map(({ means }) => means[column]),
        ...scales.map(({ deviations }, at) => (shown[at].data.rows > 1 ? deviations[column] : null)),
      ],
    })),
  };
  const histogram = (column: number): Histogram => {
    const values = valuesOf(column);
    return {
      kind: "histogram",
      descriptive: true,
      title: `${columns[column]} by group`,
      caption: `The gap is ${gaps[column].toFixed(2)}.`,
      x: { label: columns[column] },
      y: { label: "Share of the group" },
      ...binned(
        shown.map(({ name }, at) => ({ name, values: values[at] })),
        "shares",
      ),
    };
  };
  return [table, ...order.slice(0, MOST_HISTOGRAMS).map(histogram)];
}
