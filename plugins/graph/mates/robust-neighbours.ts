// A neighbour graph that shuns hubs (Zhu and Chen, 2023): rows take turns to choose again, and a row that many have
// already chosen costs more.
import { type Context, type Edges, type Matrix, type Metric, nearestNeighbours, selectInPlace } from "nullbench/plugin";

const MOST_SWEEPS = 100;

export function robustNeighbours(
  points: Matrix,
  k: number,
  lambda: number,
  settings: Context & { metric: Metric },
): Edges {
  const nodes = points.rows;
  const others = nodes - 1;
  const all = nearestNeighbours(points, others, settings);
  // Each row's choice, as ranks from 0 in its own list.
  const chosen = new Int32Array(nodes * k).map((_, edge) => edge % k);
  const partnerOf = (row: number, rank: number) => all.to[row * others + rank];
  const incoming = new Int32Array(nodes);
  chosen.forEach((rank, edge) => incoming[partnerOf(Math.floor(edge / k), rank)]++);

  const [costs, scratch] = [new Float64Array(others), new Float64Array(others)];
  function chooseAgain(row: number): boolean {
    const own = chosen.subarray(row * k, (row + 1) * k);
    for (const rank of own) incoming[partnerOf(row, rank)]--;
    // Rounded, so that costs which are equal on paper tie, and the nearer row wins.
    for (let rank = 0; rank < others; rank++)
      costs[rank] = Math.round(1e6 * (rank + 2 * lambda * incoming[partnerOf(row, rank)]));
    scratch.set(costs);
    const dearest = selectInPlace(scratch, k - 1);
    let atDearest = k - costs.reduce((cheaper, cost) => cheaper + Number(cost < dearest), 0);
    let changed = false;
    for (let rank = 0, place = 0; place < k; rank++) {
      if (costs[rank] > dearest || (costs[rank] === dearest && atDearest-- <= 0)) continue;
      changed ||= own[place] !== rank;
      own[place++] = rank;
      incoming[partnerOf(row, rank)]++;
    }
    return changed;
  }

  // eslint-disable-next-line no-restricted-syntax -- this is only the order in which the rows choose
  const turns = settings.random.fork("turns").permutation(nodes);
  for (let sweep = 0, changed = true; changed && sweep < MOST_SWEEPS; sweep++) {
    settings.progress("Spreading the edges", sweep / MOST_SWEEPS);
    changed = turns.reduce((any: boolean, row) => chooseAgain(row) || any, false);
  }

  const sources = chosen.map((rank, edge) => Math.floor(edge / k) * others + rank);
  return {
    nodes,
    directed: true,
    from: sources.map((source) => all.from[source]),
    to: sources.map((source) => all.to[source]),
    layers: sources.map((_, edge) => (edge % k) + 1),
    lengths: Float64Array.from(sources, (source) => all.lengths[source]),
    tiedShare:
      sources.filter((source) => all.layers[source] < others && all.lengths[source] === all.lengths[source + 1])
        .length / sources.length,
  };
}
