// Charts show a sample of the rows, so that a result stays small however long the file is.
import type { Group } from "../../input/types.js";
import { Random, range } from "../../numerics/random.js";
import { formatCount } from "../../wording.js";

/** More points than this only hide one another. */
export const MOST_POINTS = 600;

/** At most `most` of the numbers below `count`, in order. They are the same each time: a picture needs no seed. */
export function thinRows(count: number, most = MOST_POINTS): Int32Array {
  return count <= most ? range(count) : Random.fromSeed(count).sample(count, most).sort();
}

/** At most `most` pooled rows, shared evenly among the groups so that a small one stays visible. */
export function thinGroups(groups: readonly Group[], most = MOST_POINTS): Int32Array {
  const rows = groups.reduce((total, { data }) => total + data.rows, 0);
  const each = rows <= most ? rows : Math.max(1, Math.floor(most / groups.length));
  return Int32Array.from(
    groups.flatMap(({ data, start }) => Array.from(thinRows(data.rows, each), (row) => start + row)),
  );
}

/** A sentence for a caption, with a space before it, if only some rows are shown. */
export function thinningNote(shown: number, count: number): string {
  return shown < count ? ` Drawn from a random ${formatCount(shown)} of the ${formatCount(count)} rows.` : "";
}
