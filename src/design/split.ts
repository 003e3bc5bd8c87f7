import { sliceRows, stackRows, takeRows } from "../numerics/matrix.js";
import { range } from "../numerics/random.js";
import type { OrderedRows, ShuffledGroups } from "./shuffle.js";

function joinGroups(parts: readonly OrderedRows[]): ShuffledGroups {
  const points = stackRows(...parts.map((part) => part.points));
  const rows = new Int32Array(points.rows);
  let end = 0;
  const groups = parts.map((part) => {
    const start = end;
    end += part.rows.length;
    rows.set(part.rows, start);
    return { points: sliceRows(points, start, end), rows: rows.subarray(start, end) };
  });
  return { points, rows, groups };
}

/**
 * Data splitting, for a test that learns on some rows and judges on others. The first part has the first
 * `sizeOfFirst(rows, group)` rows of each group, by default half of them rounded down, and the second part has the rest.
 */
export function splitGroups(
  { groups }: Pick<ShuffledGroups, "groups">,
  sizeOfFirst: (rows: number, group: number) => number = (rows) => Math.floor(rows / 2),
): [first: ShuffledGroups, second: ShuffledGroups] {
  const partOf = ({ points, rows }: OrderedRows, start: number, end?: number): OrderedRows => ({
    points: sliceRows(points, start, end),
    rows: rows.subarray(start, end),
  });
  const cuts = groups.map(({ rows }, group) => sizeOfFirst(rows.length, group));
  return [
    joinGroups(groups.map((group, at) => partOf(group, 0, cuts[at]))),
    joinGroups(groups.map((group, at) => partOf(group, cuts[at]))),
  ];
}

/** The same, where the first part has these pooled rows. Each group keeps its order. */
export function splitGroupsAt(
  { groups }: ShuffledGroups,
  first: Int32Array,
): [first: ShuffledGroups, second: ShuffledGroups] {
  const chosen = new Set(first);
  const part = (wanted: boolean) =>
    joinGroups(
      groups.map(({ points, rows }) => {
        const places = range(rows.length).filter((place) => chosen.has(rows[place]) === wanted);
        return { points: takeRows(points, places), rows: places.map((place) => rows[place]) };
      }),
    );
  return [part(true), part(false)];
}
