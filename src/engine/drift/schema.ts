// Which columns two versions of a table have, and what kind of thing each holds.
import { identifierReason } from "../../input/identifiers.js";
import { Refusal } from "../../refusal.js";
import { columnNamed } from "../../table/find-column.js";
import { labelsOf } from "../../table/labels.js";
import { expandNames, isPattern } from "../../table/prepare/patterns.js";
import type { Column, Table } from "../../table/table.js";
import { didYouMean, quoted } from "../../wording.js";
import type { DriftSettings } from "./types.js";

// Text with more labels than both of these names its rows, or describes them.
const [MOST_LABELS, MOST_LABEL_SHARE] = [20, 0.5];

/** One column, or the columns of one embedding, in the old version and in the new one. */
export interface Field {
  readonly name: string;
  readonly versions: readonly [readonly Column[], readonly Column[]];
}

export type CheckedField = Field & { readonly kind: "numbers" | "labels" | "embedding" };

function fieldsIn({ columns }: Table): Map<string, Column[]> {
  const fields = new Map<string, Column[]>();
  for (const column of columns)
    if (!fields.get(column.list ?? column.name)?.push(column)) fields.set(column.list ?? column.name, [column]);
  return fields;
}

/** In words that follow "holds". Nothing for a column with no values, which has lost them and not changed its type. */
function contentOf({ rows }: Table, columns: readonly Column[]): string | undefined {
  const [{ type, yesNo, list, fault, missing }] = columns;
  if (missing === rows) return undefined;
  if (list !== undefined) return `lists of ${columns.length} numbers`;
  if (yesNo || type === "text") return "text";
  return `${type}s${fault ? " mixed with text" : ""}`;
}

/** The fields that these names stand for, in either version. */
function namedFields(tables: readonly Table[], names: readonly string[], flag: string): Set<string> {
  const all = { ...tables[0], columns: tables.flatMap(({ columns }) => columns) };
  const fieldOf = (name: string) => {
    const column = tables.map((table) => columnNamed(table, name)).find(Boolean);
    if (column) return column.list ?? column.name;
    const hint = didYouMean(
      name,
      all.columns.map((own) => own.name),
    );
    throw new Refusal(`${quoted(name)} in ${flag} is no column of either version.${hint}`);
  };
  const isPlain = (name: string) => !tables.some((table) => isPattern(table, name));
  return new Set(names.flatMap((name) => (isPlain(name) ? [name] : expandNames(all, [name], flag))).map(fieldOf));
}

/** Why a field is no measurement. The old version decides, so that damage to the new one cannot excuse it from the checks. */
function reasonToSkip(table: Table, [column]: readonly Column[]): string | undefined {
  if (column.type === "date") return "a timestamp";
  if (column.type === "number")
    return column.list === undefined && identifierReason(table, column) ? "an identifier" : undefined;
  const most = Math.max(MOST_LABELS, Math.floor(MOST_LABEL_SHARE * (table.rows - column.missing)));
  return labelsOf(table, column, { most }).levels.length > most ? "an identifier or free text" : undefined;
}

const holdsTwoValues = ({ values }: Column) =>
  values?.every((value) => value === 0 || value === 1 || Number.isNaN(value));

function kindOf({ versions }: Field): CheckedField["kind"] {
  const columns = versions.map(([first]) => first);
  if (versions.some(({ length }) => length > 1)) return "embedding";
  const isText = ({ type, yesNo }: Column) => yesNo === true || type === "text";
  return columns.some(isText) || columns.every(holdsTwoValues) ? "labels" : "numbers";
}

export function compareSchemas(tables: readonly Table[], { columns, exclude = [] }: DriftSettings) {
  const [before, after] = tables.map(fieldsIn);
  const [chosen, excluded] = [
    columns && namedFields(tables, columns, "--columns"),
    namedFields(tables, exclude, "--exclude"),
  ];
  const counts = (name: string) => !excluded.has(name) && (chosen?.has(name) ?? true);
  const onlyIn = (own: typeof before, other: typeof before) =>
    [...own.keys()].filter((name) => counts(name) && !other.has(name));

  const retyped: { name: string; sentence: string }[] = [];
  const untested: { name: string; reason: string }[] = [];
  const [common, checked]: [Field[], CheckedField[]] = [[], []];
  for (const [name, old] of before) {
    const current = after.get(name);
    if (!current || excluded.has(name)) continue;
    const [was, is] = [contentOf(tables[0], old), contentOf(tables[1], current)];
    if (was && is && was !== is) {
      if (counts(name)) retyped.push({ name, sentence: `${quoted(name)} now holds ${is}, where it held ${was}.` });
      continue;
    }
    const field = { name, versions: [old, current] as const };
    common.push(field);
    if (!counts(name)) continue;
    const reason = chosen || !was ? undefined : reasonToSkip(tables[0], old);
    if (reason) untested.push({ name, reason });
    else checked.push({ ...field, kind: was && is ? kindOf(field) : "labels" });
  }
  return { added: onlyIn(after, before), removed: onlyIn(before, after), retyped, untested, checked, common };
}
