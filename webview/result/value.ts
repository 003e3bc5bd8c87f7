// Shows whatever a test put in `details`, at a size that can be read.
import type { Json } from "../../src/contract/result.js";
import { counted, formatCount, formatNumber } from "../../src/wording.js";
import type { Build, Child } from "../elements.js";
import { formatAmong } from "../precision.js";
import { prose, unbroken } from "./prose.js";
import { type Cell, tableView } from "./table.js";

const MOST_ITEMS = 12;
const MOST_ROWS = 50;
const DIGITS = 6;

type JsonObject = { readonly [key: string]: Json };

export interface Entry {
  readonly name: string;
  readonly value: Json;
  readonly help?: string;
}

export function entriesView(h: Build, entries: readonly Entry[]): HTMLElement {
  const entryView = ({ name, value, help }: Entry) => {
    const view = valueView(h, name, value);
    return h(
      "div",
      { class: typeof view === "string" ? undefined : "wide" },
      h("dt", {}, name),
      h(
        "dd",
        {},
        h("div", {}, ...(typeof view === "string" ? unbroken(h, view) : [view])),
        help && h("div", { class: "help" }, ...prose(h, help)),
      ),
    );
  };
  return h("dl", { class: "entries" }, ...entries.map(entryView));
}

export function entriesOf(object: JsonObject): Entry[] {
  return Object.entries(object).map(([name, value]) => ({ name, value }));
}

function valueView(h: Build, label: string, value: Json): Child {
  if (isObject(value)) return entriesView(h, entriesOf(value));
  if (!isList(value)) return scalarText(value);
  if (!value.some((item) => isList(item) || isObject(item))) return listText(value);

  const shown = value.slice(0, MOST_ROWS);
  const cell = (item: Json | undefined): Cell =>
    item === undefined || item === null ? null : typeof item === "number" ? item : valueView(h, label, item);
  let table: HTMLElement;
  if (shown.every(isObject)) {
    const head = [...new Set(shown.flatMap((row) => Object.keys(row)))];
    table = tableView(h, { label, head, rows: shown.map((row) => head.map((key) => cell(row[key]))) });
  } else {
    const isMatrix = shown.every((row) => isList(row) && row.length <= MOST_ITEMS && row.every(isNumber));
    table = tableView(h, { label, rows: shown.map((row) => (isMatrix && isList(row) ? row.map(cell) : [cell(row)])) });
  }
  const note = value.length > MOST_ROWS && `The first ${MOST_ROWS} of ${counted(value.length, "row")}.`;
  return h("div", {}, table, note && h("p", { class: "help" }, note));
}

function listText(items: readonly Json[]): string {
  if (items.length === 0) return "none";
  const shown = items.slice(0, MOST_ITEMS);
  const format = formatAmong(shown.filter(isNumber));
  const text = shown.map((item) => (isNumber(item) ? format(item) : scalarText(item))).join(", ");
  return items.length > MOST_ITEMS ? `${text}, … (${formatCount(items.length)} in all)` : text;
}

function scalarText(value: Json): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return isNumber(value) ? formatNumber(value, DIGITS) : typeof value === "string" ? value : "none";
}

function isNumber(value: Json): value is number {
  return typeof value === "number";
}

function isList(value: Json): value is readonly Json[] {
  return Array.isArray(value);
}

function isObject(value: Json): value is JsonObject {
  return typeof value === "object" && value !== null && !isList(value);
}
