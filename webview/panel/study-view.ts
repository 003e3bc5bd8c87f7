// A screen, a calibration or a power study, above the result. It outlasts the analysis whose result a screen's row opens.
import { progressText } from "../../src/engine/pace.js";
import type { Finding, PanelMessage, Study } from "../../src/panel/messages.js";
import { keepChartsFitted } from "../charts/draw.js";
import { type Child, fill } from "../elements.js";
import { h } from "../form/field.js";
import { button } from "../form/toolkit.js";
import { figureView, warningsView } from "../result/result-view.js";
import { studyCharts } from "../result/study-charts.js";
import { screenTable } from "./screen-table.js";

const TITLES = { screen: "Screen", calibrate: "False alarms on these data", power: "Power" };

export class StudyView {
  private readonly title = h("h2");
  private readonly body = h("div");
  private readonly cancel: HTMLElement;
  private readonly close: HTMLElement;
  readonly element: HTMLElement;
  private stopFitting?: () => void;

  constructor(private readonly post: (message: PanelMessage) => void) {
    const end = () => post({ type: "closeStudy" });
    this.cancel = button("Cancel", end, { label: "Cancel the study" });
    this.close = button("Close", end, { label: "Close the study" });
    const top = h("div", { class: "row title" }, this.title, this.cancel, this.close);
    this.element = h("section", { class: "study", hidden: true }, top, this.body);
  }

  show(study: Study | undefined): void {
    const { top, bottom } = this.element.getBoundingClientRect();
    const watched = this.element.dataset.study === "working" && top < innerHeight && bottom > 0;
    const appears = this.element.hidden;
    this.stopFitting?.();
    this.element.hidden = !study;
    this.element.dataset.study = study?.state.kind;
    if (!study) return fill(this.body);
    const { kind, state, dataChanged } = study;
    this.title.textContent = TITLES[kind];
    this.close.hidden = state.kind === "working";
    this.cancel.hidden = !this.close.hidden;
    if (state.kind === "working") {
      const { stage, fraction } = state.progress;
      const bar = h("progress", { "aria-label": "Progress of the study", value: fraction > 0 && String(fraction) });
      fill(this.body, h("p", {}, `${stage}… ${progressText(state.progress)}`), bar);
    } else if (state.kind === "failed")
      fill(this.body, h("p", { class: "notice error", role: "alert" }, state.message));
    else {
      const stale =
        dataChanged && h("p", { class: "notice warning" }, h("b", {}, "Out of date. "), "The data has changed since.");
      const { verdict, warnings } = state.result;
      fill(
        this.body,
        stale,
        h("p", { class: "study-verdict", role: "status" }, verdict),
        warningsView(h, warnings),
        this.findingView(state),
      );
      if (state.kind !== "screen") this.stopFitting = keepChartsFitted(this.body, studyCharts(state.result));
    }
    if (appears) this.element.scrollIntoView({ block: "center" });
    // It has grown, and the browser would hold the result below it in place.
    else if (watched && state.kind !== "working") this.element.scrollIntoView({ block: "start" });
  }

  private findingView(finding: Finding): Child {
    if (finding.kind === "screen")
      return screenTable(finding.result, (row) => this.post({ type: "openScreenRow", row }));
    const charts = studyCharts(finding.result);
    return h("div", { class: "diagnostics" }, ...charts.diagnostics.map((_, index) => figureView(h, charts, index)));
  }
}
