import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { build } from "esbuild";
import { runsThatFit } from "../../src/engine/limits.js";
import { createEngine } from "../../src/engine/threads/pool.js";
import { assertRefused, assertWarns, ownCharts } from "../kit/assertions.js";
import { ROOT } from "../kit/command-line.js";

describe("the engine", () => {
  let folder, engine;
  const data = [{ name: "a.csv", text: "group,v\na,1.5\nb,2.5\na,0.5\n" }];
  const act = (act, { options, ...control } = {}) =>
    engine.submit(
      "run",
      { test: "faulty", data, roles: { group: "group" }, options: { act, ...options }, threads: 2 },
      control,
    );
  const assertStillWorks = async () => assert.equal((await act("behave")).pValue, 0.5);

  before(async () => {
    folder = mkdtempSync(join(tmpdir(), "nullbench-"));
    const outfile = join(folder, "worker.cjs");
    await build({
      entryPoints: [join(ROOT, "test/engine/faulty-worker.js")],
      outfile,
      bundle: true,
      platform: "node",
      mainFields: ["module", "main"],
    });
    engine = createEngine(outfile);
  });

  after(() => {
    engine.dispose();
    rmSync(folder, { recursive: true });
  });

  it("keeps its worker from one small job to the next, and ends one that held much memory", async () => {
    const workerOf = async (options) =>
      (await act("behave", { options: { operations: 1, ...options } })).details.threadId;
    const first = await workerOf();
    assert.equal(await workerOf({ bytes: 2e8 }), first);
    assert.notEqual(await workerOf(), first);
  });

  it("shares a task with a helper", async () => {
    assert.ok((await act("share")).details.helpers > 0);
  });

  for (const [how, error] of Object.entries({
    throw: { name: "TypeError" },
    exit: { message: /stopped before the job was done.* status 5/ },
    helperExits: { message: /stopped before the job was done.* status 7/ },
    helperRefuses: { name: "Refusal", message: "A helper refused.", place: { file: "a.csv", line: 3 } },
    allocate: { name: "Refusal", message: /no memory left for this job/ },
    nan: { name: "Refusal", message: /no answer on these data: pValue is NaN/ },
  })) {
    it(`reports a test that does "${how}", and then runs the next`, async () => {
      await assert.rejects(act(how), error);
      await assertStillWorks();
    });
  }

  for (const how of ["hang", "spin"]) {
    it(`reports progress and cancels a test that does "${how}"`, async () => {
      const controller = new AbortController();
      const onProgress = ({ stage, fraction }) => stage !== "Reading" && controller.abort(new Error(`at ${fraction}`));
      await assert.rejects(act(how, { signal: controller.signal, onProgress }), { message: "at 0.5" });
      await assertStillWorks();
    });
  }

  it("starts nothing under a signal that is already aborted", async () => {
    await assert.rejects(act("hang", { signal: AbortSignal.abort() }), { name: "AbortError" });
  });

  it("queues many jobs at once, and lets a queued one be cancelled", async () => {
    const controller = new AbortController();
    const jobs = Array.from({ length: 300 }, () => act("behave", { options: { operations: 1 } }));
    const cancelled = assert.rejects(act("hang", { signal: controller.signal }), { name: "AbortError" });
    controller.abort();
    await cancelled;
    assert.ok(new Set((await Promise.all(jobs)).map(({ details }) => details.threadId)).size < 300);
  });

  it("starts no thread for queued jobs that are aborted together", async () => {
    const controllers = Array.from({ length: 200 + availableParallelism() }, () => new AbortController());
    const jobs = controllers.map(({ signal }) => assert.rejects(act("hang", { signal }), { name: "AbortError" }));
    // Threads are numbered as they are made.
    const nextThreadId = () => new Worker("", { eval: true }).threadId;
    const before = nextThreadId();
    for (const controller of controllers) controller.abort();
    await Promise.all(jobs);
    assert.equal(nextThreadId(), before + 1);
    await assertStillWorks();
  });

  it("keeps a whole study within the memory that desktop VS Code allows a process", () => {
    process.versions.electron = "34.0.0";
    try {
      assert.ok(runsThatFit(1e9) < 4);
    } finally {
      delete process.versions.electron;
    }
  });

  it("refuses a job that cannot fit before it starts, and says what to do", async () => {
    await assertRefused(
      act("hang", { options: { bytes: 9e9 } }),
      /3 rows and 1 column would need about 9 GB .* Ask for less\.$/,
    );
    await assertRefused(act("hang", { options: { operations: 7.2e15 } }), /about 100 hours .* Ask for less\.$/);
  });

  it("keeps the answer when a chart cannot be drawn", async () => {
    const result = await act("nanChart");
    assert.deepEqual(ownCharts(result), []);
    assertWarns(result, /"Broken" is left out/);
  });

  it("decides by p-value or e-value, and not at all for an estimate", async () => {
    const [zero, bet, estimate] = await Promise.all(["zero", "bet", "estimate"].map((how) => act(how)));
    assert.deepEqual(
      [zero.pValue, zero.verdict.split(" The mean")[0]],
      [1e-300, 'Evidence that "a" and "b" differ (p < 1e-300, 2 and 1 rows).'],
    );
    assert.deepEqual([bet.reject, "pValue" in bet, /e-value = 25/.test(bet.verdict)], [true, false, true]);
    assert.deepEqual(
      ["reject" in estimate, "pValue" in estimate, estimate.verdict.split(" The mean")[0]],
      [false, false, "It is about 1."],
    );
  });
});
