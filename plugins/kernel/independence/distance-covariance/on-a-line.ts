// Distance covariance of two single columns by sorting, in time n log n for each pairing: Huo and Székely (2016).
import { clamp, definePermutedStatistic, dot, quantile, range, sortOrder, sum } from "nullbench/plugin";
import type { Measured } from "./measured.js";

/** One column, less its median so that the running sums cancel little. */
interface Line {
  readonly values: Float64Array;
  readonly order: Int32Array;
  /** Each row's place in `order`, from 1. */
  readonly ranks: Int32Array;
  /** Σ_j |v_i - v_j| */
  readonly rowSums: Float64Array;
}

/** Σ_j |v_i - v_j| w_j for each row i. */
function weightedDistances({ values, order }: Pick<Line, "values" | "order">, weights: Float64Array): Float64Array {
  const sums = new Float64Array(values.length);
  for (const direction of [order, order.toReversed()]) {
    let [passed, behind] = [weights[direction[0]], 0];
    for (let place = 1; place < direction.length; place++) {
      const row = direction[place];
      sums[row] += behind += passed * Math.abs(values[row] - values[direction[place - 1]]);
      passed += weights[row];
    }
  }
  return sums;
}

function lineOf(column: Float64Array): Line {
  const centre = quantile(column, 0.5);
  const values = column.map((value) => value - centre);
  const order = sortOrder(values);
  const ranks = new Int32Array(order.length);
  order.forEach((row, place) => (ranks[row] = place + 1));
  return {
    values,
    order,
    ranks,
    rowSums: weightedDistances({ values, order }, new Float64Array(order.length).fill(1)),
  };
}

/**
 * Takes the rows in `order`, and gives each the sum of (x_i - x_j) |y_i - y_j| over the rows before it, where row i of x
 * goes with row `partners[i]` of y. A Fenwick tree over y's ranks holds the count and the sums of x, y and xy.
 */
function sweep(
  x: Line,
  y: Line,
  order: Int32Array,
  partners: Int32Array,
  tree: Float64Array,
  sums: Float64Array,
): void {
  tree.fill(0);
  let [allX, allY, allXY] = [0, 0, 0];
  for (let place = 0; place < order.length; place++) {
    const row = order[place];
    const u = x.values[row];
    const v = y.values[partners[row]];
    const start = 4 * y.ranks[partners[row]];
    let below = 0,
      belowX = 0,
      belowY = 0,
      belowXY = 0;
    for (let node = start; node > 0; node &= node - 1) {
      below += tree[node];
      belowX += tree[node + 1];
      belowY += tree[node + 2];
      belowXY += tree[node + 3];
    }
    // Rows below count with a plus and those above with a minus, so each sum is twice the part below, less the whole.
    sums[row] = u * (v * (2 * below - place) - (2 * belowY - allY)) - v * (2 * belowX - allX) + (2 * belowXY - allXY);
    for (let node = start; node < tree.length; node += node & -node) {
      tree[node]++;
      tree[node + 1] += u;
      tree[node + 2] += v;
      tree[node + 3] += u * v;
    }
    allX += u;
    allY += v;
    allXY += u * v;
  }
}

const treeFor = ({ values }: Line) => new Float64Array(4 * (values.length + 1));

/** Makes a function that gives Σ A_ij B_π(i)π(j). */
function centredProduct([x, y]: readonly [Line, Line]): (partners: Int32Array) => number {
  const n = x.values.length;
  const [tree, sums] = [treeFor(x), new Float64Array(n)];
  const grand = (sum(x.rowSums) / n) * (sum(y.rowSums) / n);
  return (partners) => {
    sweep(x, y, x.order, partners, tree, sums);
    let total = 0;
    for (let row = 0; row < n; row++) total += sums[row] - (x.rowSums[row] / n) * y.rowSums[partners[row]];
    return 2 * total + grand;
  };
}

const permute = definePermutedStatistic("distance-covariance/on-a-line", (lines: readonly [Line, Line]) => {
  const productFor = centredProduct(lines);
  return (arrangement) => productFor(arrangement.partners()[0]);
});

/** With these, A_ij = |x_i - x_j| - shifts[i] - shifts[j]. */
function shiftsOf({ rowSums }: Line): Float64Array {
  const n = rowSums.length;
  const halfGrandMean = sum(rowSums) / n / n / 2;
  return rowSums.map((rowSum) => rowSum / n - halfGrandMean);
}

/** Σ_j A_ij B_ij for each row i. B's rows sum to 0, so of A's shifts only those of the columns count. */
function productsByRow(x: Line, y: Line): Float64Array {
  const n = x.values.length;
  const [before, after] = [x.order, x.order.toReversed()].map((order) => {
    const sums = new Float64Array(n);
    sweep(x, y, order, range(n), treeFor(x), sums);
    return sums;
  });
  const [s, t] = [x, y].map(shiftsOf);
  const [xByT, yByS, allS, shared] = [weightedDistances(x, t), weightedDistances(y, s), sum(s), dot(s, t)];
  return before.map((part, i) => part - after[i] - xByT[i] - t[i] * x.rowSums[i] - yByS[i] + t[i] * allS + shared);
}

export function measureOnALine(first: Float64Array, second: Float64Array): Measured {
  const [x, y] = [lineOf(first), lineOf(second)];
  const n = first.length;
  const [ab, aa, bb] = (
    [
      [x, y],
      [x, x],
      [y, y],
    ] as const
  ).map((lines) => centredProduct(lines)(range(n)));
  const [a, b] = [x, y].map((line) => ({ diagonal: shiftsOf(line).map((shift) => -2 * shift) }));
  const largestTerm = n * Math.sqrt(dot(x.values, x.values)) * Math.sqrt(dot(y.values, y.values));
  return {
    ab,
    aa,
    bb,
    a,
    b,
    byRow: productsByRow(x, y),
    cosine: clamp(ab / Math.sqrt(aa) / Math.sqrt(bb), 0, 1),
    // The rounding of a running sum grows with the number of its terms.
    tolerance: 2 ** -52 * (128 + n / 16) * largestTerm,
    permuted: (draws, threads) => Float64Array.from([ab].concat(Array.from(permute([x, y], draws, threads)))),
  };
}

// The tree is visited in random order, so each step slows down as it outgrows one cache after another.
const cacheFactor = (rows: number) => clamp(Math.sqrt(rows / 3000), 1, 25);

export const onALineCost = (rows: number, resamples: number) => ({
  operations: 60 * cacheFactor(rows) * (resamples + 10) * rows * Math.log2(rows),
  bytes: 200 * rows,
  bytesPerThread: 100 * rows,
});
