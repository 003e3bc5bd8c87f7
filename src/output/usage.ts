// How a test's roles and requests are written on the command line.
import type { Example } from "../contract/description.js";
import type { OptionValue } from "../contract/option-spec.js";
import { type PlainRequest, withPaths } from "../engine/plain-request.js";
import { ROLE_FLAGS } from "../input/role-flags.js";
import type { Roles, RoleSpec } from "../input/types.js";
import { joinList, shellWord } from "../lists.js";
import { flagOfStep, STEP_NAMES } from "../table/prepare/steps.js";
import { READ_OPTION_HELP, type ReadOptions } from "../table/types.js";
import { stepValues } from "./steps-text.js";

export const PLACEHOLDERS = { column: "COL", columns: "A,B", blocks: "A,B", levels: "X,Y" } as const;

/** `--group COL`, or `--role study=COL`. */
export function roleUsage({ name, takes }: RoleSpec): string {
  return name in ROLE_FLAGS
    ? `${ROLE_FLAGS[name].flag} ${PLACEHOLDERS[takes]}`
    : `--role ${name}=${PLACEHOLDERS[takes]}`;
}

/** As typed after `--set name=`. */
export function optionText(value: OptionValue): string {
  return typeof value === "object" ? joinList(value.map(String)) : String(value);
}

/** A value that starts with a hyphen would pass for a flag, if it stood apart from its own. */
const flagged = (flag: string, value: string) => (value.startsWith("-") ? [`${flag}=${value}`] : [flag, value]);

function roleArguments(roles: Roles): string[] {
  return Object.entries(roles).flatMap(([name, value]) => {
    if (value === undefined || value.length === 0) return [];
    const lists = ROLE_FLAGS[name]?.takes === "blocks" ? (value as string[][]) : [value as string | string[]];
    const texts = lists.map((list) => (typeof list === "string" ? list : joinList(list)));
    return texts.flatMap((text) =>
      name in ROLE_FLAGS ? flagged(ROLE_FLAGS[name].flag, text) : ["--role", `${name}=${text}`],
    );
  });
}

function readingArguments(reading: ReadOptions): string[] {
  return (Object.entries(reading) as [keyof ReadOptions, OptionValue][]).flatMap(([name, value]) => {
    if (name === "header") return [value ? "--header" : "--no-header"];
    return flagged(
      READ_OPTION_HELP[name].flag.split(" ")[0],
      value === "\t" ? "tab" : value === " " ? "space" : optionText(value),
    );
  });
}

/** The arguments of `nullbench` that make this request. */
export function runArguments(request: PlainRequest): string[] {
  const { test, files, against, roles = {}, options = {}, tables = {}, reading = {}, seed, alpha } = request;
  const settings = Object.entries({ against, seed, alpha }).filter(([, value]) => value !== undefined);
  return [
    ...["run", test, ...files.map((file) => file.replace(/^-./, "./$&")), ...roleArguments(roles)],
    ...(request.align ? ["--align"] : []),
    ...(request.transpose ? ["--transpose"] : []),
    ...STEP_NAMES.flatMap((name) => stepValues(name, request).flatMap((value) => flagged(flagOfStep(name), value))),
    ...Object.entries(request.where ?? {}).flatMap(([column, label]) => flagged("--where", `${column}=${label}`)),
    ...Object.entries(tables).flatMap(([name, file]) => ["--table", `${name}=${file}`]),
    ...Object.entries(options).flatMap(([name, value]) => ["--set", `${name}=${optionText(value)}`]),
    ...settings.flatMap(([name, value]) => flagged(`--${name}`, String(value))),
    ...readingArguments(reading),
  ];
}

/** The request of a test's example, whose files are in `folder`. */
export function exampleRequest(test: string, { files, roles, options, tables }: Example, folder: string): PlainRequest {
  return withPaths({ test, files, roles, options, tables }, (file) => `${folder}/${file}`);
}

export function exampleArguments(id: string, example: Example, folder: string): string[] {
  return runArguments(exampleRequest(id, example, folder));
}

/** A command that a POSIX shell reads back as exactly these arguments. */
export function commandLine(args: readonly string[]): string {
  return ["nullbench", ...args.map(shellWord)].join(" ");
}
