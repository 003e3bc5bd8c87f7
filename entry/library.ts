// "nullbench": the library.
import { fileURLToPath } from "node:url";
import type { TestDescription } from "../src/contract/description.js";
import type { Result } from "../src/contract/result.js";
import { suggest as suggestOn, type Suggestion } from "../src/engine/advice/suggest.js";
import type { DriftResult, DriftSettings } from "../src/engine/drift/types.js";
import type { Engine, JobControl } from "../src/engine/jobs.js";
import { withTimeLeft } from "../src/engine/pace.js";
import type { Settings } from "../src/engine/requests.js";
import { calibrate as calibrateOn } from "../src/engine/studies/calibrate.js";
import { power as powerOn, type PowerRequest } from "../src/engine/studies/power.js";
import { screen as screenOn, type ScreenRequest } from "../src/engine/studies/screen.js";
import type { CalibrationResult, PowerResult, ScreenResult } from "../src/engine/studies/types.js";
import type { AnyResult } from "../src/output/finding.js";
import type { Checked } from "../src/output/saved/types.js";
import { Refusal } from "../src/refusal.js";
import { STEP_NAMES, type StepName, stepsIn } from "../src/table/prepare/steps.js";
import { readSource } from "../src/table/read.js";
import { isTable, type Table } from "../src/table/table.js";
import type { ReadOptions, Source } from "../src/table/types.js";
import { didYouMean, quoted } from "../src/wording.js";
import { createHost } from "./engines.js";

export type { SuggestedScreen } from "../src/engine/advice/screening.js";
export type { Suggestion } from "../src/engine/advice/suggest.js";
export type { DriftCheck, DriftResult, DriftSettings } from "../src/engine/drift/types.js";
export type { DesignSupport } from "../src/contract/designs.js";
export type { DesignKind } from "../src/design/design.js";
export type { DesignSummary } from "../src/design/summary.js";
export type { InputSpec, Roles, RoleSpec, RowOrigin, Where } from "../src/input/types.js";
export type { PluginOrigin, TestDescription } from "../src/contract/description.js";
export type * from "../src/contract/diagnostics.js";
export type { OptionSpec, OptionValue } from "../src/contract/option-spec.js";
export type * from "../src/contract/result.js";
export type { Change, Remedied, Remedy } from "../src/message.js";
export type { AnyResult } from "../src/output/finding.js";
export type { Checked } from "../src/output/saved/types.js";
export { type Place, Refusal } from "../src/refusal.js";
export type { Progress } from "../src/engine/jobs.js";
export type * from "../src/engine/studies/types.js";
export type { Interval } from "../src/engine/studies/types.js";
export type { Steps, Transform } from "../src/table/prepare/steps.js";
export { tableFrom } from "../src/table/from.js";
export { summarize as inspect } from "../src/table/summary.js";
export { cellsOf, type Column, type Table } from "../src/table/table.js";
export type { ColumnSummary, ReadOptions, Source, TableSummary } from "../src/table/types.js";

const built = (name: string) => new URL(name, import.meta.url);
const host = createHost(built, (text) => process.stderr.write(text));

export interface PluginSettings {
  /**
   * Outside tests: modules, packages' folders or installed packages' names, relative to the working directory. They are
   * code that runs with your rights. One that cannot be loaded costs only its own tests, and emits a process warning.
   */
  readonly plugins?: readonly (string | URL)[];
}

function engineWith(plugins: PluginSettings["plugins"] = []): Engine {
  const sources = [plugins].flat().map((plugin) => ({
    specifier: plugin instanceof URL ? fileURLToPath(plugin) : String(plugin),
    base: process.cwd(),
  }));
  return host.with(
    () => Promise.resolve(sources),
    (problem) => process.emitWarning(problem, "NullbenchWarning"),
  );
}

/** Reads a CSV or like file, from a path or any other `Source`. `options` override what would be detected. */
export function readTable(source: string | URL | Source, options?: ReadOptions): Promise<Table> {
  if (source instanceof URL) return readSource({ path: fileURLToPath(source) }, options);
  return readSource(typeof source === "string" ? { path: source } : source, options);
}

export interface RunSettings extends Settings, JobControl, PluginSettings {
  /** A table whose columns are added to the data's, by the key that `on` names. */
  readonly join?: Table;
  /** Side tables, by their name in the test's input. */
  readonly tables?: Readonly<Record<string, Table>>;
}

const SETTINGS = [
  "roles",
  "align",
  "where",
  ...STEP_NAMES,
  "options",
  "tables",
  "seed",
  "alpha",
  "threads",
  "diagnostics",
  "rowScores",
  "plugins",
  "signal",
  "onProgress",
];

type Data = Table | readonly Table[];

/** The checked arguments of the function `name`, whose `own` settings come on top of the usual ones. */
function callFrom<Given extends RunSettings>(name: string, data: Data, settings: Given, own: string[] = []) {
  const known = [...SETTINGS, ...own];
  const stray = Object.keys(settings ?? {}).find((key) => !known.includes(key));
  if (stray !== undefined) {
    throw new Refusal(
      `${name} has no setting ${quoted(stray)}.${didYouMean(stray, known)} Columns go under roles, and a test's own options under options.`,
    );
  }
  const { signal, onProgress, plugins, ...request } = { ...settings };
  const tables = [data].flat();
  if (
    ![...tables, ...Object.values(settings?.tables ?? {}), ...(settings?.join ? [settings.join] : [])].every(isTable)
  ) {
    throw new Refusal(`${name} takes tables. Make one with await readTable(path) or tableFrom(columns).`);
  }
  return [
    engineWith(plugins),
    { ...request, data: tables },
    { signal, onProgress: onProgress && withTimeLeft(onProgress) },
  ] as const;
}

/**
 * Runs a test in worker threads, on one table or on one for each group. Rejects with a `Refusal` if the request or the
 * data cannot be used, and with the signal's reason if it is aborted.
 */
export async function run(test: string, data: Table | readonly Table[], settings: RunSettings = {}): Promise<Result> {
  const [engine, request, control] = callFrom("run", data, settings);
  return engine.submit("run", { ...request, test }, control);
}

export interface StudySettings extends RunSettings {
  /** Such as `redis://HOST:PORT`: the runs are made by each `nullbench worker` there, and not on this machine. */
  readonly queue?: string;
}

async function onChosenEngine<Result>(
  local: Engine,
  url: string | undefined,
  conduct: (engine: Engine) => Promise<Result>,
): Promise<Result> {
  if (url === undefined) return conduct(local);
  const { throughQueue } = await import("../src/engine/queue/submit.js");
  return throughQueue(local, { url, built, notify() {} }, conduct);
}

export type ScreenSettings = StudySettings & Pick<ScreenRequest, "each" | "versus" | "adjust">;
export type CalibrationSettings = StudySettings & Pick<PowerRequest, "runs">;
export type PowerSettings = StudySettings & Pick<PowerRequest, "runs" | "rows">;

/** Runs a test for each column, pair, label or table, and adjusts the p-values for their number. */
export async function screen(test: string, data: Data, settings: ScreenSettings): Promise<ScreenResult> {
  const [local, { queue, ...request }, control] = callFrom("screen", data, settings, [
    "each",
    "versus",
    "adjust",
    "queue",
  ]);
  return onChosenEngine(local, queue, (engine) => screenOn(engine, { ...request, test }, control));
}

/** Makes the null hypothesis true on the data, and counts the false alarms of one test or of several. */
export async function calibrate(
  test: string | readonly string[],
  data: Data,
  settings: CalibrationSettings = {},
): Promise<CalibrationResult> {
  const [local, { queue, ...request }, control] = callFrom("calibrate", data, settings, ["runs", "queue"]);
  return onChosenEngine(local, queue, (engine) => calibrateOn(engine, { ...request, test }, control));
}

/** Draws smaller studies from the data, and counts how often one test or several reject. */
export async function power(
  test: string | readonly string[],
  data: Data,
  settings: PowerSettings = {},
): Promise<PowerResult> {
  const [local, { queue, ...request }, control] = callFrom("power", data, settings, ["runs", "rows", "queue"]);
  return onChosenEngine(local, queue, (engine) => powerOn(engine, { ...request, test }, control));
}

/**
 * A few analyses that suit the data once it is prepared, best first. No test is run to choose them.
 * `run(id, data, { roles, align, options })`, with the same steps of preparing, runs one.
 */
export async function suggest(
  data: Table | readonly Table[],
  { plugins, signal, ...settings }: Pick<RunSettings, "roles" | "where" | StepName | "plugins" | "signal"> = {},
): Promise<Suggestion[]> {
  const read = [data].flat();
  if (read.length === 0 || ![...read, settings.join ?? read[0]].every(isTable))
    throw new Refusal("suggest takes tables. Make one with await readTable(path) or tableFrom(columns).");
  const engine = engineWith(plugins);
  const request = { ...stepsIn(settings), roles: settings.roles, where: settings.where, data: read };
  const { tables, roles } = await engine.submit("prepare", request, { signal });
  return suggestOn(engine, tables, roles, { signal });
}

const DRIFT_SETTINGS = ["columns", "exclude", "minEffect", "alpha", "seed", "diagnostics"];

/** Checks whether a table's columns, missing cells, values or relations have changed, with one error rate for all checks. */
export async function drift(
  old: Table,
  current: Table,
  settings: DriftSettings & JobControl = {},
): Promise<DriftResult> {
  const { signal, onProgress, ...own } = settings;
  const stray = Object.keys(own).find((key) => !DRIFT_SETTINGS.includes(key));
  if (stray !== undefined)
    throw new Refusal(`drift has no setting ${quoted(stray)}.${didYouMean(stray, DRIFT_SETTINGS)}`);
  const [engine, request, control] = callFrom("drift", [old, current], { signal, onProgress });
  return engine.submit("drift", { ...own, data: request.data }, control);
}

async function reportedAll(name: string, results: AnyResult | readonly AnyResult[], { plugins }: PluginSettings) {
  const all = [results].flat();
  if (all.length === 0 || !all.every((result) => typeof result?.verdict === "string"))
    throw new Refusal(`${name} takes what run, screen, calibrate, power or drift gave, or a list of those.`);
  const { reported } = await import("../src/output/report.js");
  return Promise.all(all.map((result) => reported(engineWith(plugins), result)));
}

/** One result or several as a page that needs no other file, with the charts and the paragraphs for a paper. */
export async function toHtml(
  results: AnyResult | readonly AnyResult[],
  settings: PluginSettings = {},
): Promise<string> {
  const { reportHtml } = await import("./report.js");
  return reportHtml(await reportedAll("toHtml", results, settings), built("."));
}

/** One result or several as Markdown: for a test, Methods, Results, the estimates, the warnings and the reference. */
export async function toMarkdown(
  results: AnyResult | readonly AnyResult[],
  settings: PluginSettings = {},
): Promise<string> {
  const { markdownOf } = await import("../src/output/paper/markdown.js");
  return (await reportedAll("toMarkdown", results, settings)).map(markdownOf).join("\n");
}

/** Runs the saved analyses in a folder that say what they expect, on the data as they are now. It changes no file. */
export async function check(
  folder = ".",
  { plugins, ...control }: PluginSettings & JobControl = {},
): Promise<Checked[]> {
  const { checkAll } = await import("../src/output/saved/checks.js");
  return checkAll(engineWith(plugins), [folder], control);
}

/** Every test's declaration: its input, its options and when to use it. */
export function listTests({ plugins }: PluginSettings = {}): Promise<TestDescription[]> {
  return engineWith(plugins).submit("catalogue", null);
}
