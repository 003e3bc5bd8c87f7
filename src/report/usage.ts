// How a test's roles and requests are written on the command line.
import type { RoleSpec, Roles } from "../input/types.js";
import { joinList } from "../lists.js";
import type { Example } from "../plugin/description.js";
import type { OptionValue } from "../plugin/option-spec.js";

/** The roles that have a flag of their own, by their key in `Roles`. Any other is `--role name=COLUMN`. */
export const ROLE_FLAGS: Readonly<Record<string, { flag: string; takes: RoleSpec["takes"]; help: string }>> = {
  group: {
    flag: "--group",
    takes: "column",
    help: "the column that names each row's group; or give one file per group",
  },
  levels: {
    flag: "--levels",
    takes: "levels",
    help: "the groups to compare, in order (default: all, as they first appear)",
  },
  columns: {
    flag: "--columns",
    takes: "columns",
    help: "the variables (default: the numeric columns with no other role, less identifiers)",
  },
  blocks: {
    flag: "--block",
    takes: "blocks",
    help: "one set of columns in a test of independence; repeat it for each set",
  },
  given: { flag: "--given", takes: "columns", help: "the columns to condition on" },
  winner: { flag: "--winner", takes: "column", help: "the item that won a comparison" },
  loser: { flag: "--loser", takes: "column", help: "the item that lost it" },
  ranking: { flag: "--ranking", takes: "column", help: "a column of rankings such as a>b>c" },
  network: { flag: "--network", takes: "column", help: "the network that an edge belongs to" },
  from: { flag: "--from", takes: "column", help: "an edge's first node" },
  to: { flag: "--to", takes: "column", help: "an edge's second node" },
  weight: { flag: "--weight", takes: "column", help: "a row's weight" },
  time: { flag: "--time", takes: "column", help: "an event's time" },
};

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
  const quote = (arg: string) => (/^[\w,./=:+-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`);
  return ["nullbench", ...args.map(quote)].join(" ");
}
