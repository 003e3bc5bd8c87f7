import { firstUnmeasurableRow } from "../../geometry/place-rows.js";
import { standardizeColumns } from "../../numerics/scaling.js";
import { columnNamed } from "../../table/find-column.js";
import { refusalAtRow, type Table } from "../../table/table.js";
import { type KnownData, variablesOf } from "../kinds.js";
import type { BuiltInput } from "../types.js";

/** Refuses a row from which the chosen distance does not exist, with its line. */
export function requireMeasurableRows(
  { data, distances = [], parts = [] }: BuiltInput<unknown>,
  tables: readonly Table[],
  standardize: boolean,
): void {
  distances.forEach((distance, place) => {
    const variables = variablesOf(data as KnownData)[place];
    const fault = firstUnmeasurableRow(standardize ? standardizeColumns(variables) : variables, distance, standardize);
    if (!fault) return;
    let { row } = fault;
    for (const { file, rows } of parts) {
      const column = fault.column === undefined ? undefined : columnNamed(tables[file], fault.column);
      if (row < rows.length) throw refusalAtRow(tables[file], rows[row], fault.message, column);
      row -= rows.length;
    }
  });
}
