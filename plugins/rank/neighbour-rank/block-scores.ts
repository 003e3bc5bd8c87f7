// Ψ for one block, in each of the four ways of ranking in the others.
import { type Matrix, range, sum } from "nullbench/plugin";
import { neighbourScoreSums } from "nullbench/unstable";
import type { AnchorRanks } from "../copulas/anchors.js";
import { cubeBandwidth } from "../copulas/bandwidths.js";
import { RankKernel } from "../copulas/rank-kernel.js";
import { scoreAdder, type Walk } from "./remaining-ranks.js";

export type Ranks = "coordinate" | "univariate" | "spatial" | "mmd";

export interface Neighbourhoods {
  readonly method: Ranks;
  readonly blocks: readonly AnchorRanks[];
  /** Each block's distances in one common unit, for the two methods that mix them. */
  readonly distances: readonly Matrix[];
}

const othersThan = (block: number, { blocks }: Walk) => [...blocks.keys()].filter((other) => other !== block);

/** For each other block, the scores of the k-th neighbours summed over the anchors (§5.2.1). */
export function scoreProfiles(walk: Walk, block: number): Float64Array[] {
  const { blocks, orders } = walk;
  const neighbours = { table: blocks[block].order, rows: orders[block] };
  return othersThan(block, walk).map((other) =>
    neighbourScoreSums(neighbours, { table: blocks[other].ranks, rows: orders[other] }),
  );
}

/** For each other block, the neighbours' distances from the anchor in it. */
function distancesOfNeighbours(
  walk: Walk,
  distances: readonly Matrix[],
  anchor: number,
  others: readonly number[],
): Float64Array[] {
  return others.map((other) => {
    const [order, { values }] = [walk.orders[other], distances[other]];
    const gathered = new Float64Array(walk.n - 1);
    for (let k = 0; k < gathered.length; k++) gathered[k] = values[order[anchor] * walk.n + order[walk.neighbours[k]]];
    return gathered;
  });
}

/** §5.1 */
function univariate(walk: Walk, block: number, distances: readonly Matrix[]): number {
  const addScores = scoreAdder(walk.n);
  const others = othersThan(block, walk);
  const profile = new Float64Array(walk.n - 2);
  for (let anchor = 0; anchor < walk.n; anchor++) {
    walk.from(anchor, block);
    const joint = new Float64Array(walk.n - 1);
    for (const own of distancesOfNeighbours(walk, distances, anchor, others))
      own.forEach((distance, k) => (joint[k] += distance ** 2));
    // Ties follow one block's ranks, whose own ties were broken at random and travel with its rows.
    const ranks = walk.ranksIn(anchor, others[0]);
    range(walk.n - 1)
      .sort((a, b) => joint[a] - joint[b] || ranks[a] - ranks[b])
      .forEach((k, rank) => (ranks[k] = rank));
    addScores(walk.remaining(ranks), profile);
  }
  return Math.abs(sum(profile));
}

/** §5.2.2 */
function spatial(walk: Walk, block: number, distances: readonly Matrix[]): number {
  const others = othersThan(block, walk);
  const [total, rank] = [0, 1].map(() => new Float64Array(others.length));
  for (let anchor = 0; anchor < walk.n; anchor++) {
    walk.from(anchor, block);
    const vectors = distancesOfNeighbours(walk, distances, anchor, others);
    for (let k = 0; k < walk.n - 2; k++) {
      rank.fill(0);
      for (let later = k + 1; later < walk.n - 1; later++) {
        let squared = 0;
        for (let s = 0; s < vectors.length; s++) squared += (vectors[s][k] - vectors[s][later]) ** 2;
        const inverse = squared > 0 ? 1 / Math.sqrt(squared) : 0;
        for (let s = 0; s < vectors.length; s++) rank[s] += (vectors[s][k] - vectors[s][later]) * inverse;
      }
      const length = Math.hypot(...rank);
      const score = length > 0 ? -Math.log1p(-length / (walk.n - 1 - k)) / length : 0;
      for (let s = 0; s < vectors.length; s++) total[s] += score * rank[s];
    }
  }
  return Math.hypot(...total);
}

/** One kernel for each k, on the m ranks that remain. */
export function remainingKernels(n: number, blocks: number): RankKernel[] {
  return Array.from({ length: n - 2 }, (_, k) => new RankKernel(n - 1 - k, cubeBandwidth(blocks - 1)));
}

/** For each k, the MMD between the anchors' remaining ranks and the uniform law (§5.3). */
export function mmdProfile(walk: Walk, block: number, kernels: readonly RankKernel[]): Float64Array {
  const { n } = walk;
  const others = othersThan(block, walk);
  const tables = others.map(() => new Int32Array(n * n));
  for (let anchor = 0; anchor < n; anchor++) {
    walk.from(anchor, block);
    others.forEach((other, index) =>
      walk.remaining(walk.ranksIn(anchor, other)).forEach((rank, k) => (tables[index][k * n + anchor] = rank)),
    );
  }
  const products = new Float64Array(n);
  return Float64Array.from(kernels, (kernel, k) => {
    const columns = tables.map((table) => table.subarray(k * n, (k + 1) * n));
    let belowDiagonal = 0;
    for (let i = 1; i < n; i++) {
      products.fill(1, 0, i);
      for (const ranks of columns)
        for (let j = 0, shift = kernel.n - ranks[i]; j < i; j++) products[j] *= kernel.values[shift + ranks[j]];
      for (let j = 0; j < i; j++) belowDiagonal += products[j];
    }
    const squared =
      (n + 2 * belowDiagonal) / n ** 2 - 2 * kernel.meanWithGrid(columns) + kernel.grandMean ** columns.length;
    // An exactly uniform set of ranks leaves only rounding, whose root would be large enough to break a tie.
    return squared > 1e-14 ? Math.sqrt(squared) : 0;
  });
}

/** Makes the function that gives every block's Ψ. */
export function blockScorer({ method, blocks, distances }: Neighbourhoods): (walk: Walk) => number[] {
  const kernels = method === "mmd" ? remainingKernels(blocks[0].rows, blocks.length) : [];
  const scoreOf = {
    coordinate: (walk: Walk, block: number) => Math.hypot(...scoreProfiles(walk, block).map((profile) => sum(profile))),
    univariate: (walk: Walk, block: number) => univariate(walk, block, distances),
    spatial: (walk: Walk, block: number) => spatial(walk, block, distances),
    mmd: (walk: Walk, block: number) => sum(mmdProfile(walk, block, kernels)),
  }[method];
  return (walk) => blocks.map((_, block) => scoreOf(walk, block));
}
