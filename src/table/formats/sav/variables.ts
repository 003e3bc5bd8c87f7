// What the later additions to the SPSS format say of its variables: the encoding, long names and long strings.
import { Buffer, isUtf8 } from "node:buffer";
import { Refusal } from "../../../refusal.js";
import { quoted } from "../../../wording.js";
import { decoderFor } from "../../code-page.js";
import { bytesInMemory } from "../stored-bytes.js";
import { Cursor, type Dictionary, type Variable } from "./dictionary.js";

export type Decode = (bytes: Buffer) => string;

export interface NamedVariable extends Variable {
  readonly name: string;
  /** A string of over 255 bytes is stored as several variables. */
  readonly segments: readonly Variable[];
}

const EXTENSION = { machine: 3, longNames: 13, longStrings: 14, encoding: 20, stringLabels: 21, stringMissing: 22 };
const SEGMENT_BYTES = 252;

function statedEncoding({ extensions, isBigEndian }: Dictionary): string | undefined {
  const named = extensions.get(EXTENSION.encoding)?.toString("latin1").toLowerCase();
  const machine = extensions.get(EXTENSION.machine);
  const page = machine && new Cursor(bytesInMemory(machine), isBigEndian, 28).integer();
  // Old files say 2, for ASCII, whatever they hold.
  return named ?? (page === 65001 ? "utf-8" : page && page > 4 && decoderFor(`cp${page}`) ? `cp${page}` : undefined);
}

/** It drops the spaces that pad a string. */
export function decoderOf(dictionary: Dictionary, name: string, chosen?: string): Decode {
  const encoding = chosen ?? statedEncoding(dictionary);
  const decoder = decoderFor(encoding ?? "windows-1252");
  if (!decoder)
    throw new Refusal(`${name}: the encoding ${quoted(encoding!)} is not known. Name another with --encoding.`);
  return (bytes) => {
    const isUnicode = encoding === undefined ? isUtf8(bytes) : encoding === "utf-8";
    return (isUnicode ? bytes.toString() : decoder.write(bytes) + (decoder.end() ?? "")).trimEnd();
  };
}

/** By short names, which are compared as bytes: one may end in half a letter. */
function pairsIn(record: Buffer | undefined): Map<string, string> {
  const pairs = (record?.toString("latin1") ?? "").replaceAll("\0", "").split("\t");
  return new Map(pairs.map((pair) => [pair.split("=")[0], pair.slice(pair.indexOf("=") + 1)]));
}

function addLongStringRecords(variables: readonly NamedVariable[], dictionary: Dictionary, decode: Decode): void {
  const byName = new Map(variables.map((variable) => [variable.name.toLowerCase(), variable]));
  const each = (subtype: number, read: (cursor: Cursor, counted: () => Buffer) => Partial<Variable>) => {
    const cursor = new Cursor(
      bytesInMemory(dictionary.extensions.get(subtype) ?? Buffer.alloc(0)),
      dictionary.isBigEndian,
    );
    const counted = () => cursor.bytes(cursor.integer());
    while (!cursor.isAtEnd) Object.assign(byName.get(decode(counted()).toLowerCase())!, read(cursor, counted));
  };
  each(EXTENSION.stringLabels, (cursor, counted) => {
    cursor.integer();
    return { labels: cursor.several(() => [counted(), counted()] as const) };
  });
  each(EXTENSION.stringMissing, (cursor) => {
    const [[count], length] = [cursor.bytes(1), cursor.integer()];
    return { missing: { codes: cursor.several(() => cursor.bytes(length), count), hasRange: false } };
  });
}

export function nameVariables(dictionary: Dictionary, decode: Decode): NamedVariable[] {
  const [names, widths] = [EXTENSION.longNames, EXTENSION.longStrings].map((kind) =>
    pairsIn(dictionary.extensions.get(kind)),
  );
  const named: NamedVariable[] = [];
  for (let at = 0; at < dictionary.variables.length;) {
    const variable = dictionary.variables[at];
    const key = variable.shortName.toString("latin1").replace(/ +$/, "");
    const count = Math.max(1, Math.ceil(Number(widths.get(key)) / SEGMENT_BYTES) || 1);
    const name = decode(Buffer.from(names.get(key) ?? key, "latin1"));
    named.push({ ...variable, name, segments: dictionary.variables.slice(at, (at += count)) });
  }
  addLongStringRecords(named, dictionary, decode);
  return named;
}
