// Ranks within blocks, and their sums by group: what the rank tests of several groups or strata permute.
import { midRanks } from "nullbench/plugin";

/** Each value's midrank in its block, less the block's mean rank. Without blocks, all values are one. */
export function centredRanks(values: Float64Array, blocks?: readonly Int32Array[]): Float64Array {
  if (!blocks) return midRanks(values).map((rank) => rank - (values.length + 1) / 2);
  const ranks = new Float64Array(values.length);
  for (const block of blocks)
    centredRanks(Float64Array.from(block, (unit) => values[unit])).forEach((rank, at) => (ranks[block[at]] = rank));
  return ranks;
}

export function sumsByGroup(scores: Float64Array, labels: Uint16Array, groups: number): Float64Array {
  const sums = new Float64Array(groups);
  for (let unit = 0; unit < scores.length; unit++) sums[labels[unit]] += scores[unit];
  return sums;
}
