// Counting, listing and drawing the ways in which labels can be put in order.
import { countBits, rowsInWord } from "../numerics/pairs/splits.js";
import type { Random } from "../numerics/random.js";

/** A larger count of arrangements is given as this one. */
export const MOST_ARRANGEMENTS = 1e300;

const LIMIT = BigInt(MOST_ARRANGEMENTS);

/**
 * The product of (Σ n)! / Π n! over lists of the counts n of equal labels. It is exact below 2^53, and stops at
 * `MOST_ARRANGEMENTS`.
 */
export function countOrders(lists: Iterable<readonly number[]>): number {
  let product = 1n;
  for (const counts of lists) {
    const [largest = 0, ...others] = counts.toSorted((a, b) => b - a);
    let placed = largest;
    for (const count of others) {
      for (let copy = 1; copy <= count; copy++) {
        product = (product * BigInt(++placed)) / BigInt(copy);
        if (product >= LIMIT) return MOST_ARRANGEMENTS;
      }
    }
  }
  return Number(product);
}

/** The order of the labels that stands at `rank` among all `total` in a dictionary. `counts[label]` says how many there are. */
export function orderAtRank(counts: readonly number[], total: number, rank: number): number[] {
  const left = [...counts];
  const order: number[] = [];
  for (let places = left.reduce((a, b) => a + b, 0); places > 0; places--) {
    for (let label = 0; ; label++) {
      const startingSo = (total * left[label]) / places;
      if (rank < startingSo) {
        order.push(label);
        left[label]--;
        total = startingSo;
        break;
      }
      rank -= startingSo;
    }
  }
  return order;
}

/**
 * A uniformly random subset, for far fewer random numbers than a shuffle: each row joins with about the right chance,
 * 32 rows at a time, and random rows are then added or removed until the size is right. No step favours any row.
 */
export function drawSubset(bits: Int32Array, rows: number, size: number, random: Random): void {
  const sixtyFourths = Math.min(63, Math.round((64 * size) / rows));
  let chosen = 0;
  for (let word = 0; word < bits.length; word++) {
    // Each binary digit of the chance, from the last, halves the chance so far and adds 1/2 or not.
    for (let digit = sixtyFourths & -sixtyFourths; digit > 0 && digit < 64; digit <<= 1) {
      bits[word] = sixtyFourths & digit ? bits[word] | random.bits() : bits[word] & random.bits();
    }
    bits[word] &= rowsInWord(word, rows);
    chosen += countBits(bits[word]);
  }
  while (chosen !== size) {
    const row = random.integer(rows);
    const isChosen = ((bits[row >> 5] >>> row) & 1) === 1;
    if (isChosen !== chosen > size) continue;
    bits[row >> 5] ^= 1 << row;
    chosen += isChosen ? -1 : 1;
  }
}
