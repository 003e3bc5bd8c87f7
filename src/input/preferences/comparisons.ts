import { sum } from "../../numerics/vectors.js";
import { Refusal } from "../../refusal.js";
import { remedied } from "../../remedy.js";
import { findColumn } from "../../table/find-column.js";
import { refusalAtRow, type Table } from "../../table/table.js";
import { counted, quoted } from "../../wording.js";
import { directionsOf } from "../both-sides.js";
import { checkRequest } from "../check-request.js";
import { countRole, countsIn, readCounts } from "../counts.js";
import { designColumns } from "../design-columns.js";
import { type LabelField, labelField } from "../networks/nodes.js";
import { namesIn } from "../roles.js";
import { type GroupPart, groupRoles, readTwoGroups } from "../two-groups.js";
import type { BuiltInput, Input, InputRequest, Roles, RoleSpec } from "../types.js";
import { guessComparisons, guessSides } from "./guess.js";
import { ItemNumbers } from "./items.js";
import { readMatches, readWinsAndLosses } from "./matches.js";
import type { Comparisons } from "./types.js";

const ITEM = { takes: "column", as: "labels", required: false } as const;
const OF_SIDES = { takes: "columns", required: false, count: { min: 2, max: 2 }, alternative: "Two sides" } as const;
const ROLES: readonly RoleSpec[] = [
  {
    ...ITEM,
    name: "winner",
    label: "Winner",
    help: "The item that won, or was preferred. With two sides it may also be the name of a side's column, or say draw or tie.",
  },
  { ...ITEM, name: "loser", label: "Loser", help: "The item that it beat.", alternative: "Winner and loser" },
  {
    ...OF_SIDES,
    name: "sides",
    label: "Sides",
    help: "In place of a loser: the two items that met, such as home and away.",
    as: "labels",
  },
  {
    ...OF_SIDES,
    name: "scores",
    label: "Scores",
    help: "In place of a winner: each side's score, in the order of the sides. The higher one wins.",
    as: "numbers",
  },
  countRole("outcomes"),
  {
    ...ITEM,
    name: "first",
    label: "Shown first",
    help: "The item that was shown first or played at home, if that matters. It may be the column of a side.",
  },
];

const BY_SIDES =
  "If the rows name two sides, such as home and away, give --sides A,B with --scores A,B or with --winner COL.";

/** Two groups of rows that each say which of two items won. `minRows` is the fewest rows that a group may have. */
export function comparisons({ minRows }: { readonly minRows: number }): Input<Comparisons> {
  const spec = {
    summary: "Two groups of comparisons: each row names a winner and a loser, or two sides and their result.",
    roles: [...groupRoles(), ...ROLES],
    tables: [],
    filePerGroup: true,
  };
  return {
    spec,
    build: (request) => buildComparisons({ ...request, roles: checkRequest(spec, request) }, minRows),
    guess: (tables) => guessComparisons(tables, minRows),
  };
}

function requireOneResult({ winner, loser, sides, scores }: Roles): void {
  if (sides && loser)
    throw new Refusal(remedied("With --sides, the loser is the side that did not win.", { roles: { loser: null } }));
  if (sides && !winner === !scores)
    throw new Refusal("With --sides, give the result either as --scores A,B or as --winner COL.");
  if (!sides && scores) throw new Refusal("--scores needs --sides A,B: the columns that name whose scores they are.");
  if (!sides && !(winner && loser))
    throw new Refusal(`This test needs ${winner ? "--loser beside --winner" : "--winner and --loser"}. ${BY_SIDES}`);
}

/** A home side that is given as the winner would win every match, and nothing else would show it. */
function warnOfSidesAsResult(table: Table, [winner, loser]: readonly LabelField[], warn: InputRequest["warn"]): void {
  const side = guessSides(table)?.find((column) => column === winner.column || column === loser.column);
  if (side)
    warn(
      `Column ${quoted(side.name)} looks like one side of a match, but is taken to have ${side === winner.column ? "won" : "lost"} in every row. ${BY_SIDES}`,
    );
}

function readColumns(table: Table, request: InputRequest) {
  const { roles, warn } = request;
  const matches = roles.sides ? readMatches(table, request) : readWinsAndLosses(table, request);
  if (!roles.sides) warnOfSidesAsResult(table, matches.sides, warn);
  const first = roles.first === undefined ? undefined : labelField(table, String(roles.first));
  const weight = readCounts(table, request);
  const fields = [...matches.sides, ...matches.scores, first, weight].filter((field) => field !== undefined);
  const used = ROLES.flatMap(({ name }) => namesIn(roles[name]).map((own) => [name, findColumn(table, own)] as const));
  const tally = { draws: 0 };

  function withoutDraws(rows: Int32Array): Int32Array {
    const drawn = rows.filter((row) => matches.outcomeAt(row) === "draw");
    tally.draws = weight ? sum(countsIn(table, weight, drawn, "outcomes")) : drawn.length;
    if (tally.draws > 0)
      warn(`${table.name}: left out ${counted(tally.draws, "draw")}. Only wins and losses are tested.`);
    return rows.filter((row) => matches.outcomeAt(row) !== "draw");
  }
  // A table of counts may list every judge in both groups, and its rows of 0 would then make the judges look paired.
  function withOutcomes(rows: Int32Array): Int32Array {
    if (!weight || designColumns(request).length === 0) return rows;
    const kept = rows.filter((row) => weight.values[row] !== 0);
    if (kept.length < rows.length)
      warn(`${table.name}: left ${counted(rows.length - kept.length, "row")} with a count of 0 out of the design.`);
    return kept;
  }
  const keep = (rows: Int32Array) => withOutcomes(roles.sides ? withoutDraws(rows) : rows);
  return { ...matches, first, weight, fields, used, keep, tally };
}

type Part = GroupPart<ReturnType<typeof readColumns>>;

function buildComparisons(request: InputRequest, minRows: number): BuiltInput<Comparisons> {
  const { roles, warn } = request;
  requireOneResult(roles);
  const { groupParts: parts, ...built } = readTwoGroups(request, minRows, (table) => readColumns(table, request));
  const { rows } = built.size;
  const numbers = new ItemNumbers();
  const sides = [0, 1].map((side) => itemsIn(parts, (read) => read.sides[side], rows, numbers));
  const firsts = roles.first === undefined ? undefined : itemsIn(parts, (read) => read.first!, rows, numbers);
  const weights = roles.weight === undefined ? undefined : weightsIn(parts, rows);

  const [winners, losers] = [new Int32Array(rows), new Int32Array(rows)];
  const nameOf = (item: number) => quoted(numbers.names[item]);
  for (const { table, read, rows, start } of parts) {
    rows.forEach((row, index) => {
      const [at, side] = [start + index, read.outcomeAt(row) as 0 | 1];
      const [winner, loser, first] = [
        (winners[at] = sides[side][at]),
        (losers[at] = sides[1 - side][at]),
        firsts?.[at],
      ];
      if (winner === loser) {
        const fault = roles.sides
          ? "is on both sides. Check --sides, or mend the row."
          : `is both the winner and the loser. ${BY_SIDES} Otherwise mend the row.`;
        throw refusalAtRow(table, row, `${nameOf(winner)} ${fault}`);
      }
      if (first !== undefined && first !== winner && first !== loser) {
        const cause = `${nameOf(first)} was shown first, but is neither the winner nor the loser.`;
        throw refusalAtRow(table, row, `${cause} Write ${nameOf(winner)} or ${nameOf(loser)} there.`);
      }
    });
  }
  if (roles.sides) for (const part of parts) warnIfListedTwice(part, sides, winners, warn);
  const items = numbers.finish([winners, losers, ...(firsts ? [firsts] : [])], warn);
  const draws = sum([...new Set(parts.map(({ read }) => read.tally))].map((tally) => tally.draws));
  const resolved = ROLES.filter(({ name }) => name in roles).map(({ name, takes }) => {
    const names = parts[0].read.used.flatMap(([role, column]) => (role === name ? column.name : []));
    return [name, takes === "column" ? names[0] : names] as const;
  });
  return {
    ...built,
    data: {
      kind: "comparisons",
      ...built.data,
      items,
      winners,
      losers,
      weights,
      firsts,
      ...(roles.sides && { draws }),
    },
    size: { ...built.size, items: { count: items.length, pairs: rows } },
    roles: { ...built.roles, ...Object.fromEntries(resolved) },
  };
}

/** Both orders of a pair may also have been judged apart, so the rows stay. */
function warnIfListedTwice(part: Part, sides: readonly Int32Array[], winners: Int32Array, warn: InputRequest["warn"]) {
  const { table, read, rows, start } = part;
  const [own, other, won] = [...sides, winners].map((items) => items.subarray(start, start + rows.length));
  const points = rows.map((row) => sum(read.scores.map(({ values }) => values[row])));
  const { mirrored, beyondChance } = directionsOf(own, other, (a, b) => won[a] - won[b] || points[a] - points[b]);
  if (mirrored < rows.length || !beyondChance) return;
  warn(
    `${table.name}: every match has a twin with the sides reversed and the same result. If each is listed from both ` +
      "sides, it counts twice and the p-value is far too small. Keep one row for each, such as with --where venue=home.",
  );
}

function itemsIn(
  parts: readonly Part[],
  fieldOf: (read: Part["read"]) => LabelField,
  count: number,
  numbers: ItemNumbers,
) {
  const items = new Int32Array(count);
  for (const { read, rows, start } of parts) {
    const { levels, codes } = fieldOf(read).labels;
    // A label that only unused rows have is no item, so each is numbered when it is first met.
    const itemOfLevel = new Int32Array(levels.length).fill(-1);
    for (let i = 0; i < rows.length; i++) {
      const level = codes[rows[i]];
      if (itemOfLevel[level] < 0) itemOfLevel[level] = numbers.numberOf(levels[level]);
      items[start + i] = itemOfLevel[level];
    }
  }
  return items;
}

function weightsIn(parts: readonly Part[], count: number): Float64Array {
  const weights = new Float64Array(count);
  for (const { table, read, rows, start } of parts) weights.set(countsIn(table, read.weight!, rows, "outcomes"), start);
  if (sum(weights) <= Number.MAX_SAFE_INTEGER) return weights;
  throw new Refusal(
    `The weights in column ${quoted(parts[0].read.weight!.column.name)} add up to more than can be counted exactly, about 9e15. ` +
      "Name a column that counts outcomes.",
  );
}
