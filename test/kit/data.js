// Seeded data for tests. Rows are plain arrays of numbers.
import { run, tableFrom } from "nullbench";
import { createMatrix, Random } from "nullbench/plugin";

export const seeded = (seed) => Random.fromSeed(seed);

export const rowsOf = (count, columns, cell) =>
  Array.from({ length: count }, (_, row) => Array.from({ length: columns }, (_, column) => cell(row, column)));

export const normalRows = (random, count, columns, shift = 0) => rowsOf(count, columns, () => random.normal() + shift);

/** Log-normal and rounded to one decimal, so with many ties, as real columns are. */
export const skewedRows = (random, count, columns, shift = 0) =>
  rowsOf(count, columns, () => Math.round(10 * (Math.exp(0.7 * random.normal()) + shift)) / 10);

export const mapCells = (rows, change) => rows.map((row) => row.map(change));

export const matrixOf = (rows) => createMatrix(rows.length, rows[0].length, (i, j) => rows[i][j]);

export const columnsOf = (rows, prefix = "v") =>
  Object.fromEntries(rows[0].map((_, column) => [`${prefix}${column}`, rows.map((row) => row[column])]));

/** Groups g0, g1, … in a column `group`: sorted by group, or mixed by `random`. */
export function groupedTable(groups, random) {
  const entries = groups.flatMap((rows, index) => rows.map((row) => ({ group: `g${index}`, row })));
  random?.shuffle(entries);
  return tableFrom({ group: entries.map(({ group }) => group), ...columnsOf(entries.map(({ row }) => row)) });
}

/** Runs a test of groups, without charts unless `settings` ask for them. `mix` is a `Random` that mixes the rows. */
export function runGroups(test, groups, options = {}, { mix, ...settings } = {}) {
  const roles = {
    group: "group",
    levels: groups.map((_, index) => `g${index}`),
    columns: Object.keys(columnsOf(groups[0])),
  };
  return run(test, groupedTable(groups, mix), { roles, options, diagnostics: false, ...settings });
}

/** Runs a test of independence on blocks with the columns a0, a1, … and b0, b1, … */
export function runBlocks(test, blocks, options = {}, settings = {}) {
  const named = blocks.map((rows, index) => columnsOf(rows, "abcdefgh"[index]));
  const roles = { blocks: named.map(Object.keys) };
  return run(test, tableFrom(Object.assign({}, ...named)), { roles, options, diagnostics: false, ...settings });
}

/** Runs a test of ordered rows on the columns v0, v1, … With `series`, a column `step` counts the rows from 1. */
export function runRows(test, rows, options = {}, { series, ...settings } = {}) {
  const columns = columnsOf(rows);
  const table = tableFrom({ ...columns, ...(series && { step: rows.map((_, row) => row + 1) }) });
  const roles = { columns: Object.keys(columns), ...(series && { series: "step" }) };
  return run(test, table, { roles, options, diagnostics: false, ...settings });
}
