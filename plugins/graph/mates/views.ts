// A view is one way of saying which rows are alike: a dissimilarity, a graph on it, and weights on the edges.
import {
  type Context,
  createMatrix,
  type Edges,
  formatNumber,
  type Matrix,
  medianDistance,
  type Metric,
  minkowski,
  nearestNeighbours,
  PairDistances,
  quoted,
  Refusal,
  remedied,
  rowsAreIdentical,
  spanningTrees,
} from "nullbench/plugin";
import { layerCount, warnOfTies } from "../graphs/calibration.js";
import { weightedGraph, type WeightedGraph } from "../graphs/weighted-graph.js";
import { robustNeighbours } from "./robust-neighbours.js";

export interface View {
  readonly order: number;
  readonly dissimilarity: "moment" | "lp";
  readonly graph: "knn" | "mst" | "robustKnn";
  readonly weight: "kernel" | "similarity" | "rank" | "binary";
  readonly k: number;
}

export interface BuiltView extends View {
  readonly weights: WeightedGraph;
  readonly bandwidth?: number;
  readonly tiedShare: number;
}

interface ViewLists {
  readonly orders: readonly number[];
  readonly dissimilarity: readonly View["dissimilarity"][];
  readonly graph: readonly View["graph"][];
  readonly weight: readonly View["weight"][];
  readonly k: readonly (number | "auto")[];
}

/** Each list has one value for all the views, or one for each. */
export function listViews(lists: ViewLists, rows: number): View[] {
  return lists.orders.map((order, index) => {
    const pick = <Name extends keyof ViewLists>(name: Name): ViewLists[Name][number] => {
      const { length } = lists[name];
      if (length === 1 || length === lists.orders.length) return lists[name][length === 1 ? 0 : index];
      throw new Refusal(
        `The option ${name} has ${length} values, but orders has ${lists.orders.length}. Give one for all the views, or one for each.`,
      );
    };
    const graph = pick("graph");
    const neighbours = Math.min(rows - 1, Math.floor(rows ** 0.8 + 1e-9));
    const [usual, most] =
      graph === "mst" ? [neighbours, rows].map((count) => Math.floor(count / 2)) : [neighbours, rows - 1];
    return {
      order,
      graph,
      dissimilarity: pick("dissimilarity"),
      weight: pick("weight"),
      k: layerCount(pick("k"), usual, most, rows),
    };
  });
}

export function raised({ rows, columns, values }: Matrix, order: number): Matrix {
  return createMatrix(rows, columns, (i, j) => values[i * columns + j] ** order);
}

function weightOf(view: View, edges: Edges, points: Matrix, settings: Context & { metric: Metric }) {
  const { layers, lengths } = edges;
  if (view.weight === "binary") return { of: () => 1 };
  if (view.weight === "rank") return { of: (edge: number) => view.k - layers[edge] + 1 };
  if (view.weight === "similarity") {
    const distances = new PairDistances(points, { ...settings, precision: 64 });
    const [longest] = distances.atRanks([distances.count - 1]);
    // In units of the longest, which no score depends on, so that squares of high powers stay in range.
    return { of: (edge: number) => Math.max(0, 1 - lengths[edge] / longest) };
  }
  const { value: bandwidth, ofPositive } = medianDistance(points, { ...settings, precision: 64 });
  if (ofPositive) {
    settings.warn(
      `In the view of order ${view.order} most pairs of rows are identical, so its bandwidth is the median of the positive dissimilarities, ${formatNumber(bandwidth)}.`,
    );
  }
  return { of: (edge: number) => Math.exp(-lengths[edge] / bandwidth), bandwidth };
}

/** Undefined, with a warning, if all rows look the same in it. */
export function buildView(
  view: View,
  pooled: Matrix,
  columns: readonly string[],
  lambda: number,
  context: Context,
): BuiltView | undefined {
  const { order, dissimilarity, k } = view;
  const points = dissimilarity === "moment" ? raised(pooled, order) : pooled;
  const overflow = points.values.findIndex((value) => !(Math.abs(value) < 1e300));
  if (overflow >= 0) {
    throw new Refusal(
      remedied(
        `Column ${quoted(columns[overflow % columns.length])} is too large to raise to the power ${order}.`,
        { options: { standardize: true } },
        "lower the orders",
      ),
    );
  }
  if (rowsAreIdentical(points))
    return void context.warn(`The view of order ${order} is left out, because all rows are identical in it.`);

  const settings = { ...context, metric: minkowski(dissimilarity === "moment" ? 1 : order) };
  const edges =
    view.graph === "robustKnn"
      ? robustNeighbours(points, k, lambda, settings)
      : (view.graph === "knn" ? nearestNeighbours : spanningTrees)(points, k, settings);
  warnOfTies(edges, context);
  const { of, bandwidth } = weightOf(view, edges, points, settings);
  return { ...view, bandwidth, tiedShare: edges.tiedShare, weights: weightedGraph(edges, of) };
}
