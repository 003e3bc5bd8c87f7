// CSV and its kin.
import { Refusal } from "../../refusal.js";
import { counted } from "../../wording.js";
import { assembleColumns } from "../assemble.js";
import type { TypedColumns } from "../column-types.js";
import { dialectOf } from "../dialect.js";
import { readHead } from "../head.js";
import { findLayout, type Layout } from "../layout.js";
import type { CheckedOptions } from "../read-options.js";
import { RowSplitter } from "../records.js";
import { type CollectedRows, RowCollector } from "../row-collector.js";
import { refusalAtLine } from "../table.js";
import type { ReadOptions } from "../types.js";
import type { FormatReader } from "./format.js";

export const readDelimited: FormatReader<AsyncGenerator<string>> = async (
  text,
  { name, options, warn, onProgress },
) => {
  const { layout, delimiter, collected } = await collectRows(text, name, options, warn);
  const typed = assembleColumns(collected, {
    layout,
    rules: { ...options, delimiter },
    warn,
    refuse: (line, message) => refusalAtLine(name, line, message),
    onProgress,
  });
  const { columns, lines, decimal } = typed;
  // The encoding is filled in by whoever decoded the text.
  const reading = { delimiter, ...(decimal && { decimal }), encoding: undefined, ...readingOf(layout, typed, options) };
  return { rows: lines.length, columns, lines, reading };
};

export function readingOf(layout: Layout, { dateFormat }: TypedColumns, { missing }: CheckedOptions): ReadOptions {
  return {
    skip: layout.top.line - 1,
    header: layout.hasHeader,
    ...(missing && { missing }),
    ...(dateFormat && { dateFormat }),
  };
}

export function emptyRefusal(name: string, { skip }: CheckedOptions): Refusal {
  const skipped = skip ? ` after the ${counted(skip, "line")} that --skip passes over` : "";
  return new Refusal(`${name} is empty${skipped}. It needs a header and rows of data.`);
}

export function requireRows(collected: CollectedRows, name: string, { top }: Layout): CollectedRows {
  if (collected.lines.length > 0) return collected;
  throw new Refusal(`${name} has no data rows, only a header on line ${top.line}. Add rows, or check the export.`);
}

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
  if (!layout) throw emptyRefusal(name, chosen);
  const collector = new RowCollector(name, layout, dialect);
  for (const row of rows) collector.add(row);
  for await (const chunk of text) for (const row of splitter.push(chunk, collector.takeBulk)) collector.add(row);
  for (const row of splitter.finish()) collector.add(row);
  return { layout, delimiter, collected: requireRows(collector.finish(warn), name, layout) };
}
