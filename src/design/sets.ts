// Two blocks' rows in random sets of one size, within which they may change partners.
import { type Random, range } from "../numerics/random.js";
import { type Design, rowsIn } from "./design.js";
import { partitionBy, setsOf } from "./partition.js";

/** The role that rules sets out: subjects and series have their own ways to change partners. */
export const roleAgainstSets = ({ structure }: Design) => structure?.roles.find((role) => role !== "strata");

function strataOf(design: Design): Int32Array[] {
  const { structure } = design;
  if (!structure) return [range(rowsIn(design))];
  return setsOf(partitionBy({ codes: structure.stratumOf, count: structure.strata }));
}

/** How many rows fill whole sets. */
export const rowsInSets = (design: Design, size: number): number =>
  strataOf(design).reduce((rows, { length }) => rows + length - (length % size), 0);

/** The sets' rows, end to end. No set crosses a stratum, and the rows that fill none are left out. */
export function cutIntoSets(design: Design, size: number, random: Random): Int32Array {
  const rows = new Int32Array(rowsIn(design));
  let end = 0;
  for (const stratum of strataOf(design)) {
    const kept = random.shuffle(stratum).subarray(stratum.length % size);
    rows.set(kept, end);
    end += kept.length;
  }
  return rows.subarray(0, end);
}
