// The warning for rows that look dependent although no design was given.
import { type Sign, signsOfDependence } from "../../design/notice.js";
import { candidatesAmong } from "../../input/design-candidates.js";
import { measurementsOf } from "../../input/distances/with-distances.js";
import { designHints, namesSubjects } from "../../input/guess-design.js";
import { isEvents, type KnownData, variablesOf } from "../../input/kinds.js";
import { namesIn } from "../../input/roles.js";
import type { BuiltInput } from "../../input/types.js";
import type { Message } from "../../message.js";
import { createMatrix } from "../../numerics/matrix.js";
import { range } from "../../numerics/random.js";
import { sortOrder } from "../../numerics/vectors.js";
import { joinMessages, remedied, warnWithRemedy } from "../../remedy.js";
import { columnNamed } from "../../table/find-column.js";
import type { Table } from "../../table/table.js";
import type { Warn } from "../../warn.js";
import { quoted } from "../../wording.js";
import type { Prepared } from "./prepare.js";

const MOST = { variables: 20, rows: 2000 };

interface Dependence {
  /** The column whose labels most plainly join alike rows. */
  readonly labels?: Extract<Sign, { kind: "labels" }>;
  readonly neighbours?: boolean;
}

interface Search {
  /** Further columns that are in use. */
  readonly taken?: readonly string[];
  /** The column that says which rows are neighbours. Default: the file's order. */
  readonly time?: string;
}

/** The places of a group's first rows: in the file, or in time if most of them have a time of their own. */
function firstPlaces(table: Table, rows: Int32Array, time?: string): Int32Array {
  const values = time === undefined ? undefined : columnNamed(table, time)?.values;
  const times = values && Float64Array.from(rows, (row) => values[row] || 0);
  const isSeries = times && 2 * new Set(times.subarray(0, MOST.rows)).size > Math.min(MOST.rows, rows.length);
  return isSeries ? sortOrder(times).subarray(0, MOST.rows) : range(Math.min(MOST.rows, rows.length));
}

/** The signs that the rows of this input depend on one another. */
export function dependenceIn(
  input: BuiltInput<unknown>,
  tables: readonly Table[],
  { taken = [], time }: Search = {},
): Dependence {
  const data = input.data as KnownData;
  const matrices = measurementsOf(input);
  if (!input.parts || matrices.length === 0 || (data.kind === "samples" && isEvents(data))) return {};

  const surveyed: number[] = [];
  let start = 0;
  const parts = input.parts.map(({ file, rows }) => {
    const places = firstPlaces(tables[file], rows, time);
    for (const place of places) surveyed.push(start + place);
    start += rows.length;
    return { file, rows: places.map((place) => rows[place]) };
  });
  const inUse = Object.entries(input.roles).flatMap(([role, value]) => (role === "levels" ? [] : namesIn(value)));
  const candidates = candidatesAmong(tables, parts, [...inUse, ...taken, ...namesIn(time)]);
  const sizes = parts.map(({ rows }) => rows.length);
  const byBlock = matrices.map(({ values, columns }) => {
    const first = createMatrix(
      surveyed.length,
      Math.min(columns, MOST.variables),
      (i, j) => values[surveyed[i] * columns + j],
    );
    return signsOfDependence(first, sizes, candidates);
  });

  const keyOf = (sign: Sign) => (sign.kind === "labels" ? sign.column : undefined);
  const isAgreed = (sign: Sign) =>
    byBlock.filter((signs) => signs.some((other) => keyOf(other) === keyOf(sign))).length >=
    Math.min(2, byBlock.length);
  const agreed = byBlock.flat().filter(isAgreed);
  // A file that is sorted by a column which the test allows for has neighbours that are alike, and no harm done.
  const allowsForSome = input.roles.given !== undefined || input.roles.covariate !== undefined;
  const neighbours = !allowsForSome && agreed.some(({ kind }) => kind === "neighbours");
  return { labels: agreed.find((sign) => sign.kind === "labels"), neighbours };
}

const DOUBT = "so they may not be independent, and the p-value may be wrong";

function stateDependence({ labels, neighbours }: Dependence, tables: readonly Table[]): Message {
  const time = neighbours ? designHints(tables).time : undefined;
  const ifOrdered = "If they follow one another in time or space,";
  const asSeries =
    time === undefined
      ? `${ifOrdered} use --series with the column that orders them.`
      : remedied(ifOrdered, { roles: { series: time } });
  if (!labels) return joinMessages(`Neighbouring rows are alike, ${DOUBT}.`, asSeries);
  const cause = `Rows that share a label in column ${quoted(labels.column)} are alike, ${DOUBT}.`;
  const asSubject = { roles: { subject: labels.column } };
  if (labels.subjectLike) return remedied(`${cause} If it names subjects,`, asSubject);
  const either = remedied(
    cause,
    { roles: { strata: [labels.column] }, note: "if it names batches" },
    { ...asSubject, note: "if it names subjects" },
  );
  // Along a series, any column that names periods looks like one of batches.
  return time === undefined ? either : joinMessages(either, "Neighbouring rows are alike too.", asSeries);
}

export function warnOfUndeclaredDesign(
  input: Prepared,
  tables: readonly Table[],
  warn: Warn,
  taken?: readonly string[],
): void {
  // A change makes neighbours alike, so a test of the order looks for itself, between the changes that it finds.
  if (input.design.structure ?? input.design.ordered) return;
  const found = dependenceIn(input, tables, { taken });
  // A subject's number among the variables is no candidate, and its sorted values would hide every other sign.
  const subject =
    variablesOf(input.data as KnownData).length > 0 &&
    (taken ?? input.columns).find((name) => namesSubjects(tables[0], name));
  if (subject) {
    warnWithRemedy(
      warn,
      `Column ${quoted(subject)} is tested as a variable, but its repeated labels seem to name subjects. If they do,`,
      { roles: { subject } },
      "the p-value may be wrong",
    );
  } else if (found.labels ?? found.neighbours) warnWithRemedy(warn, stateDependence(found, tables));
}
