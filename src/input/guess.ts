// What a user would most likely pick. A guess only fills the form, where it can be seen and changed.
import { columnNamed } from "../table/find-column.js";
import { countLevels, type Labels, labelsOf } from "../table/labels.js";
import type { Column, Table } from "../table/table.js";
import { chooseDefaultColumns } from "./default-columns.js";
import type { GroupCount } from "./types.js";

const MOST_GROUPS = 20;
const GROUP_NAME =
  /^(?:g|grp)$|(?:^|[^a-z])(?:group|treatment|treated|exposed|condition|arm|class|label|variant|cohort|species)s?(?:$|[^a-z])/i;
const GIVEN_NAME = /^(?:z[ _.]?\d*|(?:batch|site|plate|age|sex|confounder|covariate)(?:[ _.].*|\d*))$/i;
const CALENDAR_NAME = /^(?:year|yr)$/i;
// Beside a closing price these are the same price again, so any test would find them related.
const [CLOSE_NAME, SAME_PRICE_NAME] = [/^close$/i, /^(?:open|high|low|adj(?:usted)?[ _.]?close)$/i];

export const isNamedGroup = ({ name }: Column): boolean => GROUP_NAME.test(name);

export interface GroupGuess {
  readonly column: Column;
  readonly labels: Labels;
  /** The levels that have enough rows, no more than the test takes. */
  readonly levels: string[];
}

/**
 * A column with few labels that repeat: one named like a group, else text, else yes and no, which is more often an
 * outcome, else numbers. The leftmost comes first.
 */
export function guessGroup(table: Table, count: GroupCount, minRows: number): GroupGuess | undefined {
  const rank = (column: Column) => (isNamedGroup(column) ? 0 : column.type === "text" ? 1 : column.yesNo ? 2 : 3);
  for (const column of table.columns.toSorted((a, b) => rank(a) - rank(b))) {
    // An unnamed numeric column with several values is more likely a rating than a group.
    const most = rank(column) === 3 ? Math.max(3, count.min) : MOST_GROUPS;
    const labels = labelsOf(table, column, { most });
    if (labels.levels.length > most || column.missing * 2 > table.rows) continue;
    const counts = countLevels(labels);
    const levels = labels.levels.filter((_, code) => counts[code] >= Math.max(minRows, 2));
    if (levels.length >= Math.max(count.min, 2)) return { column, labels, levels: levels.slice(0, count.max) };
  }
  return undefined;
}

/** The default columns, less the year in which the measurements were made, and with one price for a day. */
export function guessColumns(tables: readonly Table[], fewest: number, group?: GroupGuess): string[] {
  const { names } = chooseDefaultColumns(tables, new Set(group ? [group.column] : []), group?.labels.codes);
  const hasClose = names.some((name) => CLOSE_NAME.test(name));
  const distinct = names.filter((name) => !(hasClose && SAME_PRICE_NAME.test(name)));
  const measured = distinct.filter((name) => !CALENDAR_NAME.test(name));
  return measured.length >= fewest ? measured : distinct;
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
