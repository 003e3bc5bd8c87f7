import { History } from "../../extension/history.js";
import { Requests } from "../../extension/requests.js";
import { whyOutOfDate } from "../../src/panel/state.js";
import assert from "node:assert/strict";
import { setImmediate as settle } from "node:timers/promises";
import { Analysis } from "../../extension/analysis.js";
import { BLANK_FORM } from "../../src/panel/form.js";
import { Refusal } from "../../src/refusal.js";
import { roles, summary, test } from "../panel/declaration.js";

const fileNamed = (name) => ({ name, source: async () => ({ name, text: "" }) });
const inspection = (guess = roles, columns) => ({ tables: [summary(columns)], guess, options: {} });
const form = { ...BLANK_FORM, alternative: "Group", roles };

const provenance = { roles, files: [] };
const resultOf = (verdict) => ({ verdict, pValue: 0.5, provenance });

/** An analysis on an engine whose jobs end when the test says so, even after they were aborted. */
async function started(guess, names = ["data.csv"]) {
  const [jobs, readings] = [[], []];
  const computing = {
    engine: {
      submit: (kind, request, control) =>
        new Promise((resolve, reject) => jobs.push({ kind, request, ...control, resolve, reject })),
    },
    load: async (data, reading) => {
      readings.push(reading);
      return data;
    },
    threads: () => undefined,
  };
  const files = { data: names.map(fileNamed), at: fileNamed, neighbours: async () => [] };
  const analysis = new Analysis(
    new Requests(files, computing),
    new History(),
    { test, form: BLANK_FORM, titles: {} },
    () => {},
  );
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
  const [state, verdict] = [() => analysis.state, () => analysis.state.shown.finding.result.verdict];
  return { jobs, readings, end, act, state, verdict, status: () => state().status };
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
    const { jobs, act, end, verdict } = await started();
    const older = jobs[1];
    await act("run");
    assert.ok(older.signal.aborted);
    await end("resolve", resultOf("newer"));
    older.onProgress({ stage: "Late", fraction: 0.5 });
    await end("resolve", resultOf("older"), older);
    assert.equal(verdict(), "newer");
  });

  it("aborts the job on Cancel, drops its answer, and keeps the one before", async () => {
    const { jobs, act, end, status, verdict } = await started();
    await end("resolve", resultOf("first"));
    await act("run");
    await act("cancel");
    assert.ok(jobs[2].signal.aborted);
    await end("resolve", resultOf("late"));
    assert.deepEqual([status().kind, verdict()], ["cancelled", "first"]);
  });

  it("reports a worker's death as a fault, and runs again", async () => {
    const { act, end, status } = await started();
    await end("reject", new Error("A worker thread stopped."));
    assert.deepEqual(status(), { kind: "faulted", message: "A worker thread stopped." });
    await act("run");
    await end("resolve", resultOf("fine"));
    assert.equal(status().kind, "done");
  });

  it("keeps a refusal's place until the next run", async () => {
    const { status, act, end } = await started();
    await end("reject", new Refusal("Bad cell.", { file: "data.csv", line: 8 }));
    assert.deepEqual(status().place, { file: "data.csv", line: 8 });
    await act("run");
    assert.equal(status().place, undefined);
  });

  it("ties a result to the form and the data that it was run on", async () => {
    const { act, end, state } = await started();
    await act("edit", { ...form, seed: "2" });
    await act("noteDataChange");
    await end("resolve", resultOf("of the old data"));
    assert.deepEqual([state().shown.form.seed, state().shown.dataChanged], ["", true]);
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
    await act("edit", { ...form, tables: { locations: "grid.csv" } });
    await act("run");
    assert.equal(jobs.at(-1).request.tables.locations.name, "grid.csv");
    await act("edit", form);
    await act("run");
    assert.deepEqual(jobs.at(-1).request.tables, {});
  });

  it("amends the request and runs again, and goes back to an earlier result with its form", async () => {
    const { jobs, act, end, state, verdict } = await started();
    await end("resolve", resultOf("first"));
    await act("amend", { options: { rounds: "10,000" }, roles: { columns: ["y"] } });
    assert.deepEqual(jobs.at(-1).request.options, { rounds: "10000" });
    assert.deepEqual(jobs.at(-1).request.roles, { ...roles, columns: ["y"] });
    await end("resolve", resultOf("second"));
    await act("run");
    await end("resolve", resultOf("second"));
    assert.deepEqual(
      state().history.map(({ question }) => question),
      ["y, by arm (a and b)", "x and y, by arm (a and b)"],
    );
    await act("goBack", state().history[1].id);
    assert.deepEqual([verdict(), state().form.roles, whyOutOfDate(state())], ["first", roles, undefined]);
  });

  it("does not run another test that would leave out the design", async () => {
    const subject = { name: "subject", label: "Subject", takes: "column", design: true };
    const paired = { ...test, id: "paired", input: { ...test.input, roles: [...test.input.roles, subject] } };
    const { jobs, act, end, state, status } = await started();
    await act("changeTest", paired);
    await end("resolve", inspection());
    assert.equal(jobs.at(-1).request.test, "paired");
    await act("edit", { ...state().form, roles: { ...roles, subject: "x" } });
    await act("changeTest", test);
    await end("resolve", inspection());
    assert.equal(jobs.at(-1).kind, "inspect");
    assert.match(status().note, /cannot take over “Subject”/);
  });
});
