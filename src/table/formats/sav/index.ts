// An SPSS system file. Groups go by their value labels, and the codes that the user declared missing are missing.
import { Buffer } from "node:buffer";
import { quoted } from "../../../wording.js";
import { packCells } from "../../packed-cells.js";
import { ColumnBuilder } from "../../stored/column-builder.js";
import type { SizeGuard } from "../../stored/size-guard.js";
import { spellSeconds } from "../../stored/spell.js";
import { typeStoredColumns } from "../../stored/stored-types.js";
import type { Column } from "../../table.js";
import { DURATION_NOTE } from "../columnar.js";
import { expectSound, type FormatReader } from "../format.js";
import { readCases, SYSTEM_MISSING } from "./cases.js";
import { type Dictionary, numberIn, readDictionary } from "./dictionary.js";
import { type Decode, decoderOf, type NamedVariable, nameVariables } from "./variables.js";

const DATE_FORMATS = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];
const DURATION_FORMATS = [21, 25, 40];
/** SPSS counts seconds from 14 October 1582. */
const EPOCH = Date.UTC(1582, 9, 14) / 1000;

type Code = string | number;

/** Two codes with one label must stay two groups. */
function distinctLabels(labels: readonly (readonly [Code, string])[]): Map<Code, string> {
  const counts = new Map<string, number>();
  for (const [, label] of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  return new Map(labels.map(([code, label]) => [code, counts.get(label)! > 1 ? `${label} (${code})` : label]));
}

function readerOf(variable: NamedVariable, dictionary: Dictionary, decode: Decode) {
  const { width, slot, format, segments, missing } = variable;
  const codeIn = (bytes: Buffer): Code => (width > 0 ? decode(bytes) : numberIn(dictionary, bytes));
  const singles = missing.codes.map(codeIn);
  const [low, high] = missing.hasRange ? singles.splice(0, 2) : [Infinity, -Infinity];
  const isMissing = (code: Code) => code === SYSTEM_MISSING || singles.includes(code) || (code >= low && code <= high);
  const labels = distinctLabels(
    variable.labels
      .map(([value, label]) => [codeIn(value), decode(label)] as const)
      .filter(([code, label]) => label !== "" && !isMissing(code)),
  );
  const textIn = (record: Buffer) =>
    decode(Buffer.concat(segments.map((part) => record.subarray(part.slot * 8, part.slot * 8 + part.width))));
  const isDate = DATE_FORMATS.includes(format);
  const read = (record: Buffer): Code | null => {
    const code = width > 0 ? textIn(record) : numberIn(dictionary, record, slot * 8);
    if (isMissing(code)) return null;
    if (typeof code === "string") return labels.get(code) ?? code;
    return isDate ? spellSeconds(code + EPOCH) : code;
  };
  return { read, labels };
}

/** With a label for every code it holds categories. With only some, such as the ends of a scale, it stays numeric. */
function withLabels(column: Column, labels: ReadonlyMap<Code, string>, guard: SizeGuard): Column {
  const { name, values } = column;
  if (column.text || !values?.some((code) => labels.has(code))) return column;
  const text = packCells(values.length, (row) => {
    const code = values[row];
    const cell = Number.isNaN(code) ? "" : (labels.get(code) ?? String(code)).replaceAll("\0", "");
    guard.addCell(cell);
    return cell;
  });
  if (values.every((code) => Number.isNaN(code) || labels.has(code)))
    return typeStoredColumns([{ name, text }], values.length, {}).columns[0];
  return {
    ...column,
    text,
    notes: [`In column ${quoted(name)}, only some codes have a value label. The codes are used as numbers.`],
  };
}

export const readSav: FormatReader = (file, { name, options, guard, warn }) => {
  const dictionary = readDictionary(file);
  const { cases, slots, weight } = dictionary;
  const decode = decoderOf(dictionary, name, options.encoding);
  const variables = nameVariables(dictionary, decode);
  guard.checkShape(cases ?? 0, variables.length);
  const builder = new ColumnBuilder(guard, options);
  const readers = variables.map((variable) => {
    const field = builder.field(variable.name);
    if (DURATION_FORMATS.includes(variable.format)) field.note = DURATION_NOTE;
    return { field, ...readerOf(variable, dictionary, decode) };
  });
  let rows = 0;
  readCases(file, dictionary, guard, (record) => {
    guard.checkShape(rows + 1);
    guard.checkCells((rows + 1) * slots);
    for (const { field, read } of readers) field.add(rows, read(record));
    rows++;
  });
  expectSound(rows === (cases ?? rows));
  const weighted = variables.find(({ slot }) => slot === weight?.slot);
  if (weighted) warn(`SPSS weights its cases by ${quoted(weighted.name)}. Here each row counts once.`);
  const columns = builder.finish(rows, warn).map((column, index) => withLabels(column, readers[index].labels, guard));
  return { format: "sav", rows, columns };
};
