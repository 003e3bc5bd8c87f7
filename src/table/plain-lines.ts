// The bulk of a large file is lines with no quotes. Their bytes can go to their columns without a string for each cell.
import { Buffer } from "node:buffer";
import type { PackedCells } from "./packed-cells.js";

const LINE_FEED = 0x0a;
const SPACE = 0x20;
// Each column gets room for all the bytes. Very wide lines would need too much, and are too few in a chunk to gain.
const MOST_SCRATCH_BYTES = 1 << 25;

export interface PlainLines {
  readonly rows: number;
  readonly columns: PackedCells[];
}

export class PlainLinePacker {
  private scratch = new Uint8Array(0);

  constructor(
    private readonly delimiter: string,
    private readonly width: number,
  ) {}

  /** `lines` ends in a line feed and holds no quote. Absent unless every line has all its cells and is clearly not blank. */
  pack(lines: string): PlainLines | undefined {
    const bytes = Buffer.from(lines.includes("\r") ? lines.replaceAll("\r\n", "\n") : lines);
    const room = bytes.length;
    if (room * this.width > MOST_SCRATCH_BYTES) return undefined;
    if (room * this.width > this.scratch.length) this.scratch = new Uint8Array(room * this.width * 2);
    const cursors = new Int32Array(this.width).map((_, column) => column * room);
    const rows = scatter(bytes, this.delimiter.charCodeAt(0), this.scratch, cursors);
    if (rows === undefined) return undefined;

    const packed = new Uint8Array(room);
    let offset = 0;
    const columns = Array.from(cursors, (end, column) => {
      const cells = this.scratch.subarray(column * room, end);
      packed.set(cells, offset);
      return packed.subarray(offset, (offset += cells.length));
    });
    return { rows, columns };
  }
}

/** Appends each cell at its column's cursor, and counts the rows. */
function scatter(bytes: Uint8Array, separator: number, target: Uint8Array, cursors: Int32Array): number | undefined {
  const lastColumn = cursors.length - 1;
  let rows = 0;
  for (let at = 0; at < bytes.length; rows++) {
    let hasContent = false;
    for (let column = 0; column <= lastColumn; column++) {
      let cursor = cursors[column];
      let byte = bytes[at++];
      for (; byte !== separator && byte !== LINE_FEED; byte = bytes[at++]) target[cursor++] = byte;
      if ((byte === LINE_FEED) !== (column === lastColumn)) return undefined;
      hasContent ||= cursor > cursors[column] && target[cursor - 1] > SPACE && target[cursor - 1] < 0x80;
      target[cursor] = 0;
      cursors[column] = cursor + 1;
    }
    if (!hasContent) return undefined;
  }
  return rows;
}
