// Which sheet to read: the one that was asked for, or else the first that holds a table.
import { Refusal } from "../../../refusal.js";
import { warnWithRemedy } from "../../../remedy.js";
import { didYouMean, listedInQuotes, quoted } from "../../../wording.js";
import { kindOf } from "../../cell-kind.js";
import { looseKey, missingSpellings } from "../../spelling.js";
import type { FormatRequest } from "../format.js";
import { SheetCells } from "./sheet-cells.js";
import { rowsOf } from "./sheet-rows.js";
import type { Sheet, Workbook } from "./workbook.js";

const MOST_OFFERED = 8;

const CELLS_SURVEYED = 5000;
const LEAST_VALUES = 3;

function namedSheet({ sheets }: Workbook, typed: string, { name, warn }: FormatRequest): Sheet {
  const numbered = /^\d+$/.test(typed) ? sheets.at(Number(typed) - 1) : undefined;
  const byNumber = Number(typed) > 0 ? numbered : undefined;
  const byName =
    sheets.find((sheet) => sheet.name === typed) ?? sheets.find((sheet) => looseKey(sheet.name) === looseKey(typed));
  if (byName && byNumber && byName !== byNumber)
    warn(`--sheet ${typed} was taken as a name. Sheet number ${typed} is ${quoted(byNumber.name)}.`);
  const sheet = byName ?? byNumber;
  if (sheet) return sheet;
  const names = sheets.map((sheet) => sheet.name);
  throw new Refusal(
    `${name} has no sheet ${quoted(typed)}.${didYouMean(typed, names)} ` +
      `Give --sheet one of ${listedInQuotes(names, "or", 20)}, or its number from 1.`,
  );
}

/** Notes and keys have few numbers. A table has a column that holds little else. */
async function survey(workbook: Workbook, sheet: Sheet, { guard }: FormatRequest) {
  const cells = await new SheetCells(workbook, guard, CELLS_SURVEYED).read(sheet);
  const columns = [...cells.usedColumns];
  const [values, words] = [columns.map(() => 0), columns.map(() => 0)];
  for (const row of rowsOf(cells, columns)) {
    row.cells.forEach((cell, place) => {
      const kind = kindOf(cell, missingSpellings());
      if (kind !== "missing") (kind === "value" ? values : words)[place]++;
    });
  }
  const hasValues = values.some((count, place) => count >= LEAST_VALUES && count > words[place]);
  return { sheet, size: cells.addresses.length, hasValues };
}

export async function chooseSheet(workbook: Workbook, request: FormatRequest): Promise<Sheet> {
  const { sheet: typed } = request.options;
  if (typed !== undefined) return namedSheet(workbook, typed, request);
  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden);
  if (workbook.sheets.length === 1 || visible.length === 0) return workbook.sheets[0];
  const surveys = [];
  for (const sheet of visible) surveys.push(await survey(workbook, sheet, request));
  const { sheet } = surveys.find(({ hasValues }) => hasValues) ?? surveys.reduce((a, b) => (b.size > a.size ? b : a));
  const empty = surveys.filter(({ size }) => size === 0).map((other) => other.sheet);
  const others = workbook.sheets.filter((other) => other !== sheet && !empty.includes(other)).map(({ name }) => name);
  if (others.length > 0)
    warnWithRemedy(request.warn, `only the sheet ${quoted(sheet.name)} was read.`, {
      words: `to read ${listedInQuotes(others, "or")}, pass --sheet`,
      offers: others.slice(0, MOST_OFFERED).map((name) => ({ reading: { sheet: name } })),
    });
  return sheet;
}
