// From two columns of names to numbered nodes.
import type { Field } from "../../geometry/coding.js";
import { Refusal } from "../../refusal.js";
import { findColumn } from "../../table/find-column.js";
import { labelsOf } from "../../table/labels.js";
import { lookalikeLabels, readLabels } from "../../table/read-labels.js";
import { tidy } from "../../table/spelling.js";
import { lineOf, refusalAtRow, type Table } from "../../table/table.js";
import { didYouMean, quoted } from "../../wording.js";
import type { Roles, RoleSpec, SideTableSpec } from "../types.js";
import type { EdgeRows } from "./types.js";

export const END_ROLES: readonly RoleSpec[] = [
  {
    name: "from",
    label: "From",
    help: "The node at one end of each edge.",
    takes: "column",
    as: "labels",
    required: true,
  },
  { name: "to", label: "To", help: "The node at the other end.", takes: "column", as: "labels", required: true },
];

export const NODES_TABLE: SideTableSpec = {
  name: "nodes",
  help: "A column named node, so that nodes with no edge count too.",
  required: false,
};

export type LabelField = Extract<Field, { labels: object }>;

export function labelField(table: Table, name: string): LabelField {
  const column = findColumn(table, name);
  return { column, labels: readLabels(table, column) };
}

/** A side table's column, in which no cell may be missing. */
export function fullLabels(table: Table, name: string): string[] {
  const { column, labels } = labelField(table, name);
  const gap = labels.codes.indexOf(-1);
  if (gap >= 0)
    throw refusalAtRow(
      table,
      gap,
      `the cell in column ${quoted(column.name)} is missing. Fill it in, or delete the row.`,
    );
  return Array.from(labels.codes, (code) => labels.levels[code]);
}

/** Some rows of one file, with its two columns of nodes. */
export interface EdgeSelection {
  readonly table: Table;
  readonly file: number;
  readonly ends: readonly LabelField[];
  readonly rows: Int32Array;
}

export function endFields(table: Table, roles: Roles): LabelField[] {
  return [roles.from, roles.to].map((name) => labelField(table, String(name)));
}

/** The selections' rows, one after the other. With `closed`, a node must be in the table of nodes. */
export function numberNodes(
  selections: readonly EdgeSelection[],
  listed: Table | undefined,
  closed: boolean,
  warn: (message: string) => void,
) {
  const numbers = new Map([...new Set(listed ? fullLabels(listed, "node") : [])].map((name, node) => [name, node]));
  const total = selections.reduce((count, { rows }) => count + rows.length, 0);
  const sides = [new Int32Array(total), new Int32Array(total)];
  const starts: number[] = [];
  let next = 0;
  for (const { table, ends, rows } of selections) {
    starts.push(next);
    const known = ends.map(({ labels }) => new Int32Array(labels.levels.length).fill(-1));
    for (const row of rows) {
      for (let side = 0; side < 2; side++) {
        const { codes, levels } = ends[side].labels;
        if (known[side][codes[row]] < 0) {
          const name = levels[codes[row]];
          if (listed && closed && !numbers.has(name)) {
            throw refusalAtRow(
              table,
              row,
              `${quoted(name)} is not in ${listed.name}.${didYouMean(name, numbers.keys())} Add it there, or mend its spelling.`,
            );
          }
          if (!numbers.has(name)) numbers.set(name, numbers.size);
          known[side][codes[row]] = numbers.get(name)!;
        }
        sides[side][next] = known[side][codes[row]];
      }
      next++;
    }
  }
  const nodes = [...numbers.keys()];
  const lookalikes = lookalikeLabels(selections[0].ends.map(({ column }) => column.name).join('" or "'), nodes);
  if (lookalikes) warn(lookalikes);

  const locate = (row: number) => {
    const place = starts.findLastIndex((start) => start <= row);
    return { ...selections[place], row: selections[place].rows[row - starts[place]] };
  };
  const edges: EdgeRows = {
    nodes,
    from: sides[0],
    to: sides[1],
    origin: (row) => ({ file: locate(row).file, line: lineOf(locate(row).table, locate(row).row) }),
    refuseRow: (row, message) => refusalAtRow(locate(row).table, locate(row).row, message),
  };
  function findNode(name: string, where: string): number {
    const node = numbers.get(tidy(name));
    if (node !== undefined) return node;
    throw new Refusal(
      `${quoted(name)} in ${where} is not a node of these networks.${didYouMean(name, nodes)} Mend its spelling, or list it with --table nodes=FILE.`,
    );
  }
  return { edges, findNode };
}

const END_NAMES = [
  /^(?:from|source|src|sender|caller|origin|ego|(?:node|region|roi|person|user)[ _.]?(?:1|a))(?:[ _.].*)?$/i,
  /^(?:to|target|dst|dest|destination|receiver|recipient|callee|alter|(?:node|region|roi|person|user)[ _.]?(?:2|b))(?:[ _.].*)?$/i,
];
const MOST_NODES = 100_000;
const COLUMNS_TO_TRY = 12;

/** By their names, or else the first two neighbouring columns that share most of their labels. */
export function guessEnds(table: Table): { from: string; to: string } | undefined {
  const [from, to] = END_NAMES.map((pattern) => table.columns.find(({ name }) => pattern.test(name))?.name);
  if (from !== undefined && to !== undefined) return { from, to };
  if (table.columns.length > COLUMNS_TO_TRY) return undefined;
  const levels = table.columns.map((column) =>
    column.type === "text" ? labelsOf(table, column, { most: MOST_NODES }).levels : [],
  );
  const second = levels.findIndex((own, at) => {
    const before = new Set(levels[at - 1]);
    return own.length > 2 && 2 * own.filter((name) => before.has(name)).length > own.length;
  });
  return second < 0 ? undefined : { from: table.columns[second - 1].name, to: table.columns[second].name };
}
