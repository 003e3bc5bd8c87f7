// `inspect` as a terminal shows it.
import { hasTextLines } from "../table/table.js";
import { READ_OPTION_HELP, type ReadOptions, type TableSummary } from "../table/types.js";
import { counted, formatCount, listed, quoted } from "../wording.js";
import { alignColumns } from "./columns.js";

const MOST_COLUMNS = 200;
const PREVIEW_COLUMNS = 8;
const PREVIEW_ROWS = 5;
const PREVIEW_WIDTH = 18;

function readingText(value: ReadOptions[keyof ReadOptions]): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (value === "\t") return "tab";
  if (value === " ") return "space";
  return typeof value === "object" ? value.map((item) => quoted(item)).join(", ") : String(value);
}

const shortened = (text: string) => (text.length > PREVIEW_WIDTH ? `${text.slice(0, PREVIEW_WIDTH - 1)}…` : text);

export function inspectionText({ name, rows, columns, format, sheets, reading, preview }: TableSummary): string {
  const choices = Object.entries(READ_OPTION_HELP).flatMap(([key, { label }]) => {
    const value = reading[key as keyof ReadOptions];
    return value === undefined ? [] : [[label, readingText(value)]];
  });
  if (format) choices.unshift(["Format", format]);
  const sheetList = sheets?.map((sheet, index) => [String(index + 1), sheet]);
  const described = columns.slice(0, MOST_COLUMNS).map(({ name, type, missing, levels = [] }) => {
    const labels = type === "text" || levels.length <= 5 ? levels : [];
    return [
      name,
      type,
      formatCount(missing),
      listed(
        labels.map((level) => `${quoted(level.name, 24)} (${formatCount(level.rows)})`),
        "and",
        5,
      ),
    ];
  });
  const rest =
    columns.length > MOST_COLUMNS
      ? [`  and ${formatCount(columns.length - MOST_COLUMNS)} more; --json has them all`]
      : [];
  const firstRows = [
    [hasTextLines({ format }) ? "Line" : "Row", ...columns.map((column) => column.name)],
    ...preview
      .slice(0, PREVIEW_ROWS)
      .map(({ line, cells }) => [String(line), ...cells.map((cell) => cell ?? "(missing)")]),
  ].map((cells) => cells.slice(0, PREVIEW_COLUMNS + 1).map(shortened));
  return [
    ...[`${name}: ${counted(rows, "row")}, ${counted(columns.length, "column")}`, ""],
    ...["Read as", ...alignColumns(choices, "  "), ""],
    ...(sheetList ? ["Sheets", ...alignColumns(sheetList, "  "), ""] : []),
    ...[...alignColumns([["Column", "Type", "Missing", "Values"], ...described], "  "), ...rest, ""],
    ...["First rows", ...alignColumns(firstRows, "  ")],
  ].join("\n");
}
