import type { FromGrid, Tabs, ToGrid } from "../../src/panel/grid-messages.js";
import { counted } from "../../src/wording.js";
import { builderFor, fill } from "../elements.js";
import { TableView } from "./table-view.js";

const h = builderFor(document);
const host = acquireVsCodeApi();
const post = (message: FromGrid) => host.postMessage(message);
let view: TableView | undefined;

function tabsOf({ names, current }: Tabs): HTMLElement | false {
  const tabs = names.map((name, tab) => {
    const control = h("button", { role: "tab", "aria-selected": String(tab === current) }, name);
    control.addEventListener("click", () => post({ type: "pickTab", tab }));
    return control;
  });
  return names.length > 1 && h("div", { role: "tablist" }, ...tabs);
}

function warningsOf(warnings: readonly string[]): HTMLElement | false {
  const items = warnings.map((text) => h("li", {}, text));
  return (
    items.length > 0 &&
    h("details", {}, h("summary", {}, `${counted(items.length, "note")} on reading it`), h("ul", {}, ...items))
  );
}

window.addEventListener("message", ({ data: message }: MessageEvent<ToGrid>) => {
  if (message.type === "tile") return view?.receive(message.version, message.tile);
  if (message.type === "reveal") return view?.reveal(message.row);
  if (message.type === "marks") return view?.mark(new Map(message.marks));
  view?.dispose();
  view = undefined;
  if (message.type === "notice")
    return fill(document.body, h("p", { role: "status" }, message.message), h("footer", {}, tabsOf(message.tabs)));
  view = new TableView(message, (row, column) => post({ type: "want", row, column }));
  const size = h("span", {}, `${counted(message.rows, "row")}, ${counted(message.columns.length, "column")}`);
  fill(
    document.body,
    view.element,
    h("footer", {}, tabsOf(message.tabs), size, view.pager, warningsOf(message.warnings)),
  );
  view.mount();
});

post({ type: "ready" });
