// Parquet, a column chunk at a time.
import { Buffer } from "node:buffer";
import { type ColumnMetaData, type FileMetaData, parquetMetadata, parquetSchema, type SchemaTree } from "hyparquet";
import { assembleColumn } from "hyparquet/src/assemble.js";
import { readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { ColumnBuilder, type Field } from "../../stored/column-builder.js";
import type { SizeGuard } from "../../stored/size-guard.js";
import { schemaOfStream } from "../arrow/messages.js";
import { ticksPerSecond } from "../arrow/schema.js";
import { chooseFields, startFields, type StoredField } from "../columnar.js";
import { expectSound, type FormatReader, type StoredBytes, unsupported } from "../format.js";
import { bytesInMemory } from "../stored-bytes.js";
import { CODECS, readerOf, unpackPages } from "./pages.js";
import { type Converter, converterOf, spellNanoseconds } from "./values.js";

const PARSERS = { ...DEFAULT_PARSERS, timestampFromNanoseconds: spellNanoseconds };
/** Nested rows live on the heap, so only a share of a row group is assembled at once. */
const ASSEMBLY = { shares: 16, leastRows: 1024 };

interface ParquetField extends StoredField {
  readonly root: SchemaTree;
  readonly node: SchemaTree;
  /** For each row group, the chunk of each leaf. */
  readonly chunks: readonly (readonly ColumnMetaData[])[];
  readonly convert?: Converter;
}

function readFooter(file: StoredBytes): FileMetaData {
  const length = file.read(file.size - 8, 4).readUInt32LE() + 8;
  return parquetMetadata(new Uint8Array(file.read(file.size - length, length)).buffer, { geoparquet: false });
}

const entryOf = (footer: FileMetaData, key: string) =>
  footer.key_value_metadata?.find((entry) => entry.key === key)?.value;
const countLeaves = ({ children }: SchemaTree): number =>
  children.reduce((sum, child) => sum + countLeaves(child), 0) || 1;

function fieldsOf(footer: FileMetaData): ParquetField[] {
  const root = parquetSchema(footer);
  // Parquet has no durations. Only the Arrow schema that pandas and Polars store tells them from whole numbers.
  const arrow = entryOf(footer, "ARROW:schema");
  const arrowFields = arrow ? schemaOfStream(bytesInMemory(Buffer.from(arrow, "base64"))).schema.fields : [];
  let leaf = 0;
  return root.children.map((node, index) => {
    const [start, end] = [leaf, (leaf += countLeaves(node))];
    const chunks = footer.row_groups.map(({ columns }) => columns.slice(start, end).map((chunk) => chunk.meta_data!));
    const { name, type } = node.element;
    const isDuration = arrowFields[index]?.kind === "duration" && arrowFields[index].name === name;
    const perSecond = isDuration && Number(ticksPerSecond(arrowFields[index]));
    return {
      ...{ name, root, node, chunks, isDuration },
      labels: type === "BYTE_ARRAY" ? "text" : type?.startsWith("INT") ? "whole numbers" : undefined,
      bytes: chunks.flat().reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0),
      convert: perSecond ? (ticks: bigint) => Number(ticks) / perSecond : undefined,
    };
  });
}

interface OpenFile {
  readonly file: StoredBytes;
  readonly guard: SizeGuard;
}

function readChunk({ file, guard }: OpenFile, field: ParquetField, column: ColumnMetaData, rows: number) {
  const path = [field.root, field.node];
  for (const part of column.path_in_schema.slice(1))
    path.push(path.at(-1)!.children.find(({ element }) => element.name === part)!);
  const { element } = path.at(-1)!;
  expectSound(column.path_in_schema[0] === field.name && element.type === column.type);
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const chunk = file.read(start, Number(column.total_compressed_size));
  const pages = unpackPages(chunk, column, path, guard);
  const convert = field.convert ?? converterOf(element);
  const read = readColumn(
    readerOf(chunk),
    { groupStart: 0, groupRows: rows, selectStart: 0, selectEnd: rows },
    {
      pathInSchema: column.path_in_schema,
      type: column.type,
      element: convert ? { ...element, converted_type: undefined, logical_type: undefined } : element,
      schemaPath: path,
      codec: column.codec,
      compressors: { [column.codec]: (packed: Uint8Array) => pages.get(packed.byteOffset + packed.length)! },
      parsers: PARSERS,
      utf8: false,
    },
  );
  // A place past the end of a dictionary comes as undefined, and a true null as null.
  expectSound(read.data.every((page) => !Array.isArray(page) || !page.includes(undefined)));
  if (!convert) return read;
  const converted = (page: ArrayLike<unknown>) =>
    Array.from(page, (value) => (value === null ? null : convert(value as never)));
  return { ...read, data: read.data.map(converted) };
}

function readRowGroup(open: OpenFile, field: ParquetField, group: number, target: Field, first: number, rows: number) {
  const leaves = new Map(
    field.chunks[group].map((column) => [column.path_in_schema.join("."), readChunk(open, field, column, rows)]),
  );
  const { children, element } = field.node;
  if (children.length === 0 && element.repetition_type !== "REPEATED") {
    const [{ data }] = leaves.values();
    expectSound(data.reduce((sum, page) => sum + page.length, 0) === rows);
    for (const page of data) target.addAll((first += page.length) - page.length, page);
    return;
  }
  expectSound([...leaves.values()].every(({ numRows }) => numRows === rows));
  const step = Math.max(ASSEMBLY.leastRows, Math.ceil(rows / ASSEMBLY.shares));
  for (let start = 0; start < rows; start += step)
    target.addAll(first + start, assembleColumn(field.node, leaves, PARSERS, start, Math.min(rows, start + step)));
}

export const readParquet: FormatReader = (file, { name, options, wanted, guard, warn, onProgress }) => {
  const footer = readFooter(file);
  const rows = Number(footer.num_rows);
  guard.checkShape(rows, 0);
  const groupRows = footer.row_groups.map((group) => Number(group.num_rows));
  expectSound(groupRows.every((count) => count >= 0) && groupRows.reduce((sum, count) => sum + count, 0) === rows);
  if (footer.row_groups.some(({ columns }) => columns.some((chunk) => chunk.crypto_metadata)))
    throw unsupported(name, "has encrypted columns", "Save it without encryption.");
  const { chosen, unread } = chooseFields(fieldsOf(footer), rows, wanted);
  guard.checkShape(rows, chosen.length);
  let cells = 0;
  for (const { codec, num_values, total_uncompressed_size } of chosen.flatMap(({ chunks }) => chunks.flat())) {
    if (codec === "LZO") throw unsupported(name, "is compressed with LZO", "Save it with snappy or zstd.");
    expectSound(codec in CODECS && num_values >= 0);
    guard.checkCells((cells += Number(num_values)));
    guard.addUnpacked(Number(total_uncompressed_size));
  }

  const builder = new ColumnBuilder(guard, options, rows);
  startFields(builder, chosen, entryOf(footer, "pandas")).forEach((target, index) => {
    let first = 0;
    groupRows.forEach((count, group) => {
      if (count > 0) readRowGroup({ file, guard }, chosen[index], group, target, first, count);
      first += count;
    });
    onProgress((index + 1) / chosen.length);
  });
  return { format: "parquet", rows, columns: builder.finish(rows, warn), unread };
};
