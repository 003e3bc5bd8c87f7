import { codeVariables, type Coding } from "../geometry/coding.js";
import type { Matrix } from "../numerics/matrix.js";
import { Refusal } from "../refusal.js";
import { columnNamed, findColumn } from "../table/find-column.js";
import { readLabels } from "../table/read-labels.js";
import { refusalAtRow, type Table } from "../table/table.js";
import { asText } from "../table/yes-no.js";
import { quoted } from "../wording.js";
import { completeRows } from "./complete-rows.js";
import type { SideTable, SideTableSpec } from "./types.js";
import { checkAlike, readField, readVariables } from "./variables.js";

/** The side tables that a test takes, by name. */
export type SideTableDeclarations = Readonly<Record<string, { readonly help: string; readonly required?: boolean }>>;

export function sideTableSpecs(declared: SideTableDeclarations = {}): SideTableSpec[] {
  return Object.entries(declared).map(([name, { help, required = false }]) => ({ name, help, required }));
}

/** `codings` are those of the variables in `mainFile`. */
export function openSideTable(
  table: Table,
  codings: readonly Coding[],
  mainFile: string,
  warn: (message: string) => void,
): SideTable {
  // Which columns the test will ask for is not known yet, and all its answers must line up. Other text is not
  // counted, so that a column of occasional remarks drops no row.
  const variables = new Set(codings.map(({ column }) => columnNamed(table, column.name)));
  const counting = table.columns.filter(
    (column) =>
      ((column.values && !column.yesNo) || variables.has(column)) && !column.fault && column.missing < table.rows,
  );
  const { rows, notice } = completeRows(
    table,
    counting.map((column) => readField(table, column)),
  );
  if (rows.length === 0) throw new Refusal(`${notice} No row is left. Fill in the cells, or remove those columns.`);
  if (notice) warn(notice);

  let points: Matrix | undefined;
  return {
    name: table.name,
    columnNames: table.columns.map((column) => column.name),
    get points() {
      if (points) return points;
      const names = codings.map(({ column }) => column.name);
      const labelled = new Set(codings.flatMap(({ column, levels }) => (levels ? findColumn(table, column.name) : [])));
      const columns = table.columns.map((column) => (labelled.has(column) ? asText(column) : column));
      const [fields] = readVariables([{ ...table, columns }], names, warn);
      fields.forEach(({ column }, index) => checkAlike(codings[index].column, mainFile, column, table.name));
      return (points = codeVariables(codings, [{ table, fields, rows }]));
    },
    has: (name) => columnNamed(table, name) !== undefined,
    numbers(name) {
      const [[{ column, values }]] = readVariables([table], [name], warn);
      if (!values)
        throw new Refusal(`Column ${quoted(column.name)} of ${table.name} holds text. It must hold numbers.`);
      return Float64Array.from(rows, (row) => values[row]);
    },
    labels(name) {
      const column = findColumn(table, name);
      const { levels, codes } = readLabels(table, column);
      const gap = rows.find((row) => codes[row] < 0);
      if (gap !== undefined) {
        throw refusalAtRow(
          table,
          gap,
          `the label in column ${quoted(column.name)} is missing. Fill it in, or delete the row.`,
        );
      }
      return Array.from(rows, (row) => levels[codes[row]]);
    },
  };
}
