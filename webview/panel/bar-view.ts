// What stays in sight however far the page is scrolled: the question, Run, the progress, and whether the result is current.
import { progressText } from "../../src/engine/pace.js";
import { questionOf } from "../../src/panel/question.js";
import { tableCountOf, whyOutOfDate } from "../../src/panel/state.js";
import { h } from "../form/field.js";
import { button } from "../form/toolkit.js";
import { type Actions, isFormOpen, type Page } from "./page-state.js";
import { composed, region, type View } from "./region.js";

function noteOf({ status }: Page): string {
  if (status.kind === "working") return `${status.progress.stage}…`;
  return status.kind === "cancelled" ? "Cancelled." : status.kind === "idle" ? (status.note ?? "") : "";
}

function questionView({ look }: Actions): View<Page> {
  const [text, verb] = [h("span"), h("span", { class: "link" })];
  const element = h("button", { class: "question" }, text, " ", verb);
  element.addEventListener("click", () => look({ editing: element.ariaExpanded !== "true" }));
  return composed(element, (page) => {
    text.textContent = page.inspected
      ? questionOf({ ...page, tableCount: tableCountOf(page) }, page.files, page.shown?.finding)
      : page.files.join(", ");
    verb.textContent = isFormOpen(page) ? "Fold" : "Edit";
    element.ariaExpanded = String(isFormOpen(page));
  });
}

function staleView({ post }: Actions): View<Page> {
  return region<Page>(
    h("div"),
    (page) => [whyOutOfDate(page), page.shown?.id, page.status.kind === "working"],
    (page) => {
      const reason = page.status.kind !== "working" && whyOutOfDate(page);
      if (!reason) return [];
      const isStudy = page.shown?.test.id === page.test.id && (page.shown.finding.kind !== "run" || page.shown.row);
      const again = h("button", { class: "link" }, "Repeat the study");
      again.addEventListener("click", () => post({ type: "repeat" }));
      return [
        h(
          "p",
          { class: "notice warning stale-notice" },
          h("b", {}, "Out of date. "),
          `${reason} `,
          isStudy ? again : "Run again.",
        ),
      ];
    },
  );
}

export function barView(actions: Actions): View<Page> {
  const [question, stale] = [questionView(actions), staleView(actions)];
  const run = button("Run", actions.run, { primary: true });
  run.title = "Run the test (Ctrl+Enter)";
  const cancel = button("Cancel", () => actions.post({ type: "cancel" }));
  const progress = h("progress", { "aria-label": "Progress" });
  // A screen reader reads the note when it changes, so the percentage is kept out of it.
  const [note, percent] = [h("span", { role: "status" }), h("span", { class: "muted" })];
  const top = h("div", { class: "row" }, question.element, cancel, run);
  const element = h("div", { class: "bar" }, progress, top, h("p", {}, note, " ", percent), stale.element);
  return composed(element, question, stale, (page) => {
    const { status, shown } = page;
    const working = status.kind === "working" && status.progress;
    if (!working && document.activeElement === cancel) run.focus();
    cancel.hidden = progress.hidden = !working;
    if (working && working.fraction > 0) progress.value = working.fraction;
    else progress.removeAttribute("value");
    percent.textContent = working ? progressText(working) : "";
    const spoken = status.kind === "done" ? (shown?.finding.result.verdict ?? "") : noteOf(page);
    if (note.textContent !== spoken) note.textContent = spoken;
    note.className = status.kind === "done" ? "unseen" : "";
  });
}
