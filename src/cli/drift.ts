import type { Command } from "commander";
import { DRIFT } from "../engine/drift/description.js";
import { dataSources, type PlainRequest } from "../engine/plain-request.js";
import { settingOf } from "../engine/settings.js";
import { Refusal } from "../refusal.js";
import { addReadingFlags, type Flags, joined, once, readingFrom } from "./flags.js";
import { addKeepingFlags, answer, type Means, UNWANTED_ANSWER } from "./run.js";

function driftRequestFrom(files: string[], flags: Flags): PlainRequest {
  const { against, minEffect } = flags as Partial<Record<string, string>>;
  const { columns, exclude } = flags as Partial<Record<string, string[]>>;
  if (dataSources({ files, against }).length !== 2)
    throw new Refusal("Give the old file and the new one, or one file and --against with a git revision.");
  const [seed, alpha] = (["seed", "alpha"] as const).map((name) =>
    flags[name] === undefined ? undefined : settingOf(name, flags[name]),
  );
  const options = { ...(columns && { columns }), ...(minEffect !== undefined && { minEffect }) };
  const roles = exclude ? { exclude } : {};
  return { test: DRIFT.id, files, against, roles, options, reading: readingFrom(flags), seed, alpha };
}

export function addDriftCommand(program: Command, means: Means): void {
  const command = program
    .command("drift")
    .description("check whether a table's columns, missing cells, values or relations have changed")
    .argument("<files...>", "the old file and the new one; or one file, with --against")
    .option("--against <REV>", "take the file at this git revision as the old one", once)
    .option("--columns <A,B>", "the columns to check (default: all but identifiers, timestamps and free text)", joined)
    .option("--exclude <A,B>", "columns to leave out", joined)
    .option("--min-effect <E>", "let a change pass if it concerns less than this share of the rows (default: 0)", once)
    .option("--alpha <A>", "the chance of any false alarm, over all checks (default: 0.05)", once)
    .option("--seed <N>", "the same seed gives the same result (default: 1)", once);
  addKeepingFlags(command).option(
    "--fail-on-reject",
    `exit with status ${UNWANTED_ANSWER} if there is drift, or a column was removed or retyped`,
  );
  addReadingFlags(command).action((files: string[], flags: Flags) =>
    answer(means, driftRequestFrom(files, flags), flags),
  );
}
