// Tables for any kind of input, with or without something to find in them.
import type { Question } from "../contract/description.js";
import type { InputSpec, Roles } from "../input/types.js";
import type { Random } from "../numerics/random.js";
import { type CellValue, tableFrom } from "../table/from.js";
import type { Table } from "../table/table.js";
import type { MadeUpDesign } from "./made-up-designs.js";

export interface Recipe {
  /** The rows of the first group, and of each other one. An input without groups gets their sum. */
  readonly sizes: readonly [number, number];
  /** One cell. Rows are counted through all groups. Items, winners and edges are made from these numbers too. */
  readonly cell: (random: Random, row: number, column: number) => number;
  /** Adds a difference or a relation that no test could miss. */
  readonly effect?: boolean;
  /** How far that difference moves the later groups. Default: 50. */
  readonly shift?: number;
  /** Makes the rows depend on one another, and adds the columns and the roles that say how. */
  readonly design?: MadeUpDesign;
}

export interface MadeUp {
  readonly table: Table;
  readonly roles: Roles;
}

type Row = Record<string, CellValue>;

/** What one row is made from. `shift` is 0 but in the later groups of a recipe with an effect. */
interface Draw {
  readonly random: Random;
  readonly row: number;
  readonly shift: number;
  readonly effect: boolean;
  readonly cell: (column: number) => number;
}

interface Kind {
  readonly roles: Roles;
  /** The groups' sizes are part of what is tested, so a coin decides each row's group. */
  readonly tossed?: boolean;
  /** So many of a recipe's rows make one thing that a design can move. Default: 1. */
  readonly rowsPerUnit?: number;
  rows(draw: Draw): Row[];
}

const PLAIN_SHIFT = 50;
const ITEMS = ["tea", "coffee", "water", "juice"];
const NODES = 10;
const ROWS_PER_NETWORK = 6;
const MEETINGS_PER_ROW = 4;

const samples: Kind = {
  roles: { columns: ["a", "b"] },
  rows: ({ cell, shift }) => [{ a: cell(0) + shift, b: cell(1) + shift }],
};

const oneVariable: Kind = { ...samples, roles: { columns: ["a"] } };

const categories: Kind = {
  roles: { columns: ["a"] },
  rows: ({ cell, shift }) => [{ a: ITEMS[shift > 0 ? 3 : ((Math.round(cell(0)) % 3) + 3) % 3] }],
};

function blocks(count: number): Kind {
  const names = Array.from({ length: count }, (_, block) => `v${block + 1}`);
  return {
    roles: { blocks: names.map((name) => [name]) },
    rows({ cell, effect }) {
      const first = cell(0);
      return [Object.fromEntries(names.map((name, block) => [name, block === 0 || effect ? first : cell(block)]))];
    },
  };
}

const comparisons: Kind = {
  roles: { winner: "winner", loser: "loser" },
  rows({ random, cell, shift, effect }) {
    const pair = Array.from(random.sample(ITEMS.length, 2).sort(), (item) => ITEMS[item]);
    const [winner, loser] = (effect ? shift > 0 : cell(0) > cell(1)) ? pair : pair.reverse();
    return [{ winner, loser }];
  },
};

const rankings: Kind = {
  roles: { ranking: "ranking" },
  rows({ cell, shift }) {
    const scored = ITEMS.map((item, place) => ({ item, score: cell(place) + place * shift }));
    return [
      {
        ranking: scored
          .sort((a, b) => b.score - a.score)
          .map(({ item }) => item)
          .join(">"),
      },
    ];
  },
};

const events: Kind = { roles: { time: "time" }, tossed: true, rows: ({ cell, shift }) => [{ time: cell(0) + shift }] };

const interactions: Kind = {
  roles: { from: "from", to: "to", time: "time" },
  rows: ({ random, cell, effect }) =>
    Array.from({ length: MEETINGS_PER_ROW }, () => {
      // With an effect, the even nodes and the odd ones keep to themselves.
      const side = random.integer(2);
      const [from, to] = effect ? random.sample(NODES / 2, 2).map((node) => 2 * node + side) : random.sample(NODES, 2);
      return { from: `n${from}`, to: `n${to}`, time: cell(0) };
    }),
};

const networks: Kind = {
  roles: { network: "network", from: "from", to: "to", weight: "weight" },
  rowsPerUnit: ROWS_PER_NETWORK,
  rows({ row, cell, shift }) {
    if (row % ROWS_PER_NETWORK > 0) return [];
    const edges: Row[] = [];
    for (let from = 0; from < NODES; from++) {
      for (let to = from + 1; to < NODES; to++)
        edges.push({ network: `s${row}`, from: `n${from}`, to: `n${to}`, weight: cell(edges.length) + shift });
    }
    return edges;
  },
};

function kindOf({ roles }: InputSpec): Kind {
  const role = (wanted: string) => roles.find(({ name }) => name === wanted);
  if (role("network")) return networks;
  if (role("from")) return interactions;
  if (role("time")) return events;
  if (role("winner")) return comparisons;
  if (role("ranking")) return rankings;
  if (role("columns")?.atATime === 1) return role("columns")?.as === "labels" ? categories : oneVariable;
  return role("blocks") && !role("group") ? blocks(Math.max(2, role("blocks")?.count?.min ?? 2)) : samples;
}

/** The nodes of a network are called n0 to n9, and a label role that is required gets a column of its own name. */
export function makeUp(input: InputSpec, recipe: Recipe, random: Random): MadeUp {
  const { sizes, cell, effect = false, shift: fullShift = PLAIN_SHIFT, design } = recipe;
  const kind = kindOf(input);
  const levels = input.roles.find(({ name }) => name === "levels")?.count;
  const grouped = levels !== undefined && levels.max !== 1;
  const labelRoles = input.roles.filter(({ name, required }) => required && name !== "group" && !(name in kind.roles));

  const dependence = design?.start(random.fork("design"));
  const { rowsPerUnit = 1 } = kind;

  const rows: Row[] = [];
  let row = 0;
  for (let group = 0; group < Math.max(2, levels?.min ?? 2); group++) {
    const [start, size] = [row, sizes[Math.min(group, 1)]];
    for (; row < start + size; row++) {
      const place = { group, index: Math.floor((row - start) / rowsPerUnit), size: Math.ceil(size / rowsPerUnit) };
      const member = kind.tossed ? random.integer(2) : group;
      const shift = effect && member > 0 ? fullShift : 0;
      const labels = Object.fromEntries(labelRoles.map(({ name }) => [name, `${name} ${random.integer(2)}`]));
      const cellAt = (column: number) => {
        const own = cell(random, row, column);
        return dependence?.cellAt(place, column, own) ?? own;
      };
      const made = kind.rows({ random, row, shift, effect, cell: cellAt });
      Object.assign(labels, dependence?.labelsAt(place));
      rows.push(...made.map((cells) => ({ ...(grouped && { group: `g${member + 1}` }), ...labels, ...cells })));
    }
  }
  const columns = Object.keys(rows[0]).map((name) => [name, rows.map((cells) => cells[name])] as const);
  return {
    table: tableFrom(Object.fromEntries(columns), "made-up data"),
    roles: {
      ...(grouped && { group: "group" }),
      ...Object.fromEntries(labelRoles.map(({ name, takes }) => [name, takes === "column" ? name : [name]])),
      ...kind.roles,
      ...design?.roles,
    },
  };
}

/** The study on which the level under a design is measured. The edge of a margin is the test's own, so equivalence is plainly false in it. */
export function recipeUnder(design: MadeUpDesign, question: Question): Recipe {
  const recipe: Recipe = { sizes: [96, 96], cell: CELLS.normal, design, effect: question === "equivalence" };
  // A bootstrap needs ten runs in each group. That takes a long series, and a shift that does not pass for a long memory.
  return recipe.effect && design.roles.series ? { ...recipe, sizes: [500, 500], shift: 2 } : recipe;
}

/** Laws for a recipe's cells. */
export const CELLS = {
  normal: (random: Random) => random.normal(),
  /** Log-normal and rounded to one decimal, as real columns often are. */
  skewed: (random: Random) => Math.round(10 * Math.exp(0.7 * random.normal())) / 10,
  /** A five-point rating. */
  tied: (random: Random) => 1 + random.integer(5),
} satisfies Record<string, Recipe["cell"]>;
