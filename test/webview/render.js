import { parseHTML } from "linkedom";
import { drawCharts } from "../../webview/charts/draw.js";
import { builderFor } from "../../webview/elements.js";
import { resultView } from "../../webview/result/result-view.js";
import { result, test } from "./gallery.js";

/** The view of the gallery's result, with these fields replaced. */
export function render(changes, width = 600) {
  const changed = { ...result, ...changes };
  const view = resultView(builderFor(parseHTML("<html><body></body></html>").document), changed, test);
  drawCharts(view, changed, width);
  return view;
}

export function texts(view, selector) {
  return [...view.querySelectorAll(selector)].map((element) => element.textContent);
}
