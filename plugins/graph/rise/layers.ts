// The three kinds of graph, in k layers.
import {
  type Context,
  type Edges,
  type GraphSettings,
  type Matrix,
  nearestNeighbours,
  Refusal,
  spanningTrees,
  warnWithRemedy,
} from "nullbench/plugin";
import { layerCount } from "../graphs/calibration.js";
import { matchings } from "./matchings.js";

type Graph = "knn" | "mst" | "mdp";

const SLOW_MATCHING_ROWS = 1000;

export function resolveK(k: number | "default" | "auto", graph: Graph, rows: number): number {
  const trees = graph === "mst";
  const advised = Math.floor(Math.floor(rows ** 0.65 + 1e-9) / (trees ? 2 : 1));
  return layerCount(k, k === "auto" ? advised : trees ? 5 : 10, trees ? Math.floor(rows / 2) : rows - 1, rows);
}

export function buildLayers(graph: Graph, points: Matrix, k: number, context: Context & GraphSettings): Edges {
  if (graph !== "mdp") return (graph === "knn" ? nearestNeighbours : spanningTrees)(points, k, context);
  if (points.rows > SLOW_MATCHING_ROWS)
    warnWithRemedy(context.warn, `graph=mdp is slow above ${SLOW_MATCHING_ROWS} rows.`, {
      words: "graph=knn is about as strong",
      offers: [{ options: { graph: "knn" } }],
    });
  const edges = matchings(points, k, context);
  if (!edges) throw new Refusal(`The rows cannot be paired off in ${k} ways that share no pair. Lower k.`);
  return edges;
}
