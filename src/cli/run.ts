import { type Command, Option } from "commander";
import { originText, type TestDescription } from "../contract/description.js";
import type { Provenance } from "../contract/result.js";
import { DRIFT } from "../engine/drift/description.js";
import type { Engine, JobControl } from "../engine/jobs.js";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import type { PlainRequest } from "../engine/plain-request.js";
import type { RunRequest } from "../engine/requests.js";
import { type Finding, provenancesOf } from "../output/finding.js";
import type { Saved } from "../output/saved/format.js";
import { SAVED_ENDING } from "../output/saved/name.js";
import { type Expectation, EXPECTATIONS } from "../output/saved/types.js";
import { resultText } from "../output/text.js";
import { Refusal } from "../refusal.js";
import type { Source } from "../table/types.js";
import { listed } from "../wording.js";
import { type Flags, once } from "./flags.js";
import { engineFor } from "./plugins.js";
import { checkReportPath, type HtmlWriter, writeReport } from "./report-file.js";
import { addRequestFlags, engineRequest, plainRequestFrom } from "./request.js";
import { print, printJson, tell, tellWarnings, withProgressBar } from "./terminal.js";

/** What the commands that run something work with. */
export interface Means {
  readonly host: PluginHost;
  readonly reportHtml: HtmlWriter;
}

export const UNWANTED_ANSWER = 3;

// These bring the schemas and the studies, which most runs do not need.
const store = () => import("../output/saved/store.js");
const reports = () => import("../output/report.js");

/** The saved request, changed by whatever the flags say. */
function amended({ request }: Saved, flags: Flags): PlainRequest {
  const given = Object.entries(plainRequestFrom(request.test, request.files, flags));
  const changes = given.flatMap(([key, value]: [string, unknown]) => {
    const earlier = request[key as keyof PlainRequest];
    if (value === undefined || key === "files") return [];
    if (key === "conditions") return [[key, [...(request.conditions ?? []), ...(value as string[])]] as const];
    return [
      [key, typeof value === "object" && !Array.isArray(value) ? { ...(earlier as object), ...value } : value] as const,
    ];
  });
  return { ...request, ...Object.fromEntries(changes) };
}

async function describe(engine: Engine, id: string, saved?: Saved): Promise<TestDescription> {
  if (id === DRIFT.id) return DRIFT;
  const plugin = saved && provenancesOf(saved.study ?? saved)[0].plugin;
  return engine.submit("describe", id).catch((error: unknown) => {
    if (!plugin || !(error instanceof Refusal)) throw error;
    const way = "A saved analysis never loads code: if you trust that plugin, name it with --plugin.";
    throw new Refusal(`${error.message} It came from ${originText(plugin)}. ${way}`);
  });
}

/** A hash that differs is looked into, since other line ends alone are no change. */
async function tellChanges(host: PluginHost, request: PlainRequest, before: Provenance, now: Provenance) {
  const [{ sourcesOf }, { stillHolds }] = await Promise.all([
    import("../output/saved/changes.js"),
    import("../table/unchanged.js"),
  ]);
  const differs = async (source?: Source, sha256?: string, earlier?: string) =>
    sha256 !== earlier && !(source && earlier && (await stillHolds(source, earlier)));
  const sources = sourcesOf(request, now.files);
  const changed: string[] = [];
  for (const [index, { name, sha256 }] of now.files.entries())
    if (await differs(sources[index], sha256, before.files[index]?.sha256)) changed.push(name);
  if (changed.length > 0) tell(`The data has changed since this analysis was saved: ${listed(changed)}.`);
  const path = now.plugin && host.moduleOf(now.plugin);
  if (await differs(path ? { path } : undefined, now.plugin?.sha256, before.plugin?.sha256))
    tell("The test's plugin has changed since this analysis was saved.");
}

async function find(engine: Engine, request: RunRequest, saved: Saved | undefined, control: JobControl) {
  if (request.test !== DRIFT.id && !saved?.study)
    return { kind: "run", result: await engine.submit("run", request, control) } as const;
  return (await import("../output/conduct.js")).conduct(engine, request, saved?.study?.order, control);
}

async function show({ kind, result }: Finding, test: TestDescription, flags: Flags): Promise<void> {
  if (flags.json) printJson(result);
  else print(kind === "run" ? resultText(result, test) : (await reports()).studyResultText(result));
  tellWarnings(result.warnings);
}

async function save(plain: PlainRequest, finding: Finding, test: TestDescription, flags: Flags, home?: string) {
  const expect = flags.expect as Expectation | undefined;
  if (expect) (await import("../output/saved/expectation.js")).requireExpectable(expect, finding, test);
  const notes = { expect, about: { title: test.title, question: test.question } };
  const { path, kept } = await (await store()).saveFinding(plain, finding, notes, home);
  tell(`Saved ${path}${kept ? `, since ${kept} holds something else` : ""}`);
}

const rejects = ({ result }: Finding) =>
  "each" in result ? result.rows.some((row) => "reject" in row && row.reject) : "reject" in result && result.reject;

/** Runs a request, and does with its result whatever the flags say. `home` is the file that `saved` was read from. */
export async function answer(
  { host, reportHtml }: Means,
  plain: PlainRequest,
  flags: Flags,
  { saved, home }: { saved?: Saved; home?: string } = {},
): Promise<void> {
  if (flags.save && [...plain.files, plain.join, ...Object.values(plain.tables ?? {})].includes("-"))
    throw new Refusal("--save needs data that can be read again, and standard input cannot. Give a file.");
  if (flags.expect && !flags.save) throw new Refusal("--expect is kept in the saved analysis. Add --save.");
  const report = flags.report as string | undefined;
  if (report !== undefined) await checkReportPath(report);
  const engine = engineFor(host, flags);
  const test = await describe(engine, plain.test, saved);
  if (flags.failUnlessReject && test.question === "estimate")
    throw new Refusal(`${test.id} estimates and never rejects. Leave out --fail-unless-reject.`);
  const diagnostics = Boolean(flags.json ?? report ?? flags.save);
  const request = { ...(await engineRequest(plain, flags)), diagnostics, estimates: true };
  const finding = await withProgressBar((onProgress) => find(engine, request, saved, { onProgress }));

  await show(finding, test, flags);
  if (saved) await tellChanges(host, plain, provenancesOf(saved.study ?? saved)[0], provenancesOf(finding)[0]);
  try {
    if (report !== undefined)
      await writeReport(report, await reportHtml([await (await reports()).reported(engine, finding.result, test)]));
  } finally {
    // A report that cannot be written must not cost the save too.
    if (flags.save) await save(plain, finding, test, flags, home);
  }
  if (rejects(finding) ? flags.failOnReject : flags.failUnlessReject) process.exitCode = UNWANTED_ANSWER;
}

async function run(means: Means, first: string, files: string[], flags: Flags): Promise<void> {
  const home = files.length === 0 && first.endsWith(".json") ? first : undefined;
  if (!home && files.length === 0)
    throw new Refusal(
      `There is no data. Give a file after the test's id, or a saved analysis (*${SAVED_ENDING}) alone.`,
    );
  if (first === DRIFT.id) throw new Refusal('Drift has a command of its own. Type "nullbench drift OLD NEW".');
  const saved = home === undefined ? undefined : await (await store()).readKept(home);
  await answer(means, saved ? amended(saved, flags) : plainRequestFrom(first, files, flags), flags, { saved, home });
}

/** The flags that keep a result. */
export function addKeepingFlags(command: Command): Command {
  const expect = new Option("--expect <WHAT>", 'with --save: what "nullbench check" demands of it');
  return command
    .option("--json", "print the whole result as JSON")
    .option("--report <OUT.html>", "also write the result and its charts as one HTML file", once)
    .option("--save", "also save the analysis beside the data, to open or to run again")
    .addOption(expect.choices(EXPECTATIONS));
}

export function addRunCommand(program: Command, means: Means): void {
  const command = program
    .command("run")
    .description("run a test, or a saved analysis again")
    .argument("<test-id>", `which test ("nullbench list" shows them); or a saved analysis, *${SAVED_ENDING}`)
    .argument("[files...]", 'a table, or one for each group; "-" is standard input');
  addKeepingFlags(command)
    .option(
      "--fail-on-reject",
      `exit with status ${UNWANTED_ANSWER} if the test rejects: it found an effect or, in a test of equivalence, showed equivalence`,
    )
    .addOption(
      new Option(
        "--fail-unless-reject",
        `exit with status ${UNWANTED_ANSWER} unless the test rejects: use it to demand equivalence`,
      ).conflicts("failOnReject"),
    );
  addRequestFlags(command).action((first: string, files: string[], flags: Flags) => run(means, first, files, flags));
}
