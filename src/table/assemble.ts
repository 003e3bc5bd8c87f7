// From collected cells to named, typed columns, less totals and columns that only a trailing separator made.
import type { Refusal } from "../refusal.js";
import { listed, listedInQuotes, quoted } from "../wording.js";
import { isBlank } from "./cell-kind.js";
import { parseLimit } from "./censored.js";
import { nameColumns } from "./column-names.js";
import { type CellRules, typeColumns, type TypedColumns } from "./column-types.js";
import type { Layout } from "./layout.js";
import { scanCells, withoutLastCells } from "./packed-cells.js";
import type { CollectedRows } from "./row-collector.js";
import type { Column } from "./table.js";
import { countSummaryRows } from "./totals.js";
import { holdsQuantities } from "./yes-no.js";

export interface Assembly {
  readonly layout: Layout;
  readonly rules: CellRules;
  readonly warn: (message: string) => void;
  /** Names the place as the file's format does. */
  readonly refuse: (line: number, message: string, column: Column) => Refusal;
  /** Default: every cell is text. */
  readonly type?: typeof typeColumns;
  readonly onProgress?: (fraction: number) => void;
}

export function assembleColumns(collected: CollectedRows, assembly: Assembly): TypedColumns & { lines: Uint32Array } {
  const { layout, rules, warn, onProgress, type = typeColumns } = assembly;
  const header = layout.top.cells.map((cell) => (layout.hasHeader ? cell : ""));
  // NumPy writes its header as a comment.
  header[0] = header[0].replace(/^# +(?=\S)(?!of )/, "");
  let raw = nameColumns(header, warn).map(({ name, unnamed }, index) => ({
    name,
    unnamed: unnamed && layout.hasHeader,
    text: collected.cells[index],
  }));
  let { lines } = collected;
  let typed = type(raw, lines.length, rules, onProgress);
  const summaryRows = countSummaryRows(typed.columns, collected.last, lines.length, warn);
  if (summaryRows > 0) {
    lines = lines.subarray(0, -summaryRows);
    raw = raw.map((column) => ({ ...column, text: withoutLastCells(column.text, summaryRows) }));
    typed = type(raw, lines.length, rules);
  }

  const limits = rules.missing?.filter((cell) => /^[<>≤≥]/.test(cell) && parseLimit(cell)) ?? [];
  if (limits.length > 0) {
    warn(
      `--missing names ${listedInQuotes(limits)}. Cells beyond a limit are the most extreme values, and dropping them can ` +
        "hide a difference. To keep them, give them a value with --censored.",
    );
  }

  const isVoid = typed.columns.map((column, index) => isBlank(header[index]) && firstFilledRow(column) < 0);
  const voids = isVoid.flatMap((flag, index) => (flag ? [String(index + 1)] : []));
  if (voids.length > 0)
    warn(`skipped ${voids.length === 1 ? "column" : "columns"} ${listed(voids)}, with no name and no cells.`);
  const lastNamed = header.findLastIndex((cell) => !isBlank(cell));
  if (layout.hasHeader) typed.columns.slice(lastNamed + 1).forEach((column) => refuseOverflow(column, lines, assembly));
  return { ...typed, columns: typed.columns.filter((_, index) => !isVoid[index]), lines };
}

function firstFilledRow({ text }: Column): number {
  let found = -1;
  if (text) {
    scanCells(text, (typed, row) => {
      if (!isBlank(typed)) found = row;
      return found < 0;
    });
  }
  return found;
}

/** A spreadsheet pads every row to the longest, which hides a ragged row: it shows as a few numbers under no name. */
function refuseOverflow(column: Column, lines: Uint32Array, { refuse }: Assembly): void {
  if (!holdsQuantities(column) || column.missing * 2 <= lines.length) return;
  throw refuse(
    lines[firstFilledRow(column)],
    `the row has more cells than the header has names, in ${quoted(column.name)}. Remove the extra cell, or name its column.`,
    column,
  );
}
