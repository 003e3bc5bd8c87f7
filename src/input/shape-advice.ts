// The step that a table needs before it has groups.
import { joinList, shellWord } from "../lists.js";
import { liesOnItsSide, transposeAdvice } from "../table/orientation.js";
import type { Table } from "../table/table.js";
import { holdsWords } from "../table/yes-no.js";
import { chooseDefaultColumns } from "./default-columns.js";
import { guessGroup, isNamedGroup } from "./guess.js";

export const MOST_STACKED = 12;

/** The columns that may each hold one group: a few of numbers, with no column of labels beside them. */
export function columnsToStack(table: Table): string[] | undefined {
  const group = guessGroup(table, { min: 2 }, 2)?.column;
  if (group && (holdsWords(group) || isNamedGroup(group))) return undefined;
  const { names } = chooseDefaultColumns([table], new Set());
  return names.length >= 2 && names.length <= MOST_STACKED ? names : undefined;
}

/** What to add to the refusal of a table for which no group was named. It starts with a space. */
export function shapeAdvice(table: Table): string {
  const sideways = liesOnItsSide(table);
  if (sideways) return ` ${transposeAdvice(sideways)}`;
  const names = columnsToStack(table);
  if (!names) return "";
  return ` If each column is a group, pass --stack ${shellWord(joinList(names))}, with --subject row if the values in a row belong together.`;
}
