// What every test must do. A check throws a `Failure`, or returns a remark on how it passed.
import { setTimeout as sleep } from "node:timers/promises";
import type { Result } from "../contract/result.js";
import { binomialTail } from "../numerics/distributions.js";
import { Refusal } from "../refusal.js";
import { counted, formatNumber } from "../wording.js";
import { CELLS, type Recipe, recipeUnder } from "./made-up-data.js";
import { designsTakenBy } from "./made-up-designs.js";
import { Failure, type Trial } from "./trial.js";

export interface Aids {
  /** How many runs to simulate for each kind of data. */
  readonly runs: number;
  readonly progress: (fraction: number) => void;
  /** Resolves once all the plugin's threads have ended. */
  readonly unload: () => Promise<void>;
}

type Check = (trial: Trial, aids: Aids) => Promise<string | void>;

const ORDINARY: Recipe = { sizes: [60, 60], cell: CELLS.normal };
const TIED: Recipe = { ...ORDINARY, cell: CELLS.tied };
const OFFSET = 7.5e9;
const STOP_SECONDS = 5;
const BATCHES = 25;

// A sound test fails one simulation in a thousand.
const CHANCE_OF_BLAME = 0.001;

/** Whether its null hypothesis holds on any data without an effect. A model or a margin says more than that. */
const comparesAlike = ({ test }: Trial) => !["goodness-of-fit", "equivalence", "estimate"].includes(test.question);

function requireCharts({ warnings }: Result): void {
  const leftOut = warnings.find((warning) => /^(The chart|Chart) .* is left out, because/.test(warning));
  if (leftOut) throw new Failure(`it made a chart that cannot be drawn: "${leftOut}"`);
}

/**
 * The test may refuse these data. It may not fail on them, nor find in them what is not there, unless it `mayWarn` and
 * does.
 */
async function withstand(trial: Trial, recipe: Recipe, { mayWarn = false } = {}): Promise<Result | Refusal> {
  const first = await trial.attempt(recipe);
  if (first instanceof Refusal) return first;
  requireCharts(first);
  if (!first.reject || !comparesAlike(trial) || (mayWarn && first.warnings.length > 0)) return first;
  // One false alarm may be chance; a fault raises them on most seeds.
  const others = await Promise.all([2, 3, 4, 5, 6, 7].map((seed) => trial.attempt(recipe, { seed })));
  if (others.filter((other) => "reject" in other && other.reject).length < 3) return first;
  throw new Failure(`it keeps finding an effect where there is none: "${first.verdict}"`);
}

const same = (a: unknown, b: unknown) => String(a) === String(b) && JSON.stringify(a) === JSON.stringify(b);

const sameBytes: Check = async (trial) => {
  for (const recipe of [ORDINARY, TIED]) {
    const [first, ...others] = [await trial.attempt(recipe), await trial.attempt(recipe), await trial.attempt(recipe)];
    if (others.every((other) => same(first, other))) continue;
    throw new Failure(
      "the same seed gave different results. Take all chance from context.random and never from Math.random or the clock, " +
        "and keep nothing from one run to the next",
    );
  }
};

const anyThreads: Check = async (trial) => {
  const [alone, again] = [await trial.run(ORDINARY), await trial.run(ORDINARY)];
  if (!same(alone, again)) return "not judged, since it differs on one thread too";
  if (same(alone, await trial.run(ORDINARY, { rehearse: true }))) return undefined;
  throw new Failure(
    "the result depends on how its tasks are shared out. An item must not rely on earlier items, nor change the task's data",
  );
};

const aboveZero: Check = async (trial) => {
  const plain = { ...ORDINARY, sizes: [120, 120], effect: trial.test.question !== "equivalence" } as const;
  const result = await trial.attempt(plain);
  if (result instanceof Refusal) return `it refuses data with a plain effect: "${result.message}"`;
  requireCharts(result);
  return result.reject === false ? "it does not find a plain effect, so this says little" : undefined;
};

const ties: Check = async (trial) => {
  await withstand(trial, TIED);
  // With one odd row, nearly every resample equals the data, and rounding must not say otherwise.
  // Where the order of the rows is tested, two odd ones side by side would be something to find.
  const testsOrder = trial.test.input.roles.every(({ name }) => name === "columns" || name === "series");
  const odd = (row: number, column: number) => row === 2 + (testsOrder ? 45 : 3) * column;
  await withstand(trial, { ...ORDINARY, cell: (_, row, column) => (odd(row, column) ? 7.3 : 0.1 * (column + 1)) });
};

const constantColumns: Check = async (trial) => {
  await withstand(trial, { ...ORDINARY, cell: (random, _, column) => (column === 1 ? 3 : random.normal()) });
  await withstand(trial, { ...ORDINARY, cell: (random, _, column) => (column === 0 ? 0.1 : random.normal()) });
  await withstand(trial, { ...ORDINARY, cell: () => 0.1 });
};

const tinyGroups: Check = async (trial) => {
  // Up to the first size that it takes, which is where its arithmetic is most likely to break.
  for (const size of [1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30]) {
    const even = await withstand(trial, { ...ORDINARY, sizes: [size, size] }, { mayWarn: true });
    if (even instanceof Refusal) continue;
    await withstand(trial, { ...ORDINARY, sizes: [size, 60] }, { mayWarn: true });
    return;
  }
};

const hugeOffsets: Check = async (trial) => {
  const whole = (offset: number): Recipe => ({
    ...ORDINARY,
    cell: (random) => Math.round(300 * random.normal()) + offset,
  });
  const far = await withstand(trial, whole(OFFSET));
  if (far instanceof Refusal || !comparesAlike(trial)) return undefined;
  const near = await trial.run(whole(0));
  if (far.statistic === null || near.statistic === null) return undefined;
  const agree = Math.abs(far.statistic - near.statistic) <= 1e-4 * Math.abs(near.statistic) + 1e-9;
  if (agree || far.warnings.length > near.warnings.length) return undefined;
  const [before, after] = [near.statistic, far.statistic].map((statistic) => formatNumber(statistic));
  return `adding ${OFFSET} to every cell moves the statistic from ${before} to ${after}. If it should not, centre the columns first`;
};

const cancelling: Check = async (trial, { unload }) => {
  const controller = new AbortController();
  const { signal } = controller;
  const cancel = () => controller.abort();
  // At its first report of progress, or soon after the start if it makes none.
  const timer = setTimeout(cancel, 200);
  await trial
    .attempt({ ...ORDINARY, sizes: [2000, 2000] }, { signal, onProgress: cancel })
    .catch((error: unknown) => (signal.aborted ? undefined : Promise.reject(error as Error)))
    .finally(() => clearTimeout(timer));
  if (await Promise.race([unload(), sleep(1000 * STOP_SECONDS, true, { ref: false })]))
    throw new Failure(
      `it was still at work ${STOP_SECONDS} seconds after it was cancelled, inside a call that cannot be stopped`,
    );
  await trial.run(ORDINARY);
};

async function falseAlarmsOn(trial: Trial, name: string, recipe: Recipe, { runs, progress }: Aids): Promise<string> {
  const results: Result[] = [];
  // A short simulation stays on one thread, since loading the plugin on others would take longer.
  const atOnce = Math.ceil(runs / BATCHES);
  for (let first = 0; first < runs; first += atOnce) {
    progress(first / runs);
    const seeds = Array.from({ length: Math.min(atOnce, runs - first) }, (_, index) => 1000 + first + index);
    const answers = await Promise.all(seeds.map((seed) => trial.attempt(recipe, { seed, diagnostics: false })));
    results.push(...answers.filter((answer): answer is Result => !(answer instanceof Refusal)));
  }
  if (results.length === 0) return `it refuses ${name}`;
  const [alarms, { alpha }] = [results.filter(({ reject }) => reject).length, results[0]];
  const tally = `${alarms} of ${counted(results.length, "run")} on ${name}`;
  if (binomialTail(alarms, results.length, alpha) > CHANCE_OF_BLAME) return tally;
  const rate = formatNumber(alarms / results.length, 2);
  throw new Failure(
    `it rejects too often: ${tally}, with nothing to find. That is a rate of ${rate} at level ${alpha}`,
  );
}

const falseAlarms: Check = async (trial, aids) => {
  const { question } = trial.test;
  if (question === "estimate") return "an estimate raises no alarms";
  // The edge of a margin depends on the test's own measure, which only its author can place.
  if (question === "equivalence")
    return falseAlarmsOn(trial, "data far from equivalent", { ...ORDINARY, effect: true }, aids);
  const normal = await falseAlarmsOn(trial, "normal data", ORDINARY, aids);
  if (question === "goodness-of-fit") return normal;
  const hard = { sizes: [40, 80], cell: CELLS.skewed } as const;
  return `${normal}; ${await falseAlarmsOn(trial, "skewed, rounded and unbalanced data", hard, aids)}`;
};

const falseAlarmsUnderDesigns: Check = async (trial, aids) => {
  const { question } = trial.test;
  const tallies = [];
  for (const design of designsTakenBy(trial.test)) {
    const recipe = recipeUnder(design, question);
    requireCharts(await trial.run(recipe));
    tallies.push(await falseAlarmsOn(trial, design.name, recipe, aids));
  }
  return tallies.join("; ") || "it takes no design";
};

/** By name, in order. If the first fails, the others cannot say more. */
export const CHECKS: Readonly<Record<string, Check>> = {
  "shape of the result": async (trial) => requireCharts(await trial.run(ORDINARY)),
  "same seed, same bytes": sameBytes,
  "any number of threads": anyThreads,
  "p-value above 0": aboveZero,
  ties,
  "constant columns": constantColumns,
  "tiny groups": tinyGroups,
  "huge offsets": hugeOffsets,
  cancelling,
  "false-alarm rate": falseAlarms,
  "false-alarm rate under designs": falseAlarmsUnderDesigns,
};
