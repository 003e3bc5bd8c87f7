// Which runs a screen is made of.
import { defaultColumns } from "../../../input/default-columns.js";
import { findColumn } from "../../../input/find-column.js";
import { isGiven } from "../../../input/roles.js";
import type { InputSpec, Roles } from "../../../input/types.js";
import { columnsInRoles, groupCodes } from "../../../input/where.js";
import { Refusal } from "../../../refusal.js";
import { lookalikeLabels, readLabels } from "../../../table/read-labels.js";
import { distinctNames } from "../../../table/spelling.js";
import type { Table } from "../../../table/table.js";
import { counted, formatCount, quoted } from "../../../wording.js";
import type { ScreenPlan } from "../jobs.js";
import type { Each } from "../types.js";

const MOST_LABELS = 100_000;

type Rows = ScreenPlan["rows"];

interface Screened {
  readonly spec: InputSpec;
  readonly tables: readonly Table[];
  readonly roles: Roles;
  readonly warn: (message: string) => void;
}

function eachColumn({ spec, tables, roles, warn }: Screened): Rows {
  const takes = (role: string) => spec.roles.some(({ name }) => name === role);
  if (!takes("columns") || takes("ranking"))
    throw new Refusal("This test has no variables to take one by one. Use --each COL or --each-file.");
  const { columns, ...others } = roles;
  const blocks = isGiven(roles.blocks) ? roles.blocks : undefined;
  if (!blocks && !takes("group"))
    throw new Refusal("Name what each column is to be tested against with --block, such as --block outcome.");
  const taken = new Set(tables.flatMap((table) => [...columnsInRoles(table, others)]));
  const names = isGiven(columns)
    ? [columns].flat().map((name) => findColumn(tables[0], String(name)).name)
    : defaultColumns(tables, taken, warn, groupCodes(tables[0], roles));
  if (new Set(names).size < names.length) throw new Refusal("--columns names a column twice. Name each column once.");
  return names.map((name) => ({
    name,
    request: { roles: blocks ? { ...others, blocks: [...blocks, [name]] } : { ...others, columns: [name] } },
  }));
}

function eachValue({ tables, roles, warn }: Screened, typed: string): Rows {
  const labels = new Set<string>();
  for (const table of tables) {
    const column = findColumn(table, typed);
    if (columnsInRoles(table, roles).has(column))
      throw new Refusal(
        `Column ${quoted(column.name)} has a role, and would be constant in each test. Give --each another column.`,
      );
    const { levels, codes } = readLabels(table, column);
    levels.forEach((level) => labels.add(level));
    const unlabelled = codes.filter((code) => code < 0).length;
    if (unlabelled > 0)
      warn(`${table.name}: left out ${counted(unlabelled, "row")} with no label in ${quoted(column.name)}.`);
  }
  const { name: column } = findColumn(tables[0], typed);
  if (labels.size === 0 || labels.size > MOST_LABELS) {
    const count = labels.size === 0 ? "no" : `more than ${formatCount(MOST_LABELS)}`;
    throw new Refusal(`Column ${quoted(column)} has ${count} labels. Give --each another column.`);
  }
  const lookalikes = lookalikeLabels(column, [...labels]);
  if (lookalikes) warn(lookalikes);
  return Array.from(labels, (name) => ({ name, request: { roles, where: { [column]: name } } }));
}

function eachFile({ spec, tables, roles }: Screened): Rows {
  if (!spec.filePerGroup) throw new Refusal("This test reads one file, so it cannot compare each file with the first.");
  if (tables.length < 2) throw new Refusal("--each-file tests each later file against the first. Give two or more.");
  const names = distinctNames(tables.map(({ name }) => name));
  return names.slice(1).map((name, place) => ({ name, request: { roles, files: [0, place + 1] } }));
}

export function screenRows(each: Each, screened: Screened): Rows {
  if (each === "column") return eachColumn(screened);
  if (each === "file") return eachFile(screened);
  if (typeof each?.value === "string") return eachValue(screened, each.value);
  throw new Refusal('A screen needs "each": "column", "file", or { value: "COLUMN" } for each label of that column.');
}
