import { Buffer, isAscii } from "node:buffer";
import { createBuffer } from "../numerics/matrix.js";

/**
 * A column's cells in UTF-8, each followed by a zero byte. This costs no more than the file did, stays off the heap,
 * and lets a column be typed after all of it has been seen.
 */
export type PackedCells = Uint8Array;

const WINDOW_BYTES = 1 << 12;

/** How many cells to add between two calls of `flush`. */
export const CELLS_PER_BLOCK = 4096;

export class CellPacker {
  private pending: string[] = [];
  private blocks: PackedCells[] = [];

  /** The cell must hold no NUL. It is kept as a string until `flush`. */
  add(cell: string): void {
    this.pending.push(cell);
  }

  addPacked(cells: PackedCells): void {
    this.flush();
    this.blocks.push(cells);
  }

  /** Packs the cells added so far. Joining many at once is several times faster than copying each. */
  flush(): void {
    if (this.pending.length === 0) return;
    this.pending.push("");
    this.blocks.push(Buffer.from(this.pending.join("\0")));
    this.pending = [];
  }

  finish(): PackedCells {
    this.flush();
    const packed = new Uint8Array(createBuffer(this.blocks.reduce((size, block) => size + block.length, 0)));
    let offset = 0;
    for (const block of this.blocks) {
      packed.set(block, offset);
      offset += block.length;
    }
    this.blocks = [];
    return packed;
  }
}

/** `cellAt` is called once for each row, in order. No cell may hold a NUL. */
export function packCells(rows: number, cellAt: (row: number) => string): PackedCells {
  const packer = new CellPacker();
  for (let row = 0; row < rows; row++) {
    if (row % CELLS_PER_BLOCK === 0) packer.flush();
    packer.add(cellAt(row));
  }
  return packer.finish();
}

/** Gives the text between two byte offsets, for a caller that moves forward through packed cells. */
export class CellDecoder {
  private readonly bytes: Buffer;
  private start = 0;
  private end = 0;
  /** The bytes from `start` to `end`, if they are ASCII. Slicing this is much cheaper than decoding each cell. */
  private window?: string;

  constructor(packed: PackedCells) {
    this.bytes = asBuffer(packed);
  }

  decode(start: number, end: number): string {
    if (end > this.end) {
      const window = this.bytes.subarray(start, end + WINDOW_BYTES);
      [this.start, this.end] = [start, start + window.length];
      this.window = isAscii(window) ? window.toString("latin1") : undefined;
    }
    return this.window?.slice(start - this.start, end - this.start) ?? this.bytes.toString("utf8", start, end);
  }
}

/** Where the cell that includes `offset` ends. */
export function endOfCell(packed: PackedCells, offset: number): number {
  while (packed[offset] !== 0) offset++;
  return offset;
}

/** Calls `visit` with each cell, until it returns false. */
export function scanCells(packed: PackedCells, visit: (cell: string, row: number) => boolean): void {
  const decoder = new CellDecoder(packed);
  for (let start = 0, row = 0; start < packed.length; row++) {
    const end = endOfCell(packed, start);
    if (!visit(decoder.decode(start, end), row)) return;
    start = end + 1;
  }
}

export function unpackCells(packed: PackedCells, rows = Infinity): string[] {
  const cells: string[] = [];
  if (rows > 0) scanCells(packed, (cell) => cells.push(cell) < rows);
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
