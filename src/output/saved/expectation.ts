// What a saved analysis may expect of a new run, and whether a result meets it.
import { questionAsked, type TestDescription } from "../../contract/description.js";
import { Refusal } from "../../refusal.js";
import { listed } from "../../wording.js";
import { type Finding, provenancesOf } from "../finding.js";
import type { Expectation } from "./types.js";

type Asker = Pick<TestDescription, "question">;

export const EXPECTED: Readonly<Record<Expectation, string>> = {
  "no-difference": "no difference",
  difference: "a difference",
  equivalence: "equivalence",
};

/** None, if the result is no answer of yes or no. */
export function expectationsOf(finding: Finding, { question }: Asker): Expectation[] {
  const asked = questionAsked(question, provenancesOf(finding)[0].options);
  if (asked === "estimate" || finding.kind === "calibrate" || finding.kind === "power") return [];
  return asked === "equivalence" ? ["equivalence"] : ["no-difference", "difference"];
}

/** Throws a `Refusal` if no result of this kind could meet it. */
export function requireExpectable(expect: Expectation, finding: Finding, test: Asker): void {
  const possible = expectationsOf(finding, test);
  if (possible.includes(expect)) return;
  const way =
    possible.length === 0
      ? "it gives no answer of yes or no. Leave out the expectation."
      : `it can only expect ${listed(possible, "or")}.${expect === "equivalence" ? " Equivalence takes a test with a margin." : ""}`;
  throw new Refusal(`This analysis cannot expect ${EXPECTED[expect]}: ${way}`);
}

/** A screen differs if any of its rows does. It shows equivalence, or no difference, only if every row was tested. */
export function meets(expect: Expectation, { result }: Finding): boolean {
  if ("tests" in result) return false;
  const rows = "each" in result ? result.rows : [result];
  const answers = rows.map((row) => ("reject" in row ? row.reject : undefined));
  if (expect === "difference") return answers.includes(true);
  return answers.every((reject) => reject === (expect === "equivalence"));
}
