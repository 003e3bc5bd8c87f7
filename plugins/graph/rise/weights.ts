import { type Edges, midRanks } from "nullbench/plugin";

export const WEIGHTS = ["induced", "overall", "depth", "kernel", "distance"] as const;
export type Weight = (typeof WEIGHTS)[number];

/** 1 for the longest. Equal lengths share their mean rank. */
const ranksByShortness = (lengths: ArrayLike<number>) => midRanks(Float64Array.from(lengths, (length) => -length));

/** Each edge's rank by shortness within its own layer, over the size of that layer. */
function depthsInLayers({ layers, lengths }: Edges, k: number): Float64Array {
  const members = Array.from({ length: k }, (): number[] => []);
  layers.forEach((layer, edge) => members[layer - 1].push(edge));
  const depths = new Float64Array(layers.length);
  for (const edges of members) {
    ranksByShortness(edges.map((edge) => lengths[edge])).forEach(
      (rank, at) => (depths[edges[at]] = rank / edges.length),
    );
  }
  return depths;
}

/** w(e): eq. 1 (induced), eq. 2 (overall), §7.3 (depth) and §7.2 (kernel, distance). */
export function edgeWeights(edges: Edges, weight: Weight, k: number, bandwidth = 1): Float64Array {
  switch (weight) {
    case "induced":
      return Float64Array.from(edges.layers, (layer) => k - layer + 1);
    case "overall":
      return ranksByShortness(edges.lengths);
    case "depth":
      return depthsInLayers(edges, k).map((depth, edge) => k - edges.layers[edge] + depth);
    case "kernel":
      return edges.lengths.map((length) => Math.exp(-0.5 * (length / bandwidth) ** 2));
    case "distance":
      return edges.lengths.map((length) => -length);
  }
}
