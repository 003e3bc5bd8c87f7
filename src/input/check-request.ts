// Checks a request against what an input declares, so that nothing a user gave is ever ignored.
import { Refusal } from "../refusal.js";
import { didYouMean, listed, quoted } from "../wording.js";
import { requireOneRoleEach } from "./one-role.js";
import { flagOf } from "./role-flags.js";
import { isGiven } from "./roles.js";
import type { InputRequest, InputSpec, Roles, RoleSpec, RoleValue } from "./types.js";

/** The roles that were given, each in the shape that its spec says. */
export function checkRequest(spec: InputSpec, { tables, sideTables, roles }: InputRequest): Roles {
  if (tables.length === 0) throw new Refusal("There is no data. Give a file.");
  if (tables.length > 1 && !spec.filePerGroup) {
    throw new Refusal(
      `This test reads one file, but ${tables.length} were given. Put its columns side by side in one.`,
    );
  }
  const checked: Record<string, RoleValue> = {};
  for (const [name, value] of Object.entries(roles)) {
    if (!isGiven(value)) continue;
    const role = spec.roles.find((candidate) => candidate.name === name);
    if (!role) {
      const names = spec.roles.map((known) => known.name);
      throw new Refusal(
        `This test does not take ${flagOf(name)}. It takes ${listed(names.map(flagOf))}.${didYouMean(name, names)}`,
      );
    }
    checked[name] = shaped(role, value);
  }
  for (const { name, required, help } of spec.roles) {
    if (required && !(name in checked)) throw new Refusal(`This test needs ${flagOf(name)}. ${help}`);
  }
  const sideNames = spec.tables.map(({ name }) => name);
  for (const name of Object.keys(sideTables)) {
    if (sideNames.includes(name)) continue;
    const offer = sideNames.length > 0 ? `It takes ${listed(sideNames.map(tableFlag))}.` : "Leave out --table.";
    throw new Refusal(`This test takes no side table named ${quoted(name)}. ${offer}`);
  }
  for (const { name, required, help } of spec.tables) {
    if (required && !Object.hasOwn(sideTables, name)) throw new Refusal(`This test needs ${tableFlag(name)}. ${help}`);
  }
  requireOneRoleEach(tables[0], checked);
  return checked;
}

function tableFlag(name: string): string {
  return `--table ${name}=FILE`;
}

const SHAPES: Record<RoleSpec["takes"], string> = {
  column: "the name of one column",
  columns: "a list of column names",
  levels: "a list of labels",
  blocks: 'lists of column names, none empty, such as [["a", "b"], ["c"]]',
};

// Scripts in plain JavaScript can pass anything.
export function shaped({ name, takes }: Pick<RoleSpec, "name" | "takes">, value: unknown): RoleValue {
  const refuse = (): never => {
    throw new Refusal(`The role ${quoted(name)} takes ${SHAPES[takes]}.`);
  };
  const text = (item: unknown) => (["string", "number", "boolean"].includes(typeof item) ? String(item) : refuse());
  const list = (items: unknown) => (!Array.isArray(items) ? [text(items)] : items.length ? items.map(text) : refuse());
  if (takes === "column") return text(Array.isArray(value) && value.length === 1 ? value[0] : value);
  if (takes !== "blocks") return list(value);
  // A flat list could mean one block or several.
  return Array.isArray(value) && value.every(Array.isArray) ? value.map(list) : refuse();
}
