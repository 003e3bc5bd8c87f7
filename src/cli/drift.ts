import type { Command } from "commander";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import { dataSources } from "../engine/plain-request.js";
import { driftText } from "../output/drift-text.js";
import { Refusal } from "../refusal.js";
import { addReadingFlags, dataFrom, type Flags, joined, once, readingFrom } from "./flags.js";
import { engineFor } from "./plugins.js";
import { UNWANTED_ANSWER } from "./run.js";
import { print, printJson, tellWarnings, withProgressBar } from "./terminal.js";

async function drift(host: PluginHost, files: string[], flags: Flags): Promise<void> {
  const sources = dataSources({ files, against: flags.against as string | undefined });
  if (sources.length !== 2)
    throw new Refusal("Give the old file and the new one, or one file and --against with a git revision.");
  const reading = readingFrom(flags);
  // The engine checks the numbers, and takes them as text too.
  const { columns, exclude, minEffect, alpha, seed } = flags as {
    columns?: string[];
    exclude?: string[];
    minEffect?: number;
    alpha?: number;
    seed?: number;
  };
  const request = {
    data: await dataFrom(sources, reading),
    reading,
    columns,
    exclude,
    minEffect,
    alpha,
    seed,
    diagnostics: Boolean(flags.json),
  };
  const result = await withProgressBar((onProgress) => engineFor(host, flags).submit("drift", request, { onProgress }));
  if (flags.json) printJson(result);
  else print(driftText(result));
  tellWarnings(result.warnings);
  if (result.reject && flags.failOnReject) process.exitCode = UNWANTED_ANSWER;
}

export function addDriftCommand(program: Command, host: PluginHost): void {
  const command = program
    .command("drift")
    .description("check whether a table's columns, missing cells, values or relations have changed")
    .argument("<files...>", "the old file and the new one; or one file, with --against")
    .option("--against <REV>", "take the file at this git revision as the old one", once)
    .option("--columns <A,B>", "the columns to check (default: all but identifiers, timestamps and free text)", joined)
    .option("--exclude <A,B>", "columns to leave out", joined)
    .option("--min-effect <E>", "let a change pass if it concerns less than this share of the rows (default: 0)", once)
    .option("--alpha <A>", "the chance of any false alarm, over all checks (default: 0.05)", once)
    .option("--seed <N>", "the same seed gives the same result (default: 1)", once)
    .option("--json", "print the whole result as JSON")
    .option(
      "--fail-on-reject",
      `exit with status ${UNWANTED_ANSWER} if there is drift, or a column was removed or retyped`,
    );
  addReadingFlags(command).action((files: string[], flags: Flags) => drift(host, files, flags));
}
