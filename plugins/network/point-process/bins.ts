// Under equal rates, each event of a cell is X's or Y's by the toss of one coin, which is fair if both were watched as long.
import { binomialTail, countBits, fairCoinCdf, type Random } from "nullbench/plugin";
import { defineTreeResampler, LEAST_BIN_P } from "../multiscale/combine.js";

export interface Bins {
  /** Each cell's number of events. */
  readonly totals: Int32Array;
  readonly discrete: "random" | "mid" | "plain";
  /** The chance that an event is X's. */
  readonly chance: number;
}

/** The chance that a cell's count lies as far from its mean as this one or, if `strictly`, farther. */
type Tail = (cell: number, count: number, strictly: boolean) => number;

function fairTails(totals: Int32Array): Tail {
  // For each total, P(the smaller side ≤ k - 1) at k, found when first needed.
  const tables = new Map([...new Set(totals)].map((total) => [total, new Float64Array((total >> 1) + 2).fill(NaN)]));
  const ofCell = Array.from(totals, (total) => tables.get(total)!);
  return (cell, count, strictly) => {
    const smaller = Math.min(count, totals[cell] - count) - Number(strictly);
    if (Number.isNaN(ofCell[cell][smaller + 1]))
      ofCell[cell][smaller + 1] = Math.min(1, 2 * fairCoinCdf(smaller, totals[cell]));
    return ofCell[cell][smaller + 1];
  };
}

// Counts on either side that are equally far from the mean must tie, though the mean is rounded.
const SLACK = 1e-7;

function unevenTails(totals: Int32Array, chance: number): Tail {
  const tables = new Map([...new Set(totals)].map((total) => [total, new Map<number, number>()]));
  const ofCell = Array.from(totals, (total) => tables.get(total)!);
  return (cell, count, strictly) => {
    const key = 2 * count + Number(strictly);
    let tail = ofCell[cell].get(key);
    if (tail !== undefined) return tail;
    const [total, mean] = [totals[cell], totals[cell] * chance];
    const reach = Math.abs(count - mean) + (strictly ? SLACK : -SLACK);
    const below = binomialTail(total - Math.floor(mean - reach), total, 1 - chance);
    tail = Math.min(1, below + binomialTail(Math.ceil(mean + reach), total, chance));
    ofCell[cell].set(key, tail);
    return tail;
  };
}

/** Makes the function from each cell's count of X to its two-sided binomial p-value. */
export function binTester({ totals, discrete, chance }: Bins): (countsX: Int32Array, random: Random) => Float64Array {
  const tail = chance === 0.5 ? fairTails(totals) : unevenTails(totals, chance);
  return (countsX, random) =>
    new Float64Array(totals.length).map((_, cell) => {
      const share = discrete === "random" ? random.uniform() : discrete === "mid" ? 0.5 : 1;
      const count = countsX[cell];
      return Math.max(LEAST_BIN_P, share * tail(cell, count, false) + (1 - share) * tail(cell, count, true));
    });
}

function heads(tosses: number, random: Random): number {
  let count = tosses % 32 === 0 ? 0 : countBits(random.bits() >>> (32 - (tosses % 32)));
  for (let word = tosses >> 5; word > 0; word--) count += countBits(random.bits());
  return count;
}

/** How many of so many uniform numbers lie below `chance`. Each binary digit settles half of those that are left. */
function binomial(trials: number, chance: number, random: Random): number {
  let count = 0;
  for (let left = trials, rest = chance; left > 0 && rest > 0; rest = (2 * rest) % 1) {
    const low = heads(left, random);
    if (rest >= 0.5) count += low;
    left = rest >= 0.5 ? left - low : low;
  }
  return count;
}

/** Each cell's count: `ofLeaf` for the leaves, and the sum of its children above them. */
export function countUpwards(cells: number, ofLeaf: (cell: number) => number): Int32Array {
  const counts = new Int32Array(cells);
  for (let cell = cells - 1; cell >= 0; cell--)
    counts[cell] = 2 * cell + 1 < cells ? counts[2 * cell + 1] + counts[2 * cell + 2] : ofLeaf(cell);
  return counts;
}

/** Not a permutation: the groups' totals must vary, or a uniform change of rate would be missed. */
export const tossEvents = defineTreeResampler("point-process/toss", (bins: Bins) => {
  const test = binTester(bins);
  return (random) => {
    const countsX = countUpwards(bins.totals.length, (leaf) => binomial(bins.totals[leaf], bins.chance, random));
    return { binP: test(countsX, random) };
  };
});
