// Finds the header and the first row of data in the head of a file, and says what it passes over.
import { quoted } from "../wording.js";
import { isBlank, isBlankRow, isDecoration } from "./cell-kind.js";
import { BodyProfile } from "./header-evidence.js";
import type { CheckedOptions } from "./read-options.js";
import type { Row } from "./records.js";
import { missingSpellings, tidy } from "./spelling.js";

export interface Layout {
  /** The header, or with none the first row of data. */
  readonly top: Row;
  readonly hasHeader: boolean;
  /** Whether a later row that equals the header is the header again, as in joined files. */
  readonly headerIsNoData: boolean;
  /** The data starts on this line or after it. */
  readonly dataLine: number;
}

// Export details are short. Further down, a row of words is a fault in the data.
const MOST_DETAIL_ROWS = 30;

/** Absent if the head has no row at all. */
export function findLayout(
  head: readonly Row[],
  options: CheckedOptions,
  warn: (message: string) => void,
): Layout | undefined {
  const rows = head.filter(({ cells }) => !isBlankRow(cells) && !isDecoration(cells));
  if (rows.length === 0) return undefined;
  const profile = new BodyProfile(rows, missingSpellings(options.missing));
  const place = options.skip === undefined ? findTop(rows, profile) : 0;
  const top = rows[place];
  const above = head.filter(({ line, cells }) => line < top.line && !isBlankRow(cells));
  if (above.length > 0) {
    const lines = above.length === 1 ? `line ${above[0].line}` : `lines ${above[0].line} to ${top.line - 1}`;
    warn(`skipped ${lines} above the table (${excerpt(above[0])}). To start elsewhere, pass --skip.`);
  }

  const hasHeader = options.header ?? isHeader(top, rows.length - place - 1, profile, warn);
  const layout = { top, hasHeader, headerIsNoData: hasHeader && profile.isWordy(top) };
  const next = rows.at(place + 1);
  if (!hasHeader) return { ...layout, dataLine: top.line };
  if (!next || next === rows.at(-1) || !profile.isUnits(next)) return { ...layout, dataLine: top.line + 1 };
  warn(`skipped line ${next.line} as a row of units (${excerpt(next)}).`);
  return { ...layout, dataLine: next.line + 1 };
}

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

function isHeader(top: Row, rowsBelow: number, profile: BodyProfile, warn: (message: string) => void): boolean {
  const hasValues = profile.countValues(top.cells) > 0;
  const isData = !hasValues && profile.typed.length > 0 && !profile.isWordy(top) && profile.hasRecurringLabel(top);
  if (profile.isWordy(top) ? !(hasValues && profile.hasRecurringLabel(top)) : !hasValues && !isData) return true;
  if (rowsBelow > 0 && profile.hasNumbersForNames(top)) {
    warn(
      `line ${top.line} (${excerpt(top)}) was taken as the header, though it holds numbers. If it is data, pass --no-header.`,
    );
    return true;
  }
  warn(
    `line ${top.line} (${excerpt(top)}) looks like data, so the file was read with no header, and its columns are ` +
      `column1, column2 and so on. If that line holds names, pass --header.`,
  );
  return false;
}

function findTop(rows: readonly Row[], profile: BodyProfile): number {
  const filled = ({ cells }: Row) => cells.filter((cell) => !isBlank(cell)).length;
  const spansTable = (row: Row) =>
    row.cells.length >= profile.width - 1 && filled(row) * 2 > profile.used.length && filled(row) > 1;
  if (profile.typed.length === 0) {
    // With nothing but text, only its shape can mark a row as a title.
    const place = rows.findIndex(
      (row) => !isRemark(row) && (profile.width === 1 || profile.isFull(row) || spansTable(row)),
    );
    return place > 0 && profile.width > 1 && filled(rows[place - 1]) > profile.width ? place - 1 : Math.max(place, 0);
  }

  const isData = (row: Row) =>
    !isRemark(row) && !profile.isWordy(row) && profile.countValues(row.cells) > 0 && row.cells.length >= profile.width;
  let first = rows.findIndex((row) => !isRemark(row) && profile.isFull(row));
  if (first < 0) first = Math.max(rows.findIndex(spansTable), 0);

  // Details such as "Author,Ann" are as wide as a narrow table, and only a blank line sets them apart from it.
  for (let place = first + 1; place < Math.min(rows.length - 1, MOST_DETAIL_ROWS); place++) {
    const row = rows[place];
    const isHeading =
      profile.isWordy(row) && profile.isFull(row) && !profile.hasRecurringLabel(row) && !profile.isUnits(row);
    if (isHeading && row.line > rows[place - 1].line + 1 && !sameCells(row, rows[first])) return place;
    if (isData(row) && isData(rows[place + 1])) break;
  }

  if (
    profile.isWordy(rows[first]) &&
    !(
      first > 0 &&
      profile.isUnits(rows[first]) &&
      spansTable(rows[first - 1]) &&
      isUnitsOnly(rows[first], rows[first - 1])
    )
  ) {
    // Names of groups of columns repeat; the names under them do not.
    const next = rows.at(first + 1);
    const isBanner =
      next && hasRepeats(rows[first]) && !hasRepeats(next) && profile.isFull(next) && profile.isWordy(next);
    return isBanner && !profile.isUnits(next) && !profile.hasRecurringLabel(next) ? first + 1 : first;
  }

  // The first full row is data or has numbers for names. A header above it has gaps, or too few cells, or a "#".
  let top = first;
  while (top > 0 && (isData(rows[top - 1]) || profile.hasRecurringLabel(rows[top - 1]))) top--;
  for (let place = top - 1; place >= 0; place--) {
    const row = rows[place];
    const couldName = (filled(row) > 1 || row.cells.length === profile.width) && !isDetail(row);
    const isTitle = filled(row) === 1 && profile.used.length > 1 && !isBlank(row.cells[0]);
    const isComment = isRemark(row) && !(profile.isFull(row) && profile.isWordy(row));
    if (
      !couldName ||
      isTitle ||
      isComment ||
      (top === first && row.line < rows[top].line - 1 && profile.hasNumbersForNames(rows[top]))
    )
      continue;
    return place > 0 && profile.isUnits(row) && spansTable(rows[place - 1]) ? place - 1 : place;
  }
  return top;
}

/** A header of names that happen to be units (`s,m`) is not a units row unless the row above is more of a header. */
function isUnitsOnly(row: Row, above: Row): boolean {
  return above.line === row.line - 1 && !isRemark(above) && above.cells.length === row.cells.length;
}

/** A comment, or a detail such as `Exported:,2024-01-31`. */
function isRemark(row: Row): boolean {
  return /^\s*#(?![A-Z/0]+[!?]?$|$)/.test(row.cells[0]) || isDetail(row);
}

function isDetail({ cells }: Row): boolean {
  return /:\s*$/.test(cells[0]) && cells.slice(2).every(isBlank) && !/:\s*$/.test(cells[1] ?? "");
}

function hasRepeats({ cells }: Row): boolean {
  const names = cells.filter((cell) => !isBlank(cell));
  return new Set(names).size < names.length;
}

export function sameCells(a: Row, b: Row): boolean {
  return a.cells.length === b.cells.length && a.cells.every((cell, column) => tidy(cell) === tidy(b.cells[column]));
}
