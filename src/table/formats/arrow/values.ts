// From a field's buffers to the value in each row.
import { Buffer } from "node:buffer";
import { LIMITS } from "../../limits.js";
import { decimalValue, halfValue, signedInteger, spellDay, spellMoment, spellTime } from "../../stored/spell.js";
import { expectSound } from "../format.js";
import type { FlatTable } from "./flatbuffer.js";
import type { FieldData } from "./messages.js";
import { ticksPerSecond } from "./schema.js";

export type Getter = (row: number) => unknown;
export type Dictionaries = ReadonlyMap<number, readonly unknown[]>;

const bitAt = (bits: Buffer, row: number) => ((bits.readUInt8(row >> 3) >> (row & 7)) & 1) === 1;

function integers(type: FlatTable | undefined, bytes: Buffer): (row: number) => number | bigint {
  const [size, isSigned] = type ? [type.integer(0, 4) / 8, type.integer(1, 1) !== 0] : [4, true];
  if (size === 8) return isSigned ? (row) => bytes.readBigInt64LE(row * 8) : (row) => bytes.readBigUInt64LE(row * 8);
  return isSigned ? (row) => bytes.readIntLE(row * size, size) : (row) => bytes.readUIntLE(row * size, size);
}

function slice(bytes: Buffer, start: number, end: number): Buffer {
  expectSound(start >= 0 && start <= end && end <= bytes.length);
  return bytes.subarray(start, end);
}

/** A short value lies in its view, and a long one in one of the further buffers. */
function viewed([views, ...stores]: Buffer[], row: number): Buffer {
  const [at, length] = [row * 16, views.readInt32LE(row * 16)];
  if (length <= 12) return slice(views, at + 4, at + 4 + length);
  const start = views.readInt32LE(at + 12);
  return slice(stores[views.readInt32LE(at + 8)], start, start + length);
}

/** The first run that ends after this row. */
function runOf(ends: Getter, runs: number, row: number): number {
  let [low, high] = [0, runs];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (Number(ends(middle)) > row) high = middle;
    else low = middle + 1;
  }
  return low;
}

function presentValues(data: FieldData, dictionaries: Dictionaries): Getter {
  const { kind, type, dictionary } = data.field;
  const buffers = data.buffers.slice(1).map(({ read }) => read());
  const [first, second] = buffers;
  if (dictionary) {
    const [values, places] = [dictionaries.get(dictionary.id), integers(dictionary.indexType, first)];
    return (row) => {
      const value = values?.[Number(places(row))];
      expectSound(value !== undefined);
      return value;
    };
  }
  const children = data.children.map((child) => getterOf(child, dictionaries));
  const isLarge = kind.startsWith("large");
  const offset = (row: number, bytes = first) =>
    isLarge ? Number(bytes.readBigInt64LE(row * 8)) : bytes.readInt32LE(row * 4);
  const items = (start: number, end: number) => {
    expectSound(start >= 0 && start <= end && end <= data.children[0].length && end - start <= LIMITS.rowLength);
    const list = new Array<unknown>(end - start);
    for (let at = start; at < end; at++) list[at - start] = children[0](at);
    return list;
  };
  switch (kind) {
    case "null":
      return () => null;
    case "bool":
      return (row) => bitAt(first, row);
    case "int":
      return integers(type, first);
    case "float":
      return [
        (row: number) => halfValue(first.readUInt16LE(row * 2)),
        (row: number) => first.readFloatLE(row * 4),
        (row: number) => first.readDoubleLE(row * 8),
      ][type.integer(0, 2)];
    case "decimal": {
      const [scale, size] = [type.integer(1, 4), type.integer(2, 4, 128) / 8];
      expectSound(size <= 32);
      return (row) =>
        decimalValue(signedInteger(Buffer.from(slice(first, row * size, (row + 1) * size)).reverse()), scale);
    }
    case "date":
      if (type.integer(0, 2, 1) === 0) return (row) => spellDay(first.readInt32LE(row * 4));
      return (row) => spellMoment(first.readBigInt64LE(row * 8), 1000n, false);
    case "time": {
      const [perSecond, isWide] = [ticksPerSecond(data.field), type.integer(1, 4, 32) === 64];
      return (row) => spellTime(isWide ? first.readBigInt64LE(row * 8) : BigInt(first.readInt32LE(row * 4)), perSecond);
    }
    case "timestamp": {
      const [perSecond, isZoned] = [ticksPerSecond(data.field), type.text(1) !== ""];
      return (row) => spellMoment(first.readBigInt64LE(row * 8), perSecond, isZoned);
    }
    case "duration": {
      const perSecond = Number(ticksPerSecond(data.field));
      return (row) => Number(first.readBigInt64LE(row * 8)) / perSecond;
    }
    case "text":
    case "largeText":
      return (row) => slice(second, offset(row), offset(row + 1)).toString();
    case "binary":
    case "largeBinary":
      return (row) => slice(second, offset(row), offset(row + 1));
    case "textView":
      return (row) => viewed(buffers, row).toString();
    case "binaryView":
      return (row) => viewed(buffers, row);
    case "fixedBinary": {
      const size = type.integer(0, 4);
      return (row) => `0x${slice(first, row * size, (row + 1) * size).toString("hex")}`;
    }
    case "list":
    case "largeList":
      return (row) => items(offset(row), offset(row + 1));
    case "listView":
    case "largeListView":
      return (row) => items(offset(row), offset(row) + offset(row, second));
    case "fixedList": {
      const size = type.integer(0, 4);
      return (row) => items(row * size, (row + 1) * size);
    }
    case "map":
      return (row) =>
        Object.fromEntries(
          items(offset(row), offset(row + 1)).map((entry) => Object.values(entry as object) as [string, unknown]),
        );
    case "struct":
      return (row) => Object.fromEntries(data.field.children.map(({ name }, at) => [name, children[at](row)]));
    case "runs":
      return (row) => children[1](runOf(children[0], data.children[0].length, row));
    // They count as text, so that they are named among the columns that are left out.
    case "interval":
    case "union":
      return () => `(${kind})`;
  }
}

export function getterOf(data: FieldData, dictionaries: Dictionaries): Getter {
  const present = presentValues(data, dictionaries);
  if (data.nulls === 0 || data.buffers.length === 0 || data.field.kind === "union") return present;
  const validity = data.buffers[0].read();
  return (row) => (bitAt(validity, row) ? present(row) : null);
}
