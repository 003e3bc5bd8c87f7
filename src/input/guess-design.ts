// What a table's names and labels say of its design. The values of the variables play no part.
import { labelsOf } from "../table/labels.js";
import type { Column, Table } from "../table/table.js";
import { holdsLabels } from "./design-candidates.js";
import { columnNamed } from "./find-column.js";
import { wordsOf } from "./identifiers.js";

const SUBJECT_NAME =
  /^(?:subject|subj|patient|participant|person|individual|volunteer|donor|animal|mouse|rat|chick|litter|cage|judge|rater|respondent|pair|cluster|household)(?: (?:id|no|nr|num|number|code))?$/;

const FEWEST_SUBJECTS = 3;

/** Whether a column is named like that of subjects, and has several labels that repeat. */
export function isNamedSubject(table: Table, column: Column): boolean {
  if (!SUBJECT_NAME.test(wordsOf(column.name)) || !holdsLabels(column)) return false;
  const most = Math.floor(0.75 * table.rows);
  const { length } = labelsOf(table, column, { most }).levels;
  return length >= FEWEST_SUBJECTS && length <= most;
}

export function namesSubjects(table: Table, name: string): boolean {
  const column = columnNamed(table, name);
  return column?.type === "number" && isNamedSubject(table, column);
}
