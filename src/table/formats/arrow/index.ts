// Arrow's file and stream formats. Feather version 2 is the former.
import { ColumnBuilder } from "../../stored/column-builder.js";
import { chooseFields, startFields, type StoredField } from "../columnar.js";
import { expectSound, type FormatReader, unsupported } from "../format.js";
import { type FieldData, readMessages, splitBatch } from "./messages.js";
import type { ArrowField } from "./schema.js";
import { getterOf } from "./values.js";

const sum = (numbers: readonly number[]) => numbers.reduce((total, number) => total + number, 0);
const bytesOf = ({ buffers, children }: FieldData): number =>
  sum(buffers.map(({ bytes }) => bytes)) + sum(children.map(bytesOf));
const cellsIn = ({ length, children }: FieldData): number => Math.max(length, sum(children.map(cellsIn)));
const withDescendants = (field: ArrowField): ArrowField[] => [field, ...field.children.flatMap(withDescendants)];

function labelsIn({ kind, dictionary }: ArrowField): StoredField["labels"] {
  if (dictionary || /text/i.test(kind)) return "text";
  return ["int", "date", "timestamp"].includes(kind) ? "whole numbers" : undefined;
}

export const readArrow: FormatReader = (file, { name, options, wanted, guard, warn, onProgress }) => {
  const { schema, batches } = readMessages(file);
  if (schema.isBigEndian) throw unsupported(name, "is a big-endian Arrow file", "Save it as Parquet.");
  guard.checkShape(0, schema.fields.length);
  const records = new Map(
    batches.filter(({ dictionary }) => !dictionary).map((batch) => [batch, splitBatch(file, batch, schema.fields)]),
  );
  const rows = sum([...records.keys()].map(({ header }) => header.integer(0, 8)));
  const stored = schema.fields.map((field, index) => {
    const parts = [...records.values()].map((data) => data[index]);
    const sizes = { bytes: sum(parts.map(bytesOf)), cells: sum(parts.map(cellsIn)) };
    return { name: field.name, labels: labelsIn(field), isDuration: field.kind === "duration", index, ...sizes };
  });
  const { chosen, unread } = chooseFields(stored, rows, wanted);
  guard.checkShape(rows, chosen.length);
  guard.checkCells(sum(chosen.map(({ cells }) => cells)));
  guard.addUnpacked(sum(chosen.map(({ bytes }) => bytes)));

  const builder = new ColumnBuilder(guard, options, rows);
  const targets = startFields(builder, chosen, schema.pandas);
  const coded = chosen.flatMap(({ index }) => withDescendants(schema.fields[index]));
  const dictionaries = new Map<number, unknown[]>();
  let first = 0;
  for (const batch of batches) {
    if (batch.dictionary) {
      const { id, isDelta } = batch.dictionary;
      const field = coded.find(({ dictionary }) => dictionary?.id === id);
      if (!field) continue;
      const [data] = splitBatch(file, batch, [{ ...field, dictionary: undefined }]);
      guard.addUnpacked(bytesOf(data) + 32 * cellsIn(data));
      const valueAt = getterOf(data, dictionaries);
      const values = (isDelta && dictionaries.get(id)) || [];
      for (let row = 0; row < data.length; row++) values.push(valueAt(row));
      dictionaries.set(id, values);
      continue;
    }
    chosen.forEach(({ index }, place) => {
      const data = records.get(batch)![index];
      const valueAt = getterOf(data, dictionaries);
      for (let row = 0; row < data.length; row++) targets[place].add(first + row, valueAt(row));
    });
    onProgress((first += batch.header.integer(0, 8)) / rows);
  }
  expectSound(first === rows);
  return { format: "arrow", rows, columns: builder.finish(rows, warn), unread };
};
