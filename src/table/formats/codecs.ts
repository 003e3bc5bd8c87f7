// Unpacking that never gives more bytes than were claimed, and that checks whatever checksum the stream has.
import { Buffer } from "node:buffer";
import { decompress as decompressZstd } from "fzstd";
import { xxhash64 } from "hyparquet/src/xxhash.js";
import { decompressBlock } from "lz4js";
import { hash as xxhash32 } from "lz4js/xxh32.js";
import { expectSound } from "./format.js";

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The size that a Zstandard frame states for its content, if it does. */
function statedSize(frame: Buffer): number | undefined {
  const [sizeFlag, isOneSegment, dictionaryFlag] = [frame[4] >> 6, (frame[4] >> 5) & 1, frame[4] & 3];
  const [at, width] = [6 - isOneSegment + [0, 1, 2, 4][dictionaryFlag], [isOneSegment, 2, 4, 6][sizeFlag]];
  return width === 0 ? undefined : frame.readUIntLE(at, width) + (width === 2 ? 256 : 0);
}

export function unpackZstd(packed: Buffer, length: number): Buffer {
  expectSound((statedSize(packed) ?? length) === length);
  // The decoder compares its target with 1, for which JavaScript would first spell out every byte.
  const bytes = decompressZstd(packed, Object.assign(new Uint8Array(length), { valueOf: () => 0 }));
  expectSound(bytes.length === length);
  const hasChecksum = packed[4] & 0x04;
  if (hasChecksum) expectSound(Number(BigInt.asUintN(32, xxhash64(bytes))) === packed.readUInt32LE(packed.length - 4));
  return asBuffer(bytes);
}

export function unpackLz4Block(packed: Buffer, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  expectSound(decompressBlock(packed, bytes, 0, packed.length, 0) === length);
  return bytes;
}

/** Hadoop puts the two lengths before each block. Other writers give the same name to one bare block. */
export function unpackHadoopLz4(packed: Buffer, length: number): Buffer {
  const blocks: [Buffer, number][] = [];
  let [at, total] = [0, 0];
  while (at + 8 <= packed.length && total < length) {
    const size = packed.readUInt32BE(at);
    blocks.push([packed.subarray(at + 8, (at += 8 + packed.readUInt32BE(at + 4))), size]);
    total += size;
  }
  if (at !== packed.length || total !== length) return unpackLz4Block(packed, length);
  return Buffer.concat(blocks.map((block) => unpackLz4Block(...block)));
}

/** The frame is walked here because lz4js's own walk gives wrong bytes for blocks with checksums, as Polars writes. */
export function unpackLz4Frame(packed: Buffer, length: number): Buffer {
  expectSound(packed.readUInt32LE(0) === 0x184d2204);
  const flags = packed[4];
  const [blockSums, hasSize, contentSum] = [flags & 0x10, flags & 0x08, flags & 0x04];
  const checksum = (bytes: Buffer, start: number, size: number) => xxhash32(0, bytes, start, size) >>> 0;
  let at = hasSize ? 14 : 6;
  expectSound(((checksum(packed, 4, at - 4) >> 8) & 0xff) === packed[at++]);
  const bytes = Buffer.alloc(length);
  let filled = 0;
  for (let word; (word = packed.readUInt32LE(at)) !== 0;) {
    const [start, size, isStored] = [at + 4, word & 0x7fffffff, word >>> 31];
    at = start + size;
    expectSound(at <= packed.length && filled <= length);
    if (blockSums) expectSound(checksum(packed, start, size) === packed.readUInt32LE((at += 4) - 4));
    if (isStored) packed.copy(bytes, filled, start, start + size);
    filled = isStored ? filled + size : decompressBlock(packed, bytes, start, size, filled);
  }
  expectSound(filled === length);
  if (contentSum) expectSound(checksum(bytes, 0, length) === packed.readUInt32LE(at + 4));
  return bytes;
}
