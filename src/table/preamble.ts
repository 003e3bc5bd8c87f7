// Finds where the table starts, under any titles, comments and export details.
import { isBlank, sameCells } from "./cell-kind.js";
import { countLineFeeds } from "./decode.js";
import type { BodyProfile } from "./header-evidence.js";
import type { Row } from "./records.js";
import { isQiimeHeader } from "./under-header.js";

// Export details are short. Further down, a row of words is a fault in the data.
const MOST_DETAIL_ROWS = 30;

/** The place in `rows` of the header, or with none of the first row of data. `rows` holds no blank row. */
export function findTop(rows: readonly Row[], profile: BodyProfile): number {
  const qiime = rows.slice(0, MOST_DETAIL_ROWS).findIndex(isQiimeHeader);
  if (qiime >= 0 && rows.slice(0, qiime).every(isRemark)) return qiime;
  if (profile.typed.length === 0) return topOfText(rows, profile);
  const full = rows.findIndex((row) => !isRemark(row) && profile.isFull(row));
  const first =
    full >= 0
      ? full
      : Math.max(
          0,
          rows.findIndex((row) => spansTable(row, profile)),
        );
  return (
    headerUnderDetails(rows, first, profile) ??
    (profile.isWordy(rows[first]) ? headerAmongWords(rows, first, profile) : headerAboveData(rows, first, profile))
  );
}

/** With nothing but text, only its shape can mark a row as a title. */
function topOfText(rows: readonly Row[], profile: BodyProfile): number {
  const place = rows.findIndex((row) => !isRemark(row) && (profile.isFull(row) || spansTable(row, profile)));
  if (place <= 0) return 0;
  // A header with too many names must be refused later, not passed over.
  return profile.width > 1 && countFilled(rows[place - 1]) > profile.width ? place - 1 : place;
}

/** Details such as "Author,Ann" are as wide as a narrow table, and only a blank line sets them apart from it. */
function headerUnderDetails(rows: readonly Row[], first: number, profile: BodyProfile): number | undefined {
  for (let place = first + 1; place < Math.min(rows.length - 1, first + MOST_DETAIL_ROWS); place++) {
    const row = rows[place];
    const isSetApart = !isRightUnder(rows[place - 1], row);
    if (isSetApart && couldBeNames(row, profile) && !sameCells(row, rows[first])) return place;
    // "Rows,22" may be a detail, but not two such rows running, nor one that is like the data in its labels too.
    const isLikeBody = profile.typed.length === profile.used.length || profile.hasRecurringLabel(row);
    if (isData(row, profile) && (isLikeBody || isData(rows[place + 1], profile))) break;
  }
  return undefined;
}

/** The first full row is words: the header, or the units under a header with gaps, or a banner over the header. */
function headerAmongWords(rows: readonly Row[], first: number, profile: BodyProfile): number {
  if (isUnitsUnderNames(rows, first, profile)) return first - 1;
  // Names of groups of columns repeat; the names under them do not.
  const next = rows.at(first + 1);
  return next && hasRepeats(rows[first]) && !hasRepeats(next) && couldBeNames(next, profile) ? first + 1 : first;
}

/** The first full row is data, or has numbers for names. A header above it has gaps, or too few cells, or a "#". */
function headerAboveData(rows: readonly Row[], first: number, profile: BodyProfile): number {
  let top = first;
  while (top > 0 && (isData(rows[top - 1], profile) || profile.hasRecurringLabel(rows[top - 1]))) top--;
  const isSetApart = top > 0 && !isRightUnder(rows[top - 1], rows[top]);
  if (isSetApart && profile.hasNumbersForNames(rows[top])) return top;
  for (let place = top - 1; place >= 0; place--) {
    const row = rows[place];
    const isTitle = countFilled(row) === 1 && profile.used.length > 1 && !isBlank(row.cells[0]);
    const isComment = isRemark(row) && !(profile.isFull(row) && profile.isWordy(row));
    if (!isTitle && !isComment && !isDetail(row)) return isUnitsUnderNames(rows, place, profile) ? place - 1 : place;
  }
  return top;
}

function isUnitsUnderNames(rows: readonly Row[], place: number, profile: BodyProfile): boolean {
  if (place === 0) return false;
  const [above, row] = [rows[place - 1], rows[place]];
  const isAttached = isRightUnder(above, row) && above.cells.length === row.cells.length;
  return isAttached && !isRemark(above) && spansTable(above, profile) && profile.isUnits(row);
}

function couldBeNames(row: Row, profile: BodyProfile): boolean {
  return profile.isFull(row) && profile.isWordy(row) && !profile.hasRecurringLabel(row) && !profile.isUnits(row);
}

function isData(row: Row, profile: BodyProfile): boolean {
  const isWideEnough = row.cells.length >= profile.width;
  return isWideEnough && !isRemark(row) && !profile.isWordy(row) && profile.countValues(row.cells) > 0;
}

function spansTable(row: Row, { width, used }: BodyProfile): boolean {
  return row.cells.length >= width - 1 && countFilled(row) > Math.max(1, used.length / 2);
}

/** A comment or a detail. A bare "#" is a column's name, and #N/A is a cell. */
export function isRemark(row: Row): boolean {
  return /^\s*#(?![A-Z/0]+[!?]?$|$)/.test(row.cells[0]) || isDetail(row);
}

/** Such as `Exported:,2024-01-31`. */
function isDetail({ cells }: Row): boolean {
  return /:\s*$/.test(cells[0]) && cells.slice(2).every(isBlank) && !/:\s*$/.test(cells[1] ?? "");
}

/** No blank line lies between them. A cell of the upper row may run over several lines, as a survey's question does. */
export function isRightUnder(upper: Row, lower: Row): boolean {
  return lower.line === upper.line + 1 + (upper.spansLines ? countLineFeeds(upper.cells.join()) : 0);
}

export function countFilled({ cells }: Row): number {
  return cells.filter((cell) => !isBlank(cell)).length;
}

export function hasRepeats(row: Row): boolean {
  return new Set(row.cells.filter((cell) => !isBlank(cell))).size < countFilled(row);
}
