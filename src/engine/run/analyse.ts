// One run, from files to result.
import { version } from "../../../package.json";
import { recordedOptions } from "../../contract/resolve-options.js";
import type { FileProvenance, Provenance, Result } from "../../contract/result.js";
import type { BuiltInput } from "../../input/types.js";
import { checkWhere, filterRows } from "../../input/where.js";
import { Random } from "../../numerics/random.js";
import type { Threads } from "../../numerics/threads.js";
import { Refusal } from "../../refusal.js";
import { readSource } from "../../table/read.js";
import { isTable, type Table } from "../../table/table.js";
import type { ReadOptions, Source } from "../../table/types.js";
import { planRun } from "../limits.js";
import type { Registered } from "../registry.js";
import type { Material, RunRequest } from "../requests.js";
import { settingOf } from "../settings.js";
import { rehearsalThreads } from "../threads/rehearsal.js";
import { warnOfData } from "./cautions.js";
import { conclude } from "./conclude.js";
import { checkDesignRequest, resolveOptionsUnder } from "./design-request.js";
import { readOptionFiles, withFileNames } from "./option-files.js";
import { contextFor, prepare } from "./prepare.js";

/** What a run needs from the thread that it is on. */
export interface Host {
  readonly progress: (stage: string, fraction: number) => void;
  /** Tells how much memory the job takes. */
  readonly noteMemory: (bytes: number) => void;
  readonly startThreads: (count: number) => Threads;
}

export async function loadTables(data: readonly (Source | Table)[], reading: ReadOptions | undefined, host: Host) {
  if (data.length === 0) throw new Refusal("There are no data. Give a file, or one file for each group.");
  const tables: Table[] = [];
  for (const item of data) {
    const table = isTable(item)
      ? item
      : await readSource(item, reading, (fraction) => host.progress("Reading", fraction));
    host.noteMemory(8 * table.rows * table.columns.length);
    tables.push(table);
  }
  return tables;
}

const provenanceOf = ({ name, sha256, reading }: Table): FileProvenance => ({
  name,
  sha256,
  ...(reading && { reading }),
});

/** Checks a request and reads all that it names. */
export async function gather(test: Registered, request: RunRequest, host: Host) {
  const warnings = new Set<string>();
  const warn = (message: string) => void warnings.add(message);
  const [seed, alpha, threads] = (["seed", "alpha", "threads"] as const).map((name) => settingOf(name, request[name]));
  const [roles, where] = [request.roles ?? {}, checkWhere(request.where)];
  const given = request.options ?? {};
  checkDesignRequest(test, roles, request.align);
  const resolved = resolveOptionsUnder(test, roles, withFileNames(test.options, given), warn);
  const aligning = request.align && { align: true };

  const sides = Object.entries(request.tables ?? {});
  const tables = await loadTables(request.data, request.reading, host);
  const sideTables: Record<string, Table> = {};
  for (const [name, side] of sides) [sideTables[name]] = await loadTables([side], request.reading, host);
  for (const table of [...tables, ...Object.values(sideTables)]) table.warnings.forEach(warn);
  const named = await readOptionFiles(test.options, given, tables[0].folder, warn);
  const options = { ...resolved, ...named.contents };
  const kept = tables.map((table) => filterRows(table, where, roles));
  const material: Material = { tables: kept, sideTables, roles, ...aligning, options, seed, alpha };

  const provenance = {
    version,
    ...(test.plugin && { plugin: test.plugin }),
    seed,
    options: recordedOptions(test.options, resolved),
    ...(where && { where }),
    ...aligning,
    files: [
      ...tables.map(provenanceOf),
      ...Object.entries(sideTables).map(([name, table]) => ({ ...provenanceOf(table), table: name })),
      ...named.files,
    ],
  };
  return { material, threads, provenance, warnings, warn };
}

/** Adds what is known once the input is built. */
export function provenanceWith(
  { files, ...settings }: Awaited<ReturnType<typeof gather>>["provenance"],
  { roles, columns, size, rowsDropped }: BuiltInput<unknown>,
): Provenance {
  return { ...settings, roles, columns, rowsUsed: size.rows, rowsDropped, files };
}

export async function analyse(test: Registered, request: RunRequest, host: Host): Promise<Result> {
  const { material, threads, provenance, warnings, warn } = await gather(test, request, host);
  const { seed, alpha } = material;
  const options = material.options;
  const input = prepare(test, material, warn);

  const plan = planRun(test.id, input.size, test.cost(input.size, options), threads);
  host.noteMemory(plan.bytes);
  const context = {
    random: Random.fromSeed(seed),
    threads: request.rehearse ? rehearsalThreads : host.startThreads(plan.threads),
    alpha,
    warn,
    progress: host.progress,
  };
  const outcome = test.run(input.data, options, contextFor(input, material, context));
  warnOfData(test, input, material, request, warn);
  const { findings, details, diagnostics, rowScores } = conclude(test, outcome, input, {
    alpha,
    warn,
    charts: request.diagnostics !== false,
    scores: request.rowScores,
  });

  return {
    test: test.id,
    ...findings,
    details,
    warnings: [...warnings],
    diagnostics,
    ...(rowScores && { rowScores }),
    provenance: provenanceWith(provenance, input),
  };
}
