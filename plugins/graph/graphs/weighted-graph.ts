import { createBuffer, type Edges } from "nullbench/plugin";

/** A symmetric matrix W with a zero diagonal, kept as its entries with j < i. It is plain data. */
export interface WeightedGraph {
  /** Row i's entries are from `starts[i]` to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly partners: Int32Array;
  readonly weights: Float64Array;
  /** Σ_j W_ij, on both sides of the diagonal. */
  readonly rowSums: Float64Array;
}

/** Sorts the edges by their later end, and gives each pair of rows one entry: the sum of its edges' weights, or one's. */
function gather({ nodes, from, to }: Edges, weightOf: (edge: number) => number, adds: boolean): WeightedGraph {
  const bounds = new Int32Array(nodes + 1);
  for (let edge = 0; edge < from.length; edge++) bounds[Math.max(from[edge], to[edge]) + 1]++;
  for (let i = 0; i < nodes; i++) bounds[i + 1] += bounds[i];
  const free = bounds.slice();
  const partners = new Int32Array(createBuffer(4 * from.length));
  const weights = new Float64Array(createBuffer(8 * from.length));
  for (let edge = 0; edge < from.length; edge++) {
    const at = free[Math.max(from[edge], to[edge])]++;
    partners[at] = Math.min(from[edge], to[edge]);
    weights[at] = weightOf(edge);
  }

  // Merging only shortens the lists, so it is done in place.
  const starts = new Int32Array(nodes + 1);
  const rowSums = new Float64Array(nodes);
  const entryOf = new Int32Array(nodes).fill(-1);
  let entries = 0;
  for (let i = 0; i < nodes; i++) {
    for (let at = bounds[i]; at < bounds[i + 1]; at++) {
      const j = partners[at];
      const weight = weights[at];
      if (entryOf[j] < starts[i]) {
        partners[entries] = j;
        weights[entries] = weight;
        entryOf[j] = entries++;
      } else if (adds) weights[entryOf[j]] += weight;
      else continue;
      rowSums[i] += weight;
      rowSums[j] += weight;
    }
    starts[i + 1] = entries;
  }
  return { starts, partners: partners.subarray(0, entries), weights: weights.subarray(0, entries), rowSums };
}

/** An undirected edge fills W_ij and W_ji with its weight; directed edges give (W + Wᵀ) / 2. */
export function weightedGraph(edges: Edges, weightOf: (edge: number) => number): WeightedGraph {
  return gather(edges, edges.directed ? (edge) => weightOf(edge) / 2 : weightOf, true);
}

/** 1 where an edge joins two rows, in either direction. */
export function simpleGraph(edges: Edges): WeightedGraph {
  return gather(edges, () => 1, false);
}

/** Calls `visit` for each entry with j < i. */
export function forEachEntry(
  { starts, partners, weights }: WeightedGraph,
  visit: (i: number, j: number, weight: number) => void,
): void {
  for (let i = 0; i + 1 < starts.length; i++) {
    for (let entry = starts[i]; entry < starts[i + 1]; entry++) visit(i, partners[entry], weights[entry]);
  }
}

/** Σ A_ij B_ij over all i and j. */
export function graphProduct(a: WeightedGraph, b: WeightedGraph): number {
  const row = new Float64Array(a.rowSums.length);
  let total = 0;
  for (let i = 0; i < row.length; i++) {
    for (let entry = a.starts[i]; entry < a.starts[i + 1]; entry++) row[a.partners[entry]] = a.weights[entry];
    for (let entry = b.starts[i]; entry < b.starts[i + 1]; entry++) total += row[b.partners[entry]] * b.weights[entry];
    for (let entry = a.starts[i]; entry < a.starts[i + 1]; entry++) row[a.partners[entry]] = 0;
  }
  return 2 * total;
}

/** Σ W_ij over the ordered pairs within each of two groups. */
export interface WithinSums {
  readonly withinX: number;
  readonly withinY: number;
  /** Under a design, the rows of X can differ in number from draw to draw. */
  readonly sizeX: number;
}

/** `inX` is 1 for a row of X and 0 for one of Y. Only the smaller group's entries are read. */
export function withinSums(
  { starts, partners, weights, rowSums }: WeightedGraph,
  inX: Uint8Array,
  sizeX: number,
): WithinSums {
  const smaller = Number(2 * sizeX <= inX.length);
  let [halfWithin, fromSmaller, total] = [0, 0, 0];
  for (let i = 0; i < inX.length; i++) {
    total += rowSums[i];
    if (inX[i] !== smaller) continue;
    fromSmaller += rowSums[i];
    for (let entry = starts[i]; entry < starts[i + 1]; entry++)
      halfWithin += weights[entry] * (inX[partners[entry]] ^ smaller ^ 1);
  }
  const [own, other] = [2 * halfWithin, total - 2 * fromSmaller + 2 * halfWithin];
  return smaller === 1 ? { withinX: own, withinY: other, sizeX } : { withinX: other, withinY: own, sizeX };
}

/** The labels as observed: the first `sizeX` rows are X. */
export function observedLabels(sizeX: number, sizeY: number): Uint8Array {
  return new Uint8Array(sizeX + sizeY).fill(1, 0, sizeX);
}
