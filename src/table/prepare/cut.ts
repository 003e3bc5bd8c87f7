// Turns a number or a date into labels, each for a band of its values.
import { quantile } from "../../numerics/vectors.js";
import { Refusal } from "../../refusal.js";
import { quoted } from "../../wording.js";
import { findColumn } from "../find-column.js";
import type { Column, Table } from "../table.js";
import { boundIn } from "./bounds.js";
import { labelColumn, valuesFor, withReplaced } from "./columns.js";

/** The median of all the tables together, spelt so that it can be typed as a bound. */
function medianOf(tables: readonly Table[], columns: readonly Column[]): string {
  const values = tables.flatMap((table, file) =>
    Array.from(valuesFor(table, columns[file], "cut")).filter((value) => !Number.isNaN(value)),
  );
  if (values.length === 0) throw new Refusal(`Column ${quoted(columns[0].name)} has no values, so it cannot be cut.`);
  const median = quantile(values, 0.5);
  if (columns[0].type === "date")
    return new Date(1000 * median).toISOString().replace(/T00:00:00\.000Z$|\.000(?=Z)/, "");
  // The mean of 0.1 and 0.2 is spelt 0.15, unless that would move a value to the other side.
  const short = Number(median.toPrecision(12));
  return String(values.every((value) => value < short === value < median) ? short : median);
}

const labelsBetween = (bounds: readonly string[]) => [
  `<${bounds[0]}`,
  ...bounds.slice(1).map((bound, place) => `${bounds[place]} to <${bound}`),
  `>=${bounds[bounds.length - 1]}`,
];

/** Whether a text is one of the labels that a cut makes. */
export const isBandLabel = (text: string): boolean => /^(?:<|>=)| to </.test(text.trim());

function cutOne(table: Table, column: Column, texts: readonly string[]): Table {
  const values = valuesFor(table, column, "cut");
  const bounds = texts.map((text) => boundIn(table, column, text, "--cut"));
  if (bounds.length === 0 || bounds.some((bound, place) => bound <= bounds[place - 1]))
    throw new Refusal(`--cut needs bounds for ${quoted(column.name)} that rise, such as 30,60, or the word median.`);
  const bandOf = (value: number) => (Number.isNaN(value) ? -1 : bounds.findLastIndex((bound) => bound <= value) + 1);
  const labels = labelColumn(column.name, labelsBetween(texts), Int32Array.from(values, bandOf));
  return withReplaced(table, new Map([[column, labels]]));
}

/** A value on a bound belongs to the band above it. Also gives the bounds, with a median worked out. */
export function cutColumn(tables: readonly Table[], name: string, typed: readonly (string | number)[]) {
  const columns = tables.map((table) => findColumn(table, name));
  const bounds = typed
    .map(String)
    .map((text) => (/^\s*median\s*$/i.test(text) ? medianOf(tables, columns) : text.trim()));
  return { tables: tables.map((table, file) => cutOne(table, columns[file], bounds)), bounds };
}
