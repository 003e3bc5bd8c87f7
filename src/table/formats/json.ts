// JSON Lines, and a JSON array of records. Both are read a record at a time, so that each keeps its line.
import { createBuffer } from "../../numerics/matrix.js";
import { Refusal } from "../../refusal.js";
import { formatCount, quoted } from "../../wording.js";
import { LIMITS } from "../limits.js";
import { ColumnBuilder } from "../stored/column-builder.js";
import { type Column, refusalAtLine } from "../table.js";
import { type FormatReader, unsupported } from "./format.js";

const [LINE_FEED, SPACE, QUOTE, COMMA, COLON, BACKSLASH, OPEN_BRACE, CLOSE_BRACE] = Array.from('\n ",:\\{}', (mark) =>
  mark.charCodeAt(0),
);
const DAMAGED = "The file may be damaged or cut short: fix the record, or save the file again.";

/** Finds the records in text that is cut anywhere. */
class RecordSplitter {
  /** Where the text stands in an array around the records. */
  array?: "open" | "closed";
  /** The first line that was passed over as a comment or a code fence. */
  remarkLine?: number;
  private inRemark = false;
  private line = 1;
  private firstLine = 1;
  private records = 0;
  private pending = "";
  private depth = 0;
  private keys = 0;
  private inString = false;
  private escaped = false;

  constructor(
    private readonly name: string,
    private readonly take: (text: string, line: number, keys: number) => void,
  ) {}

  push(text: string): void {
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED) {
        if (this.inString) this.refuse(`a quote opens in this record and does not close on its line. ${DAMAGED}`);
        this.line++;
        this.inRemark = false;
      } else if (this.inString) {
        this.inString = this.escaped || code !== QUOTE;
        this.escaped = !this.escaped && code === BACKSLASH;
      } else if (this.depth === 0) {
        if (code > SPACE && code !== COMMA && !this.inRemark) this.passBetween(text.slice(at, at + 30));
        start = at;
      } else if (code === QUOTE) this.inString = true;
      else if (code === COLON) this.keys++;
      else if (code === OPEN_BRACE) this.depth++;
      else if (code === CLOSE_BRACE && --this.depth === 0) {
        this.take(this.pending + text.slice(start, at + 1), this.firstLine, this.keys);
        this.pending = "";
      }
    }
    if (this.depth > 0) this.pending += text.slice(start);
    if (this.pending.length > LIMITS.rowLength) {
      const limit = formatCount(LIMITS.rowLength);
      this.refuse(`the record does not end within the limit of ${limit} characters. Write one record for each row.`);
    }
  }

  finish(): void {
    if (this.depth > 0) this.refuse(`the record that starts here never ends. ${DAMAGED}`);
    if (this.array === "open") this.refuse(`the array of records never closes after this one. ${DAMAGED}`);
  }

  private passBetween(next: string): void {
    this.firstLine = this.line;
    if (next[0] === "{" && this.array !== "closed") [this.depth, this.keys, this.records] = [1, 0, this.records + 1];
    else if (next[0] === "[" && !this.array && this.records === 0) this.array = "open";
    else if (next[0] === "]" && this.array === "open") this.array = "closed";
    else if ("#/`".includes(next[0])) [this.inRemark, this.remarkLine] = [true, this.remarkLine ?? this.line];
    // Files that were joined each bring their byte-order mark.
    else if (next[0] !== "\ufeff") {
      const found = quoted(next.split("\n")[0].trim());
      this.refuse(`${found} stands outside the records. Remove it, or write the row as {"name": value, ...}.`);
    }
  }

  private refuse(message: string): never {
    throw refusalAtLine(this.name, this.firstLine, message);
  }
}

const UNUSUAL = /NaN|Infinity|(?<![\d.])\d{16,}(?![\d.eE])/;
const STRING_OR_UNUSUAL = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

/** Python writes NaN and Infinity, which JSON lacks. Long whole numbers become text, as parsing would round them. */
function asStrictJson(text: string): string {
  if (!UNUSUAL.test(text)) return text;
  return text.replace(STRING_OR_UNUSUAL, (token) => {
    if (token.startsWith('"') || Number.isSafeInteger(Number(token))) return token;
    return token === "NaN" ? "null" : token.endsWith("Infinity") ? token.replace("Infinity", "1e999") : `"${token}"`;
  });
}

function countKeys(value: unknown): number {
  if (typeof value !== "object" || value === null) return 0;
  const items = Array.isArray(value) ? (value as unknown[]) : Object.values(value);
  let keys = Array.isArray(value) ? 0 : items.length;
  for (const item of items) if (typeof item === "object") keys += countKeys(item);
  return keys;
}

// From 1990 to 2100.
const MILLISECONDS = { first: 6.3e11, last: 4.1e12, perDay: 864e5 };

/** pandas writes a date as such a number, and a date is no default variable. */
function markDates(column: Column): Column {
  const isRecent = (value: number) =>
    Number.isInteger(value) && value > MILLISECONDS.first && value < MILLISECONDS.last;
  const isMidnight = (value: number) => value !== 0 && value % MILLISECONDS.perDay === 0;
  const areDates =
    !column.text && column.values?.every((value) => Number.isNaN(value) || isRecent(value) || isMidnight(value));
  return areDates ? { ...column, identifier: "they look like dates, in milliseconds since 1970" } : column;
}

export const readJson: FormatReader<AsyncIterable<string>> = async (text, { name, options, guard, warn }) => {
  const builder = new ColumnBuilder(guard, options);
  const starts: number[] = [];
  const add = (record: object, line: number) => builder.addRecord(starts.push(line) - 1, record);
  // The first record waits for a second, since one that stands alone is a whole document and no row.
  let held: [record: object, line: number] | undefined;
  const splitter = new RecordSplitter(name, (source, line, keys) => {
    let record: object, distinctKeys: number;
    try {
      record = JSON.parse(asStrictJson(source)) as object;
      distinctKeys = countKeys(record);
    } catch {
      throw refusalAtLine(
        name,
        line,
        `the record is not valid JSON. Look in it for a comma or a quote that is missing or too many. ${DAMAGED}`,
      );
    }
    if (distinctKeys !== keys) throw refusalAtLine(name, line, "the record has a key twice. Remove or rename one.");
    if (held) add(...held);
    held = starts.length === 0 && !splitter.array ? [record, line] : undefined;
    if (!held) add(record, line);
  });
  for await (const chunk of text) splitter.push(chunk);
  splitter.finish();
  if (splitter.remarkLine) warn(`skipped comments or code fences, the first on line ${splitter.remarkLine}.`);
  if (held) {
    const advice = 'Write an array of records, or one record on each line. In pandas, use to_json(orient="records").';
    throw unsupported(name, "is a single JSON object", advice);
  }
  const rows = starts.length;
  const columns = builder.finish(rows, warn).map(markDates);
  if (columns.length === 0) throw new Refusal(`${name} has only empty records. Check the export.`);
  // A line that holds several records cannot stand for one of them.
  const hasOwnLines = starts.every((line, row) => row === 0 || line > starts[row - 1]);
  const lines = hasOwnLines ? new Uint32Array(createBuffer(rows * 4)) : undefined;
  lines?.set(starts);
  return { format: splitter.array ? "json" : "jsonl", rows, columns, lines };
};
