// The cases of an SPSS file, whichever way they are compressed.
import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import type { SizeGuard } from "../../stored/size-guard.js";
import { expectSound, type StoredBytes } from "../format.js";
import { Cursor, type Dictionary, numberIn } from "./dictionary.js";

export const SYSTEM_MISSING = -Number.MAX_VALUE;
const CODE = { padding: 0, end: 252, stored: 253, spaces: 254, missing: 255 };
const [UNCOMPRESSED, ZLIB] = [0, 2];
const CHUNK_BYTES = 1 << 20;

function* plainChunks(file: StoredBytes, start: number): Generator<Buffer> {
  for (let at = start; at < file.size; at += CHUNK_BYTES) yield file.read(at, Math.min(CHUNK_BYTES, file.size - at));
}

function* zlibChunks(file: StoredBytes, { isBigEndian, dataStart }: Dictionary, guard: SizeGuard): Generator<Buffer> {
  const header = new Cursor(file, isBigEndian, dataStart + 8);
  const trailerStart = header.long();
  const trailer = new Cursor(file, isBigEndian, trailerStart + 20);
  const blocks = trailer.several(() => {
    trailer.long();
    return { start: trailer.long(), size: trailer.integer(), packedSize: trailer.integer() };
  });
  for (const { size } of blocks) guard.addUnpacked(size);
  let end = dataStart + 24;
  for (const { start, size, packedSize } of blocks) {
    expectSound(start === end);
    end += packedSize;
    yield inflateSync(file.read(start, packedSize), { maxOutputLength: size });
  }
  expectSound(end === trailerStart);
}

/** Fills `record` with each case in turn, and calls `visit`. */
export function readCases(
  file: StoredBytes,
  dictionary: Dictionary,
  guard: SizeGuard,
  visit: (record: Buffer) => void,
): void {
  const { compression, isBigEndian, slots, dataStart } = dictionary;
  const chunks = compression === ZLIB ? zlibChunks(file, dictionary, guard) : plainChunks(file, dataStart);
  const bias = numberIn(dictionary, dictionary.bias);
  const record = Buffer.alloc(slots * 8);
  let filled = 0;
  const advance = () => {
    if ((filled = (filled + 8) % record.length) === 0) visit(record);
  };
  // Eight codes come first, and then the values that they could not express.
  let [codes, next, hasEnded] = [Buffer.alloc(0) as Buffer, 0, false];
  const applyCodes = () => {
    for (; next < codes.length && codes[next] !== CODE.stored && !hasEnded; next++) {
      const code = codes[next];
      hasEnded = code === CODE.end;
      if (code === CODE.padding || hasEnded) continue;
      const number = code === CODE.missing ? SYSTEM_MISSING : code - bias;
      if (code === CODE.spaces) record.fill(" ", filled, filled + 8);
      else if (isBigEndian) record.writeDoubleBE(number, filled);
      else record.writeDoubleLE(number, filled);
      advance();
    }
  };
  let rest: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    let at = 0;
    for (; at + 8 <= bytes.length && !hasEnded; at += 8) {
      if (compression === UNCOMPRESSED || next < codes.length) {
        for (let byte = 0; byte < 8; byte++) record[filled + byte] = bytes[at + byte];
        advance();
        next++;
      } else [codes, next] = [bytes.subarray(at, at + 8), 0];
      applyCodes();
    }
    rest = hasEnded ? Buffer.alloc(0) : bytes.subarray(at);
  }
  expectSound(filled === 0 && rest.length === 0 && (hasEnded || next >= codes.length));
}
