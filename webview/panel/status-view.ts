// All that is under the form: the buttons, the progress, and the message or the result.
import type { TestDescription } from "../../src/contract/description.js";
import type { Result } from "../../src/contract/result.js";
import { progressText } from "../../src/engine/pace.js";
import type { PanelMessage, Status } from "../../src/panel/messages.js";
import { keepChartsFitted } from "../charts/draw.js";
import { type Child, fill } from "../elements.js";
import { h } from "../form/field.js";
import { flagHint } from "../form/flag-hint.js";
import type { FormAccess } from "../form/form-access.js";
import { button, checkbox } from "../form/toolkit.js";
import { resultView } from "../result/result-view.js";
import { linkRows } from "./row-links.js";
import { resultTools, tool } from "./tools.js";

export class StatusView {
  readonly element: HTMLElement;
  private readonly run: HTMLElement;
  private readonly cancel: HTMLElement;
  private readonly follow: HTMLElement;
  private shown?: Result;
  private readonly bar = h("progress", { "aria-label": "Progress" });
  private readonly percent = h("span", { class: "muted" });
  /** Read out by a screen reader when it changes, so the percentage is kept out of it. */
  private readonly note = h("span", { role: "status" });
  private readonly alert = h("div", { role: "alert" });
  private readonly staleNotice = h("p", { class: "notice warning stale-notice", hidden: true });
  private readonly resultPlace = h("div");
  private stopFitting?: () => void;

  constructor(
    private readonly test: TestDescription,
    private readonly access: FormAccess,
    study: HTMLElement,
    private readonly post: (message: PanelMessage) => void,
  ) {
    this.run = button("Run", () => post({ type: "run" }), { primary: true });
    this.run.title = "Run the test (Ctrl+Enter)";
    this.cancel = button("Cancel", () => post({ type: "cancel" }));
    this.cancel.hidden = this.bar.hidden = true;
    this.follow = checkbox("Run again on save", access.form.follow ?? false, (follow) => access.change({ follow }));
    this.follow.hidden = true;
    linkRows(this.resultPlace, (row) => post({ type: "revealRow", row }));
    const actions = h(
      "div",
      { class: "row actions" },
      this.run,
      this.cancel,
      test.question !== "estimate" && tool("screen", post),
      this.follow,
      this.note,
      this.percent,
      this.bar,
    );
    this.element = h("div", { class: "status" }, actions, study, this.alert, this.staleNotice, this.resultPlace);
  }

  show(status: Status): void {
    const working = status.kind === "working";
    this.element.dataset.status = status.kind;
    if (!working && document.activeElement === this.cancel) this.run.focus();
    this.cancel.hidden = this.bar.hidden = !working;
    if (!working) this.follow.hidden = !this.access.form.follow && !(status.kind === "done" && status.quick);
    const fraction = working ? status.progress.fraction : 0;
    if (fraction > 0) this.bar.value = fraction;
    else this.bar.removeAttribute("value");
    this.percent.textContent = working ? progressText(status.progress) : "";

    const note = working ? `${status.progress.stage}…` : status.kind === "idle" ? (status.note ?? "") : "";
    const spoken = status.kind === "done" ? status.result.verdict : note;
    if (this.note.textContent !== spoken) this.note.textContent = spoken;
    this.note.className = status.kind === "done" ? "unseen" : "";
    fill(this.alert, this.failureView(status));
    // While a run lasts the last result stays, greyed out, so that the page does not jump.
    if (!working) this.showResult(status.kind === "done" ? status.result : undefined);
  }

  /** Greys the result out and says why, or with no reason shows it as current. */
  markStale(reason: string | undefined): void {
    const stale = reason !== undefined && this.resultPlace.hasChildNodes();
    this.staleNotice.hidden = !stale;
    fill(this.staleNotice, h("b", {}, "Out of date. "), reason);
    this.resultPlace.className = stale ? "stale" : "";
  }

  dispose(): void {
    this.stopFitting?.();
  }

  private showResult(result: Result | undefined): void {
    // A result comes again when only its data has changed, and the reader's place in it must not be lost.
    if (JSON.stringify(result) === JSON.stringify(this.shown)) return;
    this.shown = result;
    this.stopFitting?.();
    fill(this.resultPlace, result && resultView(h, result, this.test, { tools: resultTools(result, this.post) }));
    for (const row of this.resultPlace.querySelectorAll("tr[data-line]"))
      Object.assign(row, { tabIndex: 0, title: "Go to this line of the file" });
    this.stopFitting = result && keepChartsFitted(this.resultPlace, result);
  }

  private failureView(status: Status): Child {
    if (status.kind === "faulted") {
      const advice = "This is a fault in Nullbench or in the test, not in your data. You can run again.";
      return h("div", { class: "notice error" }, h("p", {}, status.message), h("p", { class: "help" }, advice));
    }
    if (status.kind !== "refused") return undefined;
    const { message, place } = status;
    const reveal = place && button(`Go to line ${place.line}`, () => this.post({ type: "revealPlace", place }));
    const hint = flagHint(message, this.test.input);
    return h("div", { class: "notice error" }, h("p", {}, message), hint && h("p", { class: "help" }, hint), reveal);
  }
}
