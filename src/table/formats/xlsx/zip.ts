// The parts of a zip archive, each unpacked as a stream and held to its stated size and checksum.
import type { Buffer } from "node:buffer";
import { pipeline } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import type { SizeGuard } from "../../stored/size-guard.js";
import { expectSound, type StoredBytes } from "../format.js";

interface Entry {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly start: number;
}

const END = { mark: "PK\x05\x06", bytes: 22, longestComment: 0xffff };
/** In a field of 32 bits, it says that the value is among the extensions for 64. */
const SEE_EXTENSION = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const CHUNK_BYTES = 1 << 16;

function readDirectory(file: StoredBytes): Buffer {
  const tailBytes = Math.min(file.size, END.bytes + END.longestComment);
  const tail = file.read(file.size - tailBytes, tailBytes);
  const end = tail.lastIndexOf(END.mark, -END.bytes, "latin1");
  expectSound(end >= 0);
  const [size, start] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (start !== SEE_EXTENSION && size !== SEE_EXTENSION) return file.read(start, size);
  const wide = file.read(Number(tail.readBigUInt64LE(end - 12)), 56);
  return file.read(Number(wide.readBigUInt64LE(48)), Number(wide.readBigUInt64LE(40)));
}

function widened(fields: number[], extensions: Buffer): number[] {
  if (!fields.includes(SEE_EXTENSION)) return fields;
  let at = 0;
  while (extensions.readUInt16LE(at) !== 1) at += 4 + extensions.readUInt16LE(at + 2);
  return fields.map((field) => (field === SEE_EXTENSION ? Number(extensions.readBigUInt64LE((at += 8) - 4)) : field));
}

const keyOf = (path: string) => path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();

export class Archive {
  private readonly entries = new Map<string, Entry>();
  private readonly counted = new Set<Entry>();

  constructor(
    private readonly file: StoredBytes,
    private readonly guard: SizeGuard,
  ) {
    const directory = readDirectory(file);
    for (let at = 0; at < directory.length;) {
      expectSound(directory.readUInt32LE(at) === 0x02014b50);
      const [nameBytes, extensionBytes, commentBytes] = [28, 30, 32].map((field) => directory.readUInt16LE(at + field));
      const nameEnd = at + 46 + nameBytes;
      const [size, packedSize, start] = widened(
        [24, 20, 42].map((field) => directory.readUInt32LE(at + field)),
        directory.subarray(nameEnd, nameEnd + extensionBytes),
      );
      const [method, checksum] = [directory.readUInt16LE(at + 10), directory.readUInt32LE(at + 16)];
      this.entries.set(keyOf(directory.toString("utf8", at + 46, nameEnd)), {
        method,
        checksum,
        size,
        packedSize,
        start,
      });
      at = nameEnd + extensionBytes + commentBytes;
    }
  }

  paths(): string[] {
    return [...this.entries.keys()];
  }

  has(path: string): boolean {
    return this.entries.has(keyOf(path));
  }

  /** The checksum is compared only at the end, so nothing that comes before it is to be trusted yet. */
  async *unpack(path: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(keyOf(path));
    expectSound(entry && (entry.method === STORED || entry.method === DEFLATED));
    if (!this.counted.has(entry)) this.guard.addUnpacked(entry.size);
    this.counted.add(entry);
    const packed = this.packedChunks(entry);
    // An error anywhere in the pipeline also ends its last stream, so the callback has nothing to do.
    const chunks =
      entry.method === STORED
        ? packed
        : pipeline(packed, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined);
    let [size, checksum] = [0, 0];
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      expectSound((size += chunk.length) <= entry.size);
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    expectSound(size === entry.size && checksum === entry.checksum);
  }

  private *packedChunks({ start, packedSize }: Entry): Generator<Buffer> {
    const header = this.file.read(start, 30);
    const first = start + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    for (let at = 0; at < packedSize; at += CHUNK_BYTES)
      yield this.file.read(first + at, Math.min(CHUNK_BYTES, packedSize - at));
  }
}
