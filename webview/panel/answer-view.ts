// The result on show, of whichever kind.
import { STUDY_TITLES, type StudyFinding } from "../../src/output/finding.js";
import { questionOf } from "../../src/panel/question.js";
import { shownMessage } from "../../src/panel/remedies.js";
import { type Answer, whyOutOfDate } from "../../src/panel/state.js";
import { reworded, type Words, wordsFor } from "../../src/panel/words.js";
import { messagesOf } from "../../src/warn.js";
import { type Charted, keepChartsFitted } from "../charts/draw.js";
import { type Child, fill } from "../elements.js";
import { h } from "../form/field.js";
import { button } from "../form/toolkit.js";
import { driftView } from "../result/drift-view.js";
import { unbroken } from "../result/prose.js";
import { figureView, resultView, warningsView } from "../result/result-view.js";
import { studyCharts } from "../result/study-charts.js";
import { remedyButtons } from "./message-view.js";
import type { Actions, Page } from "./page-state.js";
import { composed, type View, watching } from "./region.js";
import { linkRows } from "./row-links.js";
import { screenTable } from "./screen-table.js";
import { chartTool, resultTools } from "./tools.js";

export const chartsOf = ({ finding }: Answer, titles: Page["titles"]): Charted =>
  finding.kind === "run" ? finding.result : studyCharts(finding.result, titles);

const inWords = (charted: Charted, words: Words): Charted => ({
  ...charted,
  diagnostics: charted.diagnostics.map((chart) => ({ ...chart, caption: words(chart.caption) })),
});

function studyView(
  study: StudyFinding,
  words: Words,
  warnings: Child,
  table: Child,
  tools: Child,
  figures: Child[],
): HTMLElement {
  const { verdict } = study.result;
  return h(
    "article",
    { class: "result", "data-study": study.kind },
    h(
      "section",
      { class: "answer estimate", "aria-label": "Answer" },
      h("p", { class: "outcome" }, STUDY_TITLES[study.kind]),
      h("p", { class: "verdict" }, ...unbroken(h, words(verdict))),
    ),
    warnings,
    h("div", { class: "leading" }, figures[0]),
    table,
    tools,
    h("div", { class: "diagnostics" }, ...figures.slice(1)),
  );
}

function answerView(answer: Answer, { titles, files }: Page, screen: HTMLElement, { post }: Actions): Child[] {
  const { finding, test, row } = answer;
  const studied = "tests" in finding.result ? finding.result.tests.map((own) => own.test) : [];
  const words = wordsFor(test, titles, studied);
  const charted = inWords(chartsOf(answer, titles), words);
  const toolOf = (index: number) => chartTool(index, charted.diagnostics[index].title, post);
  const tools = resultTools(finding, post);
  // A study of several tests does not say here whose options a warning means, so only one of a single test has buttons.
  const messages = studied.length > 1 ? finding.result.warnings : messagesOf(finding.result);
  const shown = messages.map((message) => shownMessage(message, test, titles, words));
  const [warnings, remedies] = [shown.map(({ text }) => text), shown.map((one) => remedyButtons(one, post))];
  if (finding.kind === "drift") {
    const result = { ...finding.result, compared: words(finding.result.compared) };
    return [driftView(h, result, charted, warningsView(h, warnings, remedies), tools)];
  }
  if (finding.kind !== "run") {
    const figures = charted.diagnostics.map((_, index) => figureView(h, charted, index, toolOf(index)));
    return [
      studyView(
        finding,
        words,
        warningsView(h, warnings, remedies),
        finding.kind === "screen" && screen,
        tools,
        figures,
      ),
    ];
  }
  const result = { ...finding.result, ...charted, warnings };
  const back = row && button("Back to the screen", () => post({ type: "goBack", answer: row.screen }));
  return [
    back && h("div", { class: "row filter" }, back, `One of its tests: ${questionOf(answer, files, finding)}`),
    resultView(h, result, reworded(test, words), { row, tools, remedies, chartTool: toolOf }),
  ];
}

export function answerPlace(actions: Actions): View<Page> {
  const [element, screen] = [h("div", { class: "answer-place" }), screenTable(actions)];
  linkRows(element, (row) => actions.post({ type: "revealRow", row }));
  let stopFitting: (() => void) | undefined;
  // By its id: an answer comes again when only its data has changed, and the reader's place in it must not be lost.
  const draw = watching<Page>(
    ({ shown }) => [shown?.id],
    (page) => {
      const { shown, titles } = page;
      stopFitting?.();
      fill(element, ...(shown ? answerView(shown, page, screen.element, actions) : []));
      for (const row of element.querySelectorAll("tr[data-line]"))
        Object.assign(row, { tabIndex: 0, title: "Go to this line of the file" });
      stopFitting = shown && keepChartsFitted(element, chartsOf(shown, titles));
    },
  );
  // While a job lasts the last result stays, greyed out, so that the page does not jump.
  const grey = (page: Page) =>
    element.classList.toggle("stale", page.status.kind === "working" || whyOutOfDate(page) !== undefined);
  return composed(element, draw, screen, grey);
}
