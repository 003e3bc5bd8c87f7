import {
  columnBars,
  columnOf,
  type Coordinate,
  type Diagnostic,
  largestIndices,
  type Point,
  range,
  type Scatter,
  takeRows,
  thinningNote,
  thinRows,
  type TwoSamples,
} from "nullbench/plugin";
import { diffusionMap } from "./diffusion-map.js";
import type { Layout } from "./layout.js";
import type { LocalTest } from "./local.js";

const MOST_PROFILES = 4;
const UNMARKED = "Not significant";

/** The points that are drawn: the most telling ones, which thinning must not lose, and a sample of all. */
function shownPoints(local: readonly LocalTest[]): number[] {
  const strongest = largestIndices(
    local.map(({ pValue }) => -pValue),
    20,
  ).filter((point) => local[point].significant);
  const shown = [...new Set([...strongest, ...thinRows(local.length)])];
  // Marked points come last, to be drawn on top.
  return shown.sort((a, b) => Number(local[a].significant) - Number(local[b].significant) || a - b);
}

export function localCharts(
  samples: TwoSamples,
  { at, places, original, rows, share, distance }: Layout,
  local: readonly LocalTest[],
  importance?: Float64Array,
): Diagnostic[] {
  const { columns, x, y } = samples;
  const shown = shownPoints(local);
  const note = thinningNote(shown.length, local.length);
  const data = takeRows(original, shown);
  const column = (k: number): Coordinate => ({ axis: { label: columns[k] }, values: columnOf(data, k) });
  const plot = (across: Coordinate, up: Coordinate) => ({
    kind: "scatter" as const,
    x: across.axis,
    y: up.axis,
    points: shown.map((point, i): Point => {
      const { significant, fitted } = local[point];
      const group = significant ? `${(fitted > share ? y : x).name} denser` : UNMARKED;
      return { x: across.values[i], y: up.values[i], group, ...(rows && { row: samples.origin(rows[point]) }) };
    }),
  });

  const maps: Scatter[] = [];
  if (columns.length > 1 && shown.length > 2) {
    const [across, up] =
      columns.length === 2
        ? [column(0), column(1)]
        : diffusionMap(
            distance,
            takeRows(
              at,
              shown.map((point) => places[point]),
            ),
            2,
          ).map((values, index) => ({
            axis: { label: `Diffusion coordinate ${index + 1}` },
            values,
          }));
    const layout = columns.length > 2 ? " The axes place similar rows close together, and have no units." : "";
    maps.push({
      title: "Where the groups differ",
      caption: `A point is marked if its neighbourhood holds more of one group than chance explains.${layout}${note}`,
      ...plot(across, up),
    });
  }

  const shares = {
    axis: { label: `Fitted share of ${y.name}`, domain: [0, 1] as const },
    values: Float64Array.from(shown, (point) => local[point].fitted),
  };
  const telling =
    importance ?? Float64Array.from(range(columns.length), (k) => explained(column(k).values, shares.values));
  const profiles = largestIndices(telling, MOST_PROFILES).map((k): Scatter => ({
    title: `The share of ${y.name} along ${columns[k]}`,
    caption: `Above the line ${y.name} is denser, and below it ${x.name}. If the groups were alike, the points would scatter around it everywhere.${note}`,
    ...plot(column(k), shares),
    rules: [{ axis: "y", value: share, label: "Overall share" }],
  }));
  return [...maps, ...profiles];
}

/** How much the fitted shares change between fifths of a column's values, to pick the columns worth a chart. */
function explained(values: Float64Array, shares: Float64Array): number {
  const sorted = values.toSorted();
  const cuts = [1, 2, 3, 4].map((fifth) => sorted[Math.floor((fifth * sorted.length) / 5)]);
  const [totals, counts] = [new Float64Array(5), new Float64Array(5)];
  values.forEach((value, point) => {
    const part = cuts.filter((cut) => value >= cut).length;
    totals[part] += shares[point];
    counts[part]++;
  });
  return totals.reduce((squares, total, part) => squares + total ** 2 / Math.max(1, counts[part]), 0);
}

export const importanceBars = (columns: readonly string[], importance: Float64Array): Diagnostic =>
  columnBars(columns, importance, {
    title: "Which columns the forest used",
    caption: "Look for bars that stand out: an idle column gets some credit too, the more so the more values it has.",
    label: "Fall in the sum of squares, per tree",
  });
