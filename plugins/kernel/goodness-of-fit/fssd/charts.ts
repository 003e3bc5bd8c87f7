import {
  type Bars,
  binned,
  clamp,
  columnOf,
  type Diagnostic,
  evenlySpaced,
  extent,
  type Histogram,
  largestIndices,
  type Lines,
  listed,
  type Matrix,
  rowOf,
  type RowTable,
  type Samples,
  type Scatter,
  TABLE_COLUMNS,
  takeRows,
  thinningNote,
  thinRows,
} from "nullbench/plugin";
import type { ModelledSample } from "../../reference-model/resolve.js";
import { criterionOf } from "./criterion.js";
import type { Estimate } from "./estimate.js";
import { type Design, partOf } from "./locations.js";
import { formatPlace } from "./places.js";

const TITLE = "Where the model fails";
const CRITERION = "Criterion of one location";
const READING = "It peaks beside a surplus or a gap, where rows would have to move most.";
const CURVE_POINTS = 161;
const CELLS = [40, 26];
const LEAST_FINENESS = 0.2;
const MOST_PROBED_CELLS = 20_000;
const FEWEST_PROBED_ROWS = 200;
const MOST_LISTED = 20;
const MOST_MARKED = 10;
const MOST_IN_BARS = 3;

/** A location, with its place in the columns' own units and the mean of ξ there. */
export interface Location {
  readonly name: string;
  readonly place: Float64Array;
  readonly witness: Float64Array;
  readonly fssd2: number;
  readonly seenRows: number;
}

/** Best first. They are numbered as in `details.locations`, from 1. */
export function rankLocations(places: Matrix, { own, means, seenRows }: Estimate): Location[] {
  const witnesses = { ...places, values: means.map((mean) => mean * Math.sqrt(means.length)) };
  return largestIndices(own, MOST_LISTED).map((j) => ({
    name: String(j + 1),
    place: rowOf(places, j),
    witness: rowOf(witnesses, j),
    fssd2: own[j],
    seenRows: seenRows[j],
  }));
}

/** The columns along which rows would have to move most, in their own order. */
const leadingColumns = ({ witness }: Location, count: number) =>
  largestIndices(witness.map(Math.abs), count).sort((a, b) => a - b);

export function describePlace({ columns, pooled }: Samples, best: Location, isGiven: boolean): string {
  const shown = leadingColumns(best, 3).map(
    (k) => `${columns[k]} = ${formatPlace(best.place[k], columnOf(pooled, k))}`,
  );
  return `${isGiven ? "Among the given locations, the" : "The"} misfit is plainest near ${listed(shown)}.`;
}

const probedRowsFor = (columns: number) => Math.max(FEWEST_PROBED_ROWS, Math.floor(MOST_PROBED_CELLS / columns));

/** Each cell of the map is a pass over the probed rows, so a wide table gets a coarser map. */
function cellsFor({ rows, columns }: { rows: number; columns: number }): number[] {
  const fineness = clamp(Math.sqrt(MOST_PROBED_CELLS / (rows * columns)), LEAST_FINENESS, 1);
  return CELLS.map((count) => Math.round(fineness * count));
}

export function mapOperations({ rows, columns }: { rows: number; columns: number }): number {
  const probed = { rows: Math.min(rows, probedRowsFor(columns)), columns };
  const [across, up] = columns === 1 ? [CURVE_POINTS, 1] : cellsFor(probed);
  return 600 * across * up * (probed.rows + 10) * columns;
}

function misfitMap(sample: ModelledSample, { probe }: Design, ranked: readonly Location[], regularizer: number) {
  const { pooled, columns } = sample.data;
  const used = thinRows(pooled.rows, probedRowsFor(columns.length));
  const [part, rows] = [partOf(sample, used), takeRows(pooled, used)];
  const [best, marked] = [ranked[0], ranked.slice(0, MOST_MARKED)];
  const axes = leadingColumns(best, 2);
  const ranges = axes.map((k) => {
    const [low, high] = extent([...extent(columnOf(rows, k)), ...marked.map(({ place }) => place[k])]);
    return low < high ? ([low, high] as const) : ([low - 1, high + 1] as const);
  });
  const criterionAt = (...coordinates: number[]) => {
    const values = best.place.slice();
    axes.forEach((k, axis) => (values[k] = coordinates[axis]));
    const locations = sample.rescale({ rows: 1, columns: values.length, values });
    return criterionOf(part, { ...probe, locations }, regularizer);
  };
  const note = thinningNote(used.length, pooled.rows);

  if (axes.length === 1) {
    const x = evenlySpaced(...ranges[0], CURVE_POINTS);
    const y = x.map((place) => criterionAt(place));
    const { edges, series } = binned([{ name: "Rows (not to scale)", values: rows.values }]);
    const height = Math.max(...y.map(Math.abs)) / Math.max(...series[0].heights) || 1;
    return {
      kind: "histogram",
      title: TITLE,
      caption: `The curve shows how plainly one location would see the misfit. ${READING} The line marks the best location.${note}`,
      x: { label: columns[0] },
      y: { label: CRITERION },
      edges,
      series: [{ ...series[0], heights: series[0].heights.map((count) => count * height) }],
      lines: [{ name: "Criterion", x, y }],
      rules: marked.slice(0, 1).map(({ name, place }) => ({ axis: "x", value: place[0], label: `Location ${name}` })),
    } satisfies Histogram;
  }

  const cells = cellsFor(rows);
  const [xs, ys] = ranges.map(([low, high], axis) =>
    Array.from({ length: cells[axis] }, (_, cell) => low + ((cell + 0.5) * (high - low)) / cells[axis]),
  );
  const slice = columns.length > 2 ? ` The other columns stay as at location ${best.name}.` : "";
  const planar = (values: Float64Array) => ({ x: values[axes[0]], y: values[axes[1]] });
  return {
    kind: "scatter",
    title: TITLE,
    caption: `The colour shows how plainly one location would see the misfit. ${READING} The large points are the leading locations, and the others are rows.${slice}${note}`,
    x: { label: columns[axes[0]] },
    y: { label: columns[axes[1]] },
    color: { label: CRITERION, scheme: "sequential" },
    field: { x: ranges[0], y: ranges[1], values: ys.map((y) => xs.map((x) => Math.max(0, criterionAt(x, y)))) },
    points: [
      ...Array.from(thinRows(used.length, 300), (i) => ({
        ...planar(rowOf(rows, i)),
        row: sample.data.origin(used[i]),
      })),
      ...marked.map(({ place }, rank) => ({ ...planar(place), label: rank === 0 ? "Best" : undefined, marked: true })),
    ],
  } satisfies Scatter;
}

function locationTable({ columns, pooled }: Samples, ranked: readonly Location[]): RowTable {
  const shown = leadingColumns(ranked[0], TABLE_COLUMNS);
  const values = shown.map((k) => columnOf(pooled, k));
  return {
    kind: "table",
    title: "The locations",
    caption: "By their own squared discrepancy on the tested rows. One always comes first, even under a true model.",
    columns: ["Location", "Squared FSSD", "Rows near it", ...shown.map((k) => columns[k])],
    rows: ranked.map(({ name, fssd2, seenRows, place }) => ({
      cells: [name, fssd2, Math.round(seenRows), ...shown.map((k, at) => Number(formatPlace(place[k], values[at])))],
    })),
  };
}

function directionBars(columns: readonly string[], ranked: readonly Location[]): Bars {
  return {
    kind: "bars",
    title: "Which way the rows would have to move",
    caption:
      "To look more like the model, the rows near a location would need higher values of a column whose bar points right, and lower ones where it points left.",
    x: { label: "Stein witness (− lower, + higher)" },
    y: { label: "Column and location" },
    bars: ranked.slice(0, MOST_IN_BARS).flatMap((location) =>
      leadingColumns(location, TABLE_COLUMNS).map((k) => ({
        label: `${columns[k]} at ${location.name}`,
        value: location.witness[k],
        group: `Location ${location.name}`,
      })),
    ),
  };
}

function tuningChart(path: readonly number[]): Lines {
  return {
    kind: "lines",
    title: "Tuning the locations",
    caption:
      "The criterion on the training rows. It rises even under a true model, which is why other rows are tested.",
    x: { label: "Step" },
    y: { label: "Criterion" },
    lines: [{ name: "Criterion", x: path.map((_, step) => step), y: path, style: "dotted" }],
  };
}

export function locationCharts(
  sample: ModelledSample,
  design: Design,
  ranked: readonly Location[],
  regularizer: number,
): Diagnostic[] {
  const { columns } = sample.data;
  const path = design.tuning?.path ?? [];
  return [
    misfitMap(sample, design, ranked, regularizer),
    directionBars(columns, ranked),
    locationTable(sample.data, ranked),
    ...(path.length > 1 ? [tuningChart(path)] : []),
  ];
}
