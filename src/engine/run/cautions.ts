// What the engine warns of in any test's data, whatever the test itself says.
import type { Test } from "../../contract/define.js";
import { DISTANCES_TABLE } from "../../geometry/distance-names.js";
import { followsSpread, isReadyMade } from "../../geometry/distances.js";
import { type KnownData, variablesOf } from "../../input/kinds.js";
import { unusedColumnNotes } from "../../input/unused-columns.js";
import { dominantRows } from "../../numerics/dominant-rows.js";
import { sum } from "../../numerics/vectors.js";
import { columnNamed } from "../../table/find-column.js";
import { suspectedCodes } from "../../table/missing-codes.js";
import { sharedRows } from "../../table/shared-rows.js";
import { squarePartOf } from "../../table/square-matrix.js";
import { hasTextLines } from "../../table/table.js";
import type { Warn } from "../../warn.js";
import { counted, formatCount, formatNumber, listed, quoted } from "../../wording.js";
import type { Material, RunRequest } from "../requests.js";
import type { Prepared } from "./prepare.js";
import { warnOfUndeclaredDesign } from "./undeclared.js";

const [FEWEST_SHARED, LEAST_SHARED] = [5, 0.1];

const isSubset = (some: readonly number[], all: readonly number[]) => some.every((value) => all.includes(value));

/** Warns if a few far rows hold nearly all of some variable's spread, as a code for missing values does. */
export function warnOfDominantRows(
  test: Test,
  input: Prepared,
  { tables, options }: Pick<Material, "tables" | "options">,
  warn: Warn,
): void {
  const data = (input.observed?.data ?? input.data) as KnownData;
  if (test.usesRanks && options.standardize !== true) return;
  const names =
    data?.kind === "blocks"
      ? data.blocks.map(({ columns }) => columns)
      : data?.kind === "samples"
        ? [data.columns]
        : [];
  // The usual codes have been warned of by name, when the columns were read.
  const codesIn = (name: string) =>
    tables.flatMap((table) => suspectedCodes(columnNamed(table, name)?.values ?? new Float64Array())?.codes ?? []);
  const found = variablesOf(data)
    .flatMap((matrix, block) =>
      (followsSpread(input.distances?.[block]) ? dominantRows(matrix) : []).map((own) => ({
        ...own,
        name: names[block][own.column],
      })),
    )
    .filter(({ name, values }) => !isSubset(values, codesIn(name)));
  if (found.length === 0) return;
  const { name, rows, values, share } = found.reduce((worst, own) => (own.share > worst.share ? own : worst));
  const places = rows.map((row, at) => {
    const { file, line } = data.origin(row);
    const place = `${hasTextLines(tables[file]) ? "line" : "row"} ${line}`;
    return `${tables.length > 1 ? `${tables[file].name}, ` : ""}${place} (${formatNumber(values[at], 6)})`;
  });
  const others = found.length > 1 ? ` The like holds in ${counted(found.length - 1, "other column")}.` : "";
  const few = rows.length === 1 ? "One row holds" : `Just ${formatCount(rows.length)} rows hold`;
  warn(
    `${few} ${share > 0.99 ? "over 99" : Math.floor(100 * share)}% of the variance of ${quoted(name)}: ${listed(places, "and", 5)}. So few rows ` +
      `can decide the statistic, or hide what the others show.${others} Check them. If such a value means that none was ` +
      "recorded, name it with --missing; if it is real, try its logarithm or a test on ranks.",
  );
}

/** Warns if a table's variables are no measurements, but compare its rows with one another. */
export function warnOfSquareMatrix({ tables, sideTables }: Pick<Material, "tables" | "sideTables">, warn: Warn): void {
  if (DISTANCES_TABLE in sideTables) return;
  for (const table of tables) {
    const kind = table.squarePart ?? squarePartOf(table);
    if (!kind) continue;
    warn(
      `${table.name} looks like a matrix of ${kind} between its rows: its numbers are square and symmetric, with one value on the ` +
        "diagonal. Its columns were used as measurements, so the rows are not independent and the p-value may be wrong. " +
        `Test the measurements that it was computed from, or give ${kind === "distances" ? "it" : "their distances"} as --table distances=FILE beside a file that describes the rows.`,
    );
  }
}

/** Two versions of a file are no independent samples: the rows that they share hide a change in the others. */
function warnOfSharedRows({ design }: Prepared, { tables }: Material, warn: Warn): void {
  if (tables.length !== 2 || design.structure) return;
  const common = tables[0].columns.filter(({ name }) => columnNamed(tables[1], name));
  const versions = tables.map((table) => ({ table, columns: common.map(({ name }) => columnNamed(table, name)!) }));
  const shared = sum(sharedRows(versions)?.[0] ?? []);
  if (shared > LEAST_SHARED * Math.min(...tables.map(({ rows }) => rows)) && shared >= FEWEST_SHARED)
    warn(
      `${listed(tables.map(({ name }) => name))} hold the same ${counted(shared, "row")}, so they are not independent samples, and a change ` +
        'in their other rows can be missed. "nullbench drift" sets the shared rows aside.',
    );
}

export function warnOfData(test: Test, input: Prepared, material: Material, request: RunRequest, warn: Warn): void {
  if (test.question !== "estimate") warnOfUndeclaredDesign(input, material.tables, warn);
  warnOfDominantRows(test, input, material, warn);
  warnOfSharedRows(input, material, warn);
  if (variablesOf(input.data as KnownData).length > 0) warnOfSquareMatrix(material, warn);
  if (request.tellsOfUnused && !isReadyMade(input.distances) && variablesOf(input.data as KnownData).length > 0)
    for (const note of unusedColumnNotes(material.tables, input.roles)) warn(note);
}
