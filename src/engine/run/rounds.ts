// Runs a test with more and more resamples, until its p-value is settled. Each draw has its own random stream, so a
// round repeats the draws of the one before it, and no test needs to know that it is being run in rounds.
import { asksToStopEarly, mayStopEarly } from "../../contract/auto-resamples.js";
import type { Cost, Outcome, RunContext, Test } from "../../contract/define.js";
import { type Design, isStructured } from "../../design/design.js";
import { countArrangements } from "../../design/draws.js";
import { type Count, countUntilSettled, type Stopping, type StoppingRule } from "../../design/stopping.js";
import type { InputSize } from "../../input/types.js";
import { resamplingPValue } from "../../numerics/resampling.js";
import type { Threads } from "../../numerics/threads.js";
import { clamp } from "../../numerics/vectors.js";
import { warnWithRemedy } from "../../remedy.js";
import { collectWarnings } from "../../warn.js";
import { formatCount } from "../../wording.js";
import { needsLittleMemory, planRun, secondsOf } from "../limits.js";
import type { Prepared } from "./prepare.js";

type Options = Readonly<Record<string, unknown>>;

const USUAL_EXCEEDANCES = 50;
const USUAL_MOST = [99_999, 9_999, 999];
const PATIENT_SECONDS = 60;
const FEWEST_DRAWS = 32;
// A design with at most so many arrangements for each exceedance has all of them taken.
const ENUMERATED_PER_EXCEEDANCE = 256;

const costAt = (test: Test, size: InputSize, options: Options, resamples: number) =>
  test.cost(size, { ...options, resamples });

function ruleOf(test: Test, size: InputSize, options: Options): StoppingRule | undefined {
  const { exceedances, maxResamples } = options;
  if (!asksToStopEarly(test.options, options) || !mayStopEarly(test.options, options)) return undefined;
  const isQuick = (most: number, cost = costAt(test, size, options, most)) =>
    secondsOf(cost) <= PATIENT_SECONDS && needsLittleMemory(size, cost);
  return {
    exceedances: typeof exceedances === "number" ? exceedances : USUAL_EXCEEDANCES,
    most:
      typeof maxResamples === "number"
        ? maxResamples
        : (USUAL_MOST.find((most) => isQuick(most)) ?? USUAL_MOST.at(-1)!),
  };
}

/** The rule that gives the same decision as a fixed number of resamples. */
function curtailingRule(test: Test, options: Options, alpha: number): StoppingRule | undefined {
  const { resamples } = options;
  if (typeof resamples !== "number" || !mayStopEarly(test.options, options)) return undefined;
  // Counted as the p-value is, since rounding could move a product of alpha across a whole number.
  let exceedances = Math.floor(alpha * (resamples + 1)) + 1;
  while (exceedances / (resamples + 1) > alpha) exceedances--;
  return exceedances > 0 ? { exceedances, most: resamples, curtails: true } : undefined;
}

/** The options with a number of resamples. For `auto` it is about what a test with nothing to find takes, over all its rounds. */
export function withUsualResamples(test: Test, size: InputSize, options: Options): Options {
  if (!asksToStopEarly(test.options, options)) return options;
  const { exceedances, most } = ruleOf(test, size, options) ?? { exceedances: 1, most: 1 };
  return {
    ...options,
    resamples: Math.min(most, Math.ceil(2 * exceedances * (1 + Math.log(Math.max(1, most / exceedances))))),
  };
}

export const usualCost = (test: Test, size: InputSize, options: Options): Cost =>
  test.cost(size, withUsualResamples(test, size, options));

/** The most that a run can take in one round. */
export function largestCost(test: Test, size: InputSize, options: Options): Cost {
  const rule = ruleOf(test, size, options);
  return rule ? costAt(test, size, options, rule.most) : usualCost(test, size, options);
}

/** To a power of two, so that the runs of a screen ask for the same few sets of draws. */
const roundedUp = (count: number) => 2 ** Math.ceil(Math.log2(count));

/** Each round repeats the work that comes before the draws, so the first has draws that cost about as much as that. */
function firstCount(test: Test, size: InputSize, design: Design, options: Options, rule: StoppingRule): number {
  const others = isStructured(design) ? countArrangements(design) - 1 : Infinity;
  if (others <= (rule.curtails ? rule.most : Math.min(rule.most, ENUMERATED_PER_EXCEEDANCE * rule.exceedances)))
    return rule.most;
  const [few, many] = [FEWEST_DRAWS, 1024].map((count) => costAt(test, size, options, count).operations);
  const evenAt = many > few ? (few * (1024 - FEWEST_DRAWS)) / (many - few) - FEWEST_DRAWS : rule.most;
  const count = roundedUp(Math.max(FEWEST_DRAWS, evenAt, rule.curtails ? 0 : 3 * rule.exceedances));
  return 4 * count > rule.most ? rule.most : count;
}

/** Somewhat more than the share so far says are needed. */
function nextCount({ draws, reached }: Count, { exceedances, most, curtails }: StoppingRule): number {
  const needed = Math.ceil((1.2 * exceedances * draws) / Math.max(reached, 0.5));
  const count = roundedUp(clamp(needed, 2 * draws, curtails ? Infinity : 16 * draws));
  return 2 * count > most ? most : count;
}

const inRound = (threads: Threads, count: number): Threads => ({
  forEach: (task, batch, take) =>
    threads.forEach(task, { ...batch, stage: `${batch.stage}, for up to ${formatCount(count)} resamples` }, take),
});

export interface Rounds {
  /** Only the decision is wanted, so a fixed number of resamples may be cut short. */
  readonly curtails?: boolean;
  /** With `auto`: make one round of so many draws, unless fewer settle it, and give the p-value's bound if it stays open. */
  readonly upTo?: number;
  /** So many draws were made before, and did not settle it. */
  readonly after?: number;
}

/** Without a rule for stopping, that is one round. Only the last round's warnings are given. */
export function runInRounds(
  test: Test,
  { data, size }: Prepared,
  options: Options,
  context: RunContext,
  { curtails, upTo = Infinity, after = 0 }: Rounds = {},
): Outcome & { readonly isOpen?: boolean } {
  const rule = ruleOf(test, size, options) ?? (curtails ? curtailingRule(test, options, context.alpha) : undefined);
  if (!rule) return test.run(data, withUsualResamples(test, size, options), context);

  const first = firstCount(test, size, context.design, options, rule);
  for (let count = Math.min(rule.most, after > 0 ? Math.max(first, upTo) : first); ;) {
    planRun(test.id, size, costAt(test, size, options, count), 1);
    const { messages, warn } = collectWarnings();
    let counted: Count | undefined;
    const stopping: Stopping = {
      most: rule.most,
      pValue: (resampled, tolerance) =>
        Number.isNaN(resamplingPValue(resampled, tolerance))
          ? NaN
          : (counted = countUntilSettled(resampled, rule, tolerance)).pValue,
    };
    const lent = {
      stopping,
      threads: inRound(context.threads, count),
      warn,
    };
    const outcome = test.run(data, { ...options, resamples: count }, { ...context, ...lent });
    if (!counted || counted.isSettled || count >= Math.min(upTo, rule.most)) {
      for (const message of messages) warnWithRemedy(context.warn, message);
      const details =
        counted && "resamples" in outcome.details ? { ...outcome.details, resamples: counted.draws } : outcome.details;
      return { ...outcome, details, isOpen: counted && !counted.isSettled };
    }
    count = Math.min(nextCount(counted, rule), upTo);
  }
}
