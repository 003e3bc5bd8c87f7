// The buttons that stand for commands.
import type { Finding } from "../../src/output/finding.js";
import { singledOutRows } from "../../src/output/singled-out.js";
import type { Action, Post } from "../../src/panel/messages.js";
import { h } from "../form/field.js";
import { button } from "../form/toolkit.js";

const TOOLS: Record<Action, readonly [text: string, help: string]> = {
  changeTest: ["Change test…", "Put the same question to another test"],
  screen: ["Screen…", "One test for each column, each pair, each value of a column or each file"],
  save: ["Save", "Save the analysis beside the data, to open or to run again"],
  copy: ["Copy…", "Paragraphs for a paper, a table, a reference, a command or code"],
  export: ["Export…", "The report, a chart or a table"],
  highlightRows: ["Highlight rows", "Mark in the file the rows that this result singles out"],
  showTable: ["Show table", "The prepared table, as the test gets it"],
  calibrate: ["False alarms…", "How often the test rejects on these data, once any real effect is removed"],
  power: ["Power…", "How many rows it takes to find an effect like this one"],
};

export function tool(action: Action, post: Post): HTMLElement {
  const [text, title] = TOOLS[action];
  const control = button(text, () => post({ type: "action", action }));
  control.title = title;
  return control;
}

export function resultTools(finding: Finding, post: Post): HTMLElement {
  const actions: Action[] = ["save", "copy", "export"];
  if (finding.kind === "run" && singledOutRows(finding.result).length > 0) actions.push("highlightRows");
  const isOfATest = finding.kind === "run" ? finding.result.reject !== undefined : finding.kind !== "drift";
  if (isOfATest) actions.push("calibrate", "power");
  return h("div", { class: "row tools" }, ...actions.map((action) => tool(action, post)));
}

export function chartTool(chart: number, title: string, post: Post): HTMLElement {
  const control = h("button", { class: "link chart-tool", "aria-label": `Export “${title}”` }, "Export…");
  control.addEventListener("click", () => post({ type: "exportChart", chart }));
  return control;
}
