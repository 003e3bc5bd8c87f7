// The pages of a column chunk, unpacked and checked. hyparquet trusts what it decodes, and damaged counts could hang it.
import { Buffer } from "node:buffer";
import { brotliDecompressSync, crc32, gunzipSync } from "node:zlib";
import { type ColumnMetaData, type SchemaTree, snappyUncompress } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import type { SizeGuard } from "../../stored/size-guard.js";
import { asBuffer, unpackHadoopLz4, unpackLz4Block, unpackZstd } from "../codecs.js";
import { expectSound } from "../format.js";

type Header = ReturnType<typeof parquetHeader>;

export const CODECS: Partial<Record<ColumnMetaData["codec"], (packed: Buffer, length: number) => Uint8Array>> = {
  UNCOMPRESSED: (packed) => packed,
  SNAPPY(packed, length) {
    const bytes = new Uint8Array(length);
    snappyUncompress(packed, bytes);
    return bytes;
  },
  GZIP: (packed, length) => gunzipSync(packed, { maxOutputLength: length }),
  BROTLI: (packed, length) => brotliDecompressSync(packed, { maxOutputLength: length }),
  ZSTD: unpackZstd,
  LZ4: unpackHadoopLz4,
  LZ4_RAW: unpackLz4Block,
};

// Some writers fill their last run up to a whole block.
const RUN_PADDING = 1024;

export const readerOf = (bytes: Buffer) => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});
const bitsFor = (largest: number) => 32 - Math.clz32(largest);

/** How many values some runs of `width` bits hold, counted up to `most`. No run may be much longer than that. */
function countRuns(runs: Buffer, width: number, most: number): number {
  expectSound(width <= 32);
  const reader = readerOf(runs);
  let seen = 0;
  while (seen < most && reader.offset < runs.length) {
    const header = readVarInt(reader);
    const [isPacked, count] = [header & 1, header >>> 1];
    reader.offset += isPacked ? count * width : Math.ceil(width / 8);
    seen += isPacked ? count * 8 : count;
    expectSound(seen <= most + RUN_PADDING);
  }
  return seen;
}

/** `levels` is a page of version 2's own place for them; in version 1 they start `page`. */
function checkRuns(header: Header, levels: Buffer, page: Buffer, path: SchemaTree[]): void {
  const second = header.data_page_header_v2;
  const { num_values: count, encoding } = second ?? header.data_page_header!;
  let at = 0;
  [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].forEach((largest, index) => {
    if (largest === 0) return;
    const cut = second?.repetition_levels_byte_length;
    const runs = second
      ? [levels.subarray(0, cut), levels.subarray(cut)][index]
      : page.subarray(at + 4, (at += 4 + page.readUInt32LE(at)));
    expectSound(countRuns(runs, bitsFor(largest), count) >= count);
  });
  if (encoding !== "RLE" && !encoding.endsWith("_DICTIONARY")) return;
  if (path.at(-1)!.element.type === "BOOLEAN") countRuns(page.subarray(at + 4), 1, count);
  else if (at < page.length) countRuns(page.subarray(at + 1), page[at], count);
}

/** Each page's unpacked bytes, by where its packed ones end in the memory of `chunk`. */
export function unpackPages(
  chunk: Buffer,
  column: ColumnMetaData,
  path: SchemaTree[],
  guard: SizeGuard,
): Map<number, Uint8Array> {
  const pages = new Map<number, Uint8Array>();
  const reader = readerOf(chunk);
  let [values, room] = [Number(column.num_values), Number(column.total_uncompressed_size)];
  // hyparquet, too, passes over a last single byte.
  while (reader.offset < chunk.length - 1) {
    const header = parquetHeader(reader);
    const stored = chunk.subarray(reader.offset, (reader.offset += header.compressed_page_size));
    expectSound(stored.length === header.compressed_page_size);
    expectSound(header.crc === undefined || crc32(stored) === header.crc >>> 0);
    const second = header.data_page_header_v2;
    expectSound(Boolean(second) === (header.type === "DATA_PAGE_V2"));
    const levelBytes = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
    const length = header.uncompressed_page_size - levelBytes;
    expectSound(length >= 0);
    // The footer's claim was counted beforehand, but a page may claim more.
    guard.addUnpacked(Math.max(0, length - room));
    room = Math.max(0, room - length);
    const unpack = CODECS[second?.is_compressed === false ? "UNCOMPRESSED" : column.codec]!;
    const page = length === 0 ? Buffer.alloc(0) : asBuffer(unpack(stored.subarray(levelBytes), length));
    expectSound(page.length === length);
    pages.set(stored.byteOffset + stored.length, page);
    if (header.type === "DICTIONARY_PAGE") expectSound(header.dictionary_page_header!.num_values <= 8 * length);
    else {
      const count = (second ?? header.data_page_header!).num_values;
      expectSound(count >= 0 && (values -= count) >= 0);
      expectSound(!second || (second.num_nulls >= 0 && second.num_nulls <= count));
      checkRuns(header, stored.subarray(0, levelBytes), page, path);
    }
  }
  expectSound(values === 0);
  return pages;
}
