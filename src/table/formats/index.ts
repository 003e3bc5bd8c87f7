// Tells a format by how its content starts. A reader is loaded only when its format turns up.
import type { Buffer } from "node:buffer";
import { Refusal } from "../../refusal.js";
import { readDelimited } from "./delimited.js";
import type { Contents, FormatReader, FormatRequest, StoredBytes } from "./format.js";

interface BinaryFormat {
  /** As in "it is a Parquet file". */
  readonly what: string;
  /** Of the first bytes, in hexadecimal. */
  readonly start: RegExp;
  readonly load: () => Promise<FormatReader>;
}

const BINARY_FORMATS: readonly BinaryFormat[] = [
  {
    what: "a workbook or a zip archive",
    start: /^504b0304/,
    load: async () => (await import("./xlsx/index.js")).readWorkbook,
  },
  // PAR1, and then a byte that no text has.
  {
    what: "a Parquet file",
    start: /^50415231(?:1.|0[^9ad]|$)/,
    load: async () => (await import("./parquet/index.js")).readParquet,
  },
  // ARROW1, or the mark before a stream's first message.
  {
    what: "an Arrow or Feather file",
    start: /^(?:4152524f573100|ffffffff)/,
    load: async () => (await import("./arrow/index.js")).readArrow,
  },
  { what: "a NumPy array", start: /^934e554d5059/, load: async () => (await import("./npy.js")).readNpy },
  // $FL2 or $FL3.
  { what: "an SPSS file", start: /^24464c3[23]/, load: async () => (await import("./sav/index.js")).readSav },
];

export function binaryFormatOf(head: Buffer): BinaryFormat | undefined {
  const start = head.toString("hex", 0, 8);
  return BINARY_FORMATS.find((format) => format.start.test(start));
}

export async function readBinary(format: BinaryFormat, bytes: StoredBytes, request: FormatRequest): Promise<Contents> {
  const read = await format.load();
  try {
    return await read(bytes, request);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const advice = "Copy or download it again, or save it anew.";
    const refusal = new Refusal(`${request.name} is ${format.what} that is damaged or cut short. ${advice}`);
    throw Object.assign(refusal, { cause: error });
  }
}

/** The reader of text that starts like this. */
export async function textReaderFor(head: string): Promise<FormatReader<AsyncGenerator<string>>> {
  const isJson = /^\s*(?:\[\s*)?\{\s*(?:"(?:[^"\\\n]|\\.)*"\s*:|\}\s*[,{\]])/.test(
    head.replace(/^(?:\s*(?:#|\/\/|```).*)+/, ""),
  );
  return isJson ? (await import("./json.js")).readJson : readDelimited;
}
