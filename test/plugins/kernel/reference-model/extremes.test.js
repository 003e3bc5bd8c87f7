// The tests of fit and of equivalence, on extreme options and on wide tables.
import assert from "node:assert/strict";
import { kernelTests } from "../../../../plugins/kernel/index.js";
import { assertRefused } from "../../../kit/assertions.js";
import { mapCells, normalRows, runGroups, seeded } from "../../../kit/data.js";
import { runSample } from "../../../kit/one-sample.js";

const MODEL = { model: "normal" };
const TESTS = { "kernel-normality": {}, ksd: MODEL, fssd: MODEL, "ksd-equivalence": MODEL, "mmd-equivalence": {} };

const declarationOf = (id) => kernelTests.find((test) => test.id === id);

function runOn(id, rows, options, settings) {
  const all = { ...TESTS[id], resamples: 19, ...options };
  const half = rows.length / 2;
  return id === "mmd-equivalence"
    ? runGroups(id, [rows.slice(0, half), rows.slice(half)], all, settings)
    : runSample(id, rows, all, settings);
}

async function assertAnswersOrRefuses(run) {
  const { pValue, verdict, name, stack } = await run.catch((error) => error);
  assert.ok(name === "Refusal" || (pValue > 0 && !/NaN|Infinity/.test(verdict)), stack ?? verdict);
}

describe("a test of fit or of equivalence", () => {
  const rows = normalRows(seeded(1), 60, 2);

  for (const id of Object.keys(TESTS)) {
    it(`${id} refuses a bandwidth that is out of all proportion`, async () => {
      await assertRefused(runOn(id, rows, { bandwidth: 1e-300 }), /bandwidth=1e-300 is too narrow/);
      await assertRefused(runOn(id, rows, { bandwidth: 1e300 }), /too wide/);
    });

    it(`${id} answers or refuses at the extremes of each number`, async () => {
      for (const [name, { type, when = {} }] of Object.entries(declarationOf(id).options)) {
        if (type !== "number") continue;
        const context = Object.fromEntries(Object.entries(when).map(([other, [value]]) => [other, value]));
        const on = when.model ? mapCells(rows, (value) => 1 / (1 + Math.exp(value))) : rows;
        const drawing = id === "fssd" && { calibration: "model-covariance", maxIterations: 2 };
        for (const value of [5e-324, 1e-160, 1e160, 1.7e308])
          await assertAnswersOrRefuses(runOn(id, on, { ...context, ...drawing, [name]: value }));
      }
    });
  }

  // A whole covariance of these columns would take 512 MB.
  const [count, columns] = [10, 8000];
  const wide = normalRows(seeded(2), count, columns);

  for (const [id, options] of [
    ["ksd", {}],
    ["fssd", { locations: "random" }],
    ["ksd-equivalence", {}],
    ["mmd-equivalence", {}],
    ["kernel-normality", { covariance: [1] }],
  ]) {
    it(`${id} takes a wide table in the memory that its cost says`, async () => {
      const { options: specs, cost } = declarationOf(id);
      const defaults = Object.entries(specs).map(([name, spec]) => [
        name,
        spec.type === "file" ? undefined : spec.default,
      ]);
      const size = { rows: count, columns, groups: id === "mmd-equivalence" ? [5, 5] : [count] };
      const { bytes } = cost(size, { ...Object.fromEntries(defaults), ...TESTS[id], ...options });
      const before = process.memoryUsage.rss();
      let most = before;
      const watch = setInterval(() => (most = Math.max(most, process.memoryUsage.rss())), 2);
      await runOn(id, wide, options, { diagnostics: true, threads: 1 }).finally(() => clearInterval(watch));
      assert.ok(bytes < 1.5e8, `it expects ${bytes} bytes`);
      assert.ok(most - before < 2 * bytes + 1.5e8, `it took ${most - before} bytes, and expected ${bytes}`);
    });
  }
});
