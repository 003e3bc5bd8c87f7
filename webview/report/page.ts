// Runs in Node: writes the report with its charts already drawn, so that it can be read with scripts turned off.
import { parseHTML } from "linkedom";
import type { TestDescription } from "../../src/contract/description.js";
import type { Result } from "../../src/contract/result.js";
import { isRun, provenancesOf, type StudyFinding } from "../../src/output/finding.js";
import { methodsOf } from "../../src/output/paper/methods.js";
import { resultsOf } from "../../src/output/paper/results.js";
import { type Reported, studyReportOf } from "../../src/output/report.js";
import { subjectOf } from "../../src/output/text.js";
import { counted } from "../../src/wording.js";
import { type Charted, drawCharts } from "../charts/draw.js";
import { type Build, builderFor } from "../elements.js";
import { driftView } from "../result/drift-view.js";
import { figureView, provenanceEntries, resultView, warningsView } from "../result/result-view.js";
import { studyCharts } from "../result/study-charts.js";
import { tableView } from "../result/table.js";
import { entriesView } from "../result/value.js";

const CHART_WIDTH = 720;
const SMALL_CHART_WIDTH = 320;

interface Content {
  readonly heading: string;
  readonly summary: string;
  readonly charted: Charted;
  readonly views: readonly HTMLElement[];
}

function runContent(h: Build, result: Result, test: TestDescription): Content {
  const paper = h(
    "section",
    { class: "part paper" },
    ...[h("h2", {}, "Methods"), h("p", {}, methodsOf(result, test))],
    ...[h("h2", {}, "Results"), h("p", {}, resultsOf(result, test))],
  );
  const views = [resultView(h, result, test, { unfolded: true, tools: paper })];
  return { heading: test.title, summary: test.summary, charted: result, views };
}

function studyContent(h: Build, result: StudyFinding["result"], tests: Reported["tests"]): Content {
  const { heading, summary, table, warnings } = studyReportOf(result, tests);
  const charted = studyCharts(result, Object.fromEntries(tests.map(({ id, title }) => [id, title])));
  const settings = provenancesOf({ result }).map((provenance, place) =>
    h(
      "details",
      { class: "fold", open: true },
      h("summary", {}, `How to reproduce it: ${tests[place].title}`),
      h("div", {}, entriesView(h, provenanceEntries({ provenance, alpha: result.alpha }, tests[place]))),
    ),
  );
  if ("checks" in result) {
    const views = [driftView(h, result, charted, warningsView(h, warnings)), ...settings];
    return { heading, summary: tests[0].summary, charted, views };
  }
  const view = h(
    "article",
    { class: "result" },
    h("section", { class: "answer estimate", "aria-label": "Answer" }, h("p", { class: "verdict" }, result.verdict)),
    warningsView(h, warnings),
    h("div", { class: "diagnostics" }, ...charted.diagnostics.map((_, index) => figureView(h, charted, index))),
    tableView(h, { label: heading, head: table[0], rows: table.slice(1) }),
  );
  return { heading, summary, charted, views: [view, ...settings] };
}

function analysisView(h: Build, { result, tests, name }: Reported, id: string) {
  const { heading, summary, charted, views } = isRun(result)
    ? runContent(h, result, tests[0])
    : studyContent(h, result, tests);
  const subject = subjectOf(charted.provenance);
  const header = h(
    "header",
    {},
    h("h1", { id }, name ?? heading),
    h("p", { class: "subject" }, name ? `${heading}: ${subject}` : subject),
    h("p", { class: "help" }, summary),
  );
  const element = h("section", { class: "analysis" }, header, ...views);
  drawCharts(element, charted, "checks" in result ? SMALL_CHART_WIDTH : CHART_WIDTH);
  return { id, element, charted, title: `${name ?? heading}: ${subject}`, verdict: result.verdict };
}

export async function reportPage(parts: readonly Reported[], script: string, style: string): Promise<string> {
  const h = builderFor(parseHTML("<!doctype html><html><body></body></html>").document);
  const analyses = parts.map((part, place) => analysisView(h, part, `analysis-${place + 1}`));
  const heading = analyses.length > 1 ? counted(analyses.length, "analysis", "analyses") : analyses[0].title;
  const entries = analyses.map(({ id, title, verdict }) =>
    h("li", {}, h("a", { href: `#${id}` }, title), h("p", {}, verdict)),
  );
  const note = "Each is judged at its own level. Their p-values are not adjusted for their number.";
  const contents =
    analyses.length > 1 && h("nav", {}, h("h1", {}, heading), h("p", { class: "help" }, note), h("ol", {}, ...entries));
  const main = h("main", {}, contents, ...analyses.map(({ element }) => element));
  const data = analyses.map(
    ({ charted }, place) =>
      `<script type="application/json" id="result${place > 0 ? `-${place + 1}` : ""}">${JSON.stringify(charted).replaceAll("<", "\\u003c")}</script>`,
  );

  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(script));
  const scriptHash = btoa(String.fromCharCode(...new Uint8Array(digest)));
  // Plot styles its charts inline. With no source allowed for anything else, a style cannot fetch or send.
  const policy = `default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  const title = heading.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${style}</style>
</head>
<body>
${main.outerHTML}
${data.join("\n")}
<script>${script}</script>
</body>
</html>
`;
}
