import { createHash } from "node:crypto";
import { dirname, resolve } from "node:path";
import { Refusal } from "../refusal.js";
import { counted } from "../wording.js";
import { assembleColumns } from "./assemble.js";
import { contentOf, nameOf, sha256Of } from "./bytes.js";
import { TextReader } from "./decode.js";
import { dialectOf } from "./dialect.js";
import { readHead } from "./head.js";
import { findLayout } from "./layout.js";
import { type CheckedOptions, checkOptions } from "./read-options.js";
import { RowSplitter } from "./records.js";
import { RowCollector } from "./row-collector.js";
import { isTable, type Table } from "./table.js";
import type { ReadOptions, Source } from "./types.js";

// Roughly the share of the time that passes before the columns are typed.
const SPLITTING_SHARE = 0.7;

/** Reads delimited text as a table. What the file leaves in doubt is said in a warning or refused, never guessed in silence. */
export async function readSource(
  source: Source,
  options: ReadOptions = {},
  onProgress?: (fraction: number) => void,
): Promise<Table> {
  const chosen = checkOptions(options);
  const name = nameOf(source);
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(`${name}: ${message}`);

  const hash = createHash("sha256");
  const bytes = contentOf(source, hash, (fraction) => onProgress?.(fraction * SPLITTING_SHARE), warn);
  // An editor's text is decoded already, whatever its file was stored in.
  const reader = new TextReader(name, "text" in source ? "utf-8" : chosen.encoding, warn);
  const text = reader.read(bytes);
  const { layout, delimiter, collected } = await collectRows(text, name, chosen, warn).finally(() =>
    text.return(undefined),
  );
  const { columns, lines, decimal, dateFormat } = assembleColumns(collected, {
    file: name,
    layout,
    rules: { ...chosen, delimiter },
    warn,
    onProgress: (fraction) => onProgress?.(SPLITTING_SHARE + fraction * (1 - SPLITTING_SHARE)),
  });

  const reading: ReadOptions = {
    delimiter,
    ...(decimal && { decimal }),
    encoding: reader.encoding,
    skip: layout.top.line - 1,
    header: layout.hasHeader,
    ...(chosen.missing && { missing: chosen.missing }),
    ...(chosen.censored && { censored: chosen.censored }),
    ...(dateFormat && { dateFormat }),
  };
  const file = { name, ...("path" in source && { folder: folderOf(source) }), sha256: hash.digest("hex") };
  return { kind: "table", ...file, rows: lines.length, columns, lines, reading, warnings };
}

/** The table that was read earlier if it is still this source's, and otherwise the source. */
export async function tableIfUnchanged(source: Source | Table, earlier: Table | undefined): Promise<Source | Table> {
  if (isTable(source) || earlier?.name !== nameOf(source) || earlier.folder !== folderOf(source)) return source;
  return earlier.sha256 === (await sha256Of(source)) ? earlier : source;
}

const folderOf = (source: Source) => ("path" in source ? dirname(resolve(source.path)) : undefined);

async function collectRows(
  text: AsyncGenerator<string>,
  name: string,
  chosen: CheckedOptions,
  warn: (message: string) => void,
) {
  const head = await readHead(text, chosen.skip);
  const wholeLines = head.isWholeFile ? `${head.text}\n` : head.text.slice(0, head.text.lastIndexOf("\n") + 1);
  const dialect = dialectOf(wholeLines, chosen.delimiter ?? head.delimiter, chosen.decimal, warn);
  const { delimiter } = dialect;
  const splitter = new RowSplitter(name, dialect.separator, head.line, dialect.rewrite);
  let rows = splitter.push(head.text);
  // A long cell in quotes can fill the whole head.
  let isAtEnd = head.isWholeFile;
  while (!isAtEnd && rows.length < 2) {
    const next = await text.next();
    if (next.done) isAtEnd = true;
    else rows = rows.concat(splitter.push(next.value));
  }
  if (isAtEnd) rows = rows.concat(splitter.finish());

  const layout = findLayout(rows, chosen, dialect, warn);
  if (!layout) {
    const skipped = chosen.skip ? ` after the ${counted(chosen.skip, "line")} that --skip passes over` : "";
    throw new Refusal(`${name} is empty${skipped}. It needs a header and rows of data.`);
  }
  const collector = new RowCollector(name, layout, dialect);
  for (const row of rows) collector.add(row);
  for await (const chunk of text) for (const row of splitter.push(chunk, collector.takeBulk)) collector.add(row);
  for (const row of splitter.finish()) collector.add(row);
  const collected = collector.finish(warn);
  if (collected.lines.length === 0) {
    throw new Refusal(
      `${name} has no data rows, only a header on line ${layout.top.line}. Add rows, or check the export.`,
    );
  }
  return { layout, delimiter, collected };
}
