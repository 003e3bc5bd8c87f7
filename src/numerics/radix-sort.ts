// Sorting by the bits of the numbers, in time linear in their count.
import { range } from "./random.js";
import { sortOrder } from "./vectors.js";

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
// Below this many, clearing the digits' counts takes longer than comparing.
const FEWEST = 96;

const SIGN = 1 << 31;

/** Negative numbers count downwards, so all the bits of their upper word are flipped. Of the others only the sign is. */
const keyOf = (upper: number) => upper ^ ((upper >> 31) | SIGN);

const maskAt = (shift: number) => (-1 >>> shift) & (DIGITS - 1);

interface Keyed {
  readonly keys: Int32Array;
  readonly order: Int32Array;
}

function countDigits(keys: Int32Array, shift: number, counts: Int32Array): void {
  const mask = maskAt(shift);
  counts.fill(0);
  for (let at = 0; at < keys.length; at++) counts[(keys[at] >> shift) & mask]++;
}

function dealByDigit(
  { keys, order }: Keyed,
  { keys: toKeys, order: toOrder }: Keyed,
  shift: number,
  starts: Int32Array,
): void {
  const mask = maskAt(shift);
  for (let at = 0; at < keys.length; at++) {
    const place = starts[(keys[at] >> shift) & mask]++;
    toKeys[place] = keys[at];
    toOrder[place] = order[at];
  }
}

/** Sorts `order` in place by the unsigned `keys` beside it, which end up sorted too. Ties keep their order. */
function sortByKeys(keys: Int32Array, order: Int32Array): void {
  const { length } = keys;
  const starts = new Int32Array(DIGITS);
  let [from, to]: Keyed[] = [
    { keys, order },
    { keys: new Int32Array(length), order: new Int32Array(length) },
  ];
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    countDigits(from.keys, shift, starts);
    if (starts.includes(length)) continue;
    for (let digit = 0, end = 0; digit < DIGITS; digit++) starts[digit] = (end += starts[digit]) - starts[digit];
    dealByDigit(from, to, shift, starts);
    [from, to] = [to, from];
  }
  keys.set(from.keys);
  order.set(from.order);
}

function sortByInsertion(values: Float64Array, order: Int32Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const index = order[next];
    let place = next;
    for (; place > start && values[order[place - 1]] > values[index]; place--) order[place] = order[place - 1];
    order[place] = index;
  }
}

/** `sortOrder` for long lists without NaN. The upper 32 bits decide nearly always, so the lower ones are sorted only where they tie. */
export function radixOrder(list: ArrayLike<number>): Int32Array {
  const { length } = list;
  if (length < FEWEST) return sortOrder(list);
  const values = new Float64Array(length);
  const words = new Int32Array(values.buffer);
  const [keys, order] = [new Int32Array(length), range(length)];
  // Adding 0 turns -0 into 0.
  for (let at = 0; at < length; at++) values[at] = list[at] + 0;
  for (let at = 0; at < length; at++) keys[at] = keyOf(words[2 * at + 1]);
  sortByKeys(keys, order);
  for (let start = 0, end = 1; start < length; start = end++) {
    while (end < length && keys[end] === keys[start]) end++;
    if (end - start < FEWEST) {
      if (end - start > 1) sortByInsertion(values, order, start, end);
      continue;
    }
    for (let at = start; at < end; at++) keys[at] = words[2 * order[at]] ^ (words[2 * order[at] + 1] >> 31);
    sortByKeys(keys.subarray(start, end), order.subarray(start, end));
  }
  return order;
}

/** The values in an order that is known. */
export function inOrder(values: Float64Array, order: Int32Array): Float64Array {
  const taken = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) taken[at] = values[order[at]];
  return taken;
}

/** The values upwards, as a copy. Their lower words travel with the keys, so nothing is fetched from afar. */
export function radixSorted(values: Float64Array): Float64Array {
  const { length } = values;
  const sorted = values.slice();
  if (length < FEWEST) return sorted.sort();
  const words = new Int32Array(sorted.buffer);
  const [keys, lower] = [new Int32Array(length), new Int32Array(length)];
  for (let at = 0; at < length; at++) {
    keys[at] = keyOf(words[2 * at + 1]);
    lower[at] = words[2 * at];
  }
  sortByKeys(keys, lower);
  for (let at = 0; at < length; at++) {
    words[2 * at + 1] = keys[at] ^ ((~keys[at] >> 31) | SIGN);
    words[2 * at] = lower[at];
  }
  sortWithinKeys(sorted, keys, lower);
  return sorted;
}

function sortWithinKeys(sorted: Float64Array, keys: Int32Array, lower: Int32Array): void {
  const words = new Int32Array(sorted.buffer);
  for (let start = 0; start + FEWEST < keys.length; start++) {
    if (keys[start] !== keys[start + FEWEST]) continue;
    let end = start + FEWEST;
    while (end < keys.length && keys[end] === keys[start]) end++;
    const flip = ~keys[start] >> 31;
    for (let at = start; at < end; at++) lower[at] ^= flip;
    sortByKeys(lower.subarray(start, end), keys.subarray(start, end));
    for (let at = start; at < end; at++) words[2 * at] = lower[at] ^ flip;
    start = end - 1;
  }
  // What is still out of place has only a few neighbours to pass.
  for (let next = 1; next < sorted.length; next++) {
    const value = sorted[next];
    let place = next;
    for (; place > 0 && sorted[place - 1] > value; place--) sorted[place] = sorted[place - 1];
    sorted[place] = value;
  }
}
