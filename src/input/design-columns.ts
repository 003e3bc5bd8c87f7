// The columns that give a design, and their cells in the rows that an input uses.
import type { DesignCells, RowLabels } from "../design/build.js";
import type { DesignRole } from "../design/design.js";
import { numbered } from "../design/partition.js";
import type { Field } from "../geometry/coding.js";
import { Refusal } from "../refusal.js";
import { findColumn } from "../table/find-column.js";
import type { Labels } from "../table/labels.js";
import { lookalikeLabels, readLabels } from "../table/read-labels.js";
import type { Column, Table } from "../table/table.js";
import { holdsWords } from "../table/yes-no.js";
import type { Warn } from "../warn.js";
import { quoted } from "../wording.js";
import type { InputRequest, Roles, TableRows } from "./types.js";
import { checkAlike, readField, speltAlike } from "./variables.js";

/** One column of a design, with its field in each table. */
export interface DesignColumn {
  readonly role: DesignRole;
  readonly name: string;
  readonly fields: readonly Field[];
}

export const designColumns = ({ designFields = [] }: InputRequest): Column[] =>
  designFields.flat().map(({ column }) => column);

function readDesignField(table: Table, column: Column, role: DesignRole, warn: Warn): Field {
  if (role === "series") {
    if (!holdsWords(column)) return readField(table, column);
    throw new Refusal(
      `Column ${quoted(column.name)} of ${table.name} holds neither numbers nor dates, so it cannot put the rows in order. ` +
        "Give --series a column of times, dates or step numbers.",
    );
  }
  const labels = readLabels(table, column);
  const lookalikes = lookalikeLabels(column.name, labels.levels);
  if (lookalikes) warn(lookalikes);
  return { column, labels };
}

/** `names` has the columns of each role, as typed. */
export function readDesignColumns(
  tables: readonly Table[],
  names: Partial<Record<DesignRole, readonly string[]>>,
  warn: Warn,
): DesignColumn[] {
  return (Object.entries(names) as [DesignRole, string[]][]).flatMap(([role, typed]) =>
    typed.map((name) => {
      const fields = speltAlike(tables.map((table) => readDesignField(table, findColumn(table, name), role, warn)));
      if (role === "series")
        fields.forEach(({ column }, file) => checkAlike(fields[0].column, tables[0].name, column, tables[file].name));
      return { role, name: fields[0].column.name, fields };
    }),
  );
}

/** The design's roles, with exact names. */
export function resolvedDesignRoles(columns: readonly DesignColumn[]): Roles {
  const names = (wanted: DesignRole) => columns.filter(({ role }) => role === wanted).map(({ name }) => name);
  const [[subject], strata, [series]] = [names("subject"), names("strata"), names("series")];
  return { ...(subject && { subject }), ...(strata.length > 0 && { strata }), ...(series && { series }) };
}

/** The labels of these rows, matched as text across the files. Each empty cell is a label of its own. */
export function labelsOfRows(byFile: readonly Labels[], parts: readonly TableRows[]): RowLabels {
  const codes = new Int32Array(parts.reduce((total, { rows }) => total + rows.length, 0));
  const [levels, codeOf] = [[] as string[], new Map<string, number>()];
  const matched = byFile.map((labels) => new Int32Array(labels.levels.length).fill(-1));
  let next = 0;
  for (const { file, rows } of parts) {
    for (const row of rows) {
      const own = byFile[file].codes[row];
      if (own >= 0 && matched[file][own] < 0) {
        const label = byFile[file].levels[own];
        codeOf.set(label, (matched[file][own] = codeOf.get(label) ?? levels.push(label) - 1));
      }
      codes[next++] = own < 0 ? levels.push("") - 1 : matched[file][own];
    }
  }
  return { codes, levels };
}

function combined(first: RowLabels, second: RowLabels): RowLabels {
  const { codes } = numbered(first.codes.length, (row) => first.codes[row] * second.levels.length + second.codes[row]);
  const levels: string[] = [];
  codes.forEach(
    (code, row) => (levels[code] ??= `${first.levels[first.codes[row]]}, ${second.levels[second.codes[row]]}`),
  );
  return { codes, levels };
}

export function cellsOfRows(columns: readonly DesignColumn[], parts: readonly TableRows[]): DesignCells {
  const labelsIn = (wanted: DesignRole) =>
    columns
      .filter(({ role }) => role === wanted)
      .map(({ fields }) =>
        labelsOfRows(
          fields.map(({ labels }) => labels!),
          parts,
        ),
      );
  const [[subject], strata] = [labelsIn("subject"), labelsIn("strata")];
  const times = columns.find(({ role }) => role === "series")?.fields;
  const series =
    times && Float64Array.from(parts.flatMap(({ file, rows }) => Array.from(rows, (row) => times[file].values![row])));
  return {
    subject,
    strata: strata.length > 0 ? strata.reduce(combined) : undefined,
    series,
    dated: times?.[0].column.type === "date",
  };
}
