// A worker whose one test misbehaves on request. The engine's tests bundle it.
import { threadId } from "node:worker_threads";
import { defineTask, defineTest, inputs, mapTask, options, Refusal } from "../../src/sdk/index.js";
import { Registry } from "../../src/engine/registry.js";
import { serve } from "../../src/engine/threads/serve.js";

const forEver = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);

/** The leader holds its item until a helper has taken one, so a helper always takes part. */
const meet = defineTask("faulty/meet", ({ leader, met, helperDoes }) => () => {
  if (threadId === leader) Atomics.wait(met, 0, 0);
  else {
    Atomics.store(met, 0, 1);
    Atomics.notify(met, 0);
    if (helperDoes === "exit") process.exit(7);
    if (helperDoes === "refuse") throw new Refusal("A helper refused.", { file: "a.csv", line: 3 });
  }
  return threadId;
});

function withHelper({ threads }, helperDoes) {
  const data = { leader: threadId, met: new Int32Array(new SharedArrayBuffer(4)), helperDoes };
  return mapTask(threads, meet, { data, items: 8, stage: "Meeting" });
}

const ACTS = {
  behave: () => ({}),
  throw: () => null.field,
  exit: () => process.exit(5),
  hang: ({ progress }) => (progress("Hanging", 0.5), forEver()),
  spin({ progress }) {
    for (;;) progress("Spinning", 0.5);
  },
  allocate() {
    throw new RangeError("Array buffer allocation failed");
  },
  nan: () => ({ pValue: NaN }),
  nanChart: () => ({ diagnostics: () => [{ kind: "bars", title: "Broken", bars: [{ label: "a", value: NaN }] }] }),
  zero: () => ({ pValue: 0 }),
  bet: () => ({ pValue: undefined, eValue: 25 }),
  estimate: () => ({ pValue: undefined, finding: "It is about 1." }),
  share: (context) => ({ details: { helpers: withHelper(context).filter((id) => id !== threadId).length } }),
  helperExits: (context) => withHelper(context, "exit"),
  helperRefuses: (context) => withHelper(context, "refuse"),
};

const faulty = defineTest({
  id: "faulty",
  title: "Faulty",
  family: "none",
  question: "two-sample",
  input: inputs.twoSamples({ minRows: 1 }),
  options: {
    act: options.choice(Object.keys(ACTS), { default: "behave" }),
    bytes: options.number({ default: 0 }),
    operations: options.number({ default: 1e9 }),
  },
  cost: (_size, { bytes, operations }) => ({ bytes, operations, advice: "Ask for less." }),
  run: (_data, { act }, context) => ({ statistic: 1, pValue: 0.5, details: { threadId }, ...ACTS[act](context) }),
});

serve(new Registry([faulty]));
