// The part of an SPSS system file before its cases. The layout is that of "System File Format" in the manual of GNU PSPP.
import { Buffer } from "node:buffer";
import { LIMITS } from "../../limits.js";
import { expectSound, type StoredBytes } from "../format.js";

/** Reads on through bytes in either order. */
export class Cursor {
  constructor(
    private readonly file: StoredBytes,
    readonly isBigEndian: boolean,
    public at = 0,
  ) {}

  get isAtEnd(): boolean {
    return this.at >= this.file.size;
  }

  bytes(length: number): Buffer {
    return this.file.read((this.at += length) - length, length);
  }

  integer(): number {
    return this.isBigEndian ? this.bytes(4).readInt32BE() : this.bytes(4).readInt32LE();
  }

  long(): number {
    return Number(this.isBigEndian ? this.bytes(8).readBigInt64BE() : this.bytes(8).readBigInt64LE());
  }

  /** A count, and then so many things. */
  several<Item>(read: () => Item, count = this.integer()): Item[] {
    expectSound(count >= 0 && count <= this.file.size - this.at);
    return Array.from({ length: count }, read);
  }
}

/** Names and values stay bytes here, since their encoding is told only after them. */
export interface Variable {
  readonly shortName: Buffer;
  /** 0 for a number. */
  readonly width: number;
  /** Where it starts in a case, in units of 8 bytes. */
  readonly slot: number;
  readonly format: number;
  /** The user's codes for a missing value. With a range, the first two are its ends. */
  missing: { readonly codes: readonly Buffer[]; readonly hasRange: boolean };
  labels: readonly (readonly [value: Buffer, label: Buffer])[];
}

export interface Dictionary {
  readonly isBigEndian: boolean;
  readonly compression: number;
  /** Absent if the writer did not know. */
  readonly cases?: number;
  readonly bias: Buffer;
  readonly slots: number;
  readonly variables: readonly Variable[];
  readonly weight?: Variable;
  /** The later additions to the format, by their subtype. */
  readonly extensions: ReadonlyMap<number, Buffer>;
  readonly dataStart: number;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };
const CONTINUATION = -1;
const roundedUp = (length: number, unit: number) => Math.ceil(length / unit) * unit;

function readVariable(cursor: Cursor, slot: number): Variable {
  const [width, hasLabel, missingCount, format] = cursor.several(() => cursor.integer(), 5);
  const shortName = cursor.bytes(8);
  expectSound(width >= CONTINUATION && width <= 255 && Math.abs(missingCount) <= 3 && missingCount !== -1);
  if (hasLabel) cursor.bytes(roundedUp(cursor.integer(), 4));
  const missing = { codes: cursor.several(() => cursor.bytes(8), Math.abs(missingCount)), hasRange: missingCount < 0 };
  return { shortName, width, slot, format: (format >> 16) & 0xff, missing, labels: [] };
}

function readLabels(cursor: Cursor, bySlot: readonly Variable[]): void {
  const labels = cursor.several(() => {
    const [value, [length]] = [cursor.bytes(8), cursor.bytes(1)];
    return [value, cursor.bytes(roundedUp(length + 1, 8) - 1).subarray(0, length)] as const;
  });
  expectSound(cursor.integer() === RECORD.labelled);
  for (const place of cursor.several(() => cursor.integer())) bySlot[place - 1].labels = labels;
}

export function readDictionary(file: StoredBytes): Dictionary {
  const isBigEndian = ![2, 3].includes(file.read(64, 4).readInt32LE());
  const cursor = new Cursor(file, isBigEndian, 64);
  const [layout, , compression, weightPlace, cases] = cursor.several(() => cursor.integer(), 5);
  expectSound([2, 3].includes(layout) && [0, 1, 2].includes(compression));
  const bias = cursor.bytes(8);
  cursor.at = 176;
  const bySlot: Variable[] = [];
  const extensions = new Map<number, Buffer>();
  for (let kind; (kind = cursor.integer()) !== RECORD.end;) {
    if (kind === RECORD.variable) expectSound(bySlot.push(readVariable(cursor, bySlot.length)) * 8 <= LIMITS.rowLength);
    else if (kind === RECORD.labels) readLabels(cursor, bySlot);
    else if (kind === RECORD.document) cursor.bytes(80 * cursor.integer());
    else {
      expectSound(kind === RECORD.extension);
      const [subtype, size, count] = cursor.several(() => cursor.integer(), 3);
      extensions.set(subtype, Buffer.concat([extensions.get(subtype) ?? Buffer.alloc(0), cursor.bytes(size * count)]));
    }
  }
  cursor.integer();
  const variables = bySlot.filter(({ width }) => width !== CONTINUATION);
  const slots = variables.reduce((sum, { width }) => sum + Math.max(1, Math.ceil(width / 8)), 0);
  expectSound(slots > 0 && slots === bySlot.length);
  const weight = weightPlace > 0 ? bySlot.at(weightPlace - 1) : undefined;
  return {
    isBigEndian,
    compression,
    cases: cases < 0 ? undefined : cases,
    bias,
    slots,
    variables,
    weight,
    extensions,
    dataStart: cursor.at,
  };
}

export const numberIn = ({ isBigEndian }: Dictionary, bytes: Buffer, at = 0): number =>
  isBigEndian ? bytes.readDoubleBE(at) : bytes.readDoubleLE(at);
