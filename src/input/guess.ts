// What a user would most likely pick. A guess only fills the form, where it can be seen and changed.
import { columnNamed } from "../table/find-column.js";
import { countLevels, type Labels, labelsOf } from "../table/labels.js";
import type { Column, Table } from "../table/table.js";
import { holdsWords } from "../table/yes-no.js";
import { chooseDefaultColumns } from "./default-columns.js";
import type { GroupCount } from "./types.js";

const MOST_GROUPS = 20;
const GROUP_NAME =
  /^(?:g|grp)$|(?:^|[^a-z])(?:group|treatment|condition|arm|class|label|variant|cohort|species)s?(?:$|[^a-z])/i;
const GIVEN_NAME = /^(?:z[ _.]?\d*|(?:batch|site|plate|age|sex|confounder|covariate)(?:[ _.].*|\d*))$/i;
const CALENDAR_NAME = /^(?:year|yr)$/i;

export const isNamedGroup = ({ name }: Column): boolean => GROUP_NAME.test(name);

export interface GroupGuess {
  readonly column: Column;
  readonly labels: Labels;
  /** The levels that have enough rows, no more than the test takes. */
  readonly levels: string[];
}

/** A column with few labels that repeat: one named like a group, else text before numbers, and the leftmost first. */
export function guessGroup(table: Table, count: GroupCount, minRows: number): GroupGuess | undefined {
  const rank = (column: Column) => (isNamedGroup(column) ? 0 : holdsWords(column) ? 1 : 2);
  for (const column of table.columns.toSorted((a, b) => rank(a) - rank(b))) {
    // An unnamed numeric column with several values is more likely a rating than a group.
    const most = rank(column) === 2 ? Math.max(3, count.min) : MOST_GROUPS;
    const labels = labelsOf(table, column, { most });
    if (labels.levels.length > most || column.missing * 2 > table.rows) continue;
    const counts = countLevels(labels);
    const levels = labels.levels.filter((_, code) => counts[code] >= Math.max(minRows, 2));
    if (levels.length >= Math.max(count.min, 2)) return { column, labels, levels: levels.slice(0, count.max) };
  }
  return undefined;
}

/** The default columns, less the year in which the measurements were made. */
export function guessColumns(tables: readonly Table[], fewest: number, group?: GroupGuess): string[] {
  const { names } = chooseDefaultColumns(tables, new Set(group ? [group.column] : []), group?.labels.codes);
  const measured = names.filter((name) => !CALENDAR_NAME.test(name));
  return measured.length >= fewest ? measured : names;
}

/** For a test of independence. Yes and no come in only if the measurements are too few. */
export function guessRelatedColumns(table: Table, fewest: number): string[] {
  const names = guessColumns([table], fewest);
  const measured = names.filter((name) => !columnNamed(table, name)?.yesNo);
  return measured.length >= fewest ? measured : names;
}

/** The columns that are named like something to allow for, and that vary. */
export function guessGiven(table: Table): string[] {
  const usable = (column: Column) => {
    if (column.fault || column.missing * 2 > table.rows) return false;
    const { length } = labelsOf(table, column, { most: MOST_GROUPS }).levels;
    return length > 1 && (column.type !== "text" || length <= MOST_GROUPS);
  };
  return table.columns.filter((column) => GIVEN_NAME.test(column.name) && usable(column)).map(({ name }) => name);
}

/** The column that has a role's own name. */
export function guessByName(table: Table, role: string): string | undefined {
  return columnNamed(table, role)?.name;
}
