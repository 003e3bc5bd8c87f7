// The flags that several commands share, and the requests that they stand for.
import { type Command, InvalidArgumentError, Option } from "commander";
import { DESIGN_ROLES } from "../design/design.js";
import { ROLE_FLAGS } from "../input/role-flags.js";
import type { Roles, RoleValue } from "../input/types.js";
import { splitList } from "../lists.js";
import { PLACEHOLDERS } from "../output/usage.js";
import { Refusal } from "../refusal.js";
import type { Table } from "../table/table.js";
import { READ_OPTION_HELP, type ReadOptions, type Source } from "../table/types.js";
import { quoted } from "../wording.js";

export type Flags = Readonly<Record<string, unknown>>;

/** Taking the last of two would ignore the other in silence. */
export function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined && earlier !== value)
    throw new InvalidArgumentError(`It was already given as ${quoted(earlier)}.`);
  return value;
}

export const joined = (value: string, earlier: string[] = []) => [...earlier, ...splitList(value)];
const apart = (value: string, earlier: string[][] = []) => [...earlier, splitList(value)];

/** Collects `name=value`. */
export function assignments(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write it as name=value.");
  const key = name.trim();
  return { ...earlier, [key]: once(value, Object.hasOwn(earlier, key) ? earlier[key] : undefined) };
}

export function addRoleFlags(command: Command): Command {
  command.optionsGroup("Roles of the columns (lists take commas; quote a name that holds one):");
  for (const { flag, takes, help } of Object.values(ROLE_FLAGS)) {
    const parse = { column: once, columns: joined, levels: joined, blocks: apart }[takes];
    command.option(`${flag} <${PLACEHOLDERS[takes]}>`, help, parse as (value: string, earlier: unknown) => unknown);
  }
  return command
    .option("--role <name=COL>", "any other role that a test has", assignments)
    .option("--table <name=FILE>", "a side table that a test reads", assignments);
}

export function rolesFrom(flags: Flags): Roles {
  const roles: Record<string, RoleValue> = {};
  for (const [name, { flag }] of Object.entries(ROLE_FLAGS)) {
    const value = flags[flag.slice(2)] as RoleValue | undefined;
    if (value !== undefined) roles[name] = value;
  }
  for (const [name, column] of Object.entries((flags.role ?? {}) as Record<string, string>)) {
    // A plugin may have a role of its own with the name of a design's, which it always took in this way.
    const isShared = DESIGN_ROLES.some((role) => role === name) && !(name in roles);
    if (Object.hasOwn(ROLE_FLAGS, name) && !isShared)
      throw new Refusal(`The role ${name} has its own flag. Use ${ROLE_FLAGS[name].flag}.`);
    roles[name] = column;
  }
  return roles;
}

export function addReadingFlags(command: Command): Command {
  command.optionsGroup("Reading the files (each is detected unless given):");
  for (const [key, { flag, help }] of Object.entries(READ_OPTION_HELP)) {
    // Declared first, --header keeps --no-header from making a header the default.
    if (key === "header") command.addOption(new Option("--header").hideHelp()).option(flag, help);
    else if (key === "missing") command.option(flag, help, joined);
    else command.option(flag, help, once);
  }
  return command;
}

export function readingFrom(flags: Flags): ReadOptions {
  const given = Object.keys(READ_OPTION_HELP).filter((key) => flags[key] !== undefined);
  // What is not a whole number stays text, for the reader to refuse by name.
  const valueOf = (key: string) =>
    key === "skip" && /^\d+$/.test(flags.skip as string) ? Number(flags.skip) : flags[key];
  return Object.fromEntries(given.map((key) => [key, valueOf(key)]));
}

/** Files are read in the worker. Standard input cannot go there, so it is read here. */
export async function dataFrom(sources: readonly Source[], reading?: ReadOptions): Promise<(Source | Table)[]> {
  const isPiped = (source: Source) => "path" in source && source.path === "-";
  if (sources.filter(isPiped).length > 1) throw new Refusal('Standard input ("-") can stand for only one file.');
  if (!sources.some(isPiped)) return [...sources];
  const { readSource } = await import("../table/read.js");
  const piped = await readSource({ stream: process.stdin, name: "standard input" }, reading);
  return sources.map((source) => (isPiped(source) ? piped : source));
}
