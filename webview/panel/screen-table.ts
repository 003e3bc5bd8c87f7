// A screen's rows as a table that sorts by any column, and opens a row's full result.
import { confidenceText, formatterFor, intervalText } from "../../src/contract/effect-text.js";
import type { Effect } from "../../src/contract/result.js";
import { comparableEffect, comparableName, shownEffect } from "../../src/engine/studies/screen-effects.js";
import type { ScreenResult, ScreenRow, TestedRow } from "../../src/engine/studies/types.js";
import { type Words, wordsFor } from "../../src/panel/words.js";
import { counted, formatCount } from "../../src/wording.js";
import type { Child } from "../elements.js";
import { h } from "../form/field.js";
import { formatAgainst } from "../precision.js";
import { type Cell, tableView } from "../result/table.js";
import type { Actions, Page, Sorting } from "./page-state.js";
import { composed, region, type View, watching } from "./region.js";

const MOST_ROWS = 2000;
const BY_EVIDENCE: Sorting = { column: "Adjusted p", direction: 1 };

interface Column {
  readonly name: string;
  /** What it is sorted by, and unless there is a `cell` what it shows. */
  readonly value: (row: TestedRow) => string | number | null;
  readonly cell?: (row: TestedRow) => Cell;
  readonly isText?: boolean;
}

function columnsOf({ each, alpha, rows }: ScreenResult): Column[] {
  const tested = rows.filter((row): row is TestedRow => !("error" in row));
  const effects = tested.flatMap((row) => shownEffect(row) ?? []);
  const names = new Set(effects.map(({ name }) => name));
  const pColumn = (name: string, value: (row: TestedRow) => number): Column => ({
    name,
    value,
    cell: (row) => formatAgainst(value(row), alpha),
  });
  const ofEffect = (text: (effect: Effect) => Cell) => (row: TestedRow) => {
    const effect = shownEffect(row);
    return effect ? text(effect) : null;
  };
  const size: Column = {
    name: names.size === 1 ? effects[0].name : "Effect",
    value: (row) => shownEffect(row)?.value ?? null,
    cell: ofEffect(({ value, interval = [] }) => formatterFor(interval)(value)),
  };
  const interval: Column = {
    name: `${confidenceText(alpha)} interval, not adjusted`,
    value: (row) => shownEffect(row)?.interval?.[0] ?? null,
    cell: ofEffect((effect) => (effect.interval ? intervalText(effect.interval) : null)),
  };
  // Differences in the columns' own units cannot be compared, so those on a shared scale stand beside them.
  const scale = tested.length > 0 ? comparableName(tested[0]) : undefined;
  const comparable = scale && !names.has(scale) ? [{ name: scale, value: comparableEffect }] : [];
  return [
    {
      name: typeof each === "string" ? { column: "Column", pair: "Pair", file: "File" }[each] : each.value,
      value: ({ name }) => name,
      isText: true,
    },
    ...(effects.length > 0 ? [size] : []),
    ...(effects.some((effect) => effect.interval) ? [interval] : []),
    ...comparable,
    pColumn(BY_EVIDENCE.column, ({ pAdjusted }) => pAdjusted),
    pColumn("p-value", ({ pValue }) => pValue),
    { name: "Rows", value: ({ rowsUsed }) => rowsUsed },
    {
      name: "Note",
      value: ({ warnings }) => (warnings.length > 0 ? counted(warnings.length, "warning") : ""),
      isText: true,
    },
  ];
}

/** A row without an answer comes last, whichever way the others go. */
function compare(first: ScreenRow, second: ScreenRow, { value }: Column, direction: number): number {
  if ("error" in first || "error" in second) return Number("error" in first) - Number("error" in second);
  const [a, b] = [value(first) ?? -Infinity, value(second) ?? -Infinity];
  const order = typeof a === "string" ? a.localeCompare(String(b), undefined, { numeric: true }) : a - Number(b);
  return direction * order || Math.abs(comparableEffect(second)) - Math.abs(comparableEffect(first));
}

function tableOf(
  screen: ScreenResult,
  sorting: Sorting,
  opened: string | undefined,
  words: Words,
  { look }: Actions,
): Child[] {
  const columns = columnsOf(screen);
  // The order of another screen may be by a column that this one lacks.
  const { column: key, direction } = columns.some(({ name }) => name === sorting.column) ? sorting : BY_EVIDENCE;
  const sorted = columns.find(({ name }) => name === key)!;
  const cellsOf = (row: ScreenRow): Cell[] =>
    "error" in row
      ? [row.name, ...columns.slice(2).map(() => null), words(row.error)]
      : columns.map(({ value, cell = value }) => cell(row));
  const header = (column: Column, place: number) => {
    const control = h("button", { class: "sorter" }, column.name, column === sorted && (direction > 0 ? " ▲" : " ▼"));
    control.addEventListener("click", () => {
      look({ sorting: { column: column.name, direction: column === sorted ? -direction : 1 } });
      document.querySelectorAll<HTMLElement>(".sorter")[place].focus();
    });
    return control;
  };
  const order = screen.rows
    .map((row, index) => ({ row, index }))
    .sort((a, b) => compare(a.row, b.row, sorted, direction))
    .slice(0, MOST_ROWS);
  const table = tableView(h, {
    label: "The screen's tests",
    head: columns.map(header),
    rows: order.map(({ row }) => cellsOf(row)),
    numeric: columns.map(({ isText }) => !isText),
    rowAttributes: order.map(({ row, index }) =>
      "error" in row
        ? {}
        : {
            "data-row": String(index),
            class: row.reject ? "found" : undefined,
            "aria-current": row.name === opened && "true",
            title: row.warnings.map(words).join("\n"),
            tabindex: "0",
          },
    ),
  });
  table.querySelectorAll("th")[columns.indexOf(sorted)].ariaSort = direction > 0 ? "ascending" : "descending";
  const cut =
    order.length < screen.rows.length ? ` These are the first ${formatCount(order.length)} in this order.` : "";
  return [
    table,
    h("p", { class: "help" }, `Rows in bold pass the adjustment. Click one to see its full result.${cut}`),
  ];
}

export function screenTable(actions: Actions): View<Page> {
  const table = region<Page>(
    h("div", { class: "screen" }),
    ({ shown, sorting }) => [shown?.id, sorting],
    ({ shown, titles, sorting = BY_EVIDENCE, openedRow }) => {
      if (shown?.finding.kind !== "screen") return [];
      const opened = openedRow?.screen === shown.id ? openedRow.name : undefined;
      return tableOf(shown.finding.result, sorting, opened, wordsFor(shown.test, titles), actions);
    },
  );
  const { element } = table;
  const open = ({ target }: Event) => {
    const line = (target as Element).closest<HTMLElement>("tr[data-row]");
    if (line) actions.post({ type: "openScreenRow", row: Number(line.dataset.row) });
  };
  element.addEventListener("click", open);
  element.addEventListener("keydown", (event) => event.key === "Enter" && open(event));
  // Back from a row, the reader's place is that row.
  const returnToRow = watching<Page>(
    ({ shown }) => [shown?.id],
    () => element.querySelector<HTMLElement>("[aria-current]")?.focus(),
  );
  return composed(element, table, returnToRow);
}
