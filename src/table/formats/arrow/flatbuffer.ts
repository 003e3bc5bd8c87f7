// The notation of Arrow's metadata. Every read is checked, so a damaged length cannot ask for a long loop.
import type { Buffer } from "node:buffer";
import { expectSound } from "../format.js";

/** A table of numbered slots. One that is absent has its default. */
export class FlatTable {
  constructor(
    private readonly bytes: Buffer,
    private readonly start = bytes.readUInt32LE(0),
  ) {}

  integer(slot: number, size: 1 | 2 | 4 | 8, otherwise = 0): number {
    const at = this.placeOf(slot);
    if (!at) return otherwise;
    return size === 8 ? Number(this.bytes.readBigInt64LE(at)) : this.bytes.readIntLE(at, size);
  }

  table(slot: number): FlatTable | undefined {
    const at = this.placeOf(slot);
    return at ? new FlatTable(this.bytes, this.follow(at)) : undefined;
  }

  text(slot: number): string {
    const { start, count } = this.vector(slot, 1);
    return this.bytes.toString("utf8", start, start + count);
  }

  tables(slot: number): FlatTable[] {
    const { start, count } = this.vector(slot, 4);
    return Array.from({ length: count }, (_, index) => new FlatTable(this.bytes, this.follow(start + 4 * index)));
  }

  /** A vector of structures, each of `width` 64-bit numbers. */
  structures(slot: number, width: number): number[][] {
    const { start, count } = this.vector(slot, 8 * width);
    const numberAt = (place: number) => Number(this.bytes.readBigInt64LE(start + 8 * place));
    return Array.from({ length: count }, (_, index) =>
      Array.from({ length: width }, (_, at) => numberAt(index * width + at)),
    );
  }

  private vector(slot: number, stride: number) {
    const at = this.placeOf(slot);
    if (!at) return { start: 0, count: 0 };
    const start = this.follow(at) + 4;
    const count = this.bytes.readUInt32LE(start - 4);
    expectSound(start + count * stride <= this.bytes.length);
    return { start, count };
  }

  private follow(at: number): number {
    return at + this.bytes.readUInt32LE(at);
  }

  private placeOf(slot: number): number {
    const index = this.start - this.bytes.readInt32LE(this.start);
    const entry = 4 + 2 * slot;
    const offset = entry < this.bytes.readUInt16LE(index) ? this.bytes.readUInt16LE(index + entry) : 0;
    return offset && this.start + offset;
  }
}
