// Rows between the names and the data, in which exporters describe the columns.
import { isBlank } from "./cell-kind.js";
import type { BodyProfile } from "./header-evidence.js";
import type { Row } from "./records.js";
import { looseKey, tidy } from "./spelling.js";

const TYPE_NAME =
  /^(?:<(?:dbl|int|chr|fct|lgl|date|dttm)>|numeric|categorical|continuous|discrete|nominal|ordinal|string|str|character|factor|logical|bool(?:ean)?|u?int(?:eger|\d+)?|float\d*|double|real|object|category|date(?:time)?(?:64\[ns\])?|text|number)$/i;
// USGS RDB: a width, and s, n or d for the type.
const WIDTH_AND_TYPE = /^\d+[snd]$/i;
const QIIME_NAMES = /^#(?:Sample|OTU|Feature) ?ID$/i;

const filledIn = ({ cells }: Row) => cells.map(tidy).filter((cell) => cell !== "");
const isImportCodes = (row?: Row) =>
  row !== undefined && filledIn(row).every((cell) => /^\{["']ImportId["']/.test(cell));
const isQiimeDirective = ({ cells }: Row) => /^#(?:q2|sk):/.test(cells[0]);

/** QIIME's header starts like a comment. */
export const isQiimeHeader = ({ cells }: Row): boolean => cells.length > 1 && QIIME_NAMES.test(cells[0].trim());

/** What a row declares, if its form alone tells. */
function declaredBy(row: Row, profile: BodyProfile): string | undefined {
  if (isQiimeDirective(row)) return "the columns' types";
  if (isImportCodes(row)) return "a survey's import codes";
  const cells = filledIn(row);
  if (cells.length < Math.max(2, profile.used.length) || profile.hasRecurringLabel(row)) return undefined;
  // Seconds, such as 15s, are data.
  if (cells.every((cell) => WIDTH_AND_TYPE.test(cell)) && !profile.isMostly(WIDTH_AND_TYPE))
    return "the columns' widths and types";
  return profile.isWordy(row) && cells.every((cell) => TYPE_NAME.test(cell)) ? "the columns' types" : undefined;
}

/** A question or a description under each name. The groups of a table on its side repeat, and are short. */
function isDescriptions(row: Row, names: Row, profile: BodyProfile): boolean {
  const over = profile.typed.map((column) => tidy(row.cells[column] ?? ""));
  if (!profile.isFull(row) || over.length === 0 || new Set(over).size < over.length) return false;
  if (over.some((cell) => profile.kind(cell) !== "word") || profile.hasRecurringLabel(row)) return false;
  const squeezed = (cell = "") => looseKey(cell).replace(/[ _]/g, "");
  const echoes = row.cells.some((cell, column) => !isBlank(cell) && squeezed(cell) === squeezed(names.cells[column]));
  const phrases = over.filter((cell) => /\p{L}\?$/u.test(cell) || cell.split(" ").length > 2);
  const isFromQualtrics = row.cells.some((cell) => squeezed(cell) === "responseid");
  return isFromQualtrics || (echoes && over.some((cell) => cell.includes(" "))) || phrases.length * 2 > over.length;
}

/** What `row` holds, in words, if it is no data. `next` is the row under it. */
export function describedBy(row: Row, next: Row, names: Row, profile: BodyProfile): string | undefined {
  if (profile.isUnits(row)) return "a row of units";
  if (isQiimeHeader(names) && /^#/.test(row.cells[0]) && !isQiimeDirective(row)) return "a comment";
  const isQuestions = () => isImportCodes(next) || isDescriptions(row, names, profile);
  return declaredBy(row, profile) ?? (isQuestions() ? "the columns' questions or descriptions" : undefined);
}
