// A table in the forms that go into a manuscript. Its first row holds the headings.
import { formatNumber } from "../../wording.js";
import { inertText, type Sheet } from "../csv.js";
import { latexText } from "./bibtex.js";

type Rows = Sheet["rows"];

const NUMBER = /^-?[\d,.]+(?:e[+-]?\d+)?%?$/;

const textOf = (cell: Rows[number][number]) => (typeof cell === "number" ? formatNumber(cell) : String(cell ?? ""));

/** The cells as text, and for each column whether it holds only numbers. */
function laidOut(rows: Rows) {
  const cells = rows.map((row) => row.map(textOf));
  const isNumeric = cells[0].map((_, column) => cells.slice(1).every((row) => NUMBER.test(row[column] || "0")));
  return { head: cells[0], body: cells.slice(1), isNumeric };
}

/** A column's name must not become a link, a tag or another cell. */
export const markdownText = (text: string): string => text.replace(/\s+/g, " ").replace(/[\\`*_[\]<>|&~$#@]/g, "\\$&");

export function markdownTable(rows: Rows): string {
  const { head, body, isNumeric } = laidOut(rows);
  const lines = [
    head.map(markdownText),
    isNumeric.map((is) => (is ? "---:" : "---")),
    ...body.map((row) => row.map(markdownText)),
  ];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const latexNumber = (text: string) =>
  `$${text.replace(/[,%]/g, (mark) => (mark === "," ? "{,}" : "\\%")).replace(/e\+?(-?\d+)/, " \\times 10^{$1}")}$`;

/** It needs the package booktabs. */
export function latexTable(rows: Rows): string {
  const { head, body, isNumeric } = laidOut(rows);
  // After a line break, LaTeX would take a bracket or a star for that break's argument.
  const line = (cells: readonly string[]) => `  ${cells.join(" & ").replace(/^[[*]/, "{}$&")} \\\\`;
  const cellsOf = (row: readonly string[]) =>
    row.map((cell, column) => (cell && isNumeric[column] ? latexNumber(cell) : latexText(cell)));
  return [
    `\\begin{tabular}{${isNumeric.map((is) => (is ? "r" : "l")).join("")}}`,
    ...[
      "  \\toprule",
      line(head.map(latexText)),
      "  \\midrule",
      ...body.map((row) => line(cellsOf(row))),
      "  \\bottomrule",
    ],
    "\\end{tabular}\n",
  ].join("\n");
}

const htmlText = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** With its styles inline, since a word processor keeps no others when it is pasted. */
export function htmlTable(rows: Rows): string {
  const { head, body, isNumeric } = laidOut(rows);
  const line = (cells: readonly string[], tag: string, rules = "") => {
    const styleOf = (column: number) => `padding:2pt 6pt;text-align:${isNumeric[column] ? "right" : "left"}${rules}`;
    return `<tr>${cells.map((cell, column) => `<${tag} style="${styleOf(column)}">${htmlText(cell)}</${tag}>`).join("")}</tr>`;
  };
  const [top, bottom] = ["top", "bottom"].map((side) => `;border-${side}:1pt solid black`);
  const lines = body.map((row, place) => line(row, "td", place === body.length - 1 ? bottom : ""));
  return `<table style="border-collapse:collapse"><thead>${line(head, "th", top + bottom)}</thead><tbody>${lines.join("")}</tbody></table>`;
}

/** With tabs between its cells, as a spreadsheet takes it from the clipboard. */
export function tabbedTable(rows: Rows): string {
  const { head, body, isNumeric } = laidOut(rows);
  const inert = (cell: string, column: number) =>
    isNumeric[column] && NUMBER.test(cell) ? cell : inertText(cell.replace(/\s+/g, " "));
  return [head, ...body].map((cells) => cells.map(inert).join("\t")).join("\n");
}
