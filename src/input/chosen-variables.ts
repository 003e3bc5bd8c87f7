// Which columns of a prepared table are the variables, and the steps that act on those.
import { Refusal } from "../refusal.js";
import { columnNamed, findColumn } from "../table/find-column.js";
import { withReplaced } from "../table/prepare/columns.js";
import { expandNames, isPattern } from "../table/prepare/patterns.js";
import { STACKED } from "../table/prepare/stack.js";
import { isByRow, type Steps } from "../table/prepare/steps.js";
import { transformColumns } from "../table/prepare/transform.js";
import type { Table } from "../table/table.js";
import type { Warn } from "../warn.js";
import { chooseDefaultColumns } from "./default-columns.js";
import { isGiven, namesIn } from "./roles.js";
import type { InputSpec, Roles } from "./types.js";
import { columnsInRoles, groupCodes } from "./where.js";

interface Chosen {
  readonly tables: readonly Table[];
  readonly roles: Roles;
}

const namesVariables = ({ columns, blocks }: Roles) => isGiven(columns) || isGiven(blocks);
const otherRoles = (roles: Roles): Roles => ({ ...roles, columns: undefined, blocks: undefined });

/** After `stack`, `name` is the default group and `value` the default variable. Without a `spec`, both apply. */
export function rolesAfterStack(roles: Roles, files: number, spec?: InputSpec): Roles {
  const role = (wanted: string) => spec?.roles.find(({ name }) => name === wanted);
  const needsGroups = !spec || (role("levels")?.count?.min ?? 0) > 1 || isGiven(roles.levels);
  const lacksGroup = needsGroups && files === 1 && !isGiven(roles.group) && !isGiven(roles.covariate);
  const lacksVariables = (!spec || (role("group") && role("columns") && !role("ranking"))) && !namesVariables(roles);
  return { ...roles, ...(lacksGroup && { group: STACKED.name }), ...(lacksVariables && { columns: [STACKED.value] }) };
}

/** The names to exclude. With several files, a column need only be in one of them. */
function excludedNames(tables: readonly Table[], typed: readonly string[]): Set<string> {
  const byName = new Map(tables.flatMap(({ columns }) => columns.map((column) => [column.name, column] as const)));
  const all = { ...tables[0], columns: [...byName.values()] };
  return new Set(expandNames(all, typed, "--exclude").map((name) => findColumn(all, name).name));
}

/** Spells out the patterns among the variables, and takes the excluded columns out of them and of the defaults. */
export function chooseVariables({ tables, roles }: Chosen, exclude: readonly string[] = []): Chosen {
  const [first] = tables;
  if (
    exclude.length === 0 &&
    ![...namesIn(roles.columns), ...namesIn(roles.blocks)].some((name) => isPattern(first, name))
  )
    return { tables, roles };
  const excluded = excludedNames(tables, exclude);
  const taken = columnsInRoles(first, otherRoles(roles));
  const free = first.columns.filter((column) => !taken.has(column));
  const spell = (typed: readonly string[] | string, flag: string) => {
    const names = expandNames(first, [typed].flat(), flag, free);
    const kept = names.filter((name) => !excluded.has(columnNamed(first, String(name))?.name ?? ""));
    if (kept.length === 0) throw new Refusal(`--exclude leaves nothing of ${flag}. Exclude fewer columns.`);
    return kept;
  };
  const marked = (table: Table) =>
    withReplaced(
      table,
      new Map(
        table.columns.filter(({ name }) => excluded.has(name)).map((column) => [column, { ...column, excluded: true }]),
      ),
    );
  const { columns, blocks } = roles;
  return {
    tables: tables.map(marked),
    roles: {
      ...roles,
      ...(isGiven(columns) && { columns: spell(columns, "--columns") }),
      ...(isGiven(blocks) &&
        blocks.every?.(Array.isArray) && { blocks: blocks.map((block) => spell(block, "--block")) }),
    },
  };
}

function defaultVariables({ tables, roles }: Chosen): string[] {
  const taken = new Set(tables.flatMap((table) => [...columnsInRoles(table, otherRoles(roles))]));
  return chooseDefaultColumns(tables, taken, groupCodes(tables[0], roles)).names;
}

/** `withDefaults` adds the default columns to those of the blocks, as a screen of each column does. */
export function variablesIn(chosen: Chosen, withDefaults = false): string[] {
  const { columns, blocks } = chosen.roles;
  const named = [...namesIn(blocks), ...namesIn(columns)].map(
    (name) => findColumn(chosen.tables[0], String(name)).name,
  );
  const takesDefaults = !isGiven(columns) && (withDefaults || !isGiven(blocks));
  return [...new Set([...named, ...(takesDefaults ? defaultVariables(chosen) : [])])];
}

export function requireVariables({ roles }: InputSpec, step: string): void {
  const takes = (role: string) => roles.some(({ name }) => name === role);
  if (takes("ranking") || !(takes("columns") || takes("blocks")))
    throw new Refusal(`This test has no variables, so ${step} has nothing to act on. Leave it out.`);
}

/**
 * Transforms the `variables`, also in each side table that has them. Ranks depend on the rows that a run uses, so they
 * are left for later.
 */
export function transformVariables(
  chosen: Chosen & { readonly sideTables: Readonly<Record<string, Table>> },
  variables: readonly string[],
  { transform, whole }: Pick<Steps, "transform" | "whole">,
  warn: Warn,
) {
  const { tables, sideTables, roles } = chosen;
  const [first] = tables;
  const holdsVariables = (table: Table) => variables.every((name) => columnNamed(table, name));
  if (transform === "rank" && Object.values(sideTables).some(holdsVariables))
    throw new Refusal(
      "Ranks hold only among the rows that are tested, and would not fit the side table. Use another transform.",
    );
  if (!transform || transform === "rank") return { tables, sideTables };

  const defaults = whole && defaultVariables(chosen).map((name) => findColumn(first, name));
  const parts = whole ? [...new Set([...expandNames(first, whole, "--whole", defaults), ...variables])] : variables;
  if (isByRow(transform) && parts.length < 2)
    throw new Refusal(
      `--transform ${transform} compares the columns of a row, and there is only one. Name more, or give --whole.`,
    );
  if (isByRow(transform) && isGiven(roles.blocks))
    warn(`After ${transform}, the columns of a row share one whole, which relates them even if they were independent.`);
  const apply = (table: Table) => transformColumns(table, transform, variables, parts);
  return {
    tables: tables.map(apply),
    sideTables: Object.fromEntries(
      Object.entries(sideTables).map(([name, table]) => [name, holdsVariables(table) ? apply(table) : table]),
    ),
  };
}
