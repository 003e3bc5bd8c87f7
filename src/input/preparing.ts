// The steps of preparing in their order, and what they mean for the roles.
import { findColumn } from "../table/find-column.js";
import { keepRows, readCondition } from "../table/prepare/conditions.js";
import { cutColumn, isBandLabel } from "../table/prepare/cut.js";
import { deriveColumn } from "../table/prepare/derive.js";
import { joinTables } from "../table/prepare/join.js";
import { stackColumns } from "../table/prepare/stack.js";
import type { Steps } from "../table/prepare/steps.js";
import { transposeTable } from "../table/prepare/transpose.js";
import { withSquarePartMarked } from "../table/square-matrix.js";
import type { Table } from "../table/table.js";
import type { Warn } from "../warn.js";
import type { Roles, Where } from "./types.js";
import { filterRows, withIdentifiersMarked } from "./where.js";

export interface Preparation {
  readonly steps: Steps<Table>;
  readonly where?: Where;
  readonly roles: Roles;
  readonly warn: Warn;
}

export interface PreparedRows {
  readonly tables: readonly Table[];
  /** The rows that the joined table had no match for. */
  readonly rowsDropped: number;
  /** The bounds of each cut, with a median worked out. */
  readonly cut?: Steps["cut"];
}

function reshaped(read: Table, { steps: { transpose, join, on, stack, derive = {} }, roles, warn }: Preparation) {
  const turned = transpose ? transposeTable(read, warn) : read;
  const upright = stack ? turned : withSquarePartMarked(turned);
  const marked = join || stack ? withIdentifiersMarked(upright, roles) : upright;
  const joined = join ? joinTables(marked, withIdentifiersMarked(join, {}), on, warn) : marked;
  const long = stack ? stackColumns(joined, stack, warn) : joined;
  const table = Object.entries(derive).reduce((rest, [name, formula]) => deriveColumn(rest, name, formula), long);
  return { table, dropped: upright.rows - joined.rows };
}

/** Equalities, and the conditions that are none. An equality with the label of a band has to wait for its cut. */
function sortedConditions(table: Table, { steps: { conditions = [], cut = {} }, where = {} }: Preparation) {
  const parsed = conditions.map((text) => readCondition(table, text));
  const equalities = parsed.filter(({ operator }) => operator === "=").map(({ column, value }) => [column, value]);
  const labels = [...Object.entries(where), ...equalities];
  const cutColumns = Object.keys(cut).map((name) => findColumn(table, name));
  const waits = ([name, label]: string[]) => isBandLabel(label) && cutColumns.includes(findColumn(table, name));
  return {
    others: parsed.filter(({ operator }) => operator !== "="),
    early: labels.filter((label) => !waits(label)),
    late: labels.filter(waits),
  };
}

const withLabels = (tables: readonly Table[], labels: readonly string[][], roles: Roles) =>
  tables.map((table) => labels.reduce((rest, [name, label]) => filterRows(rest, name, label, roles), table));

/** Every step that decides which rows and columns there are: all but those that act on the variables. */
export function prepareRows(read: readonly Table[], preparation: Preparation): PreparedRows {
  const { steps, roles, warn } = preparation;
  const shaped = read.map((table) => reshaped(table, preparation));
  const { others, early, late } = sortedConditions(shaped[0].table, preparation);
  const marked = shaped.map(({ table }) => (others.length > 0 ? withIdentifiersMarked(table, roles) : table));
  let tables = withLabels(keepRows(marked, others, warn), early, roles);

  const cut: Record<string, string[]> = {};
  for (const [name, typed] of Object.entries(steps.cut ?? {}))
    ({ tables, bounds: cut[name] } = cutColumn(tables, name, typed));
  return {
    tables: withLabels(tables, late, roles),
    rowsDropped: shaped.reduce((total, { dropped }) => total + dropped, 0),
    ...(steps.cut && { cut }),
  };
}
