// How often a test rejects on the user's own data, once the null hypothesis has been made true.
import type { Lines } from "../../contract/diagnostics.js";
import { Refusal } from "../../refusal.js";
import { warned } from "../../warn.js";
import { counted, formatCount, listed } from "../../wording.js";
import type { Engine, JobControl } from "../jobs.js";
import { makeRuns, requestsFor, runCount, type StudyRequest } from "./conduct.js";
import type { CalibrationPlan, RunOutcome } from "./jobs.js";
import {
  commonWarnings,
  isAnswered,
  percent,
  pValueOf,
  rateInterval,
  refusalWarnings,
  stateInterval,
  tally,
  usualRefusal,
} from "./tally.js";
import type { CalibrationResult, TestLevel } from "./types.js";

// From fewer false alarms than this, a rate of twice alpha cannot be told from alpha.
const FEWEST_EXPECTED = 10;

const THRESHOLDS = Array.from({ length: 101 }, (_, step) => step / 100);

function levelOf(test: string, plan: CalibrationPlan, outcomes: readonly RunOutcome[]): TestLevel {
  const counts = tally(outcomes);
  if (!counts) throw new Refusal(`${test} refused every run. ${usualRefusal(outcomes)}`);
  const { method, provenance, material } = plan;
  const tooOften = counts.interval[0] > material.alpha;
  return { test, level: counts.rejections / counts.runs, ...counts, tooOften, method, provenance };
}

function stateLevel({ test, level, interval, runs, tooOften }: TestLevel, alpha: number): string {
  const grounds = `${percent(level)} false alarms in ${counted(runs, "run")} (95% interval ${stateInterval(interval)}), where alpha allows ${percent(alpha)}`;
  if (tooOften) return `${test} rejects too often on these data: ${grounds}.`;
  if (interval[1] < alpha) return `${test} is cautious on these data: ${grounds}.`;
  return `No sign that ${test} rejects too often on these data: ${grounds}.`;
}

function stateLevels(tests: readonly TestLevel[], alpha: number): string {
  if (tests.length === 1) return stateLevel(tests[0], alpha);
  const eager = tests.filter(({ tooOften }) => tooOften).map(({ test }) => test);
  const finding =
    eager.length === 0
      ? "No sign that any of the tests rejects"
      : `${listed(eager)} ${eager.length === 1 ? "rejects" : "reject"}`;
  const rates = tests.map(({ test, level }) => `${percent(level)} for ${test}`);
  return `${finding} too often on these data. Where alpha allows ${percent(alpha)}, the false alarms are ${listed(rates, "and", Infinity)}.`;
}

function pValueChart(tests: readonly TestLevel[], outcomes: readonly RunOutcome[][], alpha: number): Lines {
  const answers = outcomes.map((own) => own.filter(isAnswered));
  const runs = Math.min(...tests.map((test) => test.runs));
  const chance = THRESHOLDS.map((threshold) => rateInterval(Math.round(threshold * runs), runs));
  const lines = answers.map((own, place) => {
    const pValues = own.map(pValueOf);
    const shareUpTo = (threshold: number) => pValues.filter((pValue) => pValue <= threshold).length / own.length;
    return { name: tests[place].test, x: THRESHOLDS, y: THRESHOLDS.map(shareUpTo) };
  });
  const hasEValues = answers.some(([{ eValue }]) => eValue !== undefined);
  return {
    kind: "lines",
    title: "The p-values when there is nothing to find",
    caption:
      "An exact test follows the diagonal, and chance keeps it mostly within the band. Above it, p-values are too small; " +
      `below it, the test is cautious. What counts most is the left end, at alpha.${hasEValues ? " An e-value is drawn as one over itself." : ""}`,
    x: { label: "p-value", domain: [0, 1] },
    y: { label: "Share of runs at or below it", domain: [0, 1] },
    lines: [...lines, { name: "Exact", x: [0, 1], y: [0, 1], style: "reference" }],
    bands: [{ name: "Chance", x: THRESHOLDS, low: chance.map(([low]) => low), high: chance.map(([, high]) => high) }],
    rules: [{ axis: "x", value: alpha, label: "alpha" }],
  };
}

function fewRunsWarnings(runs: number, alpha: number): string[] {
  const enough = Math.ceil(FEWEST_EXPECTED / alpha);
  if (runs >= enough) return [];
  return [`Only a gross fault shows in ${counted(runs, "run")}. At this alpha, make ${formatCount(enough)} or more.`];
}

/** Runs each test, training included, on `runs` data sets that are made from the user's and hold no real effect. */
export async function calibrate(
  engine: Engine,
  request: StudyRequest,
  control: JobControl = {},
): Promise<CalibrationResult> {
  const runs = runCount(request.runs);
  // The chart shows the p-values themselves, and without it only the decisions count.
  const curtails = request.diagnostics === false;
  const variations = Array.from({ length: runs }, (_, run) => ({ kind: "null", run, curtails }) as const);
  const plans = [];
  for (const own of await requestsFor(engine, request, control)) {
    const plan = await engine.submit("planCalibration", own, control);
    plans.push({ ...plan, test: own.test, threads: own.threads, variations });
  }
  const outcomes = await makeRuns(engine, plans, control);

  const { alpha } = plans[0].material;
  const tests = plans.map((plan, place) => levelOf(plan.test, plan, outcomes[place]));
  const methods = listed([...new Set(tests.map(({ method }) => method))], "or");
  const warnings = plans.flatMap(({ test, warnings }, place) => [
    ...warnings,
    ...refusalWarnings(test, outcomes[place]),
    ...commonWarnings(test, outcomes[place]),
  ]);
  const [{ level, interval, runs: answered, rejections, refused }] = tests;
  return {
    ...(tests.length === 1 && { level, interval, runs: answered, rejections, refused }),
    alpha,
    verdict: `${stateLevels(tests, alpha)} In each run, ${methods}.`,
    tests,
    ...warned([...warnings, ...fewRunsWarnings(runs, alpha)]),
    diagnostics: request.diagnostics === false ? [] : [pValueChart(tests, outcomes, alpha)],
  };
}
