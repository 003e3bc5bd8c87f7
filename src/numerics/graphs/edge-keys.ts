// One 64-bit float orders the edges: its high bits are the distance before any root, and its low 20 bits break ties.
//
// The rows are first shuffled, and the tie-breaker of an edge is (i + j) mod N on the shuffled places. That is the same
// from both ends, differs between the edges of one row, and gives j back. Unlike "the earlier row wins", it does not
// send all of a set of equal rows to the same few hubs, which would spoil the normal limits of graph statistics.
import { distanceFromSum, type Metric } from "../kernels.js";
import type { Matrix } from "../matrix.js";
import { frameFor, packPanels, type Panels } from "../tiles/panels.js";
import type { GraphSettings } from "./edges.js";

export const MOST_NODES = 2 ** 20;

/** Sums within this factor may round to the same distance. */
export const ROUNDING = 1 + 2 ** -31;

const float = new Float64Array(1);
// WebAssembly is little-endian, and so is every machine that VS Code runs on.
const words = new Uint32Array(float.buffer);

export function keyOf(sum: number, i: number, j: number, nodes: number): number {
  // Adding half of the last place that is kept, and then cutting, rounds to the nearest.
  float[0] = sum;
  const low = words[0] + MOST_NODES / 2;
  if (low >= 2 ** 32) words[1]++;
  words[0] = (low & -MOST_NODES) | (i + j < nodes ? i + j : i + j - nodes);
  return float[0];
}

/** The other end of row i's edge. */
export function partnerIn(key: number, i: number, nodes: number): number {
  float[0] = key;
  const j = (words[0] & (MOST_NODES - 1)) - i;
  return j < 0 ? j + nodes : j;
}

export function sumIn(key: number): number {
  float[0] = key;
  words[0] &= -MOST_NODES;
  return float[0];
}

/** Rows in a random order, packed in 64 bits. */
export interface Shuffled {
  readonly panels: Panels;
  readonly metric: Metric;
  /** The row at each place. */
  readonly order: Int32Array;
}

export function shuffleForGraph(points: Matrix, { random, metric = "euclidean" }: GraphSettings): Shuffled {
  if (points.rows > MOST_NODES) throw new RangeError(`A graph takes at most ${MOST_NODES} rows.`);
  const order = random.fork("ties").permutation(points.rows);
  return { panels: packPanels(points, frameFor(points, metric), 64, order), metric, order };
}

export function lengthIn(key: number, { panels, metric }: Shuffled): number {
  return panels.unit * distanceFromSum(metric, sumIn(key));
}
