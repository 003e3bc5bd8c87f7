// The flags that make a request, for every command that runs tests.
import type { Command } from "commander";
import { dataSources, type PlainRequest } from "../engine/plain-request.js";
import type { RunRequest } from "../engine/requests.js";
import { settingOf } from "../engine/settings.js";
import {
  addReadingFlags,
  addRoleFlags,
  assignments,
  dataFrom,
  type Flags,
  once,
  readingFrom,
  rolesFrom,
} from "./flags.js";
import { addPluginFlag } from "./plugins.js";
import { addStepFlags, stepsFrom } from "./step-flags.js";

/** Which data, and which part each column plays. Add a command's own flags first, so that its help shows them first. */
export function addDataFlags(command: Command): Command {
  command.option("--against <REV>", "compare the file at this git revision with the file as it is now", once);
  return addReadingFlags(addStepFlags(addRoleFlags(addPluginFlag(command))));
}

/** The data flags, and the test's options and settings. */
export function addRequestFlags(command: Command): Command {
  command
    .option("--align", "first take each stratum's or paired subject's mean off the variables")
    .option("--set <name=value>", 'one of the test\'s options; "nullbench describe <test-id>" shows them', assignments)
    .option("--seed <N>", "the same seed gives the same result (default: 1)", once)
    .option("--alpha <A>", "the level of the test (default: 0.05)", once)
    .option("--threads <N>", "the most threads to use (default: one for each core)", once);
  return addDataFlags(command);
}

export function plainRequestFrom(test: string, files: readonly string[], flags: Flags): PlainRequest {
  const given = (name: "seed" | "alpha") => (flags[name] === undefined ? undefined : settingOf(name, flags[name]));
  return {
    test,
    files,
    against: flags.against as string | undefined,
    tables: flags.table as Record<string, string> | undefined,
    roles: rolesFrom(flags),
    align: flags.align as true | undefined,
    ...stepsFrom(flags),
    options: flags.set as Record<string, string> | undefined,
    reading: readingFrom(flags),
    seed: given("seed"),
    alpha: given("alpha"),
  };
}

/** `flags` gives the threads. */
export async function engineRequest(request: PlainRequest, flags: Flags): Promise<RunRequest> {
  const { files, against, join, tables = {}, ...rest } = request;
  const sources = dataSources({ files, against });
  const sides = Object.entries(tables);
  const others = [...sides.map(([, path]) => path), ...(join === undefined ? [] : [join])];
  const data = await dataFrom([...sources, ...others.map((path) => ({ path }))], rest.reading);
  return {
    ...rest,
    data: data.slice(0, sources.length),
    ...(join !== undefined && { join: data.at(-1) }),
    tables: Object.fromEntries(sides.map(([name], index) => [name, data[sources.length + index]])),
    threads: settingOf("threads", flags.threads),
  };
}

export function requestFrom(test: string, files: readonly string[], flags: Flags): Promise<RunRequest> {
  return engineRequest(plainRequestFrom(test, files, flags), flags);
}
