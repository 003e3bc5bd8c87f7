// Text to rows of cells, each with the line on which it starts.
import Papa from "papaparse";
import { formatCount } from "../wording.js";
import { countLineFeeds } from "./decode.js";
import { LIMITS } from "./limits.js";
import { refusalAtLine } from "./table.js";

export interface Row {
  readonly cells: string[];
  readonly line: number;
  /** A cell in quotes holds a line break. */
  readonly spansLines: boolean;
}

/** Splits whole lines. `rest` is a last row whose quote is still open. */
export function tokenize(lines: string, delimiter: string, mostRows?: number) {
  const text = withoutSpacesBeforeQuotes(lines, delimiter);
  // Papa's fast mode splits each line, which in V8 is the slower way.
  const parser = new Papa.Parser({ delimiter, newline: "\n", fastMode: false, preview: mostRows });
  const { data, errors, meta } = parser.parse(text, 0, true) as Papa.ParseResult<string[]>;
  for (const cells of data) {
    const last = cells[cells.length - 1];
    if (last.endsWith("\r")) cells[cells.length - 1] = last.slice(0, -1);
  }
  return { rows: data, firstMisquoted: errors[0]?.row, rest: text.slice(meta.cursor) };
}

/** People type `a, "b, c"`, but a quote counts only as a cell's first character. */
function withoutSpacesBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  const opening = new RegExp(`(?<![^${delimiter}\\n]) *"`, "g");
  const pieces: string[] = [];
  let copied = 0;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const quote = opening.lastIndex - 1;
    if (quote > match.index) {
      pieces.push(text.slice(copied, match.index));
      copied = quote;
    }
    let close = text.indexOf('"', quote + 1);
    while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
    if (close < 0) break;
    opening.lastIndex = close + 1;
  }
  return pieces.join("") + text.slice(copied);
}

/** Offered whole lines that hold no quote. Takes some from the start, or none, and says how much it took. */
export type BulkTaker = (lines: string, firstLine: number) => { rows: number; length: number } | undefined;

/** Takes text in pieces cut anywhere, and refuses quotes that do not pair up. */
export class RowSplitter {
  private pending = "";
  /** An unfinished row is tried again only once it has doubled, which keeps the time linear. */
  private retryAt = 0;

  constructor(
    private readonly name: string,
    private readonly delimiter: string,
    private line: number,
    private readonly rewrite = (lines: string) => lines,
  ) {}

  push(text: string, takeBulk?: BulkTaker): Row[] {
    this.pending += text;
    return this.pending.length >= Math.min(this.retryAt, LIMITS.rowLength) ? this.split(takeBulk) : [];
  }

  finish(): Row[] {
    if (this.pending !== "" && !this.pending.endsWith("\n")) this.pending += "\n";
    const rows = this.split();
    if (this.pending !== "") this.refuse("a quote opens here and never closes. Close it, or remove it.");
    return rows;
  }

  private split(takeBulk?: BulkTaker): Row[] {
    const end = this.pending.lastIndexOf("\n") + 1;
    const lines = this.rewrite(this.pending.slice(0, end));
    const hasQuotes = lines.includes('"');
    const taken = hasQuotes ? undefined : takeBulk?.(lines, this.line);
    this.line += taken?.rows ?? 0;
    const { rows, firstMisquoted, rest } = tokenize(lines.slice(taken?.length), this.delimiter);
    const numbered = rows.slice(0, firstMisquoted).map((cells) => {
      const line = this.line++;
      if (hasQuotes) for (const cell of cells) this.line += countLineFeeds(cell);
      return { cells, line, spansLines: this.line > line + 1 };
    });
    if (firstMisquoted !== undefined) {
      this.refuse(
        "a cell starts with a quote that does not close at its end. Close it there, and write any quote inside it " +
          'twice (""). If this line is above the table, pass --skip.',
      );
    }
    this.pending = rest + this.pending.slice(end);
    this.retryAt = this.pending.length * 2;
    if (this.pending.length > LIMITS.rowLength) {
      const limit = `${formatCount(LIMITS.rowLength)} characters`;
      this.refuse(
        rest === ""
          ? `the row is longer than the limit of ${limit}. Check that the file has line ends, or save fewer columns.`
          : `a quote opens here and does not close within ${limit}. Close it, or remove it.`,
      );
    }
    return numbered;
  }

  private refuse(message: string): never {
    throw refusalAtLine(this.name, this.line, message);
  }
}
