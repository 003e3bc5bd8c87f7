import assert from "node:assert/strict";
import { setImmediate as settle } from "node:timers/promises";
import { Analysis } from "../../extension/analysis.js";
import { BLANK_FORM } from "../../src/panel/form.js";
import { Refusal } from "../../src/refusal.js";
import { roles, summary, test } from "../panel/declaration.js";

const fileNamed = (name) => ({ name, source: async () => ({ name, text: "" }) });
const inspection = (guess = roles, columns) => ({ tables: [summary(columns)], guess, options: {} });
const form = { ...BLANK_FORM, alternative: "Group", roles };

/** An analysis on an engine whose jobs end when the test says so, even after they were aborted. */
async function started(guess, names = ["data.csv"]) {
  const [jobs, messages, problems, readings] = [[], [], [], []];
  const host = {
    engine: {
      submit: (kind, request, control) =>
        new Promise((resolve, reject) => jobs.push({ kind, request, ...control, resolve, reject })),
    },
    load: async (data, reading) => {
      readings.push(reading);
      return data;
    },
    threads: () => undefined,
    neighbours: async () => [],
    post: (message) => messages.push(message),
    showProblem: (_, place) => problems.push(place),
    clearProblems: () => problems.splice(0),
  };
  const analysis = new Analysis(host, test, names.map(fileNamed));
  const end = async (how, value, job = jobs.at(-1)) => {
    job[how](value);
    await settle();
  };
  const act = async (action, ...args) => {
    void analysis[action](...args);
    await settle();
  };
  await act("start");
  await end("resolve", inspection(guess));
  return {
    jobs,
    messages,
    problems,
    readings,
    end,
    act,
    status: () => messages.findLast(({ type }) => type === "status").status,
  };
}

describe("an analysis in the editor", () => {
  it("runs at once when the guessed roles are complete, and otherwise says what to choose", async () => {
    assert.deepEqual((await started()).jobs[1].request.roles, roles);
    const { jobs, status } = await started({ columns: ["x"] });
    assert.equal(jobs.length, 1);
    assert.deepEqual(status(), { kind: "idle", note: "Group: choose a column." });
  });

  it("sends the group when several files are read as one table, as matrices are", async () => {
    assert.deepEqual((await started(roles, ["a.csv", "b.csv", "c.csv"])).jobs[1].request.roles, roles);
  });

  it("lets nothing of a replaced run through", async () => {
    const { jobs, act, end, status } = await started();
    const older = jobs[1];
    await act("run");
    assert.ok(older.signal.aborted);
    await end("resolve", { verdict: "newer" });
    older.onProgress({ stage: "Late", fraction: 0.5 });
    await end("resolve", { verdict: "older" }, older);
    assert.equal(status().result.verdict, "newer");
  });

  it("aborts the job on Cancel, and drops its answer", async () => {
    const { jobs, act, end, status } = await started();
    await act("cancel");
    assert.ok(jobs[1].signal.aborted);
    await end("resolve", { verdict: "late" });
    assert.deepEqual(status(), { kind: "idle", note: "Cancelled." });
  });

  it("reports a worker's death as a fault, and runs again", async () => {
    const { act, end, status } = await started();
    await end("reject", new Error("A worker thread stopped."));
    assert.deepEqual(status(), { kind: "faulted", message: "A worker thread stopped." });
    await act("run");
    await end("resolve", { verdict: "fine" });
    assert.equal(status().kind, "done");
  });

  it("lists a refusal's place as a problem until the next run", async () => {
    const { problems, act, end } = await started();
    await end("reject", new Refusal("Bad cell.", { file: "data.csv", line: 8 }));
    assert.deepEqual(problems, [{ file: "data.csv", line: 8 }]);
    await act("run");
    assert.deepEqual(problems, []);
  });

  it("ties a result to the form and the data that it was run on", async () => {
    const { act, end, status } = await started();
    await act("edit", { ...form, seed: "2" });
    await act("noteDataChange");
    await end("resolve", { verdict: "of the old data" });
    assert.equal(status().form.seed, "");
    assert.equal(status().dataChanged, true);
  });

  it("keeps the roles on show when changed data still has them", async () => {
    const { jobs, act, end } = await started();
    await act("noteDataChange");
    await act("run");
    await end("resolve", inspection({ ...roles, columns: ["x", "y", "z"] }, ["x", "y", "z"]));
    assert.deepEqual(jobs.at(-1).request.roles, roles);
  });

  it("does not run on other columns when the chosen ones have gone", async () => {
    const { jobs, act, end, status } = await started();
    await act("noteDataChange");
    await act("run");
    await end("resolve", inspection({ ...roles, columns: ["z"] }, ["z"]));
    assert.equal(jobs.at(-1).kind, "inspect");
    assert.match(status().note, /guessed again/);
  });

  it("reads again when a reading choice changes", async () => {
    const { jobs, readings, act } = await started();
    await act("edit", { ...form, reading: { delimiter: "tab" } });
    assert.deepEqual([jobs.at(-1).kind, readings.at(-1)], ["inspect", { delimiter: "tab" }]);
  });

  it("sends a side table until it is removed", async () => {
    const { jobs, act } = await started();
    await act("setSideTable", "locations", fileNamed("grid.csv"));
    await act("run");
    assert.equal(jobs.at(-1).request.tables.locations.name, "grid.csv");
    await act("edit", form);
    await act("run");
    assert.deepEqual(jobs.at(-1).request.tables, {});
  });

  it("sends everything again to a panel that was reloaded", async () => {
    const { messages, act, end } = await started();
    await end("resolve", { verdict: "kept" });
    await act("edit", { ...form, seed: "2" });
    await act("redraw");
    const [opened, inspected, { status }] = messages.slice(-3);
    assert.deepEqual([opened.form.seed, inspected.tables.length, status.result.verdict], ["2", 1, "kept"]);
  });
});
