// Runs in Node: writes the report with its charts already drawn, so that it can be read with scripts turned off.
import { parseHTML } from "linkedom";
import type { TestDescription } from "../../src/plugin/description.js";
import type { Result } from "../../src/plugin/result.js";
import { listed } from "../../src/wording.js";
import { drawCharts } from "../charts/draw.js";
import { builderFor } from "../elements.js";
import { resultView } from "../result/result-view.js";

const CHART_WIDTH = 720;

export async function reportPage(
  result: Result,
  test: TestDescription,
  script: string,
  style: string,
): Promise<string> {
  const h = builderFor(parseHTML("<!doctype html><html><body></body></html>").document);
  const files = listed(result.provenance.files.map(({ name }) => name));
  const main = h(
    "main",
    {},
    h(
      "header",
      {},
      h("h1", {}, test.title),
      h("p", { class: "subject" }, files),
      h("p", { class: "help" }, test.summary),
    ),
    resultView(h, result, test, { unfolded: true }),
  );
  drawCharts(main, result, CHART_WIDTH);

  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(script));
  const scriptHash = btoa(String.fromCharCode(...new Uint8Array(digest)));
  // Plot styles its charts inline. With no source allowed for anything else, a style cannot fetch or send.
  const policy = `default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  const title = `${test.title}: ${files}`.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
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
<script type="application/json" id="result">${JSON.stringify(result).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
