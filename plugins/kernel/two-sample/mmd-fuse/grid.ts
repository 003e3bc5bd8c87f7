import { clamp, evenlySpaced, PairDistances, type RadialKernelName, type Space, type Threads } from "nullbench/plugin";
import { kernelGrid, type RadialKernel } from "../../kernel-grid/grid.js";

/**
 * The 5% and 95% points of the distances over i ≤ j, once every zero has been replaced by their median. The authors
 * count the diagonal's zeros too, so the list is `rows` longer than the pairs. Some distance must be positive.
 */
function outerQuantiles(distances: PairDistances, rows: number): number[] {
  const tiedPairs = distances.zeros();
  const [length, zeros] = [distances.count + rows, tiedPairs + rows];
  const middleRanks = [Math.floor((length - 1) / 2), Math.floor(length / 2)].filter((rank) => rank >= zeros);
  const [lower = 0, upper = 0] = distances.atRanks(middleRanks.map((rank) => rank - rows));
  const median = middleRanks.length > 0 ? (lower + upper) / 2 : distances.median(tiedPairs);

  // Below the copies of the median, a rank finds the positive distance of that rank; above them, the one `zeros` earlier.
  const ranks = [0.05, 0.95].map((level) => Math.floor(level * length));
  const wanted = ranks.flatMap((rank) => [rank - zeros, rank]).filter((rank) => rank >= 0 && rank < length - zeros);
  const found = distances.atRanks(wanted.map((rank) => tiedPairs + rank));
  const positive = new Map(wanted.map((rank, index) => [rank, found[index]]));
  return ranks.map((rank) => clamp(median, positive.get(rank - zeros) ?? 0, positive.get(rank) ?? Infinity));
}

/** For each family, `count` evenly spaced bandwidths that span the distances between the rows, whatever their groups. */
export function evenGrid(
  families: readonly RadialKernelName[],
  count: number,
  space: Space,
  threads: Threads,
): RadialKernel[] {
  const { points } = space;
  return kernelGrid(
    families,
    space,
    (metric) => {
      const [short, long] = outerQuantiles(new PairDistances(points, { threads, metric, precision: 64 }), points.rows);
      return evenlySpaced(short / 2, 2 * long, count);
    },
    (scale, family) => (family === "laplace-l1" ? scale / Math.SQRT2 : scale),
  );
}
