import {
  type Edges,
  type GraphSettings,
  type Matrix,
  nearestNeighbours,
  nearestNeighboursCost,
} from "nullbench/plugin";
import { cheapestPerfectMatching } from "./blossom.js";

/**
 * Layer l is the perfect matching of least total distance among the pairs that the earlier layers left. With an odd
 * number of rows, one sits out of each layer, and none does twice. Undefined if fewer than `k` such matchings exist.
 */
export function matchings(
  points: Matrix,
  k: number,
  settings: GraphSettings & { progress(stage: string, fraction: number): void },
): Edges | undefined {
  const nodes = points.rows;
  const all = nearestNeighbours(points, nodes - 1, settings);
  // The method settles ties by the nodes' numbers, so those must not be the rows'.
  // eslint-disable-next-line no-restricted-syntax -- this order only breaks ties between matchings
  const order = settings.random.fork("matching").permutation(nodes);
  const placeOf = new Int32Array(nodes);
  order.forEach((row, place) => (placeOf[row] = place));
  // The extra node of an odd count is at distance 0 from all.
  const padded = nodes + (nodes % 2);
  const costs = new Float64Array(padded * padded);
  all.lengths.forEach((length, edge) => (costs[placeOf[all.from[edge]] * padded + placeOf[all.to[edge]]] = length));

  const chosen: { i: number; j: number; layer: number; length: number }[] = [];
  for (let layer = 1; layer <= k; layer++) {
    settings.progress("Matching", (layer - 1) / k);
    const partners = cheapestPerfectMatching(costs, padded);
    if (!partners) return undefined;
    partners.forEach((j, i) => {
      if (j < i && i < nodes) chosen.push({ i, j, layer, length: costs[i * padded + j] });
      costs[i * padded + j] = Infinity;
    });
  }
  const nearest = (edge: number) => all.layers[edge] > 1 && all.layers[edge] <= k + 1;
  return {
    nodes,
    directed: false,
    from: Int32Array.from(chosen, ({ i }) => order[i]),
    to: Int32Array.from(chosen, ({ j }) => order[j]),
    layers: Int32Array.from(chosen, ({ layer }) => layer),
    lengths: Float64Array.from(chosen, ({ length }) => length),
    tiedShare:
      all.lengths.filter((length, edge) => nearest(edge) && length === all.lengths[edge - 1]).length / (nodes * k),
  };
}

export function matchingsCost(size: { rows: number; columns: number }, k: number) {
  const { operations, bytes } = nearestNeighboursCost(size, size.rows);
  return { operations: operations + 5 * k * size.rows ** 3, bytes: bytes + 16 * size.rows ** 2 };
}
