// One anchor's neighbours in one block, each scored by its rank, in another block, among those that lie farther out.
import { VECTOR } from "./layout";

/**
 * The k-th neighbour has the rank `ranks[partners[order[k]]]`. The ranks are counted from the far end: `bits` has a bit for
 * each one seen, and `below` says in 16 bits how many lie in the earlier words. `steps` points into a list of 16-bit
 * numbers at the first 1 after a run of zeros. The scores are added to `sums`, from `logs` of the whole numbers.
 */
export function addNeighbourScores(
  order: usize,
  partners: usize,
  ranks: usize,
  count: i32,
  bits: usize,
  below: usize,
  steps: usize,
  logs: usize,
  sums: usize,
): void {
  const words = (count + 63) >> 6;
  const countBytes = <usize>((words + 7) >> 3) * VECTOR;
  memory.fill(bits, 0, 8 * words);
  memory.fill(below, 0, countBytes);
  for (let k = count - 1; k >= 0; k--) {
    const rank = load<i32>(ranks + 4 * load<i32>(partners + 4 * load<i32>(order + 4 * k)));
    const word = rank >> 6;
    const bit = (<u64>1) << (<u64>rank);
    const seen = load<u64>(bits + 8 * word);
    const smaller = <i32>load<u16>(below + 2 * word) + <i32>popcnt<u64>(seen & (bit - 1));
    store<u64>(bits + 8 * word, seen | bit);
    const step = steps - 2 * (word + 1);
    for (let at: usize = 0; at < countBytes; at += VECTOR)
      v128.store(below + at, i16x8.add(v128.load(below + at), v128.load(step + at)));

    const remaining = count - k;
    const excess = 2 * smaller + 1 - remaining;
    const side = (excess >> 31) | 1;
    const score = <f64>side * (load<f64>(logs + 8 * remaining) - load<f64>(logs + 8 * (remaining - side * excess)));
    store<f64>(sums + 8 * k, load<f64>(sums + 8 * k) + score);
  }
}
