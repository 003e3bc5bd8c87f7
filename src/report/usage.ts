// How a test's roles and requests are written on the command line.
import { ROLE_FLAGS } from "../input/role-flags.js";
import type { RoleSpec, Roles } from "../input/types.js";
import { joinList, shellWord } from "../lists.js";
import type { Example } from "../plugin/description.js";
import type { OptionValue } from "../plugin/option-spec.js";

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

function roleArguments(roles: Roles): string[] {
  return Object.entries(roles).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const lists = ROLE_FLAGS[name]?.takes === "blocks" ? (value as string[][]) : [value as string | string[]];
    const texts = lists.map((list) => (typeof list === "string" ? list : joinList(list)));
    return texts.flatMap((text) =>
      name in ROLE_FLAGS ? [ROLE_FLAGS[name].flag, text] : ["--role", `${name}=${text}`],
    );
  });
}

/** The arguments of `nullbench` that run a test's example, whose files are in `folder`. */
export function exampleArguments(
  id: string,
  { files, roles, options = {}, tables = {} }: Example,
  folder: string,
): string[] {
  return [
    ...["run", id, ...files.map((file) => `${folder}/${file}`), ...roleArguments(roles)],
    ...Object.entries(tables).flatMap(([name, file]) => ["--table", `${name}=${folder}/${file}`]),
    ...Object.entries(options).flatMap(([name, value]) => ["--set", `${name}=${optionText(value)}`]),
  ];
}

/** A command that a POSIX shell reads back as exactly these arguments. */
export function commandLine(args: readonly string[]): string {
  return ["nullbench", ...args.map(shellWord)].join(" ");
}
