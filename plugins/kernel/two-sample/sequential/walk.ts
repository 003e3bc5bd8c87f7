import { type Context, counted, formatCount, formatNumber, Refusal, remedied, warnWithRemedy } from "nullbench/plugin";
import { bernsteinBoundary, type Boundary, greatestSurprise, lilBoundary, practicalBoundary } from "./boundaries.js";
import type { Stream } from "./increments.js";

interface RuleOptions {
  readonly boundary: "lil" | "practical" | "bernstein";
  readonly constant: number;
  readonly warmup: number;
  readonly bound: number | "auto";
}

/** When to stop. */
export interface StoppingRule {
  readonly boundary: Boundary;
  /** The first step, counted from 1, at which the walk may stop. */
  readonly firstStep: number;
  /** The largest increment that the boundary allows for. */
  readonly bound?: number;
  /** s: the root mean square of the warm-up's increments. */
  readonly scale?: number;
}

/** Each list has an entry for each step taken. */
export interface Walk {
  readonly stopped: boolean;
  /** T_n */
  readonly totals: Float64Array;
  /** V_n */
  readonly variances: Float64Array;
  /** The running p-value, as ln(1/p). */
  readonly surprises: Float64Array;
}

const STEPS_PER_REPORT = 1 << 14;

function lilRule({ steps, incrementAt }: Stream, { constant, warmup }: RuleOptions, { warn }: Context): StoppingRule {
  if (constant <= 2) {
    warn("With a constant of 2 or less, an endless stream raises a false alarm sooner or later. Set constant above 2.");
  }
  let [variance, taken] = [0, 0];
  while (taken < warmup || (variance === 0 && taken < steps)) variance += incrementAt(taken++) ** 2;
  const scale = Math.sqrt(variance / taken);
  return { boundary: lilBoundary(constant, scale || 1), firstStep: taken, scale };
}

function bernsteinRule({ steps, bandwidth }: Stream, settings: RuleOptions, { alpha, warn }: Context): StoppingRule {
  if (settings.bound === "auto" && bandwidth === undefined) {
    throw new Refusal(
      remedied(
        "boundary=bernstein needs a bound on the size of a step, and these steps have none of their own.",
        "set bound (for the linear kernel on rows no longer than R, 4R² will do)",
        { words: "use boundary=lil", offers: [{ options: { boundary: "lil" } }] },
      ),
    );
  }
  const bound = settings.bound === "auto" ? 2 : settings.bound;
  const boundary = bernsteinBoundary(bound);
  if (steps * bound <= boundary(steps * bound ** 2, -Math.log(alpha))) {
    warnWithRemedy(
      warn,
      `The bernstein boundary is so wide that no data could cross it in ${counted(steps, "step")}.`,
      "add rows",
      { words: "use boundary=lil", offers: [{ options: { boundary: "lil" } }] },
    );
  }
  return { boundary, firstStep: 1, bound };
}

export function stoppingRule(stream: Stream, settings: RuleOptions, context: Context): StoppingRule {
  if (settings.boundary === "practical") return { boundary: practicalBoundary, firstStep: 1 };
  return (settings.boundary === "lil" ? lilRule : bernsteinRule)(stream, settings, context);
}

function checkIncrement(increment: number, step: number, bound = Infinity): void {
  const size = Math.abs(increment);
  if (size !== 0 && !(size > 1e-150 && size < 1e150)) {
    throw new Refusal(`Step ${formatCount(step)} is too large or too small to compute with. Rescale the columns.`);
  }
  if (size > bound * (1 + 1e-12)) {
    throw new Refusal(
      remedied(
        `Step ${formatCount(step)} has the size ${formatNumber(size)}, beyond the bound of ${formatNumber(bound)}.`,
        "set a bound that holds for all possible rows",
        { words: "use boundary=lil", offers: [{ options: { boundary: "lil" } }] },
      ),
    );
  }
}

/** Adds up the increments until their sum passes the boundary or the rows run out. */
export function walk({ steps, incrementAt }: Stream, rule: StoppingRule, { alpha, progress }: Context): Walk {
  const [totals, variances, surprises] = [0, 1, 2].map(() => new Float64Array(steps));
  const needed = -Math.log(alpha);
  let [total, variance, surprise, taken, stopped] = [0, 0, 0, 0, false];
  for (; taken < steps && !stopped; taken++) {
    if (taken % STEPS_PER_REPORT === 0) progress("Taking steps", taken / steps);
    const increment = incrementAt(taken);
    checkIncrement(increment, taken + 1, rule.bound);
    total += increment;
    variance += increment * increment;
    if (taken + 1 >= rule.firstStep && total > 0) {
      surprise = greatestSurprise(rule.boundary, total, variance, surprise);
      stopped = total > rule.boundary(variance, needed);
    }
    totals[taken] = total;
    variances[taken] = variance;
    surprises[taken] = surprise;
  }
  return {
    stopped,
    totals: totals.subarray(0, taken),
    variances: variances.subarray(0, taken),
    surprises: surprises.subarray(0, taken),
  };
}
