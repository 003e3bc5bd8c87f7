import {
  type Bars,
  columnScales,
  type HeatMap,
  largestIndices,
  type Matrix,
  quoted,
  type RowTable,
  sliceRows,
  type TwoSamples,
} from "nullbench/plugin";
import type { GraphMoments } from "../graphs/moments.js";
import { raised, type View } from "./views.js";

const TABLE_ROWS = 10;

/** `Order 2`, numbered too if an order comes twice. */
export function viewNames(views: readonly View[]): string[] {
  const repeats = new Set(views.map(({ order }) => order)).size < views.length;
  return views.map(({ order }, index) => (repeats ? `View ${index + 1} (order ${order})` : `Order ${order}`));
}

export function viewBars(names: readonly string[], pValues: readonly number[], alpha: number): Bars {
  return {
    kind: "bars",
    title: "Which view sees it",
    caption:
      "Each view's own asymptotic p-value, not adjusted for their number. Order 1 compares the values, 2 their squares, 3 their skew and 4 their tails.",
    x: { label: "Evidence (-log10 p)" },
    y: { label: "View" },
    bars: names.map((label, view) => ({ label, value: -Math.log10(pValues[view]) })),
    rules: [{ axis: "x", value: -Math.log10(alpha), label: `p = ${alpha}` }],
  };
}

export function correlationMap(names: readonly string[], { weighted, difference }: GraphMoments): HeatMap {
  const values = names.map((_, s) =>
    names.map((_, t) => {
      const { varying, correlations } = s > t ? weighted : difference;
      const [a, b] = [varying.indexOf(s), varying.indexOf(t)];
      return s === t || a < 0 || b < 0 ? null : correlations.values[a * varying.length + b];
    }),
  );
  return {
    kind: "heatmap",
    title: "How far the views agree by chance",
    caption:
      "The correlations of their scores under shuffled labels: Zw below the diagonal, Zd above. When views that should move together do not, that is evidence even if none stands out alone.",
    x: { label: "View", names },
    y: { label: "View", names },
    values,
    color: { label: "Correlation", scheme: "diverging", domain: [-1, 1] },
  };
}

/** For each order, the columns whose mean of that power differs most. */
export function momentTable({ x, y, columns }: TwoSamples, points: Matrix, orders: readonly number[]): RowTable {
  const distinct = [...new Set(orders)];
  const ranked = distinct.map((order) => {
    const powers = raised(points, order);
    const [first, second] = [sliceRows(powers, 0, y.start), sliceRows(powers, y.start)].map((group) =>
      columnScales(group),
    );
    const gaps = columns.map((_, k) => {
      const error = Math.hypot(
        first.deviations[k] / Math.sqrt(x.data.rows),
        second.deviations[k] / Math.sqrt(y.data.rows),
      );
      return error > 0 ? (first.means[k] - second.means[k]) / error : 0;
    });
    return largestIndices(gaps.map(Math.abs), TABLE_ROWS).map(
      (k) => `${columns[k]} (${gaps[k] > 0 ? "+" : ""}${gaps[k].toFixed(1)})`,
    );
  });
  return {
    kind: "table",
    ranksColumns: true,
    title: "Which columns differ, order by order",
    caption: `The mean of each column's power in ${quoted(x.name)} less that in ${quoted(y.name)}, in standard errors. This describes; it does not test, and among many columns a few reach 2 or 3 by chance.`,
    columns: distinct.map((order) => `Order ${order}`),
    rows: ranked[0].map((_, place) => ({ cells: ranked.map((list) => list[place]) })),
  };
}
