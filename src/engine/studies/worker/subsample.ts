// How each kind of input is cut down to a smaller study. The rows are taken from the tables, so that the input's own
// checks apply to them again.
import { isStructured, type StructuredDesign } from "../../../design/design.js";
import { subsamplesOf } from "../../../design/subsample.js";
import { isReadyMade } from "../../../geometry/distances.js";
import { isEvents, type KnownData, MOST_OUTCOMES, outcomeRows } from "../../../input/kinds.js";
import type { Comparisons } from "../../../input/preferences/types.js";
import { requireListed } from "../../../input/regroup.js";
import type { Roles, RowSpan } from "../../../input/types.js";
import { columnsInRoles } from "../../../input/where.js";
import { type Random, range } from "../../../numerics/random.js";
import { Refusal } from "../../../refusal.js";
import type { Table } from "../../../table/table.js";
import { rowAtLine, takeTableRows } from "../../../table/take-rows.js";
import { formatCount, quoted } from "../../../wording.js";
import type { Prepared } from "../../run/prepare.js";
import { asSingleOutcomes } from "./single-outcomes.js";

/** Units that are drawn from together. A unit is one row of the data, or several that belong together. */
interface Pool {
  /** Such as `"control"`, for a message. */
  readonly name: string;
  readonly units: ArrayLike<number | Int32Array>;
  /** For how many groups it is drawn from. Default: one. */
  readonly shares?: number;
}

interface Pools {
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

function poolsOf(data: KnownData | undefined): Pools {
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
    case "categories":
      return { unit: "rows per group", pools: data.groups.map(spanPool) };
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

/** A way of drawing smaller studies, as rows of the data. */
type RowDraws = Omit<Subsampler, "draw"> & { readonly rowsOf: (size: number, random: Random) => number[] };

const least = (limits: readonly Subsampler["limit"][]) => limits.reduce((a, b) => (b.size < a.size ? b : a));

const rowsOfUnit = (unit: number | Int32Array) => (typeof unit === "number" ? [unit] : Array.from(unit));

function independentDraws(data: KnownData, wholeGroups: readonly number[]): RowDraws {
  const { unit, pools } = poolsOf(data);
  const drawn = pools.filter((_, place) => !wholeGroups.includes(place));
  return {
    unit: drawn.length < pools.length ? `rows of ${drawn.map(({ name }) => name).join(" and ")}` : unit,
    limit: least(drawn.map(({ name, units, shares = 1 }) => ({ name, size: Math.floor(units.length / shares) }))),
    rowsOf: (size, random) =>
      pools.flatMap((pool) => {
        const { units, shares = 1 } = pool;
        const places = drawn.includes(pool) ? random.sample(units.length, shares * size) : range(units.length);
        return Array.from(places).flatMap((place) => rowsOfUnit(units[place]));
      }),
  };
}

function designedDraws(data: KnownData, design: StructuredDesign, { subjects }: Prepared): RowDraws {
  const { unit, available, draw } = subsamplesOf(design);
  const names = available.length > 1 && "groups" in subjects ? subjects.groups.map((name) => quoted(name)) : [ALL];
  const networks = data.kind === "networks" ? data.groups.flatMap((group) => group.networks) : undefined;
  const rows = ["samples", "blocks", "categories"].includes(data.kind) ? "rows" : data.kind;
  return {
    unit: `${unit === "rows" ? rows : unit}${available.length > 1 ? " per group" : ""}`,
    limit: least(available.map((size, group) => ({ size, name: names[group] }))),
    rowsOf: (size, random) => Array.from(draw(size, random)).flatMap((row) => rowsOfUnit(networks?.[row].rows ?? row)),
  };
}

/** Makes a function that finds a row of the data in the tables. After stacking, a line alone would not tell. */
function tableRowsOf({ data, parts }: Prepared, tables: readonly Table[]) {
  return (row: number): { file: number; row: number } => {
    let start = 0;
    for (const { file, rows } of parts ?? []) {
      if (row < start + rows.length) return { file, row: rows[row - start] };
      start += rows.length;
    }
    const { file, line } = (data as KnownData).origin(row);
    return { file, row: rowAtLine(tables[file], line) };
  };
}

/** `wholeGroups` are the places of the groups that keep all their rows. */
export function subsamplerOf(
  whole: Prepared,
  tables: readonly Table[],
  wholeGroups: readonly number[] = [],
): Subsampler {
  const input = asSingleOutcomes(whole) ?? whole;
  const [data, { design }] = [input.data as KnownData, input];
  if (data.kind === "categories") requireListed(data);
  const { rowsOf, ...scale } = isStructured(design)
    ? designedDraws(data, design, input)
    : independentDraws(data, wholeGroups);
  // A row is taken once for each outcome, ranking or event of it that is drawn. Only subjects keep their counts.
  const keepsWeights = data.kind === "comparisons" && design.structure;
  const isCounted =
    ["comparisons", "rankings", "categories"].includes(data.kind) || (data.kind === "samples" && isEvents(data));
  const roles = isCounted && !keepsWeights ? { ...input.roles, weight: undefined } : input.roles;
  const columns = tables.map((table) => {
    const used = columnsInRoles(table, roles);
    if (isReadyMade(input.distances)) used.add(table.columns[0]);
    return table.columns.filter((column) => used.has(column));
  });
  const placeOf = tableRowsOf(input, tables);
  return {
    ...scale,
    draw(size, random) {
      const rows = tables.map((): number[] => []);
      for (const row of rowsOf(size, random)) {
        const place = placeOf(row);
        rows[place.file].push(place.row);
      }
      const take = (table: Table, file: number) =>
        takeTableRows(table, Int32Array.from(rows[file]).sort(), columns[file]);
      return { tables: tables.map(take), roles };
    },
  };
}
