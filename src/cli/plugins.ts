// --plugin, and the commands for a plugin's author.
import type { Command } from "commander";
import type { Engine } from "../engine/jobs.js";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import { shellWord } from "../lists.js";
import { alignColumns } from "../output/columns.js";
import { Refusal } from "../refusal.js";
import { assignments, type Flags, once } from "./flags.js";
import { print, printJson, tellWarnings, withProgressBar } from "./terminal.js";

export function addPluginFlag(command: Command): Command {
  const help = "also load the tests of this plugin, which is code that runs with your rights; may be repeated";
  return command.option("--plugin <PATH_OR_PACKAGE>", help, (value, earlier: string[] = []) => [...earlier, value]);
}

/** The engine with the plugins that the flags name. */
export function engineFor(host: PluginHost, flags: Flags): Engine {
  const sources = ((flags.plugin ?? []) as string[]).map((specifier) => ({ specifier, base: process.cwd() }));
  return host.with(
    () => Promise.resolve(sources),
    (problem) => tellWarnings([problem]),
  );
}

/** `root` is the folder of this copy of Nullbench. */
export function addAuthorCommands(program: Command, host: PluginHost, root: string): void {
  program
    .command("new-plugin")
    .description("write a package with one working test, whose id is the folder's name")
    .argument("<folder>")
    .action(async (folder: string) => {
      const { scaffoldPlugin } = await import("../engine/outside/scaffold.js");
      const id = await scaffoldPlugin(folder, root, await engineFor(host, {}).submit("catalogue", null));
      const steps = [
        `cd ${shellWord(folder)}`,
        "npm install && npm run build && npm test",
        `npx nullbench run ${id} FILE --group COL --plugin .`,
      ];
      print([`Wrote the test ${id}. Its statistic is in src/index.ts. Next:`, ...steps].join("\n  "));
    });

  program
    .command("check-plugin")
    .description("check that a plugin's tests keep the contract, and simulate their false-alarm rate")
    .argument("<path-or-package>")
    .option("--set <name=value>", "an option to set in every run", assignments)
    .option("--runs <N>", "how many runs to simulate for each kind of data (default: 500)", once)
    .option("--json", "print every check as JSON")
    .action(async (specifier: string, flags: Flags) => {
      const { checkPluginOn, failureLines } = await import("../testing/check-plugin.js");
      const settings = { options: flags.set as Record<string, string>, runs: flags.runs as number };
      const report = await withProgressBar((onProgress) =>
        checkPluginOn(host, { specifier, base: process.cwd() }, { ...settings, onProgress }),
      );
      const rows = report.checks.map(({ test = "", check, passed, message = "" }) =>
        passed ? ["ok", test, check, message] : ["FAILED", test, check],
      );
      if (flags.json) printJson(report);
      else print(alignColumns(rows).join("\n"));
      if (!report.passed)
        throw new Refusal([`${specifier} breaks the contract.`, ...failureLines(report)].join("\n  "));
    });
}
