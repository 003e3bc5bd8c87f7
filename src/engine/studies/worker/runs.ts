// Many independent runs as one job: each thread takes whole runs, one after the other.
import type { Test } from "../../../contract/define.js";
import { defineTask, mapTask, thisThread, type Threads } from "../../../numerics/threads.js";
import { Refusal } from "../../../refusal.js";
import { collectWarnings, warned } from "../../../warn.js";
import { planRun, runsThatFit } from "../../limits.js";
import type { Registry } from "../../registry.js";
import { findingsOf } from "../../run/conclude.js";
import { signedEffectOf } from "../../run/estimates.js";
import type { Host } from "../../run/host.js";
import { contextFor } from "../../run/prepare.js";
import { runInRounds, usualCost } from "../../run/rounds.js";
import { settingOf } from "../../settings.js";
import { blameShortage } from "../../threads/shortage.js";
import type { Answered, RunOutcome, RunsRequest, Variation } from "../jobs.js";
import { ignore, variationsOf } from "./variations.js";

const STAGE = "Running";

function runnerOf(test: Test, { material, variations }: RunsRequest, threads: Threads) {
  const { alpha } = material;
  const options = material.options;
  const vary = variationsOf(test, material);

  function answer(variation: Variation): Answered {
    const { messages, warn } = collectWarnings();
    const { input, random } = vary(variation, warn);
    planRun(test.id, input.size, usualCost(test, input.size, options), 1);
    const context = contextFor(input, material, { random, threads, alpha, warn, progress: ignore });
    const outcome = runInRounds(test, input, options, context, variation);
    const { findings, details } = findingsOf(test, outcome, input, alpha);
    const { statistic, pValue, eValue, reject, effect, design } = findings;
    const isScreened = variation.kind === "row" && variation.shuffle === undefined;
    const resamples = typeof details.resamples === "number" ? details.resamples : undefined;
    return {
      statistic,
      pValue,
      eValue,
      reject,
      effect,
      signedEffect: isScreened ? signedEffectOf(test, input, alpha) : undefined,
      design,
      resamples,
      isOpen: outcome.isOpen,
      rowsUsed: input.size.rows,
      ...warned(messages),
    };
  }

  return (item: number): RunOutcome => {
    try {
      return answer(variations[item]);
    } catch (error) {
      if (error instanceof Refusal) return { error: error.message };
      // A column that breaks the test must not cost a screen its other rows. A shortage of memory is not the column's.
      if (variations[item].kind !== "row" || !(error instanceof Error) || blameShortage(error) !== error) throw error;
      return { error: `${test.id} failed, which is a fault of its own: ${error.message}` };
    }
  };
}

/** Call it on every thread, before any job comes. */
export function runsHandler(registry: Registry) {
  const task = defineTask("study/runs", (request: RunsRequest) =>
    runnerOf(registry.find(request.test), request, thisThread),
  );
  return (request: RunsRequest, host: Host): RunOutcome[] => {
    const { variations, cost } = request;
    const items = variations.length;
    const allowed = settingOf("threads", request.threads);
    const count = Math.min(allowed, runsThatFit(cost.bytes));
    host.noteMemory(cost.bytes);
    if (2 * items > count) {
      const threads = host.startThreads(Math.min(count, items));
      return mapTask(threads, task, { data: request, items, stage: STAGE });
    }
    // Too few runs to keep the threads busy: they share each run instead.
    const run = runnerOf(registry.find(request.test), request, host.startThreads(count));
    return variations.map((_, item) => run(item));
  };
}
