// A source as a stream of bytes: opened, hashed, unpacked, and held to the size limit.
import { Buffer } from "node:buffer";
import { createHash, type Hash } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";
import { basename } from "node:path";
import { Refusal } from "../refusal.js";
import type { Warn } from "../warn.js";
import { checkSize } from "./limits.js";
import type { Source } from "./types.js";

// Small enough for a chunk's cells to die young, which is what keeps the collector cheap.
const CHUNK_BYTES = 1 << 16;

export function nameOf(source: Source): string {
  if (!("path" in source)) return source.name;
  return source.name ?? `${basename(source.path)}${source.revision === undefined ? "" : `@${source.revision}`}`;
}

/** The hash that a table read from this source would have. */
export async function sha256Of(source: Source): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of givenBytes(source, nameOf(source))) hash.update(chunk);
  return hash.digest("hex");
}

/** The content of a source. `hash` is fed the bytes as given. Only the last chunk may be short. */
export async function* contentOf(
  source: Source,
  hash: Hash,
  onProgress?: (fraction: number) => void,
  warn?: Warn,
): AsyncGenerator<Buffer> {
  const name = nameOf(source);
  const given = inEvenChunks(givenBytes(source, name, onProgress, warn));
  try {
    const first = await given.next();
    if (first.done) return;
    const all = (async function* () {
      hash.update(first.value);
      yield first.value;
      for await (const chunk of given) {
        hash.update(chunk);
        yield chunk;
      }
    })();
    const isGzip = first.value[0] === 0x1f && first.value[1] === 0x8b;
    let size = 0;
    for await (const chunk of isGzip ? inEvenChunks(gunzip(all, name)) : all) {
      checkSize((size += chunk.length), name);
      yield chunk;
    }
  } finally {
    // Closes the file when reading stops early.
    await given.return(undefined);
  }
}

/** The bytes as they are stored, before any unpacking. */
export async function* givenBytes(
  source: Source,
  name: string,
  onProgress?: (fraction: number) => void,
  warn?: Warn,
): AsyncGenerator<Uint8Array> {
  if ("stream" in source) yield* source.stream;
  else if (!("path" in source))
    yield* memoryBytes("text" in source ? Buffer.from(source.text) : source.bytes, name, onProgress);
  else if (source.revision === undefined) yield* fileBytes(source.path, name, onProgress);
  else yield* (await import("./git.js")).revisionBytes(source.path, source.revision, warn);
}

function* memoryBytes(bytes: Uint8Array, name: string, onProgress?: (fraction: number) => void): Generator<Uint8Array> {
  checkSize(bytes.length, name);
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    onProgress?.(start / bytes.length);
    yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}

async function* fileBytes(
  path: string,
  name: string,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<Uint8Array> {
  let file: FileHandle | undefined;
  try {
    file = await open(path, "r");
    const { size } = await file.stat();
    checkSize(size, name);
    for (let done = 0; ;) {
      const { buffer, bytesRead } = await file.read(
        Buffer.allocUnsafe(CHUNK_BYTES * (done < size - CHUNK_BYTES ? 16 : 1)),
      );
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
      done += bytesRead;
      // A named pipe has no size.
      if (size > 0) onProgress?.(Math.min(done / size, 1));
    }
  } catch (error) {
    throw fileRefusal(error, path) ?? error;
  } finally {
    await file?.close();
  }
}

function fileRefusal(error: unknown, path: string): Refusal | undefined {
  const code = codeOf(error);
  if (code === "ENOENT" || code === "ENOTDIR")
    return new Refusal(`There is no file ${path}. Check its name and its folder.`);
  if (code === "EISDIR") return new Refusal(`${path} is a folder. Name a file in it.`);
  if (code === "EACCES" || code === "EPERM") {
    return new Refusal(`There is no permission to read ${path}. Change its permissions, or use a copy.`);
  }
  if (code === "EBUSY") return new Refusal(`${path} is locked by another program. Close it there, and try again.`);
  if (code === "ERR_INVALID_ARG_VALUE" || /^E[A-Z]+$/.test(code)) {
    return new Refusal(`${path} cannot be read (${code}). Check its name, or use a copy.`);
  }
  return undefined;
}

async function* gunzip(packed: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  try {
    // An error anywhere in the pipeline also ends its last stream, so the callback has nothing to do.
    yield* pipeline(packed, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  } catch (error) {
    if (!codeOf(error).startsWith("Z_")) throw error;
    throw new Refusal(`${name} is a gzip file that is damaged or cut short. Copy or compress it again.`);
  }
}

/** Detection looks at the first chunk, so the answer must not depend on how a pipe happens to cut the bytes. */
async function* inEvenChunks(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  for await (const piece of pieces) {
    for (let start = 0; start < piece.length;) {
      const part = piece.subarray(start, start + CHUNK_BYTES - filled);
      chunk.set(part, filled);
      start += part.length;
      filled += part.length;
      if (filled < CHUNK_BYTES) continue;
      yield chunk;
      [chunk, filled] = [Buffer.allocUnsafe(CHUNK_BYTES), 0];
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

function codeOf(error: unknown): string {
  return typeof error === "object" && error !== null && "code" in error ? String(error.code) : "";
}
