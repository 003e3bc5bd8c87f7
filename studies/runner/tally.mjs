// Runs a cell on the calling thread, through the same code as a user's request, and counts what comes out.
import { builtInTests } from "../../entry/built-in-tests.ts";
import { Random } from "../../src/numerics/random.ts";
import { thisThread } from "../../src/numerics/threads.ts";
import { Refusal } from "../../src/refusal.ts";
import { analyse } from "../../src/engine/run/analyse.ts";

const host = { progress() {}, noteMemory() {}, startThreads: () => thisThread };
const NONE = { runs: 0, sum: 0, ms: 0 };

function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Takes a tally on to `runs` runs. A run's data and seed depend only on the name of the cell's data and on the run's
 * number, so there is no seed to choose, and stopping and resuming change nothing.
 *
 * A cell has a `key`, a `test`, its `options`, and `data`: a `name`, and `draw(random)`, which gives a `table`, its
 * `roles`, and perhaps side `tables`, more `options` and a `truth`. `measure(result, truth)` is what is summed, if not
 * the rejections. In place of a test, it may have `conduct(data, seed, host)`, which gives a result from what was drawn.
 */
export async function tallyOf(cell, runs, before = NONE) {
  const test = builtInTests.find(({ id }) => id === cell.test);
  const tally = { ...before };
  const add = (name, amount) => amount && (tally[name] = (tally[name] ?? 0) + amount);
  for (; tally.runs < runs; tally.runs++) {
    const random = Random.fromSeed(tally.runs).fork(cell.data.name);
    const drawn = cell.data.draw(random);
    const { table, options, truth, ...rest } = drawn;
    const request = { ...rest, data: [table], options: { ...cell.options, ...options }, alpha: cell.alpha };
    const start = cpuMilliseconds();
    try {
      const result = await (cell.conduct?.(drawn, tally.runs, host) ??
        analyse(test, { ...request, seed: tally.runs, threads: 1, diagnostics: false }, host));
      const value = Number(cell.measure ? cell.measure(result, truth) : result.reject);
      if (!Number.isFinite(value)) throw new Error(`${cell.key}: run ${tally.runs} has nothing to count.`);
      add("sum", value);
      if (cell.mean) add("squares", value ** 2);
      else if (result.warnings.length > 0) add("warned", value);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      add("refused", 1);
    }
    add("ms", cpuMilliseconds() - start);
  }
  return { ...tally, ms: Math.round(tally.ms) };
}
