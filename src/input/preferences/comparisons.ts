import { Refusal } from "../../refusal.js";
import { findColumn } from "../../table/find-column.js";
import { readLabels } from "../../table/read-labels.js";
import { refusalAtRow, type Table } from "../../table/table.js";
import { counted, quoted } from "../../wording.js";
import { designColumns } from "../design-columns.js";
import { checkRequest } from "../roles.js";
import { type GroupPart, groupRoles, readTwoGroups } from "../two-groups.js";
import type { BuiltInput, Input, InputRequest, RoleSpec } from "../types.js";
import { guessComparisons } from "./guess.js";
import { ItemNumbers } from "./items.js";
import { readNumbers } from "./read-numbers.js";
import type { Comparisons } from "./types.js";

const ITEM = { takes: "column", as: "labels", required: true } as const;
const ROLES: readonly RoleSpec[] = [
  { ...ITEM, name: "winner", label: "Winner", help: "The item that won, or was preferred." },
  { ...ITEM, name: "loser", label: "Loser", help: "The item that it beat. Draws must be left out." },
  {
    name: "weight",
    label: "Count",
    help: "How many identical outcomes a row stands for: a whole number. Default: one.",
    takes: "column",
    as: "numbers",
    required: false,
  },
  {
    ...ITEM,
    name: "first",
    label: "Shown first",
    help: "The item that was shown first or played at home, if that matters: the row's winner or its loser.",
    required: false,
  },
];

/** Two groups of rows that each say which of two items won. `minRows` is the fewest rows that a group may have. */
export function comparisons({ minRows }: { readonly minRows: number }): Input<Comparisons> {
  const spec = {
    summary: "Two groups of comparisons: each row names a winner and a loser.",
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

/** A table of counts may list every judge in both groups, and its rows of 0 would then make the judges look paired. */
function withOutcomes(table: Table, rows: Int32Array, weights: Float64Array, warn: InputRequest["warn"]): Int32Array {
  const kept = rows.filter((row) => weights[row] !== 0);
  if (kept.length < rows.length)
    warn(`${table.name}: left ${counted(rows.length - kept.length, "row")} with a count of 0 out of the design.`);
  return kept;
}

function readColumns(table: Table, request: InputRequest) {
  const { roles, warn } = request;
  const columnOf = (role: string) => findColumn(table, String(roles[role]));
  const labelled = (role: string) => ({ column: columnOf(role), labels: readLabels(table, columnOf(role)) });
  const [winner, loser] = [labelled("winner"), labelled("loser")];
  const first = roles.first === undefined ? undefined : labelled("first");
  const weight = roles.weight === undefined ? undefined : readNumbers(table, columnOf("weight"), "counts", warn);
  const fields = [winner, loser, first, weight].filter((field) => field !== undefined);
  const used = ROLES.filter(({ name }) => name in roles).map(({ name }) => [name, columnOf(name)] as const);
  const keep = (rows: Int32Array) =>
    weight && designColumns(request).length > 0 ? withOutcomes(table, rows, weight.values, warn) : rows;
  return { winner, loser, first, weight, fields, used, keep };
}

type Part = GroupPart<ReturnType<typeof readColumns>>;

function buildComparisons(request: InputRequest, minRows: number): BuiltInput<Comparisons> {
  const { roles, warn } = request;
  const { groupParts: parts, ...built } = readTwoGroups(request, minRows, (table) => readColumns(table, request));
  const { rows } = built.size;
  const numbers = new ItemNumbers();
  const winners = itemsIn(parts, "winner", rows, numbers);
  const losers = itemsIn(parts, "loser", rows, numbers);
  const firsts = roles.first === undefined ? undefined : itemsIn(parts, "first", rows, numbers);
  const weights = roles.weight === undefined ? undefined : weightsIn(parts, rows);

  const nameOf = (item: number) => quoted(numbers.names[item]);
  for (const { table, rows, start } of parts) {
    rows.forEach((row, index) => {
      const [winner, loser, first] = [winners[start + index], losers[start + index], firsts?.[start + index]];
      if (winner === loser) {
        const cause = `${nameOf(winner)} is both the winner and the loser.`;
        throw refusalAtRow(table, row, `${cause} Fix the row, or remove it if it is a draw.`);
      }
      if (first !== undefined && first !== winner && first !== loser) {
        const cause = `${nameOf(first)} was shown first, but is neither the winner nor the loser.`;
        throw refusalAtRow(table, row, `${cause} Write ${nameOf(winner)} or ${nameOf(loser)} there.`);
      }
    });
  }
  const items = numbers.finish([winners, losers, ...(firsts ? [firsts] : [])], warn);
  return {
    ...built,
    data: { kind: "comparisons", ...built.data, items, winners, losers, weights, firsts },
    size: { ...built.size, items: { count: items.length, pairs: rows } },
    roles: { ...built.roles, ...Object.fromEntries(parts[0].read.used.map(([role, { name }]) => [role, name])) },
  };
}

function itemsIn(parts: readonly Part[], role: "winner" | "loser" | "first", count: number, numbers: ItemNumbers) {
  const items = new Int32Array(count);
  for (const { read, rows, start } of parts) {
    const { levels, codes } = read[role]!.labels;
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
  let total = 0;
  for (const { table, read, rows, start } of parts) {
    const { column, values } = read.weight!;
    rows.forEach((row, index) => {
      const weight = values[row];
      if (!Number.isInteger(weight) || weight < 0) {
        const cause = `the weight ${weight} in column ${quoted(column.name)} is ${weight < 0 ? "negative" : "fractional"}.`;
        throw refusalAtRow(table, row, `${cause} A weight counts outcomes: write a whole number, 0 or more.`);
      }
      total += weights[start + index] = weight;
    });
    if (total > Number.MAX_SAFE_INTEGER) {
      throw new Refusal(
        `The weights in column ${quoted(column.name)} add up to more than can be counted exactly, about 9e15. ` +
          "Name a column that counts outcomes.",
      );
    }
  }
  return weights;
}
