// One test for each column, pair, label or file, with the p-values adjusted for their number.
import { asksToStopEarly, mayStopEarly } from "../../contract/auto-resamples.js";
import type { Question, TestDescription } from "../../contract/description.js";
import { applies } from "../../contract/option-spec.js";
import { resolveValue } from "../../contract/resolve-options.js";
import type { DesignSummary } from "../../design/summary.js";
import { namesIn } from "../../input/roles.js";
import type { Message } from "../../message.js";
import { benjaminiHochberg, holm } from "../../numerics/multiplicity.js";
import { Refusal } from "../../refusal.js";
import { remedied } from "../../remedy.js";
import { isByRow } from "../../table/prepare/steps.js";
import { warned } from "../../warn.js";
import { counted, formatCount, formatNumber, listedInQuotes, quoted } from "../../wording.js";
import type { Engine, JobControl } from "../jobs.js";
import type { RunRequest } from "../requests.js";
import { makeRuns, requestsFor } from "./conduct.js";
import { shufflesForEach, tailCorrection } from "./far-tail.js";
import type { Answered, RunsRequest, ScreenPlan } from "./jobs.js";
import { screenCharts } from "./screen-charts.js";
import { screenInRounds, stoppingOptions } from "./screen-rounds.js";
import { isAnswered, percent, pValueOf, usualRefusal } from "./tally.js";
import type { Adjustment, Each, ScreenResult, ScreenRow, TestedRow } from "./types.js";

export interface ScreenRequest extends RunRequest {
  /** For an independence test, "column" sets each column against the `blocks` that the roles name. */
  readonly each: Each;
  /** With "pair": keeps only the pairs that hold this group or column. */
  readonly versus?: string;
  /** `holm` bounds the chance of any false alarm, and `bh` their expected share among the alarms. Default: `holm`. */
  readonly adjust?: Adjustment;
}

const ADJUSTMENTS = {
  holm: { adjust: holm, promise: "Holm's adjustment keeps the chance of any false alarm" },
  bh: {
    adjust: benjaminiHochberg,
    promise: "Benjamini and Hochberg's adjustment keeps the expected share of false alarms among those found",
  },
};

export const isTested = (row: ScreenRow): row is TestedRow => !("error" in row);

/** How many resamples the p-values were counted from, if they were. */
function resamplesBehind(answers: readonly Answered[], test: TestDescription, { provenance }: ScreenPlan) {
  const spec = test.options.resamples;
  if (!spec || !applies(spec, provenance.options)) return undefined;
  if (asksToStopEarly(test.options, provenance.options))
    return answers.some(({ isOpen }) => isOpen !== undefined) ? Number(provenance.options.maxResamples) : undefined;
  const resamples = answers[0].resamples ?? provenance.options.resamples;
  if (typeof resamples !== "number") return undefined;
  // Where the test chooses its calibration itself, only the p-values tell.
  const counts = answers.map((answer) => pValueOf(answer) * (resamples + 1));
  const isCounted =
    counts.every((count) => count > 0.999) && counts.some((count) => Math.abs(count - Math.round(count)) < 1e-6);
  return isCounted ? resamples : undefined;
}

function whatCanPass(smallest: number, tests: number, adjust: Adjustment, alpha: number): string {
  const together = Math.ceil((tests * smallest) / alpha - 1e-9);
  const effect =
    adjust === "bh" && together <= tests
      ? `none can pass unless ${formatCount(together)} or more do`
      : "no adjusted p-value can pass";
  return `no p-value is below ${formatNumber(smallest, 2)}, so among ${counted(tests, "test")} ${effect}`;
}

function enumerationWarnings(
  { arrangements }: DesignSummary,
  tests: number,
  adjust: Adjustment,
  alpha: number,
): string[] {
  if (tests / arrangements <= alpha) return [];
  return [
    `With the design's ${counted(arrangements, "arrangement")} ${whatCanPass(1 / arrangements, tests, adjust, alpha)}. More subjects, or fewer tests, are needed.`,
  ];
}

function resolutionWarnings(
  resamples: number | undefined,
  tests: number,
  adjust: Adjustment,
  alpha: number,
  test: TestDescription,
  options: ScreenPlan["provenance"]["options"],
): Message[] {
  if (resamples === undefined || tests / (resamples + 1) <= alpha) return [];
  const enough = 10 ** Math.ceil(Math.log10((2 * tests) / alpha)) - 1;
  const [name, value] = asksToStopEarly(test.options, options)
    ? ["maxResamples", enough]
    : ["resamples", mayStopEarly(test.options, options) ? test.options.resamples.stops!.word : enough];
  return [
    remedied(
      `With ${counted(resamples, "resample")} ${whatCanPass(1 / (resamples + 1), tests, adjust, alpha)}.`,
      { options: { [name]: value } },
      "choose a test that needs none",
    ),
  ];
}

const CLAIMS: Readonly<Partial<Record<Question, string>>> = {
  independence: "the columns are related",
  "goodness-of-fit": "the data depart from the model",
  equivalence: "the data are equivalent within the margin",
};

function verdictOf(
  rows: readonly ScreenRow[],
  question: Question,
  each: Each,
  adjust: Adjustment,
  alpha: number,
): string {
  const tested = rows.filter(isTested);
  const found = tested.filter(({ reject }) => reject).sort((a, b) => a.pValue - b.pValue);
  const things =
    typeof each === "string"
      ? counted(tested.length, each)
      : `${counted(tested.length, "value")} of ${quoted(each.value)}`;
  const names = found.map(({ name }) => name);
  const claim = CLAIMS[question] ?? "the groups differ";
  const finding =
    found.length > 0
      ? `Evidence that ${claim} for ${formatCount(found.length)} of ${things}: ${listedInQuotes(names, "and", 5)}.`
      : `${question === "equivalence" ? "Not shown" : "No evidence"} that ${claim} for any of ${things}.`;
  return `${finding} ${ADJUSTMENTS[adjust].promise} within ${percent(alpha)}.`;
}

/** Tests the rows again with nothing to find in them. The warning says what came of it, unless the approximation held. */
async function checkApproximation(
  engine: Engine,
  { rows, ...plan }: ScreenPlan & Pick<RunsRequest, "test" | "threads">,
  control: JobControl,
) {
  const shuffles = shufflesForEach(rows.length, plan.cost.seconds, plan.material.alpha);
  if (shuffles === 0) return {};
  const variations = Array.from(
    { length: shuffles * rows.length },
    (_, shuffle) => ({ kind: "row", request: rows[shuffle % rows.length].request, shuffle }) as const,
  );
  const onProgress: JobControl["onProgress"] = (progress) =>
    control.onProgress?.({ ...progress, stage: "Checking the approximation" });
  const [outcomes] = await makeRuns(engine, [{ ...plan, variations }], { ...control, onProgress });
  const answers = outcomes.filter(isAnswered);
  const exact = "A test that permutes, with enough resamples, is exact.";
  if (2 * answers.length < outcomes.length)
    return {
      warning: `The p-values come from an approximation, which could not be checked on these data and may run low. ${exact}`,
    };
  const correction = tailCorrection(answers.map(pValueOf));
  if (!correction) return {};
  const warning =
    `The approximation of ${plan.test} runs low on these data: with nothing to find, p-values of ${formatNumber(correction.level)} or less came ` +
    `${formatNumber(correction.excess, 2)} times too often. The adjusted p-values allow for that. ${exact}`;
  return { warning, calibrate: correction.calibrate };
}

/** What a screen works out once from all its rows and columns, and a plain run on some of them would find differently. */
function sharedSteps({ each, roles }: ScreenRequest, { provenance: { steps = {} } }: ScreenPlan) {
  const takesFewerColumns = isByRow(steps.transform) && !steps.whole && (each === "column" || each === "pair");
  const named = [...namesIn(roles?.columns), ...(each === "pair" ? namesIn(roles?.blocks) : [])];
  return {
    ...(steps.cut && { cut: steps.cut }),
    ...(takesFewerColumns && { whole: named.length > 0 ? named : ["*"] }),
  };
}

const withOptions = ({ material, provenance, ...plan }: ScreenPlan, options: Record<string, number>): ScreenPlan => ({
  ...plan,
  material: { ...material, options: { ...material.options, ...options } },
  provenance: { ...provenance, options: { ...provenance.options, ...options } },
});

/** Every row has the screen's seed, so a plain run with the row's `request` gives the same p-value. */
export async function screen(engine: Engine, request: ScreenRequest, control: JobControl = {}): Promise<ScreenResult> {
  const spec = { type: "choice", words: Object.keys(ADJUSTMENTS), default: "holm", help: "" } as const;
  const adjust = resolveValue("adjust", request.adjust, spec) as Adjustment;
  const { each, threads } = request;
  const test = await engine.submit("describe", request.test, { signal: control.signal });
  const [read] = await requestsFor(engine, request, control);
  const planned = await engine.submit("planScreen", { ...read, each, versus: request.versus }, control);
  const stops = stoppingOptions(test, planned, adjust);
  const plan = stops ? withOptions(planned, stops) : planned;
  const variations = plan.rows.map(({ request }) => ({ kind: "row", request }) as const);
  const outcomes = stops
    ? await screenInRounds(engine, { ...plan, test: test.id, threads }, adjust, control)
    : (await makeRuns(engine, [{ ...plan, test: test.id, variations, threads }], control))[0];

  const answers = outcomes.filter(isAnswered);
  if (answers.length === 0) throw new Refusal(`None of the screen's tests could be run. ${usualRefusal(outcomes)}`);
  const { alpha } = plan.material;
  const [pValues, resamples] = [answers.map(pValueOf), resamplesBehind(answers, test, plan)];
  const asGiven = ADJUSTMENTS[adjust].adjust(pValues);
  const isApproximate = resamples === undefined && !answers[0].design && answers[0].eValue === undefined;
  const { calibrate, warning } =
    isApproximate && asGiven.some((pValue) => pValue <= alpha)
      ? await checkApproximation(engine, { ...plan, test: test.id, threads }, control)
      : {};
  const adjusted = calibrate ? ADJUSTMENTS[adjust].adjust(pValues.map(calibrate)) : asGiven;
  const shared = { ...sharedSteps(request, plan), ...(stops && { options: stops }) };
  let next = 0;
  const rows = outcomes.map((outcome, place): ScreenRow => {
    const { request: own, ...named } = plan.rows[place];
    const where = plan.provenance.where && { ...plan.provenance.where, ...own.where };
    const request = { ...own, ...(where && { where }), ...shared };
    if (!isAnswered(outcome)) return { ...named, error: outcome.error, request };
    const { statistic, eValue, effect, signedEffect, design, rowsUsed, warnings } = outcome;
    const pAdjusted = adjusted[next++];
    const reject = outcome.reject === true && pAdjusted <= alpha;
    const extras = {
      ...(calibrate && { pCalibrated: calibrate(pValueOf(outcome)) }),
      ...(eValue !== undefined && { eValue }),
      ...(outcome.isOpen && { pIsBound: true }),
      ...(effect && { effect }),
      ...(signedEffect && { signedEffect }),
      ...(design && { design }),
    };
    return {
      ...named,
      statistic,
      pValue: pValueOf(outcome),
      pAdjusted,
      reject,
      ...extras,
      rowsUsed,
      warnings,
      request,
    };
  });

  const failed = rows.filter((row) => !isTested(row)).map(({ name }) => name);
  const warnings = [
    ...plan.warnings,
    ...(warning ? [warning] : []),
    ...(answers[0].design?.enumerated
      ? enumerationWarnings(answers[0].design, answers.length, adjust, alpha)
      : resolutionWarnings(resamples, answers.length, adjust, alpha, test, plan.provenance.options)),
  ];
  if (failed.length > 0)
    warnings.push(
      `${listedInQuotes(failed)} could not be tested, so the adjustment is for the other ${formatCount(answers.length)}.`,
    );
  const bounds = answers.filter(({ isOpen }) => isOpen).length;
  if (bounds > 0)
    warnings.push(
      `For ${counted(bounds, "test")} the resampling stopped early, so the p-value shown is an upper bound. A plain run may give a smaller one.`,
    );
  if (answers[0].eValue !== undefined) warnings.push(`${test.id} gives e-values. Each p-value here is one over that.`);
  const verdict = verdictOf(rows, test.question, each, adjust, alpha);
  const diagnostics =
    request.diagnostics === false ? [] : screenCharts(rows.filter(isTested), each, test.question, alpha);
  return {
    test: test.id,
    each,
    adjust,
    alpha,
    verdict,
    rows,
    ...warned(warnings),
    diagnostics,
    provenance: plan.provenance,
  };
}
