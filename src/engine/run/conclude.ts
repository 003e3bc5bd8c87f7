// From what a test returned to what the user gets: checked, as plain JSON, with a decision and a verdict.
import { type Outcome, SMALLEST_P_VALUE, type Test } from "../../contract/define.js";
import type { Diagnostic } from "../../contract/diagnostics.js";
import { estimateSentence } from "../../contract/effect-text.js";
import { NotFinite, toJson } from "../../contract/json.js";
import type { Result } from "../../contract/result.js";
import { isStructured, rowsIn } from "../../design/design.js";
import { describeDesign, summarizeDesign } from "../../design/summary.js";
import { Refusal } from "../../refusal.js";
import { withChartsOfData } from "./data-charts.js";
import { remedied } from "../../remedy.js";
import { estimatesFor, groupsOf, loneEstimate } from "./estimates.js";
import type { Prepared } from "./prepare.js";
import { takeRowScores } from "./row-scores.js";
import { verdictOf } from "./verdict.js";

function checked<Value>(test: Test, value: Value): Value {
  try {
    return toJson(value, "the result") as Value;
  } catch (error) {
    if (!(error instanceof NotFinite)) throw error;
    throw new Refusal(
      remedied(
        `${test.id} has no answer on these data: ${error.message}. Their values, or an option's, may be too large or too ` +
          "small to compute with.",
        {
          words: "rescale the columns, or set standardize=true where the test has it",
          offers: [{ options: { standardize: true } }],
        },
      ),
    );
  }
}

/** A chart that cannot be drawn must not cost the user the answer. */
function drawable(diagnostics: readonly Diagnostic[], warn: (message: string) => void): Diagnostic[] {
  return diagnostics.flatMap((diagnostic) => {
    try {
      return [toJson(diagnostic, "the chart") as unknown as Diagnostic];
    } catch (error) {
      if (!(error instanceof NotFinite)) throw error;
      warn(`The chart "${diagnostic.title}" is left out, because some of its values are not finite.`);
      return [];
    }
  });
}

/** With one variable, which way and how far the groups differ, unless the test says so itself. */
function directionOf(test: Test, { effect }: Outcome, input: Prepared, alpha: number): string[] {
  const lone = effect?.neutral === undefined && !test.designs?.byFormula ? loneEstimate(test, input, alpha) : undefined;
  const names = lone && groupsOf(test, input)!.groups.map(({ name }) => name);
  return names ? [estimateSentence(lone.estimate, names, alpha)] : [];
}

function decide({ pValue, eValue, reject }: Outcome, alpha: number): Pick<Result, "pValue" | "eValue" | "reject"> {
  if (pValue !== undefined) {
    if (pValue < 0 || pValue > 1) throw new Error(`The test returned a p-value of ${pValue}.`);
    return { pValue: Math.max(pValue, SMALLEST_P_VALUE), reject: reject ?? pValue <= alpha };
  }
  return eValue === undefined ? {} : { eValue, reject: reject ?? eValue >= 1 / alpha };
}

/** The design that the p-value was counted under, which for a test that holds rows out is that of the tested part. */
function designOf({ id }: Test, outcome: Outcome, { design }: Prepared) {
  if (!isStructured(design)) return undefined;
  const draws = outcome.designUsed ?? outcome.draws;
  if (!draws || !isStructured(draws.design))
    throw new Error(`${id} takes designs, but its outcome has no draws from this one.`);
  const part = !outcome.designUsed && rowsIn(draws.design) < rowsIn(design) ? "in the permuted part, " : "";
  return { summary: summarizeDesign(draws.design, draws.enumerated), words: part + describeDesign(draws.design) };
}

/** What any run gives, also one of a study's many. */
export function findingsOf(test: Test, outcome: Outcome, input: Prepared, alpha: number) {
  const decision = checked(test, { statistic: outcome.statistic, ...decide(outcome, alpha), alpha });
  const design = designOf(test, outcome, input);
  const verdict = verdictOf({ ...outcome, ...decision }, test.question, { ...input, designWords: design?.words });
  const findings = checked(test, { ...decision, verdict, effect: outcome.effect, design: design?.summary });
  return { findings, details: checked(test, outcome.details) as Result["details"] };
}

interface Wanted {
  readonly alpha: number;
  readonly warn: (message: string) => void;
  readonly charts: boolean;
  readonly estimates: boolean;
  readonly scores?: boolean;
}

export function conclude(test: Test, outcome: Outcome, input: Prepared, wanted: Wanted) {
  const { alpha, warn, charts, scores = false } = wanted;
  const { findings, details } = findingsOf(test, outcome, input, alpha);
  const verdict = [findings.verdict, ...directionOf(test, outcome, input, alpha)].join(" ");
  const estimates = wanted.estimates ? estimatesFor(test, outcome, input, alpha) : undefined;
  const drawn = charts ? withChartsOfData(test, input, outcome.diagnostics?.() ?? []) : [];
  const { diagnostics, rowScores } = takeRowScores(drawn, input, scores);
  return {
    findings: { ...findings, verdict, ...(estimates && { estimates: checked(test, estimates) }) },
    details,
    diagnostics: drawable(diagnostics, warn),
    rowScores: rowScores && checked(test, rowScores),
  };
}
