// Numbers from 0 sorted into sets, in two flat arrays, since there may be as many sets as rows.
import { createBuffer } from "../numerics/matrix.js";

/** The members of set s are `members[starts[s]]` up to `members[starts[s + 1]]`. */
export interface Partition {
  readonly members: Int32Array;
  readonly starts: Int32Array;
}

/** A label for each of some things, numbered from 0 in order of first appearance. */
export interface Numbered {
  readonly codes: Int32Array;
  readonly count: number;
}

/** Gives equal keys one number. */
export function numbered(length: number, keyOf: (index: number) => number | string): Numbered {
  const known = new Map<number | string, number>();
  const codes = new Int32Array(createBuffer(4 * length));
  for (let index = 0; index < length; index++) {
    const key = keyOf(index);
    codes[index] = known.get(key) ?? known.size;
    if (codes[index] === known.size) known.set(key, known.size);
  }
  return { codes, count: known.size };
}

/** Each set's members go upwards, or keep their places in `order`. */
export function partitionBy({ codes, count }: Numbered, order?: Int32Array): Partition {
  const starts = new Int32Array(count + 1);
  for (let index = 0; index < codes.length; index++) starts[codes[index] + 1]++;
  for (let set = 0; set < count; set++) starts[set + 1] += starts[set];
  const [members, next] = [new Int32Array(codes.length), starts.slice()];
  for (let place = 0; place < codes.length; place++) {
    const member = order ? order[place] : place;
    members[next[codes[member]]++] = member;
  }
  return { members, starts };
}

export const membersOf = ({ members, starts }: Partition, set: number): Int32Array =>
  members.subarray(starts[set], starts[set + 1]);

export const sizeOf = ({ starts }: Partition, set: number): number => starts[set + 1] - starts[set];

/** Each set as a view. For sets that are few, or that have been thinned to those with at least `fewest` members. */
export function setsOf(partition: Partition, fewest = 0): Int32Array[] {
  const sets: Int32Array[] = [];
  for (let set = 0; set + 1 < partition.starts.length; set++)
    if (sizeOf(partition, set) >= fewest) sets.push(membersOf(partition, set));
  return sets;
}

/** How many there are of each code. */
export function tallyOf(codes: ArrayLike<number>, count: number): number[] {
  const tally = new Array<number>(count).fill(0);
  for (let index = 0; index < codes.length; index++) tally[codes[index]]++;
  return tally;
}
