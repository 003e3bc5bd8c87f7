// Runs in Node: writes the report with its charts already drawn, so that it can be read with scripts turned off.
import { parseHTML } from "linkedom";
import type { TestDescription } from "../../src/contract/description.js";
import type { Result } from "../../src/contract/result.js";
import { provenancesOf } from "../../src/output/finding.js";
import { rowWarnings, type StudyReport } from "../../src/output/study-text.js";
import { listed } from "../../src/wording.js";
import { type Charted, drawCharts } from "../charts/draw.js";
import { type Build, builderFor } from "../elements.js";
import { figureView, provenanceEntries, resultView, warningsView } from "../result/result-view.js";
import { studyCharts } from "../result/study-charts.js";
import { tableView } from "../result/table.js";
import { entriesView } from "../result/value.js";

const CHART_WIDTH = 720;

interface Content {
  readonly heading: string;
  readonly summary: string;
  readonly charted: Charted;
  readonly view: (h: Build) => HTMLElement;
}

export function reportPage(result: Result, test: TestDescription, script: string, style: string): Promise<string> {
  const view = (h: Build) => resultView(h, result, test, { unfolded: true });
  return page({ heading: test.title, summary: test.summary, charted: result, view }, script, style);
}

export function studyPage(study: StudyReport, script: string, style: string): Promise<string> {
  const { heading, summary, result, table, tests } = study;
  const charted = studyCharts(result, Object.fromEntries(tests.map(({ id, title }) => [id, title])));
  const settings = (h: Build) =>
    provenancesOf(study).map((provenance, place) =>
      h(
        "details",
        { class: "fold", open: true },
        h("summary", {}, `How to reproduce it: ${tests[place].title}`),
        h("div", {}, entriesView(h, provenanceEntries({ provenance, alpha: result.alpha }, tests[place]))),
      ),
    );
  const view = (h: Build) =>
    h(
      "article",
      { class: "result" },
      h("section", { class: "answer estimate", "aria-label": "Answer" }, h("p", { class: "verdict" }, result.verdict)),
      warningsView(h, "rows" in result ? [...result.warnings, ...rowWarnings(result)] : result.warnings),
      h("div", { class: "diagnostics" }, ...charted.diagnostics.map((_, index) => figureView(h, charted, index))),
      tableView(h, { label: heading, head: table[0], rows: table.slice(1) }),
      ...settings(h),
    );
  return page({ heading, summary, charted, view }, script, style);
}

async function page({ heading, summary, charted, view }: Content, script: string, style: string): Promise<string> {
  const h = builderFor(parseHTML("<!doctype html><html><body></body></html>").document);
  const files = listed(charted.provenance.files.map(({ name }) => name));
  const main = h(
    "main",
    {},
    h("header", {}, h("h1", {}, heading), h("p", { class: "subject" }, files), h("p", { class: "help" }, summary)),
    view(h),
  );
  drawCharts(main, charted, CHART_WIDTH);

  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(script));
  const scriptHash = btoa(String.fromCharCode(...new Uint8Array(digest)));
  // Plot styles its charts inline. With no source allowed for anything else, a style cannot fetch or send.
  const policy = `default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  const title = `${heading}: ${files}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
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
<script type="application/json" id="result">${JSON.stringify(charted).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
