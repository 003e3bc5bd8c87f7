import { commonest, isBlankRow, isDecoration, kindOf } from "./cell-kind.js";
import { countLineFeeds } from "./decode.js";
import { parseNumberCell } from "./number-cell.js";
import { tokenize } from "./records.js";
import { missingSpellings, tidy } from "./spelling.js";

// On a full tie the comma loses, since it also occurs inside numbers and text.
const CANDIDATES = ["\t", ";", "|", ","];
const ROWS_SAMPLED = 1000;

/** The delimiter that a first line such as `sep=;` names. */
export function declaredDelimiter(line: string): string | undefined {
  return /^"?sep=([,;|\t])"?[,;|\s]*$/i.exec(line)?.[1];
}

/** The one of comma, semicolon, tab and pipe that cuts most of these lines into the same number of cells. */
export function detectDelimiter(lines: string, decimal?: string): string {
  if (isOneColumnOfNumbers(lines, decimal)) return ";";
  const [best] = CANDIDATES.filter((delimiter) => lines.includes(delimiter))
    .map((delimiter) => assess(lines, delimiter))
    .filter(({ width }) => width > 1)
    .sort((a, b) => b.covered - a.covered || b.valueShare - a.valueShare);
  return best?.delimiter ?? ",";
}

function assess(lines: string, delimiter: string) {
  const rows = tokenize(lines, delimiter, ROWS_SAMPLED).rows.filter(
    (cells) => !isBlankRow(cells) && !isDecoration(cells),
  );
  // Lines that it does not cut at all may be titles, however many; but then the table must come last.
  const lastFew = rows.slice(-5);
  const isCutAtEnd = lastFew.filter((cells) => cells.length > 1).length * 2 > lastFew.length;
  const width = commonest(rows.map((cells) => cells.length).filter((length) => length > 1 || !isCutAtEnd));
  const fitting = rows.filter((cells) => cells.length === width);
  const sample = fitting.slice(-20).flatMap((cells) => cells.slice(0, 50));
  const values = sample.filter((cell) => kindOf(cell, missingSpellings()) === "value").length;
  // Counted in lines: the wrong delimiter misses the quotes, and so sees more rows in the same text.
  const covered = fitting.reduce((sum, cells) => sum + 1 + countLineFeeds(cells.join()), 0);
  return { delimiter, width, covered, valueShare: values / sample.length };
}

/** A lone name above lines such as 1,5 is one column with decimal commas, not a title above two columns. */
function isOneColumnOfNumbers(text: string, decimal?: string): boolean {
  if (!text.includes(",") || /[;|\t]/.test(text)) return false;
  const lines = text
    .split("\n", ROWS_SAMPLED)
    .map(tidy)
    .filter((line) => line !== "");
  const withCommas = lines.filter((line) => line.includes(",") && !/^"[^"]*"$/.test(line));
  if (withCommas.length === 0 || !withCommas.every((line) => parseNumberCell(line))) return false;
  return decimal === "," || withCommas[0] !== lines[0];
}
