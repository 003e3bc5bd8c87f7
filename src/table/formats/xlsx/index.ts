// An Excel workbook. Its rows go the way of a CSV file's, past titles, units and totals.
import { counted, quoted } from "../../../wording.js";
import { assembleColumns } from "../../assemble.js";
import type { CellRules, RawColumn } from "../../column-types.js";
import { findLayout, type Layout } from "../../layout.js";
import type { CheckedOptions } from "../../read-options.js";
import { RowCollector } from "../../row-collector.js";
import { NumberList } from "../../stored/number-list.js";
import { typeStoredColumns } from "../../stored/stored-types.js";
import { refusalAt } from "../../table.js";
import { DURATION_NOTE } from "../columnar.js";
import { emptyRefusal, readingOf, requireRows } from "../delimited.js";
import type { FormatReader, FormatRequest } from "../format.js";
import { chooseSheet } from "./choose-sheet.js";
import { lettersOf, type Merge, SheetCells } from "./sheet-cells.js";
import { firstRows, rowsOf, type SheetRow, withMergesFilled } from "./sheet-rows.js";
import { openWorkbook } from "./workbook.js";
import { Archive } from "./zip.js";

/** A sheet's cells are apart already, as if by tabs. */
const DIALECT = { delimiter: "\t", separator: "\t", quotesFirstCell: false };
const HEAD_ROWS = 1000;
const FLAGS_PER_NUMBER = 32;

/** A name that is merged down over two rows of headings belongs to the lower one, unless that holds the units. */
function lowerMergedNames(
  head: SheetRow[],
  merges: readonly Merge[],
  columns: readonly number[],
  options: CheckedOptions,
) {
  const plain = findLayout(head, options, DIALECT, () => undefined);
  if (!plain?.hasHeader || plain.dataLine > plain.top.line + 1) return;
  for (const { column, first, last } of merges.filter(({ first }) => first <= plain.top.line)) {
    const [upper, lower] = [first, last].map((line) => head.find((row) => row.line === line));
    const place = columns.indexOf(column);
    if (upper && lower && place >= 0) [upper.cells[place], lower.cells[place]] = ["", upper.cells[place]];
  }
}

/** Which cells are stored numbers, at a bit for each. */
class NumberFlags {
  private readonly lines = new NumberList();
  private readonly words: NumberList[] = [];

  add({ line, numbers }: SheetRow): void {
    const index = this.lines.length;
    this.lines.set(index, line);
    for (let start = 0; start < numbers.length; start += FLAGS_PER_NUMBER) {
      const word = numbers.subarray(start, start + FLAGS_PER_NUMBER).reduce((bits, flag, at) => bits | (flag << at), 0);
      (this.words[start / FLAGS_PER_NUMBER] ??= new NumberList()).set(index, word);
    }
  }

  /** For the rows on these lines. */
  among(lines: Uint32Array): (place: number, row: number) => boolean {
    let index = 0;
    const indexes = lines.map((line) => {
      while (this.lines.at(index) < line) index++;
      return index;
    });
    return (place, row) =>
      ((this.words[Math.floor(place / FLAGS_PER_NUMBER)].at(indexes[row]) >> (place % FLAGS_PER_NUMBER)) & 1) === 1;
  }
}

function collect(
  cells: SheetCells,
  columns: readonly number[],
  layout: Layout,
  name: string,
  { guard, warn }: FormatRequest,
) {
  const [collector, flags] = [new RowCollector(name, layout, DIALECT), new NumberFlags()];
  const merges = cells.merges.filter(({ first }) => first >= layout.dataLine);
  let filled: Merge | undefined;
  let [next, rows] = [layout.dataLine, 0];
  for (const row of withMergesFilled(
    rowsOf(cells, columns, next - 1),
    merges,
    columns,
    (merge) => (filled ??= merge),
  )) {
    guard.checkShape(++rows, columns.length);
    for (; next < row.line; next++) collector.add({ cells: [""], line: next, spansLines: false });
    collector.add(row);
    flags.add(row);
    next++;
  }
  if (filled) {
    const letters = lettersOf(filled.column);
    warn(
      `merged cells such as ${letters}${filled.first}:${letters}${filled.last} give their value to each of their rows.`,
    );
  }
  return { collected: requireRows(collector.finish(warn), name, layout), flags };
}

function warnOfCells(
  { uncomputed, zeroFormulas, formulas, hiddenRows }: SheetCells,
  lines: Uint32Array,
  { warn }: FormatRequest,
) {
  const advice = "Open the workbook in a spreadsheet program and save it, so that they are computed.";
  if (uncomputed.count > 0)
    warn(
      `no value is stored for ${counted(uncomputed.count, "formula")}, as in ${uncomputed.first}, so such cells are missing. ${advice}`,
    );
  // Libraries that write formulas without computing them store a zero.
  if (formulas > 1 && zeroFormulas.count === formulas)
    warn(
      `every formula has the stored value 0, as in ${zeroFormulas.first}, and may never have been computed. ${advice}`,
    );
  const hidden = hiddenRows.size > 0 ? lines.filter((line) => hiddenRows.has(line)) : [];
  if (hidden.length > 0)
    warn(
      `read ${counted(hidden.length, "row")} that the sheet hides or filters out, such as row ${hidden[0]}. To leave rows out, pass --where.`,
    );
}

export const readWorkbook: FormatReader = async (file, request) => {
  const { name, options, guard, warn, onProgress } = request;
  const workbook = await openWorkbook(new Archive(file, guard), name);
  const sheet = await chooseSheet(workbook, request);
  const cells = await new SheetCells(workbook, guard).read(sheet);
  onProgress(0.7);

  const columns = [...cells.usedColumns].sort((a, b) => a - b);
  const head = firstRows(rowsOf(cells, columns, options.skip), HEAD_ROWS);
  if (cells.merges.length > 0) lowerMergedNames(head, cells.merges, columns, options);
  const sheetName = `${name}, sheet ${quoted(sheet.name)}`;
  const layout = findLayout(head, options, DIALECT, warn);
  if (!layout) throw emptyRefusal(sheetName, options);
  const { collected, flags } = collect(cells, columns, layout, sheetName, request);

  const isNumber = flags.among(collected.lines);
  const type = (raw: readonly RawColumn[], rows: number, rules: CellRules) => {
    const stored = raw.map((column, place) => ({ ...column, isNumber: (row: number) => isNumber(place, row) }));
    const typed = typeStoredColumns(stored, rows, rules);
    const placed = typed.columns.map((column, place) => ({
      ...column,
      letters: lettersOf(columns[place]),
      ...(cells.durationColumns.has(columns[place]) && {
        notes: [`In column ${quoted(column.name)}, ${DURATION_NOTE}`],
      }),
    }));
    return { ...typed, columns: placed };
  };
  const origin = { name, format: "xlsx", reading: { sheet: sheet.name } } as const;
  const refuse = (line: number, message: string, column: { letters?: string }) =>
    refusalAt(origin, line, message, column);
  const typed = assembleColumns(collected, { layout, rules: options, warn, type, refuse });
  warnOfCells(cells, typed.lines, request);
  return {
    format: "xlsx",
    rows: typed.lines.length,
    columns: typed.columns,
    lines: typed.lines,
    reading: {
      ...origin.reading,
      ...(options.decimal && { decimal: options.decimal }),
      ...readingOf(layout, typed, options),
    },
    sheets: workbook.sheets.map((other) => other.name),
  };
};
