// A field's cells in the two sides of a comparison.
import { labelsOf } from "../../table/labels.js";
import type { Column, Table } from "../../table/table.js";
import type { Comparison } from "./comparisons.js";
import type { Field } from "./schema.js";

/** For each side, a number for each row, with NaN for a missing cell. For labels it is the place among `labels`. */
export interface Cells {
  readonly sides: readonly Float64Array[];
  readonly labels?: readonly string[];
}

function taken(values: ArrayLike<number>, rows: Int32Array): Float64Array {
  const own = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) own[at] = values[rows[at]];
  return own;
}

/** Of the field's column at this `place`, for an embedding. A column that has no values is all missing. */
export const numbersOf = ({ versions }: Field, { sides }: Comparison, place = 0): Cells => ({
  sides: sides.map(({ version, rows }) => {
    const values = versions[version].at(place)?.values;
    return values ? taken(values, rows) : new Float64Array(rows.length).fill(NaN);
  }),
});

/** Yes and true are one label in any letter case, as are 1 and 1.0. */
function labelledRows(table: Table, column: Column) {
  const { levels, codes } = labelsOf(table, column);
  if (column.yesNo) return { codes, levels: levels.map((label) => label.toLowerCase()) };
  const isFlag = column.type === "number" && levels.every((label) => /^[01](?:\.0*)?$/.test(label));
  return { codes, levels: isFlag ? levels.map((label) => label[0]) : levels };
}

export function labelsIn(tables: readonly Table[], { versions }: Field, { sides }: Comparison): Cells {
  const places = new Map<string, number>();
  const coded = sides.map(({ version, rows }) => {
    const { levels, codes } = labelledRows(tables[version], versions[version][0]);
    const placeOf = levels.map((label) => places.get(label) ?? places.set(label, places.size).size - 1);
    return taken(codes, rows).map((code) => placeOf[code] ?? NaN);
  });
  return { sides: coded, labels: [...places.keys()] };
}

export function present(values: Float64Array): Float64Array {
  let count = 0;
  const kept = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) kept[count++] = values[row];
  return kept.subarray(0, count);
}

/** How many rows of each side have each label. */
export const countsOf = ({ sides, labels = [] }: Cells): number[][] =>
  sides.map((codes) => {
    const counts = new Array<number>(labels.length).fill(0);
    for (const code of codes) if (code >= 0) counts[code]++;
    return counts;
  });
