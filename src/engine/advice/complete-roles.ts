import { chooseDefaultColumns } from "../../input/default-columns.js";
import { isGiven, namesIn } from "../../input/roles.js";
import type { Input, Roles } from "../../input/types.js";
import { columnsInRoles, groupCodes } from "../../input/where.js";
import { columnNamed } from "../../table/find-column.js";
import { labelsOf } from "../../table/labels.js";
import type { Table } from "../../table/table.js";

const MOST_GROUPS = 20;

/** The roles that the user gave, and the input's guess for the others, as far as it does not contradict them. */
export function completeRoles(input: Input<unknown>, tables: readonly Table[], given: Roles): Roles {
  const chosen = Object.entries(given).filter(([, value]) => isGiven(value));
  const guess = input.guess(tables);
  if (chosen.length === 0) return guess;

  const specOf = (role: string) => input.spec.roles.find(({ name }) => name === role);
  const exact = (name: string) => columnNamed(tables[0], name)?.name ?? name;
  const taken = new Set(
    chosen.flatMap(([role, value]) => (role === "levels" || role === "first" ? [] : namesIn(value).map(exact))),
  );
  const isFree = (name: string) => !taken.has(name);
  const alternative = chosen.map(([role]) => specOf(role)?.alternative).find(Boolean);
  const namesVariables = isGiven(given.columns) || isGiven(given.blocks);

  const kept = Object.entries(guess).flatMap(([role, value]): [string, Roles[string]][] => {
    const spec = specOf(role);
    if (alternative && spec?.alternative && spec.alternative !== alternative) return [];
    if (role === "levels" || (namesVariables && (role === "columns" || role === "blocks"))) return [];
    if ((role === "scores" && given.winner) || (role === "winner" && given.scores)) return [];
    if (spec?.takes === "columns" && !spec.count) return [[role, namesIn(value).filter(isFree)]];
    return namesIn(value).every(isFree) ? [[role, value]] : [];
  });
  const roles: Roles = Object.fromEntries([...kept, ...chosen]);
  const group = roles.group === undefined ? undefined : columnNamed(tables[0], roles.group);
  if (!group || roles.levels) return roles;
  if (group.name === guess.group) return { ...roles, levels: guess.levels };
  const { levels } = labelsOf(tables[0], group, { most: MOST_GROUPS });
  // With more labels than that, the input's refusal says more than a pair picked from them.
  return levels.length > MOST_GROUPS ? roles : { ...roles, levels: levels.slice(0, specOf("levels")?.count?.max) };
}

const MOST_SPELT_OUT = 50;

/** Without the variables, if they are many and a run would take the same by default. A command has a limited length. */
export function withoutLongDefaults(roles: Roles, tables: readonly Table[]): Roles {
  const { columns, blocks, ...others } = roles;
  const listed = columns ?? (blocks?.every(({ length }) => length === 1) ? blocks.flat() : []);
  if (listed.length <= MOST_SPELT_OUT) return roles;
  const taken = new Set(tables.flatMap((table) => [...columnsInRoles(table, others)]));
  const { names } = chooseDefaultColumns(tables, taken, groupCodes(tables[0], others));
  return names.length === listed.length && names.every((name, place) => name === listed[place]) ? others : roles;
}
