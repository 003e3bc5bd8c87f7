// NumPy's .npy: a header in Python's notation, and then the array's memory as it was.
import type { Buffer } from "node:buffer";
import { ColumnBuilder } from "../stored/column-builder.js";
import { halfValue, spellDay, spellMoment } from "../stored/spell.js";
import { DURATION_NOTE } from "./columnar.js";
import { expectSound, type FormatReader, unsupported } from "./format.js";

interface CellType {
  readonly size: number;
  readonly read: (view: DataView, at: number) => unknown;
  readonly note?: string;
}

const BLOCK_BYTES = 1 << 20;
const NOT_A_TIME = -(2n ** 63n);
const TICKS_PER_SECOND: Record<string, bigint> = { s: 1n, ms: 1000n, us: 10n ** 6n, ns: 10n ** 9n };
const SECONDS_PER_TICK: Record<string, bigint> = { m: 60n, h: 3600n, D: 86_400n, W: 604_800n };

const NUMBERS: Record<string, (view: DataView, at: number, little: boolean) => unknown> = {
  b1: (view, at) => view.getUint8(at) !== 0,
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => view.getBigInt64(at, little),
  u8: (view, at, little) => view.getBigUint64(at, little),
  f2: (view, at, little) => halfValue(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

function textType(length: number, width: 1 | 4, little: boolean): CellType {
  const read = (view: DataView, at: number) => {
    let text = "";
    for (let end = at + length * width; at < end; at += width)
      text += String.fromCodePoint(width === 1 ? view.getUint8(at) : view.getUint32(at, little));
    return text;
  };
  return { size: length * width, read };
}

function timeType(isDuration: boolean, unit: string, little: boolean): CellType | undefined {
  const [perSecond = 1n, seconds = 1n] = [TICKS_PER_SECOND[unit], SECONDS_PER_TICK[unit]];
  const months = isDuration ? undefined : { M: 1, Y: 12 }[unit];
  if (!(unit in TICKS_PER_SECOND || unit in SECONDS_PER_TICK || months)) return undefined;
  const read = (view: DataView, at: number) => {
    const ticks = view.getBigInt64(at, little);
    if (ticks === NOT_A_TIME) return null;
    if (months) return spellDay(Date.UTC(1970, Number(ticks) * months) / 864e5);
    return isDuration ? Number(ticks * seconds) / Number(perSecond) : spellMoment(ticks * seconds, perSecond, false);
  };
  return { size: 8, read, note: isDuration ? DURATION_NOTE : undefined };
}

function cellType(code: string): CellType | undefined {
  const [, order, kind, size, unit] = /^([<>|=])([a-zA-Z])([1-9]\d*)(?:\[(\w+)\])?$/.exec(code) ?? [];
  const little = order !== ">";
  if (kind === "U" || kind === "S") return textType(Number(size), kind === "U" ? 4 : 1, little);
  if (kind === "M" || kind === "m") return timeType(kind === "m", unit, little);
  const read = NUMBERS[kind + size];
  return read && { size: Number(size), read: (view, at) => read(view, at, little) };
}

const numbersIn = (tuple: string) => (tuple.match(/\d+/g) ?? []).map(Number);

function parseHeader(header: string) {
  const descr = /'descr':\s*('[^']*'|\[.*\])/.exec(header)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const shape = /'shape':\s*\(([\d,\sL]*)\)/.exec(header)?.[1];
  expectSound(descr && order && shape !== undefined);
  return { descr, byColumn: order === "True", shape: numbersIn(shape) };
}

/** The named fields of a structured array, each with its offset in a row. */
function recordFields(descr: string, typeOf: (code: string) => CellType) {
  const entry = /\((['"])(.*?)\1, '([^']*)'(?:, \((\d+),\))?\)/g;
  if (/[^[\], ]/.test(descr.replace(entry, ""))) typeOf("nested records");
  let rowBytes = 0;
  const fields = [...descr.matchAll(entry)].flatMap(([, , name, code, count]) => {
    const offset = rowBytes;
    const padding = /^\|V(\d+)$/.exec(code)?.[1];
    const item = padding && name === "" ? undefined : typeOf(code);
    rowBytes += item ? item.size * Number(count ?? 1) : Number(padding);
    if (!item) return [];
    const readList: CellType["read"] = (view, at) =>
      Array.from({ length: Number(count) }, (_, place) => item.read(view, at + place * item.size));
    return [{ name, offset, type: count ? { ...item, read: readList } : item }];
  });
  return { fields, rowBytes };
}

const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const readNpy: FormatReader = (file, { name, options, guard, warn, onProgress }) => {
  const version = file.read(6, 1)[0];
  const lengthBytes = version === 1 ? 2 : 4;
  const headerBytes = file.read(8, lengthBytes).readUIntLE(0, lengthBytes);
  expectSound(headerBytes <= BLOCK_BYTES);
  const header = file.read(8 + lengthBytes, headerBytes).toString(version === 3 ? "utf8" : "latin1");
  const start = 8 + lengthBytes + headerBytes;
  const { descr, byColumn, shape } = parseHeader(header);
  const typeOf = (code: string): CellType => {
    const type = cellType(code);
    if (type) return type;
    const what = code.endsWith("O") ? "pickled Python objects" : `values of the type ${code}`;
    throw unsupported(name, `holds ${what}`, "Convert the array with astype(float), and save it again.");
  };
  const isRecords = descr.startsWith("[");
  if (shape.length === 0 || shape.length > (isRecords ? 1 : 2)) {
    const advice = "Save it with one row for each observation, such as by reshape(len(a), -1).";
    throw unsupported(name, `holds an array of ${shape.length} dimensions`, advice);
  }
  const [rows, width = 1] = shape;
  guard.checkShape(rows, width);
  const plainFields = (type: CellType) => ({
    fields: Array.from({ length: width }, (_, at) => ({ name: `column${at + 1}`, offset: at * type.size, type })),
    rowBytes: width * type.size,
  });
  const { fields, rowBytes } = isRecords ? recordFields(descr, typeOf) : plainFields(typeOf(descr.slice(1, -1)));
  if (file.size > start + rows * rowBytes + 6 && file.read(start + rows * rowBytes + 1, 5).toString() === "NUMPY")
    throw unsupported(name, "holds several arrays", "Save each in a file of its own.");
  expectSound(file.size === start + rows * rowBytes);

  const builder = new ColumnBuilder(guard, options, rows);
  const targets = fields.map(({ name, type }) => Object.assign(builder.field(name), { note: type.note }));
  const isByColumn = byColumn && !isRecords;
  const blockRows = Math.ceil(BLOCK_BYTES / (isByColumn ? rowBytes / width : rowBytes));
  for (let first = 0; first < rows && rowBytes > 0; first += blockRows) {
    const count = Math.min(blockRows, rows - first);
    const block = isByColumn ? undefined : viewOf(file.read(start + first * rowBytes, count * rowBytes));
    fields.forEach(({ offset, type: { size, read } }, index) => {
      const view = block ?? viewOf(file.read(start + offset * rows + first * size, count * size));
      const [base, stride] = block ? [offset, rowBytes] : [0, size];
      for (let row = 0; row < count; row++) targets[index].add(first + row, read(view, base + row * stride));
    });
    onProgress((first + count) / rows);
  }
  return { format: "npy", rows, columns: builder.finish(rows, warn) };
};
