// The facts about an input that advice rests on.
import type { Profile } from "../../contract/advice.js";
import { comparesAmounts, seesCoding } from "../../geometry/distances.js";
import { guessGroup } from "../../input/guess.js";
import type { Networks } from "../../input/networks/types.js";
import type { Block, Blocks, BuiltInput, Roles, Samples } from "../../input/types.js";
import { columnsInRoles } from "../../input/where.js";
import { columnOf, takeRows } from "../../numerics/matrix.js";
import { extent, standardDeviation } from "../../numerics/vectors.js";
import { thinRows } from "../../sdk/charts/thinning.js";
import type { Table } from "../../table/table.js";

const SURVEYED_ROWS = 2000;
const MOST_TIED_VALUES = 10;
const UNEVEN_SPREAD = 3;

// The unit that ends a name: `mass_g`, `Depth (mm)`.
const UNIT = /[([]([^)\]]+)[)\]]$|[ _]([kmunµc]?[gmsl]|h|min|days|years|pct|[ck]|k?hz|k?pa|k?wh?|eur|usd)$/i;

export interface Survey {
  readonly profile: Profile;
  /** Whether each row is a set of measurements, as opposed to an edge, a comparison or a ranking. */
  readonly measurements: boolean;
  readonly varies: boolean;
  /** Whether columns that a distance would add up are in different units, by their names or their spreads. */
  readonly mixedUnits: boolean;
}

function blocksOf(data: Samples | Blocks | Networks): readonly Block[] {
  if (data.kind === "samples") return [{ columns: data.columns, data: data.pooled }];
  return data.kind === "blocks" ? data.blocks : [];
}

function hasUnusedGroups(table: Table, roles: Roles): boolean {
  const used = columnsInRoles(table, roles);
  return (
    guessGroup({ ...table, columns: table.columns.filter((column) => !used.has(column)) }, { min: 2 }, 2) !== undefined
  );
}

export function survey({ data, size, roles, distances = [] }: BuiltInput<unknown>, table: Table): Survey {
  const known = data as Samples | Blocks | Networks;
  const marked = new Map(table.columns.map(({ name, unit }) => [name, unit]));
  const blocks = blocksOf(known).map(({ columns, data }) => {
    const rows = takeRows(data, thinRows(data.rows, SURVEYED_ROWS));
    return columns.map((name, index) => {
      const values = columnOf(rows, index);
      const unit = marked.get(name) ?? UNIT.exec(name)?.slice(1).join("").toLowerCase();
      return { unit, distinct: new Set(values).size, spread: standardDeviation(values) };
    });
  });
  const columns = blocks.flat();
  const isMixed = (block: typeof columns) => {
    const varying = block.filter(({ distinct }) => distinct > 1);
    const [least, most] = extent(varying.map(({ spread }) => spread));
    return new Set(varying.map(({ unit }) => unit)).size > 1 || most > UNEVEN_SPREAD * least;
  };
  const tied = columns.filter(({ distinct }) => distinct <= Math.min(MOST_TIED_VALUES, size.rows / 2));
  return {
    profile: {
      ...size,
      roles,
      distance: distances.find(({ name }) => name !== "euclidean")?.name,
      tiedShare: tied.length / Math.max(1, columns.length),
      ...(known.kind === "blocks" && { hasUnusedGroups: hasUnusedGroups(table, roles) }),
      ...(known.kind === "networks" && { nodeNames: known.nodes }),
    },
    measurements: blocks.length > 0 || size.categories !== undefined,
    varies: blocks.length === 0 || columns.some(({ distinct }) => distinct > 1),
    mixedUnits:
      !distances.some(comparesAmounts) &&
      blocks.some((block, place) => seesCoding(distances.at(place)?.name) && isMixed(block)),
  };
}
