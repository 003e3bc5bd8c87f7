// Which rows of the old version are set against which of the new one. Rows that both hold would only hide a change.
import { range } from "../../numerics/random.js";
import { matchKeys, rowKeys, sharedRows } from "../../table/shared-rows.js";
import type { Table } from "../../table/table.js";
import { counted, formatCount, listed } from "../../wording.js";
import type { Field } from "./schema.js";

export interface Comparison {
  /** Each side's version, 0 for the old one, and its rows there. */
  readonly sides: readonly { readonly version: number; readonly rows: Int32Array; readonly name: string }[];
  /** What sentences call the second side's rows, such as `the added rows`. */
  readonly noun: string;
  readonly words: string;
}

const side = (version: number, rows: Int32Array, name: string) => ({ version, rows, name });

/** The changed rows that are earlier and later forms of one record: by an identifier, or else by standing in the same place. */
function editedRows(
  tables: readonly Table[],
  changed: readonly Int32Array[],
  identifiers: readonly Field[],
): Int32Array[] {
  for (const { versions } of identifiers) {
    const keys = tables.map((table, version) => rowKeys({ table, columns: versions[version] }));
    if (matchKeys(keys).chanceOfEqual > 0) continue;
    const { partners } = matchKeys(
      changed.map((rows, version) => Float64Array.from(rows, (row) => keys[version][row])),
    );
    return changed.map((rows, version) => rows.filter((_, at) => partners[version][at] >= 0));
  }
  const [old, current] = changed.map((rows) => new Set(rows));
  const inPlace = changed[0].filter((row) => current.has(row));
  return inPlace.length === old.size ? [inPlace, inPlace] : [new Int32Array(), new Int32Array()];
}

const without = (rows: Int32Array, others: Int32Array, gone = new Set(others)) => rows.filter((row) => !gone.has(row));

/** `common` are all the fields that both versions have, and `identifiers` those of them that may name the rows. */
export function comparisonsOf(tables: readonly Table[], common: readonly Field[], identifiers: readonly Field[]) {
  const all = tables.map(({ rows }) => range(rows));
  const isShared = sharedRows(
    tables.map((table, version) => ({ table, columns: common.flatMap(({ versions }) => versions[version]) })),
  );
  if (!isShared) {
    const words = `the ${counted(all[1].length, "new row")} with the ${formatCount(all[0].length)} old ones`;
    return {
      shared: 0,
      comparisons: [{ sides: [side(0, all[0], "Old"), side(1, all[1], "New")], noun: "rows", words }],
    };
  }
  const kept = all[0].filter((row) => isShared[0][row] === 1);
  const changed = all.map((rows, version) => rows.filter((row) => isShared[version][row] === 0));
  const edited = editedRows(tables, changed, identifiers);
  const [removed, added] = changed.map((rows, version) => without(rows, edited[version]));
  // A few shared rows may be equal by chance, and then they must leave both sides alike.
  const reference = 2 * kept.length >= all[0].length || removed.length === 0 ? all[0] : removed;
  const comparisons: (Comparison | false)[] = [
    added.length > 0 && {
      sides: [side(0, reference, "Old"), side(1, added, "Added")],
      noun: "the added rows",
      words: `the ${counted(added.length, "added row")} with ${formatCount(reference.length)} old ones`,
    },
    edited[0].length > 0 && {
      sides: [side(0, edited[0], "Before the edit"), side(1, edited[1], "Edited")],
      noun: "the edited rows",
      words: `the ${counted(edited[0].length, "edited row")} with their earlier selves`,
    },
    removed.length > 0 &&
      added.length === 0 && {
        sides: [side(0, without(all[0], removed), "Kept"), side(0, removed, "Removed")],
        noun: "the removed rows",
        words: `the ${counted(removed.length, "removed row")} with those that were kept`,
      },
  ];
  return { shared: kept.length, comparisons: comparisons.filter((own) => own !== false) };
}

export function comparedText(shared: number, comparisons: readonly Comparison[]): string {
  if (comparisons.length === 0)
    return `Both versions hold the same ${counted(shared, "row")}, so there was nothing to compare.`;
  const aside = shared > 0 ? `Both versions hold the same ${counted(shared, "row")}, which were set aside. ` : "";
  return `${aside}The checks compare ${listed(comparisons.map(({ words }) => words))}.`;
}
