// Row numbers and identifiers measure nothing, yet in a sorted file they alone make any test reject.
import { cellsOf, type Column, type Table } from "../table/table.js";

const ROW_NAME = /^(?:unnamed: ?\d+(?:\.\d+)*|\.\.\.1|#|№|index|idx|level_0|row ?names?|row|obs|no|nr|serial|seq)\.?$/;
const ID_NAME = /^ids?(?: |$)| ids?$|^(?:uid|uuid|identifier)$/;
const COUNTED_THING =
  /^(?:row|line|record|case|obs|observation|sample|specimen|subject|patient|participant|respondent|student|customer|user|serial) ?(?:id|number|num|no|nr|index|#)\.?$/;

// Shorter runs of whole numbers arise in real measurements by chance.
const SHORTEST_COUNT = 5;
const SHORTEST_SHUFFLED_COUNT = 8;

/** Why a numeric column is no variable, or nothing if it may be one. `groups` holds a code for each row. */
export function identifierReason(table: Table, column: Column, groups?: Int32Array): string | undefined {
  if (column.identifier) return column.identifier;
  const isFirst = column === table.columns[0];
  if (isFirst && column.unnamed) return "a first column with no name";
  const { values } = column;
  if (!values || !values.every((value) => Number.isInteger(value) || Number.isNaN(value))) return undefined;
  if (hasIdentifierName(column.name)) return "named like an identifier";
  if (countsRows(values) || (isFirst && isShuffledCount(values))) return "it numbers the rows";
  if (groups && countsWithinGroups(values, groups)) return "it numbers the rows of each group";
  if (column.text && isPaddedCode(cellsOf(column, 1000))) return "codes with leading zeros";
  return undefined;
}

/** `patient id` for `PatientID` and `patient_id`. */
export const wordsOf = (name: string): string =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/[\s_.-]+/g, " ")
    .trim()
    .toLowerCase();

function hasIdentifierName(name: string): boolean {
  const words = wordsOf(name);
  return ROW_NAME.test(name.toLowerCase()) || ID_NAME.test(words) || COUNTED_THING.test(words);
}

/** Up or down in steps of one; or up with a few gaps, as deleted rows leave, or a few fresh starts. */
function countsRows(values: Float64Array): boolean {
  const steps = values.length - 1;
  let [up, down, gaps, restarts] = [0, 0, 0, 0];
  for (let row = 1; row <= steps; row++) {
    const step = values[row] - values[row - 1];
    if (step === 1) up++;
    else if (step > 1) gaps++;
    else if (step === -1) down++;
    else if (step < 0 && values[row] === values[0]) restarts++;
  }
  if (values.length < SHORTEST_COUNT) return steps >= 2 && up === steps && (values[0] === 0 || values[0] === 1);
  return down === steps || (up + gaps + restarts === steps && up >= 0.85 * steps);
}

/** 1..n in another order, as sorting by some other column leaves it. */
function isShuffledCount(values: Float64Array): boolean {
  if (values.length < SHORTEST_SHUFFLED_COUNT) return false;
  const first = values.includes(0) ? 0 : 1;
  const seen = new Uint8Array(values.length);
  return values.every((value) => value >= first && value - first < seen.length && seen[value - first]++ === 0);
}

function countsWithinGroups(values: Float64Array, groups: Int32Array): boolean {
  const last = new Map<number, number>();
  for (let row = 0; row < values.length; row++) {
    if (groups[row] < 0) continue;
    const before = last.get(groups[row]);
    if (before !== undefined && values[row] !== before + 1) return false;
    last.set(groups[row], values[row]);
  }
  return values.length >= last.size * SHORTEST_COUNT;
}

function isPaddedCode(cells: readonly string[]): boolean {
  return cells.some((cell) => /^\s*0\d{2,}\s*$/.test(cell));
}
