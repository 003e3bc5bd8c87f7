import { countLineFeeds } from "./decode.js";
import { declaredDelimiter } from "./delimiter.js";
import { LIMITS } from "./limits.js";

/** The start of a file's text: enough to detect its dialect and its header from. */
export interface Head {
  /** It may end in the middle of a line. */
  readonly text: string;
  /** The line on which it starts. */
  readonly line: number;
  readonly isWholeFile: boolean;
  /** What a `sep=` line said. */
  readonly delimiter?: string;
}

const ENOUGH_LINES = 1000;
// A very wide table has to make do with a few lines.
const WIDE = { characters: 1 << 20, lines: 8 };

/** Takes text from `chunks`, less the first `skip` lines, a `sep=` line and any empty lines before the content. */
export async function readHead(chunks: AsyncIterator<string>, skip = 0): Promise<Head> {
  let [text, line, lines] = ["", 1, 0];
  let delimiter: string | undefined;
  let isAtStart = true;
  for (;;) {
    const next = await chunks.next();
    if (next.done) return { text: line > skip ? text : "", line, isWholeFile: true, delimiter };
    let chunk = next.value;
    if (isAtStart) {
      delimiter = declaredDelimiter(chunk.split("\n", 1)[0]);
      if (delimiter) skip = Math.max(skip, 1);
      isAtStart = false;
    }
    while (line <= skip && chunk !== "") {
      const end = chunk.indexOf("\n");
      chunk = end < 0 ? "" : chunk.slice(end + 1);
      if (end >= 0) line++;
    }
    if (text === "") {
      const start = chunk.search(/[^\r\n]|$/);
      line += countLineFeeds(chunk.slice(0, start));
      chunk = chunk.slice(start);
    }
    text += chunk;
    lines += countLineFeeds(chunk);
    const isWide = text.length > WIDE.characters && lines >= WIDE.lines;
    if (lines >= ENOUGH_LINES || isWide || text.length > LIMITS.rowLength)
      return { text, line, isWholeFile: false, delimiter };
  }
}
