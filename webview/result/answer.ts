// The top of a result: the verdict and the few numbers that a reader would quote.
import type { Result } from "../../src/plugin/result.js";
import { formatCount, formatNumber } from "../../src/wording.js";
import type { Build } from "../elements.js";
import { formatAgainst } from "../precision.js";

interface Figure {
  readonly name: string;
  readonly value: string;
  readonly help?: string;
}

export function answerView(h: Build, result: Result): HTMLElement {
  const { reject, alpha } = result;
  const outcome = reject === undefined ? "estimate" : reject ? "rejected" : "not-rejected";
  const heading = reject === undefined ? "Estimate" : `${reject ? "Significant" : "Not significant"} at level ${alpha}`;
  // A line must not break inside "p = 0.01".
  const verdict = result.verdict
    .split(/(\b[pe] [=<>] [\d.e+-]+)/)
    .map((part, index) => (index % 2 === 1 ? h("span", { class: "unbroken" }, part) : part));
  const figureView = ({ name, value, help }: Figure) =>
    h("div", {}, h("dt", {}, name), h("dd", { class: "value" }, value), help && h("dd", { class: "help" }, help));
  return h(
    "section",
    { class: `answer ${outcome}`, "aria-label": "Answer" },
    h("p", { class: "outcome" }, heading),
    h("p", { class: "verdict" }, ...verdict),
    h("dl", { class: "key-figures" }, ...figures(result).map(figureView)),
  );
}

function figures({ pValue, eValue, alpha, statistic, effect, provenance }: Result): Figure[] {
  const list: Figure[] = [];
  if (pValue !== undefined) list.push({ name: "p-value", value: formatAgainst(pValue, alpha) });
  if (eValue !== undefined) {
    const help = `Not a p-value: larger is stronger evidence, and ${formatNumber(1 / alpha)} or more is significant.`;
    list.push({ name: "e-value", value: formatAgainst(eValue, 1 / alpha), help });
  }
  list.push({ name: "Statistic", value: formatNumber(statistic) });
  const { rowsUsed, rowsDropped } = provenance;
  const dropped = rowsDropped === 0 ? "None dropped" : `${formatCount(rowsDropped)} dropped for a missing cell`;
  list.push({ name: "Rows used", value: formatCount(rowsUsed), help: dropped });
  if (effect) list.push({ name: effect.name, value: formatNumber(effect.value), help: effect.help });
  return list;
}
