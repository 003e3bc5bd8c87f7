// What a table's names and labels say of its design. The values of the variables play no part.
import { numbered } from "../design/partition.js";
import { extent } from "../numerics/vectors.js";
import { columnNamed } from "../table/find-column.js";
import { type Labels, labelsOf } from "../table/labels.js";
import type { Column, Table } from "../table/table.js";
import { holdsWords } from "../table/yes-no.js";
import { holdsLabels } from "./design-candidates.js";
import { isNamedGroup } from "./guess.js";
import { wordsOf } from "./identifiers.js";

const named = (words: string) => new RegExp(`^(?:${words})(?: ?(?:id|no|nr|num|number|code))?$`);

const SUBJECT_NAME = named(
  "subject|subj|patient|participant|person|individual|volunteer|donor|animal|mouse|rat|chick|litter|cage|judge|rater|" +
    "respondent|pair|cluster|household|user|customer|student",
);
const ID_NAME = /^(?:id|uid|pid|sid)$| id$/;
const BATCH_NAME = named("batch|plate|site|centre|center|block|stratum|lab|hospital|clinic|lane|tray|field");
const TIME_NAME =
  /^(?:t|time|timestamp|timepoint|date|step|visit|session|wave|occasion|(?:minute|hour|day|week|month|year)s?)$/;

const FEWEST = { namedSubjects: 3, subjects: 5, rowsInStratum: 3 };
const MOST = { occasions: 200, shareOfLabels: 0.9, factorLevels: 6, surveyedColumns: 200, surveyedRows: 100_000 };

// Nearly every subject is seen on nearly every occasion.
const LEAST_FILL = 0.6;

/** The columns that seem to hold a design. */
export interface DesignHints {
  readonly subject?: string;
  /** What tells one subject's rows apart, such as the day, the visit or the treatment. */
  readonly occasion?: string;
  /** A number with a few values, each subject having one, such as a diet. It may well name the groups. */
  readonly factor?: string;
  readonly batch?: string;
  /** It may put the rows in the order of time. */
  readonly time?: string;
}

function repeatedLabels(table: Table, column: Column, fewest: number, most = MOST.shareOfLabels * table.rows) {
  if (column.type !== "date" && !holdsLabels(column)) return undefined;
  const labels = labelsOf(table, column, { most: Math.floor(most) });
  return labels.levels.length >= fewest && labels.levels.length <= most ? labels : undefined;
}

const countCombinations = (a: Labels, b: Labels) =>
  numbered(a.codes.length, (row) => a.codes[row] * (b.levels.length + 1) + b.codes[row]).count;

function isCrossedOnce(subjects: Labels, occasions: Labels | undefined): boolean {
  const rows = subjects.codes.length;
  if (!occasions || rows < LEAST_FILL * subjects.levels.length * occasions.levels.length) return false;
  return countCombinations(subjects, occasions) === rows;
}

const hasName =
  (pattern: RegExp) =>
  ({ name }: Column) =>
    pattern.test(wordsOf(name));

/** Whether a column of numbers is named like that of subjects, and has labels that repeat. */
export function namesSubjects(table: Table, name: string): boolean {
  const column = SUBJECT_NAME.test(wordsOf(name)) ? columnNamed(table, name) : undefined;
  return column?.type === "number" && repeatedLabels(table, column, FEWEST.namedSubjects) !== undefined;
}

/** By its name, or else as a column each of whose labels is seen once at each time, or once with each of a few labels. */
function findSubject(table: Table, columns: readonly Column[], times: readonly Column[]) {
  const free = columns.filter(
    (column) => !times.includes(column) && !isNamedGroup(column) && !hasName(BATCH_NAME)(column),
  );
  const texts = columns.filter(holdsWords);
  const occasions = times.flatMap((time) => repeatedLabels(table, time, 2, MOST.occasions) ?? []);
  const conditions = texts.flatMap((text) => repeatedLabels(table, text, 2, FEWEST.subjects - 1) ?? []);
  const crossedWith = (others: readonly Labels[]) => (labels: Labels) =>
    others.some((other) => isCrossedOnce(labels, other));
  const ways: [Column[], number, (labels: Labels) => boolean][] = [
    [free.filter(hasName(SUBJECT_NAME)), FEWEST.namedSubjects, () => true],
    [free.filter(hasName(ID_NAME)), FEWEST.subjects, () => true],
    [occasions.length > 0 ? free : [], FEWEST.subjects, crossedWith(occasions)],
    [
      conditions.length > 0 ? free.filter((column) => texts.includes(column)) : [],
      FEWEST.subjects,
      crossedWith(conditions),
    ],
  ];
  for (const [candidates, fewest, fits] of ways) {
    for (const column of candidates) {
      const labels = repeatedLabels(table, column, fewest);
      if (labels && fits(labels)) return { column, labels };
    }
  }
  return undefined;
}

/** Dates, or numbers in even steps. A duration that was measured may be named like a time, but is neither. */
function isClock({ type, values, yesNo }: Column): boolean {
  if (type !== "number" || yesNo) return type === "date";
  const ticks = Float64Array.from(new Set(values!.subarray(0, MOST.surveyedRows)))
    .filter(Number.isFinite)
    .sort();
  const steps = ticks.subarray(1).map((tick, at) => tick - ticks[at]);
  const [least] = extent(steps);
  const even = steps.filter((step) => step < 1.01 * least).length;
  return 2 * ticks.length >= Math.min(values!.length, MOST.surveyedRows) && even >= 0.8 * steps.length;
}

function findHints(table: Table): DesignHints {
  const columns = table.columns.slice(0, MOST.surveyedColumns).filter(({ missing }) => 2 * missing <= table.rows);
  const times = columns.filter((column) => column.type === "date" || hasName(TIME_NAME)(column));
  const batch = columns
    .filter(hasName(BATCH_NAME))
    .find((column) => repeatedLabels(table, column, 2, table.rows / FEWEST.rowsInStratum));
  const subject = findSubject(table, columns, times);
  if (!subject) return { batch: batch?.name, time: times.find(isClock)?.name };

  const { length: subjects } = subject.labels.levels;
  const occasion = [...times, ...columns.filter((column) => holdsWords(column) || isNamedGroup(column))].find((time) =>
    isCrossedOnce(subject.labels, repeatedLabels(table, time, 2, MOST.occasions)),
  );
  const factor = columns.find((column) => {
    const labels = column !== batch && repeatedLabels(table, column, 2, Math.min(MOST.factorLevels, subjects / 2));
    return labels && countCombinations(subject.labels, labels) === subjects;
  });
  return { subject: subject.column.name, occasion: occasion?.name, factor: factor?.name, batch: batch?.name };
}

const known = new WeakMap<Table, DesignHints>();

/** With one file for each group, the columns must be in all of them, and a subject need not repeat within one. */
export function designHints(tables: readonly Table[]): DesignHints {
  const [first, ...others] = tables;
  const hints = known.get(first) ?? findHints(first);
  known.set(first, hints);
  if (others.length === 0) return hints;
  const inAll = (name?: string) => (name && others.every((table) => columnNamed(table, name)) ? name : undefined);
  const subject =
    hints.subject ??
    first.columns.find((column) => hasName(SUBJECT_NAME)(column) && recursAcross(tables, column.name))?.name;
  return {
    subject: inAll(subject),
    occasion: inAll(hints.occasion),
    batch: inAll(hints.batch),
    time: inAll(hints.time),
  };
}

/** Whether most labels of the first file are in the second as well. */
function recursAcross([first, second]: readonly Table[], name: string): boolean {
  const [own, other] = [first, second].map((table) => {
    const column = columnNamed(table, name);
    return column && holdsLabels(column) ? labelsOf(table, column).levels : [];
  });
  const again = new Set(other);
  return 2 * own.filter((label) => again.has(label)).length > own.length;
}
