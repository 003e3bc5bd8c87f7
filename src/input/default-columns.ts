import { Refusal } from "../refusal.js";
import { columnNamed } from "../table/find-column.js";
import { type Column, sheetAdvice, type Table } from "../table/table.js";
import { listed, listedInQuotes, quoted } from "../wording.js";
import { identifierReason } from "./identifiers.js";

export interface DefaultChoice {
  readonly names: string[];
  /** A sentence on each kind of column that is not among them. */
  readonly leftOut: string[];
}

/**
 * Every numeric column that all the tables have, that has no other role and that is no row identifier. A column with a
 * stray word is among them, so that it is refused later and never left out in silence.
 */
export function chooseDefaultColumns(
  tables: readonly Table[],
  taken: ReadonlySet<Column>,
  groups?: Int32Array,
): DefaultChoice {
  const names: string[] = [];
  const identifiers: string[] = [];
  const empty: string[] = [];
  const unshared: string[] = [];
  const partlyNumbers: string[] = [];
  const [texts, dates]: string[][] = [[], []];
  const seen = new Set(taken);
  for (const owner of tables) {
    for (const column of owner.columns) {
      if (seen.has(column) || column.excluded) continue;
      const copies = tables.flatMap((table) => {
        const copy = table === owner ? column : columnNamed(table, column.name);
        return copy && !seen.has(copy) && !isClaimed(owner, column, copy) ? [{ table, copy }] : [];
      });
      for (const { copy } of copies) seen.add(copy);
      const hasText = copies.some(({ copy }) => copy.type === "text");
      const numeric = copies.filter(({ copy }) => copy.type === "number" && !(copy.yesNo && hasText));
      const isEmpty = copies.some(({ table, copy }) => copy.missing === table.rows);
      const reasons = numeric.map(({ table, copy }) => identifierReason(table, copy, groups));
      if (isEmpty) empty.push(column.name);
      else if (numeric.length === 0) {
        (column.type === "date" ? dates : column.notes?.length && !column.yesNo ? partlyNumbers : texts).push(
          column.name,
        );
      } else if (reasons.every(Boolean)) identifiers.push(`${quoted(column.name)} (${reasons[0]})`);
      else if (copies.length < tables.length) unshared.push(column.name);
      else names.push(column.name);
    }
  }
  const leftOut = [
    identifiers.length > 0 &&
      `Left out as row numbers or identifiers: ${listed(identifiers)}. To use one, name it in --columns.`,
    empty.length > 0 && `Left out for having no values: ${listedInQuotes(empty)}.`,
    unshared.length > 0 && `Left out for not being in every file: ${listedInQuotes(unshared)}.`,
    partlyNumbers.length > 0 &&
      `Left out as text, though some cells look like numbers: ${listedInQuotes(partlyNumbers)}.`,
    texts.length > 0 &&
      `Left out as text: ${listedInQuotes(texts)}. To test one as well, name it in --columns with the others.`,
    dates.length > 0 && `Left out as dates: ${listedInQuotes(dates)}.`,
  ];
  return { names, leftOut: leftOut.filter((sentence) => sentence !== false) };
}

/** With "x" and "X" in one file, the other file's "X" belongs to the second. */
function isClaimed(owner: Table, column: Column, copy: Column): boolean {
  return copy.name !== column.name && columnNamed(owner, copy.name) !== column;
}

/** The default columns, saying what was left out. Refuses if there is none. */
export function defaultColumns(
  tables: readonly Table[],
  taken: ReadonlySet<Column>,
  warn: (message: string) => void,
  groups?: Int32Array,
): string[] {
  const { names, leftOut } = chooseDefaultColumns(tables, taken, groups);
  if (names.length === 0) {
    const files = listed(tables.map((table) => table.name));
    const lone = tables.every(
      (table) => !table.format && table.columns.length === 1 && table.columns[0].type === "text",
    );
    const advice = lone
      ? "Check that the cells are separated by commas, semicolons, tabs or pipes; for spaces, pass --delimiter space."
      : "Name the variables with --columns; text and dates can be named too.";
    const lack = tables.length > 1 ? "have no numeric column in common" : "has no numeric column to test";
    throw new Refusal([`${files} ${lack}.`, ...leftOut, advice].join(" ") + sheetAdvice(tables[0]));
  }
  leftOut.forEach((sentence) => warn(sentence));
  return names;
}
