// check and report, which take saved analyses.
import type { Command } from "commander";
import { wrap } from "../output/columns.js";
import { markdownOf } from "../output/paper/markdown.js";
import { changedFiles } from "../output/saved/changes.js";
import { checkAll, savedIn } from "../output/saved/checks.js";
import { reportedOfSaved } from "../output/saved/describe.js";
import { junitXml } from "../output/saved/junit.js";
import { SAVED_ENDING } from "../output/saved/name.js";
import { readKept } from "../output/saved/store.js";
import type { Checked } from "../output/saved/types.js";
import { Refusal } from "../refusal.js";
import { listed } from "../wording.js";
import { type Flags, once } from "./flags.js";
import { addPluginFlag, engineFor } from "./plugins.js";
import { checkReportPath, writeReport } from "./report-file.js";
import { type Means, UNWANTED_ANSWER } from "./run.js";
import { print, printJson, tell, withProgressBar } from "./terminal.js";

const PLACES = `folders to look through, or saved analyses (*${SAVED_ENDING})`;

const STATUS_WORDS = { passed: "passed", failed: "failed", error: "could not run", skipped: "skipped" };

function checksText(all: readonly Checked[]): string {
  const entries = all.flatMap(({ path, name, status, message, warnings }) => [
    `${STATUS_WORDS[status].toUpperCase()}: ${name ? `${name} (${path})` : path}`,
    ...[message, ...warnings.map((warning) => `Warning: ${warning}`)].flatMap((text) => wrap(text, "  ")),
  ]);
  const totals = Object.entries(STATUS_WORDS).flatMap(([wanted, word]) => {
    const { length } = all.filter(({ status }) => status === wanted);
    return length > 0 ? `${length} ${word}` : [];
  });
  return [...entries, "", totals.join(", ")].join("\n");
}

async function check({ host }: Means, places: string[], flags: Flags): Promise<void> {
  const junit = flags.junit as string | undefined;
  if (junit !== undefined) await checkReportPath(junit, "--junit");
  const all = await withProgressBar((onProgress) => checkAll(engineFor(host, flags), places, { onProgress }));
  if (flags.json) printJson(all);
  else print(checksText(all));
  if (junit !== undefined) await writeReport(junit, junitXml(all), "--junit");
  if (all.some(({ status }) => status === "failed" || status === "error")) process.exitCode = UNWANTED_ANSWER;
}

async function report({ host, reportHtml }: Means, places: string[], flags: Flags): Promise<void> {
  const html = flags.report as string | undefined;
  if (html !== undefined) await checkReportPath(html);
  const paths = (await Promise.all(places.map(savedIn))).flat();
  if (paths.length === 0) throw new Refusal(`There is no saved analysis in ${listed(places)}. Run a test with --save.`);
  const [engine, all] = [engineFor(host, flags), await Promise.all(paths.map(readKept))];
  const parts = await Promise.all(all.map((saved) => reportedOfSaved(engine, saved)));
  if (html === undefined) print(parts.map(markdownOf).join("\n").trimEnd());
  else await writeReport(html, await reportHtml(parts));
  for (const [place, saved] of all.entries()) {
    const changed = await changedFiles(saved);
    if (changed.length > 0)
      tell(`${listed(changed)} changed or went since ${paths[place]} was saved. The report has the saved result.`);
  }
}

export function addSavedCommands(program: Command, means: Means): void {
  addPluginFlag(program.command("check"))
    .description(
      `run the saved analyses that say what they expect, and exit with status ${UNWANTED_ANSWER} if one fails`,
    )
    .argument("[places...]", PLACES, ["."])
    .option("--junit <OUT.xml>", "also write the outcomes as JUnit XML", once)
    .option("--json", "print the outcomes as JSON")
    .action((places: string[], flags: Flags) => check(means, places, flags));
  addPluginFlag(program.command("report"))
    .description("put saved analyses into one report, with a Methods and a Results paragraph for each test")
    .argument("<places...>", PLACES)
    .option("--report <OUT.html>", "write one HTML file with the charts (default: print Markdown)", once)
    .action((places: string[], flags: Flags) => report(means, places, flags));
}
