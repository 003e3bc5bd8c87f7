// What the reader made of a file.
import type { ReadOptions, TableSummary } from "../../src/table/types.js";
import { counted, formatCount } from "../../src/wording.js";
import { warningsView } from "../result/result-view.js";
import { tableView } from "../result/table.js";
import { h } from "./field.js";

const MOST_COLUMNS = 60;
const DELIMITER_NAMES: Partial<Record<string, string>> = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "|": "pipe",
  " ": "space",
};

/** Such as `semicolon separated, decimal comma, utf-8`. */
export function describeReading({
  delimiter,
  decimal,
  encoding,
  skip,
  header,
  missing,
  dateFormat,
  censored,
  sheet,
}: ReadOptions): string {
  const parts = [
    sheet !== undefined && `sheet ${sheet}`,
    delimiter && `${DELIMITER_NAMES[delimiter] ?? delimiter} separated`,
    decimal && `decimal ${decimal === "," ? "comma" : "point"}`,
    encoding,
    skip && `${counted(skip, "line")} skipped`,
    header === false && "no header",
    dateFormat && `dates as ${dateFormat}`,
    censored !== undefined && `censored cells as ${censored}`,
    missing?.length && `also missing: ${missing.join(" ")}`,
  ];
  return parts.filter(Boolean).join(", ");
}

export function previewView({ name, rows, columns, reading, preview, warnings }: TableSummary): HTMLElement {
  const shown = columns.slice(0, MOST_COLUMNS);
  const head = shown.map(({ name, type, missing }) =>
    h(
      "span",
      { title: name },
      name,
      h("span", { class: "column-type" }, missing > 0 ? `${type}, ${formatCount(missing)} missing` : type),
    ),
  );
  const cut = columns.length > MOST_COLUMNS ? ` The first ${MOST_COLUMNS} columns are shown.` : "";
  return h(
    "section",
    { class: "preview" },
    h(
      "p",
      {},
      h("b", {}, name),
      `: ${counted(rows, "row")}, ${counted(columns.length, "column")}; ${describeReading(reading)}.${cut}`,
    ),
    warningsView(h, warnings),
    tableView(h, {
      label: `The first rows of ${name}`,
      head: ["At line", ...head],
      rows: preview.map(({ line, cells }) => [line, ...cells.slice(0, MOST_COLUMNS)]),
      numeric: [true, ...shown.map(({ type }) => type === "number")],
    }),
  );
}
