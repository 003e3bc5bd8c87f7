// The top of a result: the verdict and the few numbers that a reader would quote.
import type { Question } from "../../src/contract/description.js";
import { confidenceText, formatterFor, intervalText } from "../../src/contract/effect-text.js";
import type { Result } from "../../src/contract/result.js";
import { explainEValue } from "../../src/engine/run/verdict.js";
import { arrangementsText, designName } from "../../src/output/text.js";
import type { OpenedRow } from "../../src/panel/state.js";
import { counted, formatCount } from "../../src/wording.js";
import type { Build } from "../elements.js";
import { formatAgainst } from "../precision.js";
import { unbroken } from "./prose.js";

interface Figure {
  readonly name: string;
  readonly value: string;
  readonly interval?: string;
  readonly help?: string;
}

/** The answer's class, which sets its colour, and its heading. Equivalence must not look like a found difference. */
function outcomeOf({ reject, alpha }: Result, question: Question): [outcome: string, heading: string] {
  if (reject === undefined || question === "estimate")
    return ["estimate", reject === undefined ? "Estimate" : "Result"];
  const level = `at level ${alpha}`;
  if (question === "equivalence")
    return reject ? ["equivalent", `Equivalent ${level}`] : ["not-rejected", `Equivalence not shown ${level}`];
  return reject ? ["rejected", `Significant ${level}`] : ["not-rejected", `Not significant ${level}`];
}

/** For a `row` of a screen, it is the adjusted p-value that decides. */
export function answerView(h: Build, result: Result, question: Question, row?: OpenedRow): HTMLElement {
  const [outcome, heading] = outcomeOf({ ...result, reject: row?.reject ?? result.reject }, question);
  const figureView = ({ name, value, interval, help }: Figure) =>
    h(
      "div",
      {},
      h("dt", {}, name),
      h(
        "dd",
        {},
        h("span", { class: "value" }, value),
        interval && " ",
        interval && h("span", { class: "interval" }, ...unbroken(h, interval)),
      ),
      help && h("dd", { class: "help" }, ...unbroken(h, help)),
    );
  return h(
    "section",
    { class: `answer ${outcome}`, "aria-label": "Answer" },
    h("p", { class: "outcome" }, heading, row && `, after adjusting for ${counted(row.among, "test")}`),
    h("p", { class: "verdict" }, ...unbroken(h, result.verdict)),
    h("dl", { class: "key-figures" }, ...figures(result, row).map(figureView)),
  );
}

function figures({ pValue, eValue, alpha, effect, design, provenance }: Result, row?: OpenedRow): Figure[] {
  const list: Figure[] = [];
  if (effect) {
    const interval =
      effect.interval && `(${confidenceText(alpha)} confidence interval ${intervalText(effect.interval)})`;
    list.push({
      name: `Effect: ${effect.name}`,
      value: formatterFor(effect.interval ?? [])(effect.value),
      interval,
      help: effect.help,
    });
  }
  if (row) list.push({ name: "Adjusted p", value: formatAgainst(row.pAdjusted, alpha) });
  if (pValue !== undefined)
    list.push({ name: "p-value", value: formatAgainst(pValue, alpha), help: row && "Not adjusted" });
  if (eValue !== undefined) {
    list.push({ name: "e-value", value: formatAgainst(eValue, 1 / alpha), help: explainEValue(alpha) });
  }
  const { rowsUsed, rowsDropped } = provenance;
  const dropped = rowsDropped === 0 ? "None dropped" : `${formatCount(rowsDropped)} dropped for a missing cell`;
  list.push({ name: "Rows used", value: formatCount(rowsUsed), help: dropped });
  if (design) list.push({ name: "Design", value: designName(design), help: arrangementsText(design) });
  return list;
}
