// The top of a result: the verdict and the few numbers that a reader would quote.
import type { Question } from "../../src/contract/description.js";
import type { Result } from "../../src/contract/result.js";
import { explainEValue } from "../../src/engine/run/verdict.js";
import { arrangementsText, designName } from "../../src/output/text.js";
import { formatCount, formatNumber } from "../../src/wording.js";
import type { Build } from "../elements.js";
import { formatAgainst } from "../precision.js";

interface Figure {
  readonly name: string;
  readonly value: string;
  readonly help?: string;
}

/** The answer's class, which sets its colour, and its heading. Equivalence must not look like a found difference. */
function outcomeOf({ reject, alpha }: Result, question: Question): [outcome: string, heading: string] {
  if (reject === undefined) return ["estimate", "Estimate"];
  const level = `at level ${alpha}`;
  if (question === "equivalence")
    return reject ? ["equivalent", `Equivalent ${level}`] : ["not-rejected", `Equivalence not shown ${level}`];
  return reject ? ["rejected", `Significant ${level}`] : ["not-rejected", `Not significant ${level}`];
}

export function answerView(h: Build, result: Result, question: Question): HTMLElement {
  const [outcome, heading] = outcomeOf(result, question);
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

function figures({ pValue, eValue, alpha, statistic, effect, design, provenance }: Result): Figure[] {
  const list: Figure[] = [];
  if (pValue !== undefined) list.push({ name: "p-value", value: formatAgainst(pValue, alpha) });
  if (eValue !== undefined) {
    list.push({ name: "e-value", value: formatAgainst(eValue, 1 / alpha), help: explainEValue(alpha) });
  }
  list.push({ name: "Statistic", value: statistic === null ? "None" : formatNumber(statistic) });
  const { rowsUsed, rowsDropped } = provenance;
  const dropped = rowsDropped === 0 ? "None dropped" : `${formatCount(rowsDropped)} dropped for a missing cell`;
  list.push({ name: "Rows used", value: formatCount(rowsUsed), help: dropped });
  if (design) list.push({ name: "Design", value: designName(design), help: arrangementsText(design) });
  if (effect) list.push({ name: effect.name, value: formatNumber(effect.value), help: effect.help });
  return list;
}
