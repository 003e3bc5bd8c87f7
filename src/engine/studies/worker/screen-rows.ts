// Which runs a screen is made of.
import { DISTANCES_TABLE } from "../../../geometry/distance-names.js";
import { defaultColumns } from "../../../input/default-columns.js";
import { findGroups } from "../../../input/grouping.js";
import { isGiven, namesIn } from "../../../input/roles.js";
import type { InputSpec, Roles } from "../../../input/types.js";
import { columnsInRoles, groupCodes } from "../../../input/where.js";
import { Refusal } from "../../../refusal.js";
import { findColumn, NameIndex } from "../../../table/find-column.js";
import { lookalikeLabels, readLabels } from "../../../table/read-labels.js";
import { distinctNames } from "../../../table/spelling.js";
import type { Table } from "../../../table/table.js";
import { counted, didYouMean, formatCount, listedInQuotes, quoted } from "../../../wording.js";
import type { ScreenPlan } from "../jobs.js";
import type { Each, RowRequest } from "../types.js";

const MOST_TESTS = 100_000;

type Rows = ScreenPlan["rows"];

interface Screened {
  readonly spec: InputSpec;
  readonly tables: readonly Table[];
  readonly sideTables?: Readonly<Record<string, Table>>;
  readonly roles: Roles;
  readonly versus?: string;
  readonly warn: (message: string) => void;
}

const takesRole = ({ roles }: InputSpec, role: string) => roles.some(({ name }) => name === role);

const withoutColumns = (roles: Roles): Roles =>
  Object.fromEntries(Object.entries(roles).filter(([role]) => role !== "columns"));

/** Those of `--columns`, or else the default ones. */
function screenedColumns({ tables, roles, warn }: Screened): string[] {
  const { columns } = roles;
  const taken = new Set(tables.flatMap((table) => [...columnsInRoles(table, withoutColumns(roles))]));
  const names = isGiven(columns)
    ? [columns].flat().map((name) => findColumn(tables[0], String(name)).name)
    : defaultColumns(tables, taken, warn, groupCodes(tables[0], roles));
  if (new Set(names).size < names.length) throw new Refusal("--columns names a column twice. Name each column once.");
  return names;
}

function eachColumn(screened: Screened): Rows {
  const { spec, roles } = screened;
  const takes = (role: string) => takesRole(spec, role);
  if (!takes("columns") || takes("ranking"))
    throw new Refusal("This test has no variables to take one by one. Use --each COL or --each-file.");
  const others = withoutColumns(roles);
  const hasMatrix =
    screened.sideTables?.[DISTANCES_TABLE] !== undefined && !spec.tables.some(({ name }) => name === DISTANCES_TABLE);
  if (hasMatrix && !takes("blocks"))
    throw new Refusal(
      "With --table distances there are no variables to take one by one. Use --each-pair or --each COL.",
    );
  // Ready-made distances are the first block.
  const blocks = isGiven(roles.blocks) ? roles.blocks : hasMatrix ? [] : undefined;
  if (!blocks && !takes("group"))
    throw new Refusal("Name what each column is to be tested against with --block, such as --block outcome.");
  return screenedColumns(screened).map((name) => ({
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
  if (labels.size === 0 || labels.size > MOST_TESTS) {
    const count = labels.size === 0 ? "no" : `more than ${formatCount(MOST_TESTS)}`;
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

/** The things that a screen of pairs takes two at a time, and the request for two of them, by their places. */
function pairable(screened: Screened): { names: readonly string[]; requestFor: (pair: number[]) => RowRequest } {
  const { spec, tables, roles, warn } = screened;
  if (takesRole(spec, "group")) {
    const { min = 2, max = 2 } = spec.roles.find(({ name }) => name === "levels")?.count ?? {};
    if (min > 2 || max < 2) throw new Refusal("This test does not compare two groups, so it has no pairs to screen.");
    const levels = isGiven(roles.levels) ? namesIn(roles.levels).map(String) : undefined;
    const group = isGiven(roles.group) ? String(roles.group) : undefined;
    const { names, by } = findGroups(tables, { group, levels }, { min: 2 }, warn);
    const requestFor = (pair: number[]) =>
      by ? { roles: { ...roles, levels: pair.map((place) => names[place]) } } : { roles, files: pair };
    return { names, requestFor };
  }
  if (!takesRole(spec, "columns")) throw new Refusal("This test has neither groups nor columns to take in pairs.");
  const blocks = isGiven(roles.blocks) ? roles.blocks : screenedColumns(screened).map((name) => [name]);
  const role = (pair: (readonly string[])[]) =>
    takesRole(spec, "blocks") ? { blocks: pair } : { columns: pair.flat() };
  return {
    names: blocks.map((block) => namesIn(block).join(", ")),
    requestFor: (pair) => ({ roles: { ...withoutColumns(roles), ...role(pair.map((place) => blocks[place])) } }),
  };
}

function placeOfVersus(names: readonly string[], versus: string): number {
  const matches = new NameIndex(names).matches(String(versus));
  if (matches.length === 1) return matches[0];
  throw new Refusal(
    `${quoted(String(versus))} in --versus is not one of ${listedInQuotes(names, "and", 12)}.${didYouMean(String(versus), names)}`,
  );
}

function eachPair(screened: Screened): Rows {
  const { names, requestFor } = pairable(screened);
  const versus = screened.versus === undefined ? undefined : placeOfVersus(names, screened.versus);
  const count = versus === undefined ? (names.length * (names.length - 1)) / 2 : names.length - 1;
  if (count < 1) throw new Refusal("There is only one column, and so no pair. Name two or more with --columns.");
  if (count > MOST_TESTS) {
    throw new Refusal(
      `There are ${formatCount(count)} pairs, and a screen takes at most ${formatCount(MOST_TESTS)}. Choose fewer, or keep those of one with --versus.`,
    );
  }
  const places = Array.from(names.keys());
  const pairs =
    versus === undefined
      ? places.flatMap((first) => places.slice(first + 1).map((second) => [first, second]))
      : places.filter((other) => other !== versus).map((other) => [Math.min(other, versus), Math.max(other, versus)]);
  return pairs.map(([a, b]) => ({
    name: `${names[a]} vs ${names[b]}`,
    pair: [names[a], names[b]],
    request: requestFor([a, b]),
  }));
}

export function screenRows(each: Each, screened: Screened): Rows {
  if (each === "pair") return eachPair(screened);
  if (screened.versus !== undefined)
    throw new Refusal("--versus chooses among pairs. Give --each-pair, or leave it out.");
  if (each === "column") return eachColumn(screened);
  if (each === "file") return eachFile(screened);
  if (typeof each?.value === "string") return eachValue(screened, each.value);
  throw new Refusal(
    'A screen needs "each": "column", "pair", "file", or { value: "COLUMN" } for each label of that column.',
  );
}
