// The panel's page, from the top: the question and Run, the test, what needs attention, the form, and the result.
import { DRIFT } from "../../src/engine/drift/description.js";
import { counted } from "../../src/wording.js";
import { h } from "../form/field.js";
import { formView } from "../form/form-view.js";
import { checkbox } from "../form/toolkit.js";
import { answerPlace } from "./answer-view.js";
import { barView } from "./bar-view.js";
import { noticesView } from "./notices-view.js";
import { type Actions, isFormOpen, type Page } from "./page-state.js";
import { composed, region, type View, watching } from "./region.js";
import { tool } from "./tools.js";

function filesText({ files, inspected }: Page): string {
  const tables = inspected?.prepared?.read ?? inspected?.tables;
  const isOneEach = tables?.length === files.length;
  return files
    .map((name, index) => (isOneEach ? `${name} (${counted(tables[index].rows, "row").replace(" ", "\u00A0")})` : name))
    .join(" against ");
}

function headerView({ post }: Actions): View<Page> {
  const subject = region<Page>(
    h("div", { class: "subject" }),
    ({ test, files, inspected }) => [test, files, inspected],
    (page) => [h("h1", {}, page.test.title), h("span", { class: "muted" }, ` · ${filesText(page)}`)],
  );
  const screen = tool("screen", post);
  const element = h("header", { class: "row" }, subject.element, tool("changeTest", post), screen);
  return composed(
    element,
    subject,
    ({ test }) => (screen.hidden = test.question === "estimate" || test.id === DRIFT.id),
  );
}

function historyView({ post }: Actions): View<Page> {
  const count = h("span", { class: "note" });
  const list = region<Page>(
    h("div"),
    ({ history, shown }) => [history, shown?.id],
    ({ history, shown }) =>
      history.map(({ id, question, outcome, dataChanged }) => {
        const about = h("span", { class: "help" }, outcome, dataChanged && " · data changed since");
        const item = h("button", { "aria-current": id === shown?.id && "true" }, question, about);
        item.addEventListener("click", () => {
          element.open = false;
          summary.focus();
          post({ type: "goBack", answer: id });
        });
        return item;
      }),
  );
  const summary = h("summary", {}, "Earlier results", count);
  const element = h("details", { class: "fold history" }, summary, list.element);
  return composed(element, list, ({ history, shown }) => {
    const others = history.filter(({ id }) => id !== shown?.id).length;
    [element.hidden, count.textContent] = [others === 0, String(others)];
  });
}

function followView({ edit }: Actions): View<Page> {
  const isOffered = ({ form, shown }: Page) => form.follow === true || shown?.quick === true;
  return region<Page>(
    h("div", { class: "tools" }),
    (page) => [page.edition, isOffered(page)],
    (page) => [
      isOffered(page) && checkbox("Run again on save", page.form.follow ?? false, (follow) => edit({ follow })),
    ],
  );
}

export function pageView(actions: Actions): View<Page> {
  const [bar, form] = [barView(actions), formView(actions)];
  const parts = [
    bar,
    headerView(actions),
    historyView(actions),
    noticesView(actions),
    form,
    answerPlace(actions),
    followView(actions),
  ];
  const main = h("main", {}, ...parts.map(({ element }) => element));
  // A result that comes while the user is at the form must not take it away.
  for (const type of ["pointerdown", "keydown"])
    form.element.addEventListener(type, () => actions.look({ editing: true }), { capture: true });
  const fold = (page: Page) => {
    if (!isFormOpen(page) && form.element.contains(document.activeElement))
      bar.element.querySelector("button")?.focus();
    form.element.hidden = !isFormOpen(page);
  };
  const startAtTop = watching<Page>(
    (page) => [isFormOpen(page), isFormOpen(page) || page.shown?.id, page.status.kind === "refused"],
    () => scrollTo(0, 0),
  );
  const markStatus = watching<Page>(
    ({ status }) => [status],
    ({ status }) => (main.dataset.status = status.kind),
  );
  return composed(main, fold, startAtTop, ...parts, markStatus);
}
