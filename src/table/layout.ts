// Finds the header and the first row of data in the head of a file, and says what it passes over.
import { warnWithRemedy } from "../remedy.js";
import { excerpt, isBlankRow, isDecoration } from "./cell-kind.js";
import type { Dialect } from "./dialect.js";
import { BodyProfile } from "./header-evidence.js";
import { joinedHeaderAt } from "./header-levels.js";
import { findTop } from "./preamble.js";
import type { CheckedOptions } from "./read-options.js";
import type { Row } from "./records.js";
import { hasRowNames } from "./row-names.js";
import { missingSpellings } from "./spelling.js";
import { describedBy } from "./under-header.js";

export interface Layout {
  /** The header, or with none the first row of data. */
  readonly top: Row;
  readonly hasHeader: boolean;
  /** Whether a later row that equals the header is the header again, as in joined files. */
  readonly headerIsNoData: boolean;
  /** The rows under the header that describe the columns. They come again wherever it does. */
  readonly descriptions: readonly Row[];
  /** The data starts on this line or after it. */
  readonly dataLine: number;
}

/** Absent if the head has no row at all. */
export function findLayout(
  head: readonly Row[],
  options: CheckedOptions,
  dialect: Dialect,
  warn: (message: string) => void,
): Layout | undefined {
  const rows = head.filter(({ cells }) => !isBlankRow(cells) && !isDecoration(cells));
  if (rows.length === 0) return undefined;
  const profile = new BodyProfile(rows, missingSpellings(options.missing));
  const found = options.skip === undefined ? findTop(rows, profile) : 0;
  const joined = options.header === false ? undefined : joinedHeaderAt(rows, found, profile);
  const place = joined?.last ?? found;
  let top = joined ? { ...rows[joined.first], cells: joined.names } : rows[found];
  const above = head.filter(({ line, cells }) => line < top.line && !isBlankRow(cells));
  if (above.length > 0) {
    const lines = above.length === 1 ? `line ${above[0].line}` : `lines ${above[0].line} to ${top.line - 1}`;
    warn(`skipped ${lines} above the table (${excerpt(above[0])}). To start elsewhere, pass --skip.`);
  }

  const below = rows.slice(place + 1);
  if (joined)
    warn(`the columns' names were put together from lines ${top.line} to ${rows[place].line} (${excerpt(top)}).`);
  const hasNames = !joined && options.header !== false && hasRowNames(top, below, dialect);
  if (hasNames) {
    top = { ...top, cells: ["", ...top.cells] };
    warn(
      "the header has one cell fewer than the rows, so their first cells were taken as row names, as R writes them. " +
        "If it is another column that lacks a name, give it one.",
    );
  }
  const hasHeader = options.header ?? (joined !== undefined || hasNames || isHeader(top, below.length, profile, warn));
  const descriptions = hasHeader ? descriptionsUnder(top, below, profile, warn) : [];
  const dataLine = hasHeader ? (descriptions.at(-1) ?? rows[place]).line + 1 : top.line;
  return { top, hasHeader, headerIsNoData: hasHeader && profile.isWordy(top), descriptions, dataLine };
}

function descriptionsUnder(
  names: Row,
  below: readonly Row[],
  profile: BodyProfile,
  warn: (message: string) => void,
): Row[] {
  const kinds = new Set<string>();
  let count = 0;
  for (; count + 1 < below.length; count++) {
    const kind = describedBy(below[count], below[count + 1], names, profile);
    // A table has one row of each kind, so a second is data.
    if (!kind || (kinds.has(kind) && !below[count].cells[0].startsWith("#"))) break;
    kinds.add(kind);
    warn(`skipped line ${below[count].line} as ${kind} (${excerpt(below[count])}).`);
  }
  return below.slice(0, count);
}

function isHeader(top: Row, rowsBelow: number, profile: BodyProfile, warn: (message: string) => void): boolean {
  // With no number in the row, only a label that comes again below, over missing cells, marks it as data.
  const hasValues = profile.countValues(top.cells) > 0;
  const isWordy = profile.isWordy(top);
  if (profile.typed.length === 0 || (isWordy && !hasValues)) return true;
  if ((isWordy || !hasValues) && !profile.hasRecurringLabel(top)) return true;
  if (rowsBelow > 0 && profile.hasNumbersForNames(top)) {
    warnWithRemedy(
      warn,
      `line ${top.line} (${excerpt(top)}) was taken as the header, though it holds numbers. If it is data,`,
      { reading: { header: false } },
    );
    return true;
  }
  warnWithRemedy(
    warn,
    `line ${top.line} (${excerpt(top)}) looks like data, so the file was read with no header, and its columns are ` +
      `column1, column2 and so on. If that line holds names,`,
    { reading: { header: true } },
  );
  return false;
}
