import { type Command, Option } from "commander";
import { originText, type TestDescription } from "../contract/description.js";
import type { Result } from "../contract/result.js";
import type { Engine } from "../engine/jobs.js";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import type { PlainRequest } from "../engine/plain-request.js";
import type { SavedAnalysis } from "../output/saved/format.js";
import { SAVED_ENDING } from "../output/saved/name.js";
import { resultText } from "../output/text.js";
import { Refusal } from "../refusal.js";
import type { Source } from "../table/types.js";
import { listed } from "../wording.js";
import { type Flags, once } from "./flags.js";
import { engineFor } from "./plugins.js";
import { checkReportPath, writeReport } from "./report-file.js";
import { addRequestFlags, engineRequest, plainRequestFrom } from "./request.js";
import { print, printJson, tell, tellWarnings, withProgressBar } from "./terminal.js";

export type ReportWriter = (result: Result, test: TestDescription) => Promise<string>;

export const UNWANTED_ANSWER = 3;

// It brings the schemas, which most runs do not need.
const store = () => import("../output/saved/store.js");

/** The saved request, changed by whatever the flags say. */
function amended({ request }: SavedAnalysis, flags: Flags): PlainRequest {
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

async function describe(engine: Engine, id: string, saved?: SavedAnalysis): Promise<TestDescription> {
  const plugin = saved?.result.provenance.plugin;
  return engine.submit("describe", id).catch((error: unknown) => {
    if (!plugin || !(error instanceof Refusal)) throw error;
    const way = "A saved analysis never loads code: if you trust that plugin, name it with --plugin.";
    throw new Refusal(`${error.message} It came from ${originText(plugin)}. ${way}`);
  });
}

/** A hash that differs is looked into, since other line ends alone are no change. */
async function tellChanges(
  host: PluginHost,
  request: PlainRequest,
  { provenance: before }: Result,
  { provenance: now }: Result,
) {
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

async function run(host: PluginHost, reportHtml: ReportWriter, first: string, files: string[], flags: Flags) {
  const home = files.length === 0 && first.endsWith(".json") ? first : undefined;
  if (!home && files.length === 0)
    throw new Refusal(
      `There is no data. Give a file after the test's id, or a saved analysis (*${SAVED_ENDING}) alone.`,
    );
  const saved = home === undefined ? undefined : await (await store()).readSaved(home);
  const plain = saved ? amended(saved, flags) : plainRequestFrom(first, files, flags);
  if (flags.save && [...plain.files, plain.join, ...Object.values(plain.tables ?? {})].includes("-"))
    throw new Refusal("--save needs data that can be read again, and standard input cannot. Give a file.");
  const report = flags.report as string | undefined;
  if (report !== undefined) await checkReportPath(report);
  const engine = engineFor(host, flags);
  const test = await describe(engine, plain.test, saved);
  if (flags.failUnlessReject && test.question === "estimate")
    throw new Refusal(`${test.id} estimates and never rejects. Leave out --fail-unless-reject.`);
  const diagnostics = Boolean(flags.json ?? report ?? flags.save);
  const request = { ...(await engineRequest(plain, flags)), diagnostics, estimates: true };
  const result = await withProgressBar((onProgress) => engine.submit("run", request, { onProgress }));

  if (flags.json) printJson(result);
  else print(resultText(result, test));
  tellWarnings(result.warnings);
  if (saved) await tellChanges(host, plain, saved.result, result);
  try {
    if (report !== undefined) {
      await writeReport(report, await reportHtml(result, test));
      tell(`Wrote ${report}`);
    }
  } finally {
    // A report that cannot be written must not cost the save too.
    if (flags.save) {
      const about = { title: test.title, question: test.question };
      const { path, kept } = await (await store()).saveAnalysis(plain, result, home, { about });
      tell(`Saved ${path}${kept ? `, since ${kept} holds something else` : ""}`);
    }
  }
  if (result.reject ? flags.failOnReject : flags.failUnlessReject) process.exitCode = UNWANTED_ANSWER;
}

export function addRunCommand(program: Command, host: PluginHost, reportHtml: ReportWriter): void {
  const command = program
    .command("run")
    .description("run a test, or a saved analysis again")
    .argument("<test-id>", `which test ("nullbench list" shows them); or a saved analysis, *${SAVED_ENDING}`)
    .argument("[files...]", 'a table, or one for each group; "-" is standard input')
    .option("--json", "print the whole result as JSON")
    .option("--report <OUT.html>", "also write the result and its charts as one HTML file", once)
    .option("--save", "also save the analysis beside the data, to open or to run again")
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
  addRequestFlags(command).action((first: string, files: string[], flags: Flags) =>
    run(host, reportHtml, first, files, flags),
  );
}
