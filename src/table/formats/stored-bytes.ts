// A source's content with access at any place, which formats with an index at their end need.
import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { Refusal } from "../../refusal.js";
import { nameOf } from "../bytes.js";
import type { Source } from "../types.js";
import { expectSound, type StoredBytes } from "./format.js";

export function bytesInMemory(bytes: Buffer): StoredBytes {
  return bounded(bytes.length, (start, length) => bytes.subarray(start, start + length));
}

function bounded(size: number, read: StoredBytes["read"]): StoredBytes {
  return {
    size,
    read(start, length) {
      expectSound(start >= 0 && length >= 0 && start + length <= size);
      return read(start, length);
    },
  };
}

function bytesOnDisk(file: number, size: number): StoredBytes {
  return bounded(size, (start, length) => {
    const bytes = Buffer.alloc(length);
    expectSound(readSync(file, bytes, 0, length, start) === length);
    return bytes;
  });
}

/**
 * Runs through `content`, which hashes it, and lends it to `use`. A plain file stays on disk, so that the parts which
 * are not asked for cost no memory. `head` is the start of the content.
 */
export async function withStoredBytes<Value>(
  source: Source,
  head: Buffer,
  content: AsyncIterable<Buffer>,
  use: (bytes: StoredBytes) => Promise<Value>,
): Promise<Value> {
  const isFile = "path" in source && source.revision === undefined && statSync(source.path).isFile();
  const file = isFile ? openSync(source.path, "r") : undefined;
  try {
    const before = file === undefined ? undefined : fstatSync(file);
    const onDisk = file === undefined ? undefined : bytesOnDisk(file, before!.size);
    // A gzipped file starts otherwise than its content.
    const isPlain = onDisk && onDisk.size >= head.length && onDisk.read(0, head.length).equals(head);
    const chunks: Buffer[] = [];
    for await (const chunk of content) if (!isPlain) chunks.push(chunk);
    if (!isPlain) return await use(bytesInMemory(Buffer.concat(chunks.splice(0))));
    const value = await use(onDisk);
    if (fstatSync(file!).mtimeMs !== before!.mtimeMs)
      throw new Refusal(`${nameOf(source)} changed while it was read. Try again once it is written.`);
    return value;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
