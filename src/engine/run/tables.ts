// From a request's files to the prepared tables.
import {
  chooseVariables,
  requireVariables,
  rolesAfterStack,
  transformVariables,
  variablesIn,
} from "../../input/chosen-variables.js";
import { areMatrices, edgesOfMatrices, rolesOfMatrices } from "../../input/networks/matrix-files.js";
import { prepareRows } from "../../input/preparing.js";
import type { InputSpec } from "../../input/types.js";
import { checkWhere } from "../../input/where.js";
import { Refusal } from "../../refusal.js";
import { warnWithRemedy } from "../../remedy.js";
import type { ColumnFilter } from "../../table/formats/format.js";
import { checkSteps, type Steps } from "../../table/prepare/steps.js";
import { readSource } from "../../table/read.js";
import { forSideTables } from "../../table/read-options.js";
import { isTable, type Table } from "../../table/table.js";
import type { ReadOptions, Source } from "../../table/types.js";
import { messagesOf, type Warn } from "../../warn.js";
import type { RunRequest, TablesRequest } from "../requests.js";
import type { Host } from "./host.js";

export async function loadTables(
  data: readonly (Source | Table)[],
  reading: ReadOptions | undefined,
  host: Host,
  wanted?: ColumnFilter,
) {
  if (data.length === 0) throw new Refusal("There are no data. Give a file, or one file for each group.");
  const tables: Table[] = [];
  for (const item of data) {
    const table = isTable(item)
      ? item
      : await readSource(
          item,
          reading,
          (fraction) => host.progress("Reading", (tables.length + fraction) / data.length),
          wanted,
        );
    host.noteMemory(8 * table.rows * table.columns.length);
    tables.push(table);
  }
  return tables;
}

/** The tables as their files have them. */
export interface ReadTables {
  readonly tables: readonly Table[];
  readonly join?: Table;
  readonly sideTables: Readonly<Record<string, Table>>;
}

/** `known` says how some side tables are read, whatever the request says. */
export async function readAll(
  request: TablesRequest & Pick<RunRequest, "tables">,
  host: Host,
  warn: Warn,
  wanted?: ColumnFilter,
  known: Readonly<Partial<Record<string, ReadOptions>>> = {},
): Promise<ReadTables> {
  const loadOne = async (source: Source | Table, own?: ReadOptions) =>
    (await loadTables([source], { ...forSideTables(request.reading), ...own }, host))[0];
  const { join: joined } = checkSteps(request);
  const tables = await loadTables(request.data, request.reading, host, wanted);
  const join = joined && (await loadOne(joined));
  const sideTables: Record<string, Table> = {};
  for (const [name, side] of Object.entries(request.tables ?? {})) sideTables[name] = await loadOne(side, known[name]);
  for (const table of [...tables, join, ...Object.values(sideTables)])
    for (const message of table ? messagesOf(table) : []) warnWithRemedy(warn, message);
  return { tables, join, sideTables };
}

interface Purpose {
  /** The input of the test. Without one the variables are not known, so they are not transformed. */
  readonly spec?: InputSpec;
  readonly screensColumns?: boolean;
  readonly warn: Warn;
}

/** Also gives the roles as the steps leave them, and the steps as the provenance records them. */
export function prepareTables(read: ReadTables, request: TablesRequest, { spec, screensColumns, warn }: Purpose) {
  const steps = { ...checkSteps(request), join: read.join };
  const typed = request.roles ?? {};
  const edges = areMatrices(read.tables, typed, spec) ? edgesOfMatrices(read.tables, read.join) : undefined;
  const given = edges ? rolesOfMatrices(edges, typed, read.join !== undefined, warn) : typed;
  const roles = steps.stack ? rolesAfterStack(given, read.tables.length, spec) : given;
  const { tables, rowsDropped, cut } = prepareRows(edges ? [edges] : read.tables, {
    steps,
    where: checkWhere(request.where),
    roles,
    warn,
  });

  if (spec && (steps.transform ?? steps.exclude)) requireVariables(spec, steps.transform ? "--transform" : "--exclude");
  const chosen = { ...chooseVariables({ tables, roles }, steps.exclude), sideTables: read.sideTables };
  const transformed =
    spec && steps.transform && transformVariables(chosen, variablesIn(chosen, screensColumns), steps, warn);
  const recorded: Steps = checkSteps({ ...steps, join: read.join?.name, cut });
  return {
    ...chosen,
    ...transformed,
    ...(steps.transform === "rank" && { ranked: true }),
    ...(rowsDropped > 0 && { rowsDropped }),
    steps: Object.keys(recorded).length > 0 ? recorded : undefined,
  };
}
