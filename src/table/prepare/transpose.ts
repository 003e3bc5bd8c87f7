// Turns a table that lies on its side, with a row for each variable and a column for each sample.
import { kept, messageOf } from "../../message.js";
import { createBuffer } from "../../numerics/matrix.js";
import { Refusal } from "../../refusal.js";
import { joinMessages } from "../../remedy.js";
import type { Warn } from "../../warn.js";
import { counted, formatCount, listedInQuotes } from "../../wording.js";
import { nameColumns } from "../column-names.js";
import { type CellRules, typeColumns } from "../column-types.js";
import { LIMITS } from "../limits.js";
import { endOfCell, packCells, type PackedCells, unpackCells } from "../packed-cells.js";
import { type Column, lineOf, type Table } from "../table.js";
import { holdsWords } from "../yes-no.js";
import { textOf } from "./columns.js";

const SAMPLE = "sample";

/** The cells of each row, as views of one buffer. */
function turnCells(columns: readonly PackedCells[], rows: number): PackedCells[] {
  const starts = new Float64Array(rows + 1);
  for (const cells of columns) {
    for (let row = 0, at = 0; row < rows; row++) starts[row + 1] -= at - (at = endOfCell(cells, at) + 1);
  }
  for (let row = 0; row < rows; row++) starts[row + 1] += starts[row];
  const [turned, ends] = [new Uint8Array(createBuffer(starts[rows])), starts.slice()];
  for (const cells of columns) {
    for (let row = 0, at = 0; row < rows; row++) while ((turned[ends[row]++] = cells[at++]) !== 0);
  }
  return Array.from({ length: rows }, (_, row) => turned.subarray(starts[row], starts[row + 1]));
}

/** Among columns of numbers, one of text describes the variables, as a gene's symbol does, and is no sample. */
function sampleColumns({ name, columns: [, ...others] }: Table, warn: Warn): Column[] {
  const texts = others.filter(holdsWords);
  if (texts.length === 0 || 2 * texts.length >= others.length) return others;
  warn(`${name}: left out ${listedInQuotes(texts.map((column) => column.name))}, since a column of text is no sample.`);
  return others.filter((column) => !holdsWords(column));
}

export function transposeTable(table: Table, warn: Warn): Table {
  const { name, rows, columns, reading } = table;
  if (columns.length < 2)
    throw new Refusal(`${name} has only one column, so --transpose would leave names and no samples. Leave it out.`);
  if (rows >= LIMITS.columns) {
    throw new Refusal(
      `${name} has ${counted(rows, "row")}, and a table can have at most ${formatCount(LIMITS.columns)} columns. Keep fewer rows, or leave out --transpose.`,
    );
  }
  const samples = sampleColumns(table, warn);
  const names = nameColumns([SAMPLE, ...unpackCells(textOf(columns[0]))], (message) => warn(`${name}: ${message}`));
  const cells = turnCells(samples.map(textOf), rows);
  // A column's cells are of several kinds until the table is turned, so the types are decided anew.
  const hasStoredNumbers = table.format !== undefined || samples.some(({ text }) => !text);
  const rules = { ...reading, ...(hasStoredNumbers && { decimal: "." }) } as CellRules;
  const raw = cells.map((text, row) => ({ name: names[row + 1].name, text }));
  const variables = typeColumns(raw, samples.length, rules).columns.map(({ fault, ...column }, row): Column => {
    const place = `It is on line ${lineOf(table, row)}.`;
    return { ...column, fault: fault && { ...fault, ...kept(joinMessages(messageOf(fault), place)) } };
  });
  const text = packCells(samples.length, (place) => samples[place].name);
  const places = new Map(columns.map((column, place) => [column, place + 1]));
  return {
    ...table,
    rows: samples.length,
    columns: [{ name: SAMPLE, type: "text", missing: 0, text, identifier: "the samples' names" }, ...variables],
    lines: Uint32Array.from(samples, (column) => places.get(column)!),
    transposed: true,
  };
}
