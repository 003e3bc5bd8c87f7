// How each kind of input is cut down to a smaller study. The rows are taken from the tables, so that the input's own
// checks apply to them again.
import type { Comparisons } from "../../../../input/preferences/types.js";
import type { BuiltInput, Roles, RowSpan } from "../../../../input/types.js";
import { columnsInRoles } from "../../../../input/where.js";
import { type Random, range } from "../../../../numerics/random.js";
import { Refusal } from "../../../../refusal.js";
import type { Table } from "../../../../table/table.js";
import { rowAtLine, takeTableRows } from "../../../../table/take-rows.js";
import { formatCount, quoted } from "../../../../wording.js";
import { isEvents, type KnownData, MOST_OUTCOMES, outcomeRows } from "./kinds.js";

/** Units that are drawn from together. A unit is one row of the data, or several that belong together. */
interface Pool {
  /** Such as `"control"`, for a message. */
  readonly name: string;
  readonly units: ArrayLike<number | Int32Array>;
  /** For how many groups it is drawn from. Default: one. */
  readonly shares?: number;
}

interface Design {
  /** What a size counts, such as "rows per group". */
  readonly unit: string;
  readonly pools: readonly Pool[];
}

const ALL = "the data";

const spanPool = ({ name, start, rows }: RowSpan): Pool => ({
  name: quoted(name),
  units: range(rows).map((row) => start + row),
});

function outcomePool(weights: NonNullable<Comparisons["weights"]>, { name, start, rows }: RowSpan): Pool {
  const units = outcomeRows(weights, start, start + rows);
  if (units) return { name: quoted(name), units };
  throw new Refusal(`The counts add up to more than the ${formatCount(MOST_OUTCOMES)} that can be drawn from.`);
}

function designOf(data: KnownData | undefined): Design {
  switch (data?.kind) {
    case "samples": {
      // That one group has more events is part of the difference, so both are thinned at one rate.
      if (isEvents(data))
        return { unit: "events per group", pools: [{ name: ALL, units: range(data.pooled.rows), shares: 2 }] };
      const pools = data.groups.map((group) => spanPool({ ...group, rows: group.data.rows }));
      return { unit: pools.length > 1 ? "rows per group" : "rows", pools };
    }
    case "blocks":
      return { unit: "rows", pools: [{ name: ALL, units: range(data.rows) }] };
    case "comparisons": {
      const { x, y, weights } = data;
      const pools = [x, y].map((span) => (weights ? outcomePool(weights, span) : spanPool(span)));
      return { unit: "comparisons per group", pools };
    }
    case "rankings":
      return { unit: "rankings per group", pools: [data.x, data.y].map(spanPool) };
    case "networks": {
      const pools = data.groups.map(({ name, networks }) => ({
        name: quoted(name),
        units: networks.map(({ rows }) => rows),
      }));
      return { unit: "networks per group", pools };
    }
    case "interactions":
      return { unit: "events", pools: [{ name: ALL, units: range(data.times.length) }] };
    default:
      throw new Refusal("Its input is of its own making, so there is no way to draw a smaller study from it.");
  }
}

export interface Subsampler {
  readonly unit: string;
  /** The largest size, and what sets it. */
  readonly limit: { readonly size: number; readonly name: string };
  /** Draws without replacement. The rows stay in the files' order. */
  draw(size: number, random: Random): { tables: Table[]; roles: Roles };
}

/** `wholeGroups` are the places of the groups that keep all their rows. */
export function subsamplerOf(
  input: BuiltInput<unknown>,
  tables: readonly Table[],
  wholeGroups: readonly number[] = [],
): Subsampler {
  const data = input.data as KnownData;
  const { unit, pools } = designOf(data);
  const drawn = pools.filter((_, place) => !wholeGroups.includes(place));
  const limits = drawn.map(({ name, units, shares = 1 }) => ({ name, size: Math.floor(units.length / shares) }));
  // A row is taken once for each of its outcomes that is drawn.
  const roles = data.kind === "comparisons" ? { ...input.roles, weight: undefined } : input.roles;
  const columns = tables.map((table) => {
    const used = columnsInRoles(table, roles);
    return table.columns.filter((column) => used.has(column));
  });
  return {
    unit: drawn.length < pools.length ? `rows of ${drawn.map(({ name }) => name).join(" and ")}` : unit,
    limit: limits.reduce((least, limit) => (limit.size < least.size ? limit : least)),
    draw(size, random) {
      const rows = tables.map((): number[] => []);
      for (const pool of pools) {
        const { units, shares = 1 } = pool;
        for (const place of drawn.includes(pool) ? random.sample(units.length, shares * size) : range(units.length)) {
          const unit = units[place];
          for (const row of typeof unit === "number" ? [unit] : unit) {
            const { file, line } = data.origin(row);
            rows[file].push(rowAtLine(tables[file], line));
          }
        }
      }
      const take = (table: Table, file: number) =>
        takeTableRows(table, Int32Array.from(rows[file]).sort(), columns[file]);
      return { tables: tables.map(take), roles };
    },
  };
}
