// Finds the header and the first row of data in the head of a file, and says what it passes over.
import { excerpt, isBlankRow, isDecoration } from "./cell-kind.js";
import { BodyProfile } from "./header-evidence.js";
import { findTop } from "./preamble.js";
import type { CheckedOptions } from "./read-options.js";
import type { Row } from "./records.js";
import { missingSpellings } from "./spelling.js";

export interface Layout {
  /** The header, or with none the first row of data. */
  readonly top: Row;
  readonly hasHeader: boolean;
  /** Whether a later row that equals the header is the header again, as in joined files. */
  readonly headerIsNoData: boolean;
  /** The data starts on this line or after it. */
  readonly dataLine: number;
}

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

function isHeader(top: Row, rowsBelow: number, profile: BodyProfile, warn: (message: string) => void): boolean {
  // With no number in the row, only a label that comes again below, over missing cells, marks it as data.
  const hasValues = profile.countValues(top.cells) > 0;
  const isWordy = profile.isWordy(top);
  if (profile.typed.length === 0 || (isWordy && !hasValues)) return true;
  if ((isWordy || !hasValues) && !profile.hasRecurringLabel(top)) return true;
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
