// A check for drift: the verdict, then each check with its before and after, the largest drift first.
import type { DriftCheck, DriftResult } from "../../src/engine/drift/types.js";
import { CHECK_KINDS } from "../../src/output/drift-text.js";
import type { Charted } from "../charts/draw.js";
import type { Build, Child } from "../elements.js";
import { formatAgainst } from "../precision.js";
import { unbroken } from "./prose.js";

const LEGEND =
  "The gap is the largest difference between the versions in the share of rows of some kind, from 0 to 1. The p-values are adjusted for the number of checks.";

export function driftView(
  h: Build,
  { reject, verdict, compared, checks, alpha }: DriftResult,
  { diagnostics }: Charted,
  warnings: Child,
  tools?: Child,
): HTMLElement {
  const checkView = ({ name, kind, effect, pAdjusted, sentence, chart, ...check }: DriftCheck) =>
    h(
      "li",
      { class: check.reject ? "check drifted" : "check" },
      h(
        "div",
        {},
        h("h2", {}, name, h("span", { class: "muted" }, ` · ${CHECK_KINDS[kind]}`)),
        h("p", {}, ...unbroken(h, sentence)),
        h("p", { class: "help" }, `Gap ${effect.value.toFixed(3)} · adjusted p = ${formatAgainst(pAdjusted, alpha)}`),
      ),
      chart !== undefined && chart < diagnostics.length && h("div", { class: "small", "data-chart": String(chart) }),
    );
  const list = (some: readonly DriftCheck[]) => h("ol", { class: "checks" }, ...some.map(checkView));
  const [drifted, others] = [true, false].map((wanted) => checks.filter((check) => check.reject === wanted));
  return h(
    "article",
    { class: "result", "data-study": "drift" },
    h(
      "section",
      { class: `answer ${reject ? "rejected" : "not-rejected"}`, "aria-label": "Answer" },
      h("p", { class: "outcome" }, reject ? "Drift" : "No drift found"),
      h("p", { class: "verdict" }, ...unbroken(h, verdict)),
      h("p", { class: "help" }, compared),
    ),
    warnings,
    drifted.length > 0 && list(drifted),
    tools,
    others.length > 0 &&
      h(
        "details",
        { class: "fold", open: drifted.length === 0 },
        h("summary", {}, "The checks that passed", h("span", { class: "note" }, String(others.length))),
        list(others),
      ),
    checks.length > 0 && h("p", { class: "help" }, LEGEND),
  );
}
