// Rankings come in two forms: one cell such as a>b>c, or a column for each item that holds its rank.
import type { Field } from "../../geometry/coding.js";
import { createBuffer } from "../../numerics/matrix.js";
import { findColumn } from "../../table/find-column.js";
import { readLabels } from "../../table/read-labels.js";
import { tidy } from "../../table/spelling.js";
import { refusalAtRow, type Table } from "../../table/table.js";
import { listedInQuotes, quoted } from "../../wording.js";
import { either } from "../either.js";
import { checkRequest } from "../roles.js";
import { groupRoles, type Reading, readTwoGroups } from "../two-groups.js";
import type { BuiltInput, Input, InputRequest, Roles, RoleSpec } from "../types.js";
import { guessRankColumns, guessRankingCells } from "./guess.js";
import { ItemNumbers } from "./items.js";
import { readNumbers } from "./read-numbers.js";
import type { Rankings } from "./types.js";

interface ListReading extends Reading {
  /** The names of a row's items, best first. */
  readonly listAt: (row: number) => readonly string[];
}

/** One way of writing rankings in a table. */
interface Layout {
  readonly role: RoleSpec;
  readonly read: (table: Table, request: InputRequest) => ListReading;
  readonly guess: (tables: readonly Table[], minRows: number) => Roles;
}

const IN_CELLS: Layout = {
  role: {
    name: "ranking",
    label: "Ranking",
    help: "A column of lists such as a>b>c, best first. An item that a list lacks was not judged.",
    takes: "column",
    as: "labels",
    required: true,
  },
  read: readCells,
  guess: guessRankingCells,
};

const IN_COLUMNS: Layout = {
  role: {
    name: "columns",
    label: "Rank columns",
    help: "In place of lists, a column for each item that holds its rank: 1 for the best, blank if it was not judged.",
    takes: "columns",
    as: "numbers",
    required: true,
  },
  read: readRanks,
  guess: guessRankColumns,
};

/** Two groups of rows that each rank some or all of the items. `minRows` is the fewest rows that a group may have. */
export function rankings({ minRows }: { readonly minRows: number }): Input<Rankings> {
  const [inCells, inColumns] = [IN_CELLS, IN_COLUMNS].map((layout): Input<Rankings> => {
    const spec = { summary: "", roles: [...groupRoles(), layout.role], tables: [], filePerGroup: true };
    return {
      spec,
      build: (request) => buildRankings({ ...request, roles: checkRequest(spec, request) }, layout, minRows),
      guess: (tables) => layout.guess(tables, minRows),
    };
  });
  const input = either(inCells, inColumns);
  const summary = "Two groups of rankings, one in each row: a cell such as a>b>c, or a column of ranks for each item.";
  return { ...input, spec: { ...input.spec, summary } };
}

function readCells(table: Table, { roles }: InputRequest): ListReading {
  const column = findColumn(table, String(roles.ranking));
  const labels = readLabels(table, column);
  const listAt = (row: number) => {
    const cell = labels.levels[labels.codes[row]];
    const names = cell.split(">").map(tidy);
    const refuse = (fault: string) => refusalAtRow(table, row, `the ranking ${quoted(cell)} ${fault}`);
    if (names.includes("")) throw refuse('has an empty name. Write an item on both sides of each ">".');
    if (names.length < 2) throw refuse("has fewer than 2 items. Write it like a>b>c, best first, or empty the cell.");
    if (new Set(names).size < names.length) {
      const repeated = names.find((name, place) => names.indexOf(name) < place)!;
      throw refuse(`has a repeated item, ${quoted(repeated)}. Name each item once.`);
    }
    return names;
  };
  return { fields: [{ column, labels }], used: [["ranking", column]], listAt };
}

function readRanks(table: Table, { roles, tables, warn }: InputRequest): ListReading {
  const wanted = roles.columns!;
  const columns = wanted.map((name) => findColumn(table, name));
  // The first file's spelling names the item in both.
  const judged = columns
    .map((column, index) => ({ column, name: findColumn(tables[0], wanted[index]).name }))
    .filter(({ column }) => column.missing < table.rows)
    .map(({ column, name }) => ({ name, ranks: readNumbers(table, column, "ranks", warn).values }));
  const judgedAt = (row: number) => judged.filter(({ ranks }) => !Number.isNaN(ranks[row]));

  const listAt = (row: number) => {
    const list = judgedAt(row).sort((a, b) => a.ranks[row] - b.ranks[row]);
    const refuse = (message: string) => refusalAtRow(table, row, message);
    list.forEach(({ name, ranks }, place) => {
      const rank = ranks[row];
      if (place > 0 && rank === list[place - 1].ranks[row]) {
        const tied = listedInQuotes([list[place - 1].name, name]);
        throw refuse(`${tied} are tied at rank ${rank}. Give each item its own rank, or leave one of them blank.`);
      }
      if (!Number.isInteger(rank) || rank < 1) {
        const advice = `Write a whole number from 1 up; if it means not judged, pass --missing ${rank}.`;
        throw refuse(`${rank} in column ${quoted(name)} is not a rank. ${advice}`);
      }
    });
    if (list.length < 2)
      throw refuse(`only ${quoted(list[0].name)} has a rank, and a ranking needs 2 items. Add one, or remove the row.`);
    return list.map(({ name }) => name);
  };

  // A blank rank is an answer. Only a row with no rank at all is missing.
  const values = Float64Array.from({ length: table.rows }, (_, row) =>
    judged.some(({ ranks }) => !Number.isNaN(ranks[row])) ? 1 : NaN,
  );
  const missing = values.filter(Number.isNaN).length;
  const anyRank: Field = { column: { name: "every rank column", type: "number", missing }, values };
  return { fields: [anyRank], used: columns.map((column) => ["columns", column]), listAt };
}

function buildRankings(request: InputRequest, layout: Layout, minRows: number): BuiltInput<Rankings> {
  const { groupParts: parts, ...built } = readTwoGroups(request, minRows, (table) => layout.read(table, request));
  const numbers = new ItemNumbers();
  const starts = new Int32Array(built.size.rows + 1);
  const all: number[] = [];
  const firstSeen: { table: Table; row: number }[] = [];
  let pairs = 0;
  for (const { table, read, rows, start } of parts) {
    rows.forEach((row, index) => {
      const list = read.listAt(row).map((name) => numbers.numberOf(name));
      for (const item of list) firstSeen[item] ??= { table, row };
      for (const item of list) all.push(item);
      starts[start + index + 1] = all.length;
      pairs += (list.length * (list.length - 1)) / 2;
    });
  }
  const tie = layout === IN_CELLS ? numbers.names.findIndex((name) => spellsTie(name, numbers)) : -1;
  if (tie >= 0) {
    const cause = `${quoted(numbers.names[tie])} looks like a tie, which a ranking cannot have.`;
    throw refusalAtRow(
      firstSeen[tie].table,
      firstSeen[tie].row,
      `${cause} Order the items with ">", or leave one out.`,
    );
  }
  const ranked = new Int32Array(createBuffer(4 * all.length));
  ranked.set(all);
  const items = numbers.finish([ranked], request.warn);
  const { name, takes } = layout.role;
  return {
    ...built,
    data: { kind: "rankings", ...built.data, items, ranked, starts },
    size: { ...built.size, items: { count: items.length, pairs } },
    roles: { ...built.roles, [name]: takes === "column" ? built.columns[0] : built.columns },
  };
}

/** `a=b` is a tie if `a` and `b` are items themselves; `k=5` is a name. */
function spellsTie(name: string, numbers: ItemNumbers): boolean {
  const parts = name.split(/[=~]/).map(tidy);
  const named = parts.filter((part) => part !== "");
  return parts.length > 1 && named.length > 0 && named.every((part) => numbers.has(part));
}
