// Logarithms, roots, ranks and shares of the variables.
import { kept, type Message, textOf } from "../../message.js";
import { midRanks } from "../../numerics/ranks.js";
import { joinMessages, remedied } from "../../remedy.js";
import { quoted } from "../../wording.js";
import { notesOn } from "../column-notes.js";
import { findColumn } from "../find-column.js";
import type { Column, Table } from "../table.js";
import { holdsQuantities } from "../yes-no.js";
import { computedColumn, valuesFor, withReplaced } from "./columns.js";
import type { Transform } from "./steps.js";

interface Rule {
  /** `whole` is the row's mean or sum of `part`, for a transform by row. */
  readonly apply: (value: number, whole: number) => number;
  readonly part?: (value: number, count: number) => number;
  /** Of a value that it cannot take, and the way out. */
  readonly complaint: Message;
}

const RANK_OR_EXCLUDE = [{ steps: { transform: "rank" } }, "leave the column out with --exclude"];

const RULES: Readonly<Record<Exclude<Transform, "rank">, Rule>> = {
  log: {
    apply: Math.log,
    complaint: remedied("is 0 or less, and so has no logarithm. For counts,", { steps: { transform: "log1p" } }),
  },
  log1p: {
    apply: Math.log1p,
    complaint: remedied("is -1 or less, so log1p has no value for it.", ...RANK_OR_EXCLUDE),
  },
  sqrt: {
    apply: Math.sqrt,
    complaint: remedied("is negative, and so has no square root.", ...RANK_OR_EXCLUDE),
  },
  proportion: {
    part: (value) => (value < 0 ? NaN : value),
    apply: (value, total) => value / total,
    complaint: "is negative, or its row adds up to 0, so it is no share of a whole. Leave such rows out with --where.",
  },
  clr: {
    part: (value, count) => Math.log(value) / count,
    apply: (value, centre) => Math.log(value) - centre,
    complaint: remedied("is 0 or less, and clr needs the logarithm of every part. For counts with zeros,", {
      steps: { transform: "proportion" },
    }),
  },
};

/** Text, dates, and yes and no stay as they are. */
const numericAmong = (table: Table, names: readonly string[]) =>
  names.map((name) => findColumn(table, name)).filter(holdsQuantities);

/** Each row's whole, whether it misses a part, and the first column that has a part which the rule cannot take. */
function wholesOf(table: Table, columns: readonly Column[], part: NonNullable<Rule["part"]>) {
  const [wholes, incomplete] = [new Float64Array(table.rows), new Uint8Array(table.rows)];
  const culprits = new Map<number, Column>();
  for (const column of columns) {
    valuesFor(table, column, "transformed").forEach((value, row) => {
      const share = part(value, columns.length);
      if (Number.isNaN(value)) incomplete[row] = 1;
      else if (!Number.isFinite(share) && !culprits.has(row)) culprits.set(row, column);
      wholes[row] += Number.isFinite(share) ? share : NaN;
    });
  }
  return { wholes, incomplete, culprits };
}

/** A transform by row takes each row's whole from the columns `whole`, and a row that misses one of them misses all. */
export function transformColumns(
  table: Table,
  transform: Exclude<Transform, "rank">,
  names: readonly string[],
  whole = names,
): Table {
  const { apply, part, complaint } = RULES[transform];
  const byRow = part && wholesOf(table, numericAmong(table, whole), part);
  const transformed = (column: Column): Column => {
    // Its own fault is the one to report, once it is used.
    if (column.fault) return column;
    const values = column.values!;
    const valueAt = (row: number) =>
      Number.isNaN(values[row]) || byRow?.incomplete[row] ? undefined : apply(values[row], byRow?.wholes[row] ?? 0);
    const { fault, ...computed } = computedColumn(column.name, table.rows, valueAt);
    const culprit = (fault && byRow?.culprits.get(fault.row)) ?? column;
    const message = joinMessages(`a value in column ${quoted(culprit.name)}`, complaint);
    return { ...computed, notes: notesOn(table, column).map(textOf), fault: fault && { ...fault, ...kept(message) } };
  };
  return withReplaced(table, new Map(numericAmong(table, names).map((column) => [column, transformed(column)])));
}

/** Ranks each column over these rows of the tables together. Ties share the mean of their ranks, and other rows get none. */
export function rankColumns(
  tables: readonly Table[],
  names: readonly string[],
  parts: readonly { readonly file: number; readonly rows: Int32Array }[],
): Table[] {
  const columns = tables.map((table) => numericAmong(table, names));
  const replacements = tables.map(() => new Map<Column, Column>());
  const pooled = new Float64Array(parts.reduce((total, { rows }) => total + rows.length, 0));
  columns[0].forEach((_, place) => {
    let next = 0;
    for (const { file, rows } of parts) for (const row of rows) pooled[next++] = columns[file][place].values![row];
    const ranks = midRanks(pooled);
    const ranked = tables.map(({ rows }) => new Float64Array(rows).fill(NaN));
    next = 0;
    for (const { file, rows } of parts) for (const row of rows) ranked[file][row] = ranks[next++];
    ranked.forEach((values, file) => {
      const column = columns[file][place];
      const valueAt = (row: number) => (Number.isNaN(values[row]) ? undefined : values[row]);
      replacements[file].set(column, computedColumn(column.name, values.length, valueAt));
    });
  });
  return tables.map((table, file) => withReplaced(table, replacements[file]));
}
