// Linear smoothers: the fit at a point is a weighted mean of the responses, with weights that do not depend on them.
import {
  createBuffer,
  defineTask,
  dot,
  extent,
  type Kernel,
  kernelAt,
  kernelMatrix,
  kernelSumsAt,
  mapTask,
  type Matrix,
  measureBetween,
  measureOf,
  type RadialKernelName,
  rowOf,
  selectInPlace,
  sliceRows,
  sum,
  takeRows,
  thisThread,
  type Threads,
} from "nullbench/plugin";

/** Identical rows are taken together, so that heavy ties cost nothing. */
interface Sites {
  readonly points: Matrix;
  readonly siteOf: Int32Array;
  /** The rows at each site. */
  readonly sizes: Float64Array;
}

function sitesOf(points: Matrix): Sites {
  const siteByKey = new Map<string, number>();
  const firsts: number[] = [];
  const siteOf = new Int32Array(points.rows).map((_, row) => {
    const key = rowOf(points, row).join();
    const site = siteByKey.get(key) ?? firsts.push(row) - 1;
    siteByKey.set(key, site);
    return site;
  });
  const sizes = new Float64Array(firsts.length);
  for (const site of siteOf) sizes[site]++;
  return { points: takeRows(points, firsts), siteOf, sizes };
}

/** The sites nearer than the k-th row, and those as far as it, which share what is left of the weight. */
interface Neighbourhood {
  readonly nearer: number;
  readonly edge: number;
  /** What a row at the edge counts for: 1 unless there is a tie. */
  readonly edgeShare: number;
  readonly squaredWeights: number;
}

/** The mean over the k nearest rows, as plain data. */
export interface NeighbourSmoother {
  readonly k: number;
  readonly rows: Sites;
  readonly placeOf: Int32Array;
  readonly neighbourhoods: readonly Neighbourhood[];
  /** The sites of one neighbourhood after another. */
  readonly members: Int32Array;
  /** Σ w_i² at each point. */
  readonly squaredWeights: Float64Array;
  /** 1 at a point where more rows than fit are as far as the k-th. */
  readonly tied: Uint8Array;
}

const PLACES_AT_A_TIME = 128;
// 0.3 - 0.2 and 0.2 - 0.1 are one distance.
const SAME_DISTANCE = 1e-9;

function kthDistance(distances: Float64Array, sizes: Float64Array, k: number): number {
  const bound = selectInPlace(distances.slice(), Math.min(k, distances.length) - 1);
  const near: number[] = [];
  for (let site = 0; site < distances.length; site++) if (distances[site] <= bound) near.push(site);
  near.sort((a, b) => distances[a] - distances[b]);
  let [rows, last] = [sizes[near[0]], 0];
  while (rows < k) rows += sizes[near[++last]];
  return distances[near[last]];
}

function findNeighbourhood(distances: Float64Array, sizes: Float64Array, k: number) {
  const radius = kthDistance(distances, sizes, k);
  const nearer: number[] = [];
  const edge: number[] = [];
  for (let site = 0; site < distances.length; site++) {
    if (distances[site] < radius * (1 - SAME_DISTANCE)) nearer.push(site);
    else if (distances[site] <= radius * (1 + SAME_DISTANCE)) edge.push(site);
  }
  const [inside, onEdge] = [nearer, edge].map((sites) => sum(sites.map((site) => sizes[site])));
  const edgeShare = (k - inside) / onEdge;
  const squaredWeights = (inside + onEdge * edgeShare ** 2) / k ** 2;
  const neighbourhood = { nearer: nearer.length, edge: edge.length, edgeShare, squaredWeights };
  return { neighbourhood, members: Int32Array.from(nearer.concat(edge)) };
}

const neighbourhoodShare = defineTask(
  "smoothers/neighbours",
  ({ distance, rows, places, k }: { distance: Kernel; rows: Sites; places: Matrix; k: number }) =>
    (item) => {
      const some = sliceRows(places, item * PLACES_AT_A_TIME, (item + 1) * PLACES_AT_A_TIME);
      const distances = kernelMatrix(distance, some, rows.points);
      return Array.from({ length: some.rows }, (_, i) => findNeighbourhood(rowOf(distances, i), rows.sizes, k));
    },
);

/** Rows tied at the k-th distance share their weight equally, so the order of the rows decides nothing. */
export function neighbourSmoother(
  distance: Kernel,
  points: Matrix,
  at: Matrix,
  k: number,
  threads: Threads,
): NeighbourSmoother {
  const rows = sitesOf(points);
  const { points: places, siteOf: placeOf } = at === points ? rows : sitesOf(at);
  const items = Math.ceil(places.rows / PLACES_AT_A_TIME);
  const batch = { data: { distance, rows, places, k }, items, stage: "Finding neighbours" };
  const found = mapTask(threads, neighbourhoodShare, batch).flat();
  const members = new Int32Array(createBuffer(4 * sum(found.map((one) => one.members.length))));
  let end = 0;
  for (const one of found) {
    members.set(one.members, end);
    end += one.members.length;
  }
  const neighbourhoods = found.map((one) => one.neighbourhood);
  const squaredWeights = Float64Array.from(placeOf, (place) => neighbourhoods[place].squaredWeights);
  const tied = Uint8Array.from(placeOf, (place) => Number(neighbourhoods[place].edgeShare < 1));
  return { k, rows, placeOf, neighbourhoods, members, squaredWeights, tied };
}

/** The fit at each point. */
export function smoothByNeighbours(smoother: NeighbourSmoother, response: Float64Array): Float64Array {
  const { k, rows, placeOf, neighbourhoods, members } = smoother;
  const totals = new Float64Array(rows.sizes.length);
  for (let row = 0; row < response.length; row++) totals[rows.siteOf[row]] += response[row];
  const atPlaces = new Float64Array(neighbourhoods.length);
  for (let place = 0, next = 0; place < atPlaces.length; place++) {
    const { nearer, edge, edgeShare } = neighbourhoods[place];
    let inside = 0;
    let onEdge = 0;
    for (const end = next + nearer; next < end; next++) inside += totals[members[next]];
    for (const end = next + edge; next < end; next++) onEdge += totals[members[next]];
    atPlaces[place] = (inside + edgeShare * onEdge) / k;
  }
  const fitted = new Float64Array(placeOf.length);
  for (let point = 0; point < fitted.length; point++) fitted[point] = atPlaces[placeOf[point]];
  return fitted;
}

type RadialKernel = Extract<Kernel, { name: RadialKernelName }>;

/** Nadaraya and Watson's kernel-weighted mean, as plain data. */
export interface KernelSmoother {
  readonly kernel: RadialKernel;
  readonly points: Matrix;
  readonly at: Matrix;
  /** The sum of the kernel's values at each point. */
  readonly totals: Float64Array;
  /** Σ w_i² at each point. */
  readonly squaredWeights: Float64Array;
}

// Below this total, the kernel's values or their squares may have vanished.
const FAR = 1e-12;

/** The weights at one point, taken relative to the nearest row's so that they cannot all vanish. */
function weightsAt(kernel: RadialKernel, points: Matrix, place: Float64Array): Float64Array {
  const measure = measureOf(kernel);
  const distances = new Float64Array(points.rows).map((_, row) => measureBetween(measure, place, rowOf(points, row)));
  const [nearest] = extent(distances);
  const weights = distances.map((distance) => {
    if (distance === nearest) return 1;
    if (kernel.name === "imq") return Math.hypot(kernel.bandwidth, nearest) / Math.hypot(kernel.bandwidth, distance);
    const beyond = distance - nearest;
    return kernelAt(kernel, kernel.name === "gaussian" ? Math.sqrt(beyond) * Math.sqrt(distance + nearest) : beyond);
  });
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

const totalsShare = defineTask(
  "smoothers/totals",
  ({ kernel, points, at }: Pick<KernelSmoother, "kernel" | "points" | "at">) =>
    (item) => {
      const some = sliceRows(at, item * PLACES_AT_A_TIME, (item + 1) * PLACES_AT_A_TIME);
      const values = kernelMatrix(kernel, some, points);
      return Array.from({ length: some.rows }, (_, i) => {
        const total = sum(rowOf(values, i));
        if (total >= FAR) return [total, dot(rowOf(values, i), rowOf(values, i)) / total ** 2];
        const weights = weightsAt(kernel, points, rowOf(some, i));
        return [total, dot(weights, weights)];
      });
    },
);

export function kernelSmoother(kernel: RadialKernel, points: Matrix, at: Matrix, threads: Threads): KernelSmoother {
  const data = { kernel, points, at };
  const batch = { data, items: Math.ceil(at.rows / PLACES_AT_A_TIME), stage: "Weighing the rows" };
  const found = mapTask(threads, totalsShare, batch).flat();
  const [totals, squaredWeights] = [0, 1].map((index) => Float64Array.from(found, (pair) => pair[index]));
  return { ...data, totals, squaredWeights };
}

/** The fit at each point, for each response. One pass over the pairs serves them all. */
export function smoothByKernel(smoother: KernelSmoother, responses: readonly Float64Array[]): Float64Array[] {
  const { kernel, points, at, totals } = smoother;
  const fits = kernelSumsAt(kernel, at, points, responses, { threads: thisThread });
  totals.forEach((total, point) => {
    const weights = total < FAR ? weightsAt(kernel, points, rowOf(at, point)) : undefined;
    fits.forEach((fit, index) => (fit[point] = weights ? dot(weights, responses[index]) : fit[point] / total));
  });
  return fits;
}
