import {
  chooseCodings,
  codedNames,
  codeVariables,
  type Field,
  impliedPlaces,
  numericPlaces,
  type Selection,
  textOfColumns,
} from "../geometry/coding.js";
import { seesCoding } from "../geometry/distances.js";
import { sliceRows } from "../numerics/matrix.js";
import { range } from "../numerics/random.js";
import { findColumn } from "../table/find-column.js";
import { lookalikeLabels, readLabels } from "../table/read-labels.js";
import { type Column, lineOf, type Table } from "../table/table.js";
import { formatCount, listed } from "../wording.js";
import { checkRequest } from "./check-request.js";
import { defaultColumns } from "./default-columns.js";
import { designColumns } from "./design-columns.js";
import { rowsOfGroups } from "./group-rows.js";
import { findGroups, type GroupCount } from "./grouping.js";
import { guessByName, guessColumns, guessGroup } from "./guess.js";
import { inTwoRoles } from "./one-role.js";
import {
  type SamplesDeclaration,
  samplesSpec,
  type TwoSamplesDeclaration,
  type VariableChoice,
} from "./samples-spec.js";
import { openSideTable } from "./side-table.js";
import { pooledTerms, readTerms, sizeOfGiven } from "./terms.js";
import type { BuiltInput, Input, InputRequest, Roles, Samples, TwoSamples } from "./types.js";
import { readVariables, speltAlike } from "./variables.js";

/** Groups of rows on the same variables, from a group column or from one file for each group. */
export function samples(declared: SamplesDeclaration): Input<Samples> {
  const count = { min: declared.minGroups, ...(declared.maxGroups !== undefined && { max: declared.maxGroups }) };
  const spec = samplesSpec(declared, count);
  return {
    spec,
    build(request) {
      const roles = checkRequest(spec, request);
      const columns = declared.variables?.(variableChoice(request, roles)) ?? roles.columns;
      const isAlone = declared.orOneSample && roles.group === undefined && request.tables.length === 1;
      return buildSamples({ ...request, roles: { ...roles, columns } }, declared, isAlone ? { min: 1 } : count);
    },
    guess: (tables) => guessSamples(tables, declared, count),
  };
}

/** Exactly two groups, as `x` and `y`. */
export function twoSamples(declared: TwoSamplesDeclaration): Input<TwoSamples> {
  const general = samples({ ...declared, minGroups: 2, maxGroups: 2 });
  return {
    spec: general.spec,
    guess: (tables) => general.guess(tables),
    build(request) {
      const built = general.build(request);
      const [x, y] = built.data.groups;
      return { ...built, data: { ...built.data, x, y } };
    },
  };
}

function variableChoice({ tables: [table], options = {} }: InputRequest, roles: Roles): VariableChoice {
  return {
    options,
    columns: table.columns.map(({ name, type }) => ({ name, isText: type === "text" })),
    listed: roles.columns?.map((name) => findColumn(table, name).name),
  };
}

/** One group's rows. `labelFields` are its table's fields for the further label roles. */
interface GroupCells extends Selection {
  readonly file: number;
  readonly labelFields: readonly Field[];
}

function buildSamples(request: InputRequest, declared: SamplesDeclaration, count: GroupCount): BuiltInput<Samples> {
  const { tables, sideTables, roles, warn } = request;
  const grouping = findGroups(tables, roles, count, warn);
  const { names, by } = grouping;
  const labelRoles = Object.keys(declared.labels ?? {}).filter((role) => roles[role] !== undefined);
  const byRole = labelRoles.map((role) =>
    speltAlike(tables.map((table) => readLabelField(table, String(roles[role]), warn))),
  );
  const labelFields = tables.map((_, file) => byRole.map((fields) => fields[file]));

  const roleOf = new Map<Column, string>(by ? [[by.column, "group"]] : []);
  for (const fields of labelFields) fields.forEach(({ column }, index) => roleOf.set(column, labelRoles[index]));
  const terms = readTerms(request, declared.terms, roleOf);
  const taken = new Set([...roleOf.keys(), ...designColumns(request)]);
  const wanted = roles.columns ?? defaultColumns(tables, taken, warn, by?.labels.codes);
  for (const column of wanted.map((name) => findColumn(tables[0], name))) {
    const role = roleOf.get(column);
    if (role) throw inTwoRoles(column, role, "columns");
  }
  const variables = readVariables(tables, wanted, warn);

  const fields = tables.map((_, file) => [...variables[file], ...labelFields[file], ...terms.fields[file]]);
  const needs = { fields, minRows: declared.minRows, mayLeaveOut: names.length > count.min };
  const usable = rowsOfGroups(request, grouping, needs);
  const groupRows = usable.groups.map(({ file, rows }): GroupCells => {
    return { table: tables[file], file, rows, fields: variables[file], labelFields: labelFields[file] };
  });

  const codings = chooseCodings(groupRows, warn, seesCoding(request.distanceNames?.[0]));
  const pooled = codeVariables(codings, groupRows);
  let next = 0;
  const groups = groupRows.map(({ rows }, place) => {
    const start = next;
    next += rows.length;
    return { name: names[place], data: sliceRows(pooled, start, next), start };
  });
  const termsByRole = pooledTerms(terms, groupRows);
  const columns = codings.map(({ column }) => column.name);
  return {
    data: {
      kind: "samples",
      files: tables.map(({ name }) => name),
      columns: codedNames(codings),
      impliedColumns: impliedPlaces(codings),
      pooled,
      groups,
      groupColumn: by?.column.name,
      labels: Object.fromEntries(labelRoles.map((role, index) => [role, pooledLabels(groupRows, index)])),
      terms: termsByRole,
      tables: Object.fromEntries(
        Object.entries(sideTables).map(([name, table]) => [name, openSideTable(table, codings, tables[0].name, warn)]),
      ),
      origin(row) {
        const place = groups.findLastIndex(({ start }) => start <= row);
        const { table, file, rows } = groupRows[place];
        return { file, line: lineOf(table, rows[row - groups[place].start]) };
      },
      fileOrder: () => (by ? interleaved(groupRows, tables[0].rows) : range(pooled.rows)),
    },
    size: {
      rows: pooled.rows,
      columns: pooled.columns,
      groups: groups.map(({ data }) => data.rows),
      ...sizeOfGiven(termsByRole.given),
    },
    roles: {
      ...(by && { group: by.column.name, levels: names }),
      columns,
      ...Object.fromEntries(labelRoles.map((role, index) => [role, labelFields[0][index].column.name])),
      ...terms.roles,
    },
    columns,
    rowsDropped: usable.dropped,
    parts: usable.groups,
    numeric: [numericPlaces(codings)],
    text: [textOfColumns(codings)],
    subjects: { groups: declared.parts ? names.slice(-1) : names },
    ...(declared.parts && {
      counted: `${listed(declared.parts.map(({ word }, place) => `${formatCount(groups[place].data.rows)} ${word}`))} rows`,
    }),
  };
}

function readLabelField(table: Table, name: string, warn: InputRequest["warn"]): Field {
  const column = findColumn(table, name);
  const labels = readLabels(table, column);
  const lookalikes = lookalikeLabels(column.name, labels.levels);
  if (lookalikes) warn(lookalikes);
  return { column, labels };
}

/** The pooled rows of one table's groups, in the table's order. */
function interleaved(groups: readonly GroupCells[], tableRows: number): Int32Array {
  const pooledRowOf = new Int32Array(tableRows).fill(-1);
  let next = 0;
  for (const { rows } of groups) for (const row of rows) pooledRowOf[row] = next++;
  return pooledRowOf.filter((row) => row >= 0);
}

function pooledLabels(groups: readonly GroupCells[], role: number): string[] {
  return groups.flatMap(({ rows, labelFields }) => {
    const { labels } = labelFields[role];
    return labels ? Array.from(rows, (row) => labels.levels[labels.codes[row]]) : [];
  });
}

function guessSamples(
  tables: readonly Table[],
  { labels = {}, minRows }: SamplesDeclaration,
  count: GroupCount,
): Roles {
  if (tables.length === 0) return {};
  const group = tables.length === 1 && count.min > 1 ? guessGroup(tables[0], count, minRows) : undefined;
  const named = Object.entries(labels).flatMap(([role, { required }]) => {
    const name = required ? guessByName(tables[0], role) : undefined;
    return name === undefined ? [] : [[role, name] as const];
  });
  const columns = guessColumns(tables, 1, group).filter((column) => !named.some(([, name]) => name === column));
  return {
    ...(group && { group: group.column.name, levels: group.levels }),
    ...(columns.length > 0 && { columns }),
    ...Object.fromEntries(named),
  };
}
