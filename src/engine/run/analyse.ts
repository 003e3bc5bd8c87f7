// One run, from files to result.
import { version } from "../../../package.json";
import { takesDistance } from "../../contract/distances.js";
import { recordedOptions } from "../../contract/resolve-options.js";
import type { FileProvenance, Provenance, Result } from "../../contract/result.js";
import { DISTANCES_TABLE } from "../../geometry/distance-names.js";
import { refuseTransformOfMatrix } from "../../input/distances/ready-made.js";
import type { BuiltInput } from "../../input/types.js";
import { checkWhere } from "../../input/where.js";
import { Random } from "../../numerics/random.js";
import type { Table } from "../../table/table.js";
import { collectWarnings, warned } from "../../warn.js";
import { planRun } from "../limits.js";
import type { Registered } from "../registry.js";
import type { Material, RunRequest } from "../requests.js";
import { settingOf } from "../settings.js";
import { rehearsalThreads } from "../threads/rehearsal.js";
import { warnOfData } from "./cautions.js";
import { columnsInUse } from "./columns-in-use.js";
import { conclude } from "./conclude.js";
import { checkDesignRequest, resolveOptionsUnder } from "./design-request.js";
import type { Host } from "./host.js";
import { readOptionFiles, withFileNames } from "./option-files.js";
import { contextFor, prepare, rankedInput } from "./prepare.js";
import { largestCost, runInRounds } from "./rounds.js";
import { prepareTables, readAll } from "./tables.js";

export const provenanceOf = ({ name, sha256, reading }: Table): FileProvenance => ({
  name,
  sha256,
  ...(reading && { reading }),
});

/** Checks a request, reads all that it names, and prepares the tables. In a screen of columns, all of them are variables. */
export async function gather(test: Registered, request: RunRequest, host: Host, screensColumns = false) {
  const { messages, warn } = collectWarnings();
  const [seed, alpha, threads] = (["seed", "alpha", "threads"] as const).map((name) => settingOf(name, request[name]));
  const where = checkWhere(request.where);
  const given = request.options ?? {};
  checkDesignRequest(test, request.roles ?? {}, request.align);
  const resolved = resolveOptionsUnder(test, request.roles ?? {}, withFileNames(test.options, given), warn);
  if (takesDistance(test.options) && request.tables?.[DISTANCES_TABLE])
    refuseTransformOfMatrix(test.input.spec, request);
  const aligning = request.align && { align: true };

  // Labels that are numbers would make the header of a matrix look like one of its rows.
  const known = takesDistance(test.options) ? { [DISTANCES_TABLE]: { header: true } } : {};
  const read = await readAll(request, host, warn, columnsInUse(test, request), known);
  const named = await readOptionFiles(test.options, given, read.tables[0].folder, warn);
  const options = { ...resolved, ...named.contents };
  const { steps, ...prepared } = prepareTables(read, request, { spec: test.input.spec, screensColumns, warn });
  const material: Material = { ...prepared, ...aligning, options, seed, alpha };

  const provenance = {
    version,
    ...(test.plugin && { plugin: test.plugin }),
    seed,
    options: recordedOptions(test.options, resolved),
    ...(where && { where }),
    ...(steps && { steps }),
    ...aligning,
    files: [
      ...read.tables.map(provenanceOf),
      ...(read.join ? [{ ...provenanceOf(read.join), joined: true }] : []),
      ...Object.entries(read.sideTables).map(([name, table]) => ({ ...provenanceOf(table), table: name })),
      ...named.files,
    ],
  };
  return { material, threads, provenance, messages, warn };
}

/** Adds what is known once the input is built. */
export function provenanceWith(
  { files, ...settings }: Awaited<ReturnType<typeof gather>>["provenance"],
  { roles, columns, size, rowsDropped }: BuiltInput<unknown>,
): Provenance {
  return { ...settings, roles, columns, rowsUsed: size.rows, rowsDropped, files };
}

export async function preparedFor(test: Registered, request: RunRequest, host: Host): Promise<readonly Table[]> {
  const { material } = await gather(test, request, host);
  if (!material.ranked) return material.tables;
  return rankedInput(
    test,
    material,
    prepare(test, { ...material, ranked: false }, () => {}),
  ).tables;
}

export async function analyse(test: Registered, request: RunRequest, host: Host): Promise<Result> {
  const { material, threads, provenance, messages, warn } = await gather(test, request, host);
  const { seed, alpha } = material;
  const options = material.options;
  const input = prepare(test, material, warn);

  const plan = planRun(test.id, input.size, largestCost(test, input.size, options), threads);
  host.noteMemory(plan.bytes);
  const context = {
    random: Random.fromSeed(seed),
    threads: request.rehearse ? rehearsalThreads : host.startThreads(plan.threads),
    alpha,
    warn,
    progress: host.progress,
  };
  const outcome = runInRounds(test, input, options, contextFor(input, material, context));
  warnOfData(test, input, material, request, warn);
  const { findings, details, diagnostics, rowScores } = conclude(test, outcome, input, {
    alpha,
    warn,
    charts: request.diagnostics !== false,
    estimates: request.estimates ?? request.diagnostics !== false,
    scores: request.rowScores,
  });

  return {
    test: test.id,
    ...(outcome.method && { method: outcome.method }),
    ...findings,
    details,
    ...warned(messages),
    diagnostics,
    ...(rowScores && { rowScores }),
    provenance: provenanceWith(provenance, input),
  };
}
