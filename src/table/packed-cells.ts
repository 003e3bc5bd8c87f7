import { Buffer } from "node:buffer";
import { createBuffer } from "../numerics/matrix.js";

/**
 * A column's cells in UTF-8, each followed by a zero byte. This costs no more than the file did, stays off the heap,
 * and lets a column be typed after all of it has been seen.
 */
export type PackedCells = Uint8Array;

const BLOCK_BYTES = 1 << 16;

export class CellPacker {
  private bytes = new Uint8Array(64);
  private length = 0;

  /** The cell must hold no NUL. */
  add(cell: string): void {
    // One UTF-16 unit takes at most three bytes.
    const needed = this.length + cell.length * 3 + 1;
    if (needed > this.bytes.length) this.grow(needed);
    const { bytes } = this;
    let end = this.length;
    for (let i = 0; i < cell.length; i++) {
      const code = cell.charCodeAt(i);
      if (code > 0x7f) {
        end = this.length + asBuffer(bytes).write(cell, this.length, cell.length * 3);
        break;
      }
      bytes[end++] = code;
    }
    bytes[end] = 0;
    this.length = end + 1;
  }

  /** Hands the cells over and lets go of the spare room. */
  finish(): PackedCells {
    const packed = new Uint8Array(createBuffer(this.length));
    packed.set(this.bytes.subarray(0, this.length));
    this.bytes = new Uint8Array(0);
    this.length = 0;
    return packed;
  }

  private grow(needed: number): void {
    const larger = new Uint8Array(Math.max(needed, Math.min(this.bytes.length * 2, 2 ** 32 - 1)));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }
}

/**
 * Calls `visit` with each cell, until it returns false. The cell is a stretch of a longer text, so that a plain number
 * needs no string of its own.
 */
export function scanCells(
  packed: PackedCells,
  visit: (text: string, start: number, end: number, row: number) => boolean,
): void {
  const bytes = asBuffer(packed);
  let row = 0;
  // Blocks start small, since many callers want only the first few cells.
  for (let offset = 0, size = 1 << 10; offset < bytes.length; size = Math.min(size * 2, BLOCK_BYTES)) {
    const stop = packed.indexOf(0, Math.min(offset + size, bytes.length - 1)) + 1;
    const text = bytes.toString("utf8", offset, stop);
    for (let start = 0; start < text.length; row++) {
      const end = text.indexOf("\0", start);
      if (!visit(text, start, end, row)) return;
      start = end + 1;
    }
    offset = stop;
  }
}

export function unpackCells(packed: PackedCells, rows = Infinity): string[] {
  const cells: string[] = [];
  if (rows > 0) scanCells(packed, (text, start, end) => cells.push(text.slice(start, end)) < rows);
  return cells;
}

/** All but the last `count` cells, as a view. */
export function withoutLastCells(packed: PackedCells, count: number): PackedCells {
  let end = packed.length;
  for (let i = 0; i < count; i++) end = end < 2 ? 0 : packed.lastIndexOf(0, end - 2) + 1;
  return packed.subarray(0, end);
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
