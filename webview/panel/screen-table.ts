// A screen's rows as a table that sorts by any column, and opens a row's full result.
import type { ScreenResult, ScreenRow, TestedRow } from "../../src/engine/studies/types.js";
import { counted, formatCount } from "../../src/wording.js";
import { fill } from "../elements.js";
import { h } from "../form/field.js";
import { formatAgainst } from "../precision.js";
import { type Cell, tableView } from "../result/table.js";

const MOST_ROWS = 2000;

interface Column {
  readonly name: string;
  readonly value: (row: TestedRow) => string | number | null;
  readonly isPValue?: boolean;
}

function columnsOf({ each }: ScreenResult): Column[] {
  return [
    {
      name: typeof each === "string" ? { column: "Column", pair: "Pair", file: "File" }[each] : each.value,
      value: ({ name }) => name,
    },
    { name: "Adjusted p", value: ({ pAdjusted }) => pAdjusted, isPValue: true },
    { name: "p-value", value: ({ pValue }) => pValue, isPValue: true },
    { name: "Statistic", value: ({ statistic }) => statistic },
    { name: "Rows", value: ({ rowsUsed }) => rowsUsed },
    { name: "Note", value: ({ warnings }) => (warnings.length > 0 ? counted(warnings.length, "warning") : "") },
  ];
}

/** A row without an answer comes last, whichever way the others go. */
function compare(first: ScreenRow, second: ScreenRow, { value }: Column, direction: number): number {
  if ("error" in first || "error" in second) return Number("error" in first) - Number("error" in second);
  const [a, b] = [value(first) ?? -Infinity, value(second) ?? -Infinity];
  const order = typeof a === "string" ? a.localeCompare(String(b), undefined, { numeric: true }) : a - Number(b);
  return direction * order || first.pValue - second.pValue;
}

export function screenTable(screen: ScreenResult, open: (row: number) => void): HTMLElement {
  const columns = columnsOf(screen);
  const place = h("div", { class: "screen" });
  let [sortedBy, direction, opened] = [1, 1, -1];

  const cellsOf = (row: ScreenRow): Cell[] =>
    "error" in row
      ? [row.name, null, null, null, null, row.error]
      : columns.map(({ value, isPValue }) => (isPValue ? formatAgainst(Number(value(row)), screen.alpha) : value(row)));
  const header = ({ name }: Column, index: number) => {
    const control = h("button", { class: "sorter" }, name, index === sortedBy && (direction > 0 ? " ▲" : " ▼"));
    control.addEventListener("click", () => {
      [sortedBy, direction] = [index, index === sortedBy ? -direction : 1];
      draw();
      place.querySelectorAll<HTMLElement>(".sorter")[index].focus();
    });
    return control;
  };

  function draw(): void {
    const order = screen.rows
      .map((row, index) => ({ row, index }))
      .sort((a, b) => compare(a.row, b.row, columns[sortedBy], direction))
      .slice(0, MOST_ROWS);
    const table = tableView(h, {
      label: "The screen's tests",
      head: columns.map(header),
      rows: order.map(({ row }) => cellsOf(row)),
      numeric: [false, true, true, true, true, false],
      rowAttributes: order.map(({ row, index }) => ({
        "data-row": String(index),
        class: "reject" in row && row.reject ? "found" : undefined,
        "aria-current": index === opened && "true",
        title: "error" in row ? row.error : row.warnings.join("\n"),
        tabindex: "0",
      })),
    });
    table.querySelectorAll("th")[sortedBy].ariaSort = direction > 0 ? "ascending" : "descending";
    const cut =
      order.length < screen.rows.length ? ` These are the first ${formatCount(order.length)} in this order.` : "";
    fill(
      place,
      table,
      h(
        "p",
        { class: "help" },
        `Rows in bold pass the adjustment. Click one to see its full result below, whose p-value is not adjusted.${cut}`,
      ),
    );
  }

  const choose = ({ target }: Event) => {
    const line = (target as Element).closest<HTMLElement>("tr[data-row]");
    if (!line) return;
    place.querySelector("[aria-current]")?.removeAttribute("aria-current");
    line.ariaCurrent = "true";
    open((opened = Number(line.dataset.row)));
  };
  place.addEventListener("click", choose);
  place.addEventListener("keydown", (event) => event.key === "Enter" && choose(event));
  draw();
  return place;
}
