// A rough look at single cells and rows, for finding a table's shape before its columns are typed.
import { quoted } from "../wording.js";
import { parseDateCell } from "./date-cell.js";
import { parseNumberCell } from "./number-cell.js";
import type { Row } from "./records.js";
import { marksMissingNumber, tidy } from "./spelling.js";

/** A value is a number or a date. */
export type CellKind = "missing" | "value" | "word";

export function kindOf(typed: string | undefined, missingCells: ReadonlySet<string>): CellKind {
  const cell = tidy(typed ?? "");
  if (missingCells.has(cell) || marksMissingNumber(cell)) return "missing";
  return parseNumberCell(cell) || (/\d/.test(cell) && parseDateCell(cell)) ? "value" : "word";
}

export function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/** An empty line, or bare separators. */
export function isBlankRow(cells: readonly string[]): boolean {
  return cells.every(isBlank);
}

/** A code fence, or a rule such as the one under a Markdown table's header. */
export function isDecoration(cells: readonly string[]): boolean {
  if (cells.length === 1 && /^\s*(?:```|~~~)[\w-]*\s*$/.test(cells[0])) return true;
  return cells.every((cell) => /^\s*(?::?[-=][-=+]{2,}:?\s*)?$/.test(cell)) && !isBlankRow(cells);
}

/** The commonest of some counts; of equally common ones, the last. */
export function commonest(counts: readonly number[]): number {
  const tally = new Map<number, number>();
  let best = 0;
  for (const count of counts) {
    tally.set(count, (tally.get(count) ?? 0) + 1);
    if ((tally.get(count) ?? 0) >= (tally.get(best) ?? 0)) best = count;
  }
  return best;
}

export function sameCells(a: Row, b: Row): boolean {
  return a.cells.length === b.cells.length && a.cells.every((cell, column) => tidy(cell) === tidy(b.cells[column]));
}

/** The start of a row, for a message. */
export function excerpt({ cells }: Row): string {
  return quoted(
    cells
      .filter((cell) => !isBlank(cell))
      .slice(0, 20)
      .map(tidy)
      .join(", "),
    40,
  );
}
