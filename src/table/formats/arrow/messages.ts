// The messages of an Arrow file or stream, and where each field's buffers lie in them.
import { Buffer } from "node:buffer";
import { unpackLz4Frame, unpackZstd } from "../codecs.js";
import { expectSound, type StoredBytes } from "../format.js";
import { FlatTable } from "./flatbuffer.js";
import { type ArrowField, parseSchema, type Schema } from "./schema.js";

const [SCHEMA, DICTIONARY, RECORDS] = [1, 2, 3];
const CONTINUATION = -1;

export interface Batch {
  readonly header: FlatTable;
  /** Where its buffers start in the file. */
  readonly body: number;
  /** It holds the values of a dictionary, and no rows. */
  readonly dictionary?: { readonly id: number; readonly isDelta: boolean };
}

/** Absent at the mark that ends a stream. */
function messageAt(file: StoredBytes, start: number) {
  const at = file.read(start, 4).readInt32LE() === CONTINUATION ? start + 4 : start;
  const length = file.read(at, 4).readInt32LE();
  if (length === 0) return undefined;
  const message = new FlatTable(file.read(at + 4, length));
  const [kind, header, body, bodyBytes] = [
    message.integer(1, 1),
    message.table(2),
    at + 4 + length,
    message.integer(3, 8),
  ];
  expectSound(header && bodyBytes >= 0 && body + bodyBytes <= file.size);
  return { kind, header, body, end: body + bodyBytes };
}

function batchOf(message: ReturnType<typeof messageAt>): Batch {
  expectSound(message?.kind === RECORDS || message?.kind === DICTIONARY);
  const { kind, header, body } = message;
  if (kind === RECORDS) return { header, body };
  return {
    header: header.table(1)!,
    body,
    dictionary: { id: header.integer(0, 8), isDelta: header.integer(2, 1) !== 0 },
  };
}

export function readMessages(file: StoredBytes): { schema: Schema; batches: Batch[] } {
  if (file.read(0, 6).toString() === "ARROW1") {
    const tail = file.read(file.size - 10, 10);
    expectSound(tail.toString("latin1", 4) === "ARROW1");
    const footer = new FlatTable(file.read(file.size - 10 - tail.readInt32LE(), tail.readInt32LE()));
    const blocks = [...footer.structures(2, 3), ...footer.structures(3, 3)];
    return { schema: parseSchema(footer.table(1)), batches: blocks.map(([start]) => batchOf(messageAt(file, start))) };
  }
  const { schema, end } = schemaOfStream(file);
  const batches: Batch[] = [];
  // The closing mark is required: without it, a stream that was cut between two batches would pass for whole.
  let at = end;
  for (let message; (message = messageAt(file, at)); at = message.end) batches.push(batchOf(message));
  expectSound(file.size - at <= 8);
  return { schema, batches };
}

export function schemaOfStream(file: StoredBytes): { schema: Schema; end: number } {
  const first = messageAt(file, 0);
  expectSound(first?.kind === SCHEMA);
  return { schema: parseSchema(first.header), end: first.end };
}

/** One field's share of a batch. Nothing is read or unpacked until it is asked for. */
export interface FieldData {
  readonly field: ArrowField;
  readonly length: number;
  readonly nulls: number;
  readonly buffers: readonly { readonly bytes: number; readonly read: () => Buffer }[];
  readonly children: readonly FieldData[];
}

// prettier-ignore
const BUFFER_COUNTS: Partial<Record<ArrowField["kind"], number>> = {
  null: 0, runs: 0, struct: 1, fixedList: 1, binary: 3, text: 3, largeBinary: 3, largeText: 3, listView: 3, largeListView: 3,
};

export function splitBatch(file: StoredBytes, { header, body }: Batch, fields: readonly ArrowField[]): FieldData[] {
  const [nodes, regions, extras] = [header.structures(1, 2), header.structures(2, 2), header.structures(4, 1)];
  const codec = header.table(3)?.integer(0, 1);
  const bufferIn = ([offset, length]: number[]) => {
    expectSound(length >= 0);
    if (length === 0) return { bytes: 0, read: () => Buffer.alloc(0) };
    if (codec === undefined) return { bytes: length, read: () => file.read(body + offset, length) };
    const bytes = Number(file.read(body + offset, 8).readBigInt64LE());
    const packed = () => file.read(body + offset + 8, length - 8);
    if (bytes === -1) return { bytes: length, read: packed };
    expectSound(bytes >= 0);
    return {
      bytes,
      read: () => (bytes === 0 ? Buffer.alloc(0) : [unpackLz4Frame, unpackZstd][codec](packed(), bytes)),
    };
  };
  let [node, region, extra] = [0, 0, 0];
  const countBuffers = ({ kind, type, dictionary }: ArrowField) => {
    if (dictionary) return 2;
    if (kind === "textView" || kind === "binaryView") return 2 + extras[extra++][0];
    return kind === "union" ? 1 + type.integer(0, 2) : (BUFFER_COUNTS[kind] ?? 2);
  };
  const take = (field: ArrowField): FieldData => {
    const [length, nulls] = nodes[node++];
    expectSound(length >= 0);
    const buffers = regions.slice(region, (region += countBuffers(field))).map(bufferIn);
    return { field, length, nulls, buffers, children: field.dictionary ? [] : field.children.map(take) };
  };
  const data = fields.map(take);
  expectSound(node === nodes.length && region === regions.length);
  expectSound(data.every(({ length }) => length === header.integer(0, 8)));
  return data;
}
