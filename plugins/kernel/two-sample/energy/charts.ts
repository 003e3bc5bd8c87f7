import {
  type Bars,
  binned,
  columnBars,
  columnOf,
  type Histogram,
  type Kernel,
  kernelBetween,
  type Matrix,
  quoted,
  Random,
  rowOf,
  type Samples,
  type ScaledColumns,
  standardizeColumns,
  takeRows,
  thinGroups,
  thinningNote,
  type TwoSamples,
  type Witness,
  witnessChart,
} from "nullbench/plugin";

const SAMPLED_PAIRS = 1500;
const ROWS_FOR_COLUMNS = 2000;

function distanceHistogram({ x, y }: TwoSamples, points: Matrix, distance: Kernel): Histogram {
  const random = Random.fromSeed(0);
  const sampled = (from: typeof x, to: typeof x) =>
    new Float64Array(SAMPLED_PAIRS).map(() => {
      const i = random.integer(from.data.rows);
      const j = from === to ? (i + 1 + random.integer(to.data.rows - 1)) % to.data.rows : random.integer(to.data.rows);
      return kernelBetween(distance, rowOf(points, from.start + i), rowOf(points, to.start + j));
    });
  const lists = [
    { name: `Within ${quoted(x.name)}`, values: sampled(x, x) },
    { name: `Within ${quoted(y.name)}`, values: sampled(y, y) },
    { name: "Between the groups", values: sampled(x, y) },
  ];
  return {
    kind: "histogram",
    title: "Distances within and between the groups",
    caption:
      "Over random pairs of rows. A shift moves only the distances between the groups; a difference in spread pulls the two within-group shapes apart.",
    x: { label: "Distance" },
    y: { label: "Share of the pairs" },
    ...binned(lists, "shares"),
  };
}

/** Σ |u - v| over the ordered pairs of the values, over twice their number. It sorts them. */
function dispersion(values: Float64Array): number {
  return (
    values.sort().reduce((total, value, rank) => total + (2 * rank + 1 - values.length) * value, 0) / values.length
  );
}

export function columnDistances({ columns, pooled, groups }: Samples): Bars {
  const rows = thinGroups(groups, ROWS_FOR_COLUMNS);
  const shown = standardizeColumns(takeRows(pooled, rows));
  const edges = [...groups.map(({ start }) => rows.findIndex((row) => row >= start)), rows.length];
  const sizes = groups.map((_, group) => edges[group + 1] - edges[group]);
  // The dispersion between the groups is this times a weighted mean of the pairs' energy distances.
  const weight = sizes.reduce((total, size) => total + size * (rows.length - size), 0) / (4 * rows.length);
  const distances = columns.map((_, index) => {
    const column = columnOf(shown, index);
    const within = sizes.reduce(
      (total, _size, group) => total + dispersion(column.subarray(edges[group], edges[group + 1])),
      0,
    );
    return Math.max(0, dispersion(column) - within) / weight;
  });
  return columnBars(columns, distances, {
    title: "Which columns differ",
    caption:
      `The energy distance in each column alone, standardized${groups.length > 2 ? ", averaged over the pairs of groups" : ""}. ` +
      `This describes; it does not test.${thinningNote(rows.length, pooled.rows)}`,
    label: "Energy distance",
  });
}

export function twoGroupCharts(samples: Samples, scaled: ScaledColumns, distance: Kernel, witness: Witness) {
  const two = { ...samples, x: samples.groups[0], y: samples.groups[1] };
  return [witnessChart(two, scaled, witness), distanceHistogram(two, scaled.points, distance)];
}
