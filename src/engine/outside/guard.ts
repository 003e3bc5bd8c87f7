// Holds an outside test to the contract, so that nothing that it declares or returns can break a front end.

import type { Context, Outcome, Test } from "../../contract/define.js";
import type { PluginOrigin } from "../../contract/description.js";
import type { Diagnostic } from "../../contract/diagnostics.js";
import { NotFinite, toJson } from "../../contract/json.js";
import { resolveValue } from "../../contract/resolve-options.js";
import { adviceSchema, costSchema, declarationSchema, outcomeSchema } from "../../contract/schemas/declaration.js";
import { diagnosticSchema } from "../../contract/schemas/diagnostics.js";
import { flawOf } from "../../contract/schemas/flaw.js";
import { remediedSchema } from "../../contract/schemas/remedy.js";
import type { Message } from "../../message.js";
import { taskNames, type Threads } from "../../numerics/threads.js";
import { Refusal } from "../../refusal.js";
import { warnWithRemedy } from "../../remedy.js";
import { quoted } from "../../wording.js";
import { describeTest } from "../registry.js";
import { Breach, RETURNED_ZERO } from "./fault.js";

function checkDeclaration(declared: unknown): Test {
  const id = (declared as Partial<Test> | undefined)?.id;
  const refuse = (flaw: string) =>
    new Breach(`${typeof id === "string" ? `the test ${quoted(id)}` : "its test"} is wrongly declared (${flaw})`);
  const flaw = flawOf(declarationSchema, declared);
  if (flaw) throw refuse(flaw);
  const test = declared as Test;
  try {
    toJson(describeTest(test), "the declaration");
    for (const [name, spec] of Object.entries(test.options)) {
      // An empty default stands for "not given".
      if (String(spec.default) !== "") resolveValue(`the default of ${name}`, spec.default, spec);
      const unknown = Object.keys(spec.when ?? {}).find((other) => !Object.hasOwn(test.options, other));
      if (unknown) throw new Error(`${name} depends on ${quoted(unknown)}, which is no option`);
    }
    const stray = Object.keys(test.designs?.options ?? {}).find((name) => !Object.hasOwn(test.options, name));
    if (stray) throw new Error(`its designs name ${quoted(stray)}, which is no option`);
  } catch (error) {
    throw refuse((error as Error).message.replace(/\.$/, ""));
  }
  return test;
}

function checkOutcome({ question }: Test, outcome: Outcome): void {
  if (outcome instanceof Promise) {
    outcome.catch(() => {});
    throw new Breach("its run returned a promise, and must return the outcome itself");
  }
  const flaw = flawOf(outcomeSchema, outcome);
  if (flaw) throw new Breach(`it returned an outcome that cannot be used (${flaw})`);
  if (outcome.pValue === 0) throw new Breach(RETURNED_ZERO);
  if (question !== "estimate" && (outcome.pValue ?? outcome.eValue) === undefined)
    throw new Breach("it returned neither a pValue nor an eValue");
  try {
    toJson(outcome.details, "details");
  } catch (error) {
    throw new Breach(`it returned details that cannot be used (${(error as Error).message})`);
  }
}

/** A chart that cannot be drawn must not cost the user the answer. */
function soundCharts(charts: unknown, warn: Context["warn"]): Diagnostic[] {
  if (!Array.isArray(charts)) throw new Breach("its diagnostics did not return a list");
  return charts.filter((chart, index): chart is Diagnostic => {
    try {
      const flaw = flawOf(diagnosticSchema, toJson(chart, "the chart"));
      if (flaw) warn(`Chart ${index + 1} is left out, because the plugin made it wrongly (${flaw}).`);
      return !flaw;
    } catch (error) {
      // The engine words this one itself.
      if (error instanceof NotFinite) return true;
      throw error;
    }
  });
}

/** Remedies that are made wrongly cost only their buttons. */
function soundMessage(message: string, remedied: unknown): Message {
  const { data } = remediedSchema.safeParse(remedied);
  return data?.message === message ? data : message;
}

function withSoundRefusal(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof Refusal && error.remedied)) throw error;
    throw new Refusal(soundMessage(error.message, error.remedied), error.place);
  }
}

/** A task defined during a run works on one thread and fails on two, so it is made to fail on one as well. */
function onlyTasks(known: ReadonlySet<string>, threads: Threads): Threads {
  return {
    forEach(task, batch, take) {
      if (!known.has(task.name))
        throw new Breach(`its task ${quoted(task.name)} is not defined at the top level of a module`);
      threads.forEach(task, batch, take);
    },
  };
}

/** Call it once the plugin has loaded. Throws a `Breach` if the declaration is not that of a test. */
export function guardTest(declared: unknown, plugin: PluginOrigin): Test & { readonly plugin: PluginOrigin } {
  const test = checkDeclaration(declared);
  const tasks = new Set(taskNames());
  return {
    ...test,
    plugin,
    advice:
      test.advice &&
      ((profile) => {
        const advice = test.advice?.(profile);
        const flaw = flawOf(adviceSchema, advice);
        if (flaw) throw new Breach(`it returned advice that cannot be used (${flaw})`);
        return advice;
      }),
    cost(size, options) {
      const cost = test.cost(size, options);
      const flaw = flawOf(costSchema, cost);
      if (flaw) throw new Breach(`it returned a cost that cannot be used (${flaw})`);
      return cost;
    },
    run(data, options, context) {
      const outcome = withSoundRefusal(() =>
        test.run(data, structuredClone(options), {
          ...context,
          threads: onlyTasks(tasks, context.threads),
          warn: (message, remedied?: unknown) => warnWithRemedy(context.warn, soundMessage(String(message), remedied)),
          progress: (stage, fraction) => context.progress(String(stage), Math.min(1, Math.max(0, fraction || 0))),
        }),
      );
      checkOutcome(test, outcome);
      if (context.design.structure && !(outcome.designUsed ?? outcome.draws)?.design.structure)
        throw new Breach(
          "it declares this design, but its outcome has no `draws` that were made from `context.design`",
        );
      return { ...outcome, diagnostics: () => soundCharts(outcome.diagnostics?.() ?? [], context.warn) };
    },
  };
}
