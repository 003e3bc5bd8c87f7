// Order statistics of all the sums a[i] + b[j], without listing them (after Monahan, 1984). With a and b sorted, the sums
// up to any value are a staircase, found in one pass. Two values from a sample of those still in question bracket the
// wanted one, and each round keeps about a fortieth.
import { range, sum } from "nullbench/plugin";
import { radixOrder } from "nullbench/unstable";

const SAMPLED = 1 << 14;
const MOST_LISTED = 1 << 16;
const MOST_KEPT = 4;
const MARGIN = 1.5 / Math.sqrt(SAMPLED);
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Both lists are sorted upwards. Each of the sums has this weight. */
export interface SumBlock {
  readonly a: Float64Array;
  readonly b: Float64Array;
  readonly weight: number;
  /** Only the sums with i ≤ j, for a list with itself. */
  readonly triangular?: boolean;
}

/** A staircase through all blocks: for each i, the first j beyond it. */
interface Cut {
  readonly places: readonly Int32Array[];
  /** How many sums lie before it, and their weight, counted from j = 0. */
  readonly count: number;
  readonly weight: number;
}

function stairsOf(
  { a, b }: SumBlock,
  left: Int32Array,
  right: Int32Array,
  value: number,
  orEqual: boolean,
  places: Int32Array,
): number {
  let count = 0;
  for (let i = 0, j = b.length; i < a.length; i++) {
    const first = left[i];
    const own = a[i];
    j = Math.max(first, Math.min(j, right[i]));
    // Four steps at once and without a branch, since their number cannot be predicted.
    for (let steps = 4; steps === 4 && j >= first + 4; j -= steps) {
      steps = orEqual
        ? Number(own + b[j - 1] > value) +
          Number(own + b[j - 2] > value) +
          Number(own + b[j - 3] > value) +
          Number(own + b[j - 4] > value)
        : 4 -
          Number(own + b[j - 1] < value) -
          Number(own + b[j - 2] < value) -
          Number(own + b[j - 3] < value) -
          Number(own + b[j - 4] < value);
    }
    while (j > first && (orEqual ? own + b[j - 1] > value : own + b[j - 1] >= value)) j--;
    places[i] = j;
    count += j;
  }
  return count;
}

export class PairSums {
  readonly total: number;
  private readonly start: Cut;
  private readonly end: Cut;
  /** A running weight this near its target has hit it. */
  private readonly tolerance: number;
  /** The median and the ends of its interval lie close together, so the cuts of one search shorten the next. */
  private readonly known: Cut[] = [];

  constructor(private readonly blocks: readonly SumBlock[]) {
    const cutAt = (placesOf: (block: SumBlock) => Int32Array) => {
      const places = blocks.map(placesOf);
      return this.counted(places, places.map(sum));
    };
    this.start = cutAt(({ a, triangular }) => (triangular ? range(a.length) : new Int32Array(a.length)));
    this.end = cutAt(({ a, b }) => new Int32Array(a.length).fill(b.length));
    this.total = this.end.weight - this.start.weight;
    this.tolerance = blocks.reduce((least, { weight }) => Math.min(least, weight / 4), 1e-12 * this.total);
  }

  private counted(places: Int32Array[], counts: number[]): Cut {
    return { places, count: sum(counts), weight: sum(counts.map((count, at) => count * this.blocks[at].weight)) };
  }

  /** The cut after the sums below `value`, or after those equal to it too. It must lie between `left` and `right`. */
  private cut(value: number, orEqual: boolean, left = this.start, right = this.end): Cut {
    const places = this.blocks.map(({ a }) => new Int32Array(a.length));
    const counts = this.blocks.map((block, at) =>
      stairsOf(block, left.places[at], right.places[at], value, orEqual, places[at]),
    );
    return this.counted(places, counts);
  }

  /** One sum from each stretch of `stride` between two cuts. It gives the one at which a share of their weight is reached. */
  private sample(left: Cut, right: Cut, stride: number): (share: number) => number {
    const [values, weights]: number[][] = [[], []];
    // An irregular place in each stretch, which could otherwise keep step with the rows.
    const placeOf = (taken: number) => Math.floor((taken + ((taken * GOLDEN) % 1)) * stride);
    let [passed, next] = [0, 0];
    for (const [at, { a, b, weight }] of this.blocks.entries()) {
      const [from, to] = [left.places[at], right.places[at]];
      for (let i = 0; i < a.length; i++) {
        const end = passed + to[i] - from[i];
        for (; next < end; next = placeOf(values.length)) {
          values.push(a[i] + b[from[i] + next - passed]);
          weights.push(weight);
        }
        passed = end;
      }
    }
    const [order, total] = [radixOrder(values), sum(weights)];
    return (share) => {
      let [place, running] = [0, weights[order[0]]];
      while (running < share * total && place < order.length - 1) running += weights[order[++place]];
      return values[order[place]];
    };
  }

  /** The first sum at which the running weight is at least `wanted`. */
  private select(wanted: number): number {
    const target = this.start.weight + Math.min(wanted, this.total - this.tolerance);
    let [left, right] = [this.start, this.end];
    const narrow = (cut: Cut) => {
      if (cut.weight < target && cut.count > left.count) left = cut;
      if (cut.weight >= target && cut.count < right.count) right = cut;
    };
    this.known.forEach(narrow);
    for (;;) {
      const [count, share] = [right.count - left.count, (target - left.weight) / (right.weight - left.weight)];
      if (count <= MOST_LISTED) return this.sample(left, right, 1)(share);
      const sampled = this.sample(left, right, Math.floor(count / SAMPLED));
      for (const isLow of [true, false]) {
        // Usually the first cut shows that the target lies inside the bracket. If not, the pivot may be the answer.
        const pivot = sampled(isLow ? share - MARGIN : share + MARGIN);
        const inner = this.cut(pivot, isLow, left, right);
        const isInside = inner.weight < target === isLow;
        const cut = isInside ? inner : this.cut(pivot, !isLow, left, right);
        if (!isInside && cut.weight < target === isLow) return pivot;
        narrow(cut);
        if (this.known.length < MOST_KEPT) this.known.push(cut);
        if (!isInside) break;
      }
    }
  }

  /** The first sum, from below (-1) or from above (1), at which the running weight reaches `weight`. */
  reaching(weight: number, side: -1 | 1): number {
    return this.select(side < 0 ? weight - this.tolerance : this.total - weight + this.tolerance);
  }

  /** The weight of the sums below `value`, or of those equal to it too. */
  weightBelow(value: number, orEqual: boolean): number {
    return this.cut(value, orEqual).weight - this.start.weight;
  }

  median(): number {
    const low = this.reaching(this.total / 2, -1);
    const { weight, places } = this.cut(low, true);
    if (weight - this.start.weight > this.total / 2 + this.tolerance) return low;
    let high = Infinity;
    for (const [at, { a, b }] of this.blocks.entries()) {
      const next = places[at];
      for (let i = 0; i < a.length; i++) if (next[i] < b.length) high = Math.min(high, a[i] + b[next[i]]);
    }
    return (low + high) / 2;
  }
}

/** The differences x - y of two sorted lists. */
export function differenceBlock(x: Float64Array, y: Float64Array, weight = 1): SumBlock {
  const b = new Float64Array(y.length);
  for (let at = 0; at < y.length; at++) b[at] = -y[y.length - 1 - at];
  return { a: x, b, weight };
}
