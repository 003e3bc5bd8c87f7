import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { dirname, resolve } from "node:path";
import type { Message } from "../message.js";
import { Refusal } from "../refusal.js";
import { joinMessages } from "../remedy.js";
import { type Warn, warned } from "../warn.js";
import { contentOf, nameOf, sha256Of } from "./bytes.js";
import { TextReader } from "./decode.js";
import type { ColumnFilter, Contents, FormatRequest } from "./formats/format.js";
import { binaryFormatOf, readBinary, textReaderFor } from "./formats/index.js";
import { checkOptions } from "./read-options.js";
import { expandListsInText } from "./stored/lists-in-text.js";
import { SizeGuard } from "./stored/size-guard.js";
import { isTable, type Table } from "./table.js";
import type { ReadOptions, Source } from "./types.js";

// Roughly the share of the time that passes while the bytes come in.
const ARRIVAL_SHARE = { text: 0.7, binary: 0.1 };

/**
 * Reads a table in any format, which its content tells. What the file leaves in doubt is said in a warning or refused,
 * never guessed in silence. A format that stores each column apart may leave out those that are not `wanted`.
 */
export async function readSource(
  source: Source,
  options: ReadOptions = {},
  onProgress?: (fraction: number) => void,
  wanted?: ColumnFilter,
): Promise<Table> {
  const chosen = checkOptions(options);
  const name = nameOf(source);
  const messages: Message[] = [];
  const warn: Warn = (message, remedied) => void messages.push(joinMessages(`${name}:`, remedied ?? message));
  let share = ARRIVAL_SHARE.binary;
  const request: FormatRequest = {
    ...{ name, options: chosen, wanted, guard: new SizeGuard(name), warn },
    onProgress: (fraction) => onProgress?.(share + fraction * (1 - share)),
  };

  const hash = createHash("sha256");
  const content = contentOf(source, hash, (fraction) => onProgress?.(fraction * share), warn);
  let contents: Contents;
  try {
    const [head = Buffer.alloc(0), bytes] = await peek(content);
    const format = "text" in source ? undefined : binaryFormatOf(head);
    if (format) {
      const { withStoredBytes } = await import("./formats/stored-bytes.js");
      contents = await withStoredBytes(source, head, bytes, (stored) => readBinary(format, stored, request));
    } else {
      share = ARRIVAL_SHARE.text;
      // An editor's text is decoded already, whatever its file was stored in.
      contents = await readText(bytes, "text" in source ? "utf-8" : chosen.encoding, request);
    }
  } finally {
    await content.return(undefined);
  }
  const { rows } = contents;
  if (rows === 0 || contents.columns.length === 0) throw new Refusal(`${name} has no data rows. Check the export.`);
  const { decimal, missing, censored, dateFormat } = chosen;
  const given = {
    ...(decimal && { decimal }),
    ...(missing && { missing }),
    ...(censored && { censored }),
    ...(dateFormat && { dateFormat }),
  };
  const columns = expandListsInText(contents.columns, { name, rows, rules: chosen, warn });
  const file = { name, ...("path" in source && { folder: folderOf(source) }), sha256: hash.digest("hex") };
  return {
    kind: "table",
    ...file,
    ...contents,
    columns,
    reading: { ...contents.reading, ...given },
    ...warned(messages),
  };
}

async function readText(bytes: AsyncIterable<Buffer>, encoding: string | undefined, request: FormatRequest) {
  const reader = new TextReader(request.name, encoding, request.warn);
  const [head = "", text] = await peek(reader.read(bytes));
  const contents = await (await textReaderFor(head))(text, request);
  return { ...contents, reading: { ...contents.reading, encoding: reader.encoding } };
}

/** The first item, and all of them. */
async function peek<Item>(items: AsyncGenerator<Item>): Promise<[Item | undefined, AsyncGenerator<Item>]> {
  const first = await items.next();
  async function* all() {
    if (!first.done) yield first.value;
    yield* items;
  }
  return [first.done ? undefined : first.value, all()];
}

/** The table that was read earlier if it is still this source's, and otherwise the source. */
export async function tableIfUnchanged(source: Source | Table, earlier: Table | undefined): Promise<Source | Table> {
  if (isTable(source) || earlier?.name !== nameOf(source) || earlier.folder !== folderOf(source)) return source;
  return earlier.sha256 === (await sha256Of(source)) ? earlier : source;
}

const folderOf = (source: Source) => ("path" in source ? dirname(resolve(source.path)) : undefined);
