// Rankings come in two forms: one cell such as a>b>c, or a column for each item that holds its rank.
import type { Field } from "../../geometry/coding.js";
import { createBuffer } from "../../numerics/matrix.js";
import { Refusal } from "../../refusal.js";
import { joinMessages, remedied } from "../../remedy.js";
import { findColumn } from "../../table/find-column.js";
import { refusalAtRow, type Table } from "../../table/table.js";
import { counted, formatCount, listedInQuotes, quoted } from "../../wording.js";
import { checkRequest } from "../check-request.js";
import { countRole, readCounts, repeatedPlaces } from "../counts.js";
import { either } from "../either.js";
import { labelField } from "../networks/nodes.js";
import { readNumbers } from "../read-numbers.js";
import { groupRoles, type Reading, readTwoGroups } from "../two-groups.js";
import type { BuiltInput, Input, InputRequest, Roles, RoleSpec } from "../types.js";
import { guessRankColumns, guessRankingCells } from "./guess.js";
import { ItemNumbers } from "./items.js";
import { entriesOf, separatorOf, SEPARATORS, tieReader, type Tiers } from "./lists.js";
import type { Rankings } from "./types.js";

interface ListReading extends Reading {
  readonly listAt: (row: number) => Tiers;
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
    help: "A column of lists such as a>b>c, best first, with a=b for a tie. An item that a list lacks was not judged.",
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

/**
 * Two groups of rows that each rank some or all of the items. `minRows` is the fewest rankings that a group may have.
 * A tie is refused, unless `ties` says that the test reads `places`. A row with a weight comes as that many rows.
 */
export function rankings(declared: { readonly minRows: number; readonly ties?: boolean }): Input<Rankings> {
  const { minRows, ties = false } = declared;
  const [inCells, inColumns] = [IN_CELLS, IN_COLUMNS].map((layout): Input<Rankings> => {
    const spec = {
      summary: "",
      roles: [...groupRoles(), layout.role, countRole("rankings")],
      tables: [],
      filePerGroup: true,
    };
    return {
      spec,
      build: (request) => buildRankings({ ...request, roles: checkRequest(spec, request) }, layout, minRows, ties),
      guess: (tables) => layout.guess(tables, minRows),
    };
  });
  const input = either(inCells, inColumns);
  const summary = "Two groups of rankings, one in each row: a cell such as a>b>c, or a column of ranks for each item.";
  return { ...input, spec: { ...input.spec, summary } };
}

function readCells(table: Table, { roles, tables, warn }: InputRequest): ListReading {
  const { column, labels } = labelField(table, String(roles.ranking));
  // All files together show how the lists are written.
  const cells = tables.flatMap(
    (own) => (own === table ? labels : labelField(own, String(roles.ranking)).labels).levels,
  );
  const separator = separatorOf(labels.levels) ?? separatorOf(cells);
  if (separator === undefined) {
    throw new Refusal(
      `No cell in column ${quoted(column.name)} of ${table.name} lists two items. Write them best first, with ${listedInQuotes(SEPARATORS, "or")} between them.`,
    );
  }
  if (!/[>→≻]/.test(separator))
    warn(`The rankings in ${quoted(column.name)} were split at ${quoted(separator)}, with the best item first.`);
  const entries = new Set(cells.flatMap((cell) => entriesOf(cell, separator)));
  const itemsOf = tieReader(entries);

  const lists: Tiers[] = [];
  function parse(row: number): Tiers {
    const cell = labels.levels[labels.codes[row]];
    const tiers = entriesOf(cell, separator!).map(itemsOf);
    const names = tiers.flat();
    const refuse = (fault: string) => refusalAtRow(table, row, `the ranking ${quoted(cell)} ${fault}`);
    if (names.includes(""))
      throw refuse(`has an empty name. Write an item on both sides of each ${quoted(separator!)} or "=".`);
    const splitsAt = (mark: string) => cell.includes(mark) && entriesOf(cell, mark).every((name) => entries.has(name));
    if (names.length === 1 && SEPARATORS.some(splitsAt))
      throw refuse(`is not written as the others are. Put ${quoted(separator!)} between its items.`);
    if (new Set(names).size < names.length) {
      const repeated = names.find((name, place) => names.indexOf(name) < place)!;
      throw refuse(`has a repeated item, ${quoted(repeated)}. Name each item once.`);
    }
    return tiers;
  }
  const listAt = (row: number) => (lists[labels.codes[row]] ??= parse(row));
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
    const tiers: string[][] = [];
    list.forEach(({ name, ranks }, place) => {
      const rank = ranks[row];
      const [tiedAbove, tiedBelow] = [place - 1, place + 1].map((other) => list[other]?.ranks[row] === rank);
      // Tied items often get the mean of their ranks.
      if (!Number.isInteger(tiedAbove || tiedBelow ? 2 * rank : rank) || rank < 1) {
        const advice = remedied("Write a whole number from 1 up; if it means not judged,", {
          reading: { missing: [String(rank)] },
        });
        throw refusalAtRow(table, row, joinMessages(`${rank} in column ${quoted(name)} is not a rank.`, advice));
      }
      if (tiedAbove) tiers[tiers.length - 1].push(name);
      else tiers.push([name]);
    });
    return tiers;
  };

  // A blank rank is an answer. Only a row with no rank at all is missing.
  const values = Float64Array.from({ length: table.rows }, (_, row) =>
    judged.some(({ ranks }) => !Number.isNaN(ranks[row])) ? 1 : NaN,
  );
  const missing = values.filter(Number.isNaN).length;
  const anyRank: Field = { column: { name: "every rank column", type: "number", missing }, values };
  return { fields: [anyRank], used: columns.map((column) => ["columns", column]), listAt };
}

const lengthOf = (tiers: Tiers) => tiers.reduce((length, tier) => length + tier.length, 0);

/** Drops the lists of one item, and repeats each other row as often as it counts. */
function readRankings(table: Table, request: InputRequest, layout: Layout, dropped: { listsOfOne: number }) {
  const lists = layout.read(table, request);
  const weight = readCounts(table, request);
  function keep(complete: Int32Array): Int32Array {
    const rows = complete.filter((row) => lengthOf(lists.listAt(row)) > 1);
    const short = complete.length - rows.length;
    dropped.listsOfOne += short;
    if (short > 0)
      request.warn(`${table.name}: dropped ${counted(short, "row")} with a list of one item, which compares nothing.`);
    return weight ? repeatedPlaces(table, weight, rows, "rankings").map((place) => rows[place]) : rows;
  }
  return { ...lists, fields: [...lists.fields, ...(weight ? [weight] : [])], weight, keep };
}

function buildRankings(
  request: InputRequest,
  layout: Layout,
  minRows: number,
  takesTies: boolean,
): BuiltInput<Rankings> {
  const dropped = { listsOfOne: 0 };
  const { groupParts: parts, ...built } = readTwoGroups(request, minRows, (table) =>
    readRankings(table, request, layout, dropped),
  );
  const numbers = new ItemNumbers();
  const starts = new Int32Array(built.size.rows + 1);
  let firstTie: readonly string[] | undefined;
  let [pairs, tiedLists] = [0, 0];
  for (const { table, read, rows, start } of parts) {
    rows.forEach((row, index) => {
      const tiers = read.listAt(row);
      const [length, tie] = [lengthOf(tiers), tiers.find((tier) => tier.length > 1)];
      if (tie && !takesTies)
        throw refusalAtRow(
          table,
          row,
          `${listedInQuotes(tie)} are tied, and this test takes no ties. Put them in order, or leave one out.`,
        );
      firstTie ??= tie;
      if (tie) tiedLists++;
      starts[start + index + 1] = starts[start + index] + length;
      pairs += (length * (length - 1)) / 2;
    });
  }
  if (firstTie)
    request.warn(
      `Items are tied in ${counted(tiedLists, "ranking")}, first ${listedInQuotes(firstTie)}. Tied items are not compared with each other there.`,
    );

  const entries = starts[built.size.rows];
  const ranked = new Int32Array(createBuffer(4 * entries));
  const places = tiedLists > 0 ? new Float64Array(createBuffer(8 * entries)) : undefined;
  for (const { read, rows, start } of parts) {
    rows.forEach((row, index) => {
      let next = starts[start + index];
      for (const tier of read.listAt(row)) {
        places?.fill(next - starts[start + index] + (tier.length - 1) / 2, next, next + tier.length);
        for (const name of tier) ranked[next++] = numbers.numberOf(name);
      }
    });
  }
  const items = numbers.finish([ranked], request.warn);
  const [{ name, takes }, { weight }] = [layout.role, parts[0].read];
  return {
    ...built,
    data: { kind: "rankings", ...built.data, items, ranked, starts, ...(places && { places }), ...dropped },
    size: { ...built.size, items: { count: items.length, pairs } },
    roles: {
      ...built.roles,
      [name]: takes === "column" ? built.columns[0] : built.columns,
      ...(weight && { weight: weight.column.name }),
    },
    rowsDropped: built.rowsDropped + dropped.listsOfOne,
    ...(weight && { counted: `${built.size.groups.map(formatCount).join(" and ")} rankings` }),
  };
}
