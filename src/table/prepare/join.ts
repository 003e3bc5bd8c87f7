// Adds the columns of a second table, such as a sample sheet, by a key.
import { kept, messageOf } from "../../message.js";
import { range } from "../../numerics/random.js";
import { Refusal } from "../../refusal.js";
import { joinMessages } from "../../remedy.js";
import type { Warn } from "../../warn.js";
import { counted, formatCount, listedInQuotes, quoted } from "../../wording.js";
import { columnNamed, findColumn } from "../find-column.js";
import type { Labels } from "../labels.js";
import { readLabels } from "../read-labels.js";
import { type Column, lineOf, refusalAtRow, type Table } from "../table.js";
import { takeTableRows } from "../take-rows.js";
import { besides } from "./columns.js";

/** Keys are compared as text, so 007 is not 7. But a column with a gap is often written as 7.0. */
const keyOf = (label: string) => label.replace(/^(-?\d+)\.0+$/, "$1");

function keyColumns(table: Table, other: Table, on?: string): [Column, Column] {
  if (on === undefined) return [table.columns[0], other.columns[0]];
  const [, own = on, theirs = on] = (!columnNamed(table, on) && /^([^=]+)=(.+)$/s.exec(on)) || [];
  return [findColumn(table, own), findColumn(other, theirs)];
}

/** For each of the labels, the row of `other` that has it, or -1. */
function rowsOfKeys({ levels }: Labels, other: Table, key: Column): Int32Array {
  const wanted = new Set(levels.map(keyOf));
  const labels = readLabels(other, key);
  const keys = labels.levels.map(keyOf);
  const rowOfKey = new Map<string, number>();
  labels.codes.forEach((code, row) => {
    if (code < 0 || !wanted.has(keys[code])) return;
    const earlier = rowOfKey.get(keys[code]);
    if (earlier === undefined) return void rowOfKey.set(keys[code], row);
    throw refusalAtRow(
      other,
      row,
      `${quoted(keys[code])} in the key ${quoted(key.name)} also stands on line ${lineOf(other, earlier)}, so the join would double its rows. ` +
        "Keep one row for each key, or name another key with --on.",
    );
  });
  return Int32Array.from(levels, (level) => rowOfKey.get(keyOf(level)) ?? -1);
}

/** A fault is reported at the row that uses it, so it must say where the cell really is. */
function withOwnPlace(taken: Table, column: Column): Column {
  const { fault } = column;
  const placeOf = (row: number) => `It is on line ${lineOf(taken, row)} of ${taken.name}.`;
  return {
    ...column,
    unnamed: false,
    letters: undefined,
    fault: fault && { ...fault, ...kept(joinMessages(messageOf(fault), placeOf(fault.row))) },
  };
}

const sameCells = (a: Column, b?: Column) => a.text && b?.text && Buffer.compare(a.text, b.text) === 0;

/** A row whose key the other table lacks is dropped. */
export function joinTables(table: Table, other: Table, on: string | undefined, warn: Warn): Table {
  const [key, otherKey] = keyColumns(table, other, on);
  const labels = readLabels(table, key);
  const rowOfLevel = rowsOfKeys(labels, other, otherKey);
  const partnerOf = (row: number) => (labels.codes[row] < 0 ? -1 : rowOfLevel[labels.codes[row]]);
  const matched = range(table.rows).filter((row) => partnerOf(row) >= 0);
  const unmatched = labels.levels.filter((_, code) => rowOfLevel[code] < 0);
  if (matched.length === 0) {
    const some = (levels: readonly string[]) => listedInQuotes(levels.slice(0, 3)) || "nothing";
    throw new Refusal(
      `No row of ${table.name} is matched in ${other.name}: the key ${quoted(key.name)} holds ${some(unmatched)}, and there ` +
        `${quoted(otherKey.name)} holds ${some(readLabels(other, otherKey).levels)}. Name the two keys with --on COL=COL.`,
    );
  }
  if (matched.length < table.rows) {
    const keys = unmatched.length > 0 ? `: ${listedInQuotes(unmatched, "and", 8)}` : ", since it is empty";
    warn(
      `${table.name}: dropped ${formatCount(table.rows - matched.length)} of ${counted(table.rows, "row")}, whose ${quoted(key.name)} is not in ${other.name}${keys}.`,
    );
  }
  const columns = table.columns.map((column) =>
    column === key ? { ...key, identifier: "the key of the join" } : column,
  );
  const own = matched.length < table.rows ? takeTableRows(table, matched, columns) : { ...table, columns };
  const theirs = takeTableRows(
    other,
    matched.map(partnerOf),
    other.columns.filter((column) => column !== otherKey),
  );
  const added = theirs.columns
    .filter((column) => !sameCells(column, columnNamed(own, column.name)))
    .map((column) => withOwnPlace(theirs, column));
  return { ...own, columns: [...own.columns, ...besides(own.columns, added, other.name, warn)] };
}
