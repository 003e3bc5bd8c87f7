import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { calibrate, power, readTable, tableFrom } from "nullbench";
import { normalTail } from "../../src/numerics/distributions.ts";
import { Random } from "../../src/numerics/random.ts";
import { diagnosticSchema } from "../../src/contract/schemas/diagnostics.ts";
import { rateInterval } from "../../src/engine/studies/tally.ts";
import { nullbench, ROOT } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/study-plugins.js";

const roles = { group: "g" };
const quick = { roles, options: { resamples: 39 } };

function groups(rows, shifts, columns = 1) {
  const random = Random.fromSeed(1);
  const cells = (cell) => shifts.flatMap((shift, group) => Array.from({ length: rows }, () => cell(shift, group)));
  const variables = Array.from({ length: columns }, (_, k) => [`x${k}`, cells((shift) => shift + random.normal())]);
  return tableFrom({ g: cells((_, group) => "abc"[group]), ...Object.fromEntries(variables) });
}

describe("the interval of a rate", () => {
  it("is Clopper and Pearson's", () => {
    // With none seen, the upper end solves (1 - p)^n = 0.025; with one, the lower solves (1 - p)^n = 0.975.
    const near = (got, wanted) => assert.ok(Math.abs(got - wanted) < 1e-9, `${got} is not ${wanted}`);
    near(rateInterval(0, 50)[1], 1 - 0.025 ** (1 / 50));
    near(rateInterval(1, 50)[0], 1 - 0.975 ** (1 / 50));
    near(rateInterval(50, 50)[0], 0.025 ** (1 / 50));
    assert.deepEqual([rateInterval(0, 50)[0], rateInterval(50, 50)[1]], [0, 1]);
  });
});

describe("calibrate", () => {
  const folder = temporaryFolder();
  const differing = groups(15, [0, 3]);
  const plugin = (id, ...parts) => ({ roles, plugins: [folder.write(`${id}.mjs`, pluginSource(id, ...parts))] });

  it("finds about alpha for an exact test, although the groups differ", async () => {
    const result = await calibrate("energy", differing, { ...quick, runs: 600 });
    assert.deepEqual([result.runs, result.refused, result.warnings], [600, 0, []]);
    assert.ok(Math.abs(result.level - 0.05) < 0.025, `The level is ${result.level}.`);
    assert.match(result.verdict, /^No sign that energy rejects too often.*the rows were shuffled between the groups/);
    assert.equal(diagnosticSchema.parse(result.diagnostics[0]).lines[0].y[5], result.level);
  });

  it("exposes a plugin that rejects too often, beside a sound test", async () => {
    const eager = plugin("eager", "return { statistic: 0, pValue: (1 - random.uniform()) / 4, details: {} };");
    const result = await calibrate(["eager", "energy"], differing, { ...quick, ...eager });
    assert.deepEqual(
      result.tests.map(({ tooOften }) => tooOften),
      [true, false],
    );
    assert.match(result.verdict, /^eager rejects too often/);
    assert.equal(result.level, undefined);
    assert.deepEqual(result.tests[1], (await calibrate("energy", differing, { ...quick, threads: 1 })).tests[0]);
  });

  it("counts and explains the runs that a test refuses", async () => {
    const body = `if (x.data.values[0] > y.data.values[0]) throw new Refusal("It dislikes " + x.data.values[0] ** 2 + ".");
      return { statistic: 0, eValue: 30, details: {} };`;
    const { runs, refused, level, warnings } = await calibrate("fussy", differing, plugin("fussy", body));
    assert.ok(runs + refused === 200 && refused > 70 && level === 1);
    assert.match(warnings[0], new RegExp(`fussy refused ${refused} of 200 runs.* It dislikes`));
  });

  it("draws from the model for a test of fit", async () => {
    const far = groups(30, [5]);
    const wide = groups(10, [5], 12);
    for (const [test, table, options] of [
      ["ksd", far, { model: "normal" }],
      ["kernel-normality", far, { mean: 0, covariance: 4 }],
      ["kernel-normality", groups(20, [0, 9], 2), { rank: 1 }],
      ["kernel-normality", wide, {}],
    ]) {
      const { level, refused, verdict } = await calibrate(test, table, {
        options: { ...options, resamples: 39 },
        runs: 40,
      });
      assert.ok(level <= 0.2 && refused === 0, `${test}: ${verdict}`);
      assert.match(verdict, /drawn afresh/);
    }
  });

  it("takes the signal out of likelihood-free's observed rows, and draws only those for its power", async () => {
    const table = groups(60, [0, 3, 3]);
    assert.ok((await calibrate("likelihood-free", table, { roles, runs: 20 })).level <= 0.2);
    const [{ unit, curve }] = (await power("likelihood-free", table, { roles, runs: 5, rows: [3] })).tests;
    assert.deepEqual([unit, curve[0].power], ['rows of "c"', 1]);
  });

  it("says so where no way is sound", async () => {
    const four = groups(15, [0, 3], 3);
    const own = plugin("own", "", 'nullData() { throw new Refusal("Its rows are paired."); },');
    for (const [test, settings, message] of [
      ["mmd-equivalence", { roles, options: { margin: 0.2 } }, /no sound way.*at least the margin/],
      ["mean-shrinkage", {}, /never rejects/],
      ["conditional-independence", { roles: { blocks: [["x0"], ["x1"]], given: ["x2"] } }, /no sound way.*bands/],
      ["ksd", { options: { model: "expression", logDensity: "-x0^2" } }, /no sound way.*no sampler/],
      ["own", own, /no sound way to calibrate own on these data. Its rows are paired/],
      [["mmd", "energy"], { roles, options: { depth: 2 } }, /None of mmd and energy has the option "depth"/],
      ["mmd", { roles, runs: 0 }, /runs cannot be "0"/],
    ])
      await assert.rejects(calibrate(test, four, settings), { name: "Refusal", message });
  });

  it("makes its runs on all the threads that it is given", async () => {
    const body = `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      appendFileSync(new URL("threads.log", import.meta.url), threadId + " ");
      if (new Set(readFileSync(new URL("threads.log", import.meta.url), "utf8").trim().split(" ")).size === 3) process.exit(7);
      return { statistic: 0, pValue: 1, details: {} };`;
    const imports =
      'import { appendFileSync, readFileSync } from "node:fs"; import { threadId } from "node:worker_threads";';
    const plugins = [folder.write("spread.mjs", imports + pluginSource("spread", body))];
    // It ends the study as soon as three threads have taken part.
    await assert.rejects(calibrate("spread", differing, { roles, plugins, threads: 3, runs: 3000 }), /status 7/);
  });

  it("reports progress, and stops on the signal", async () => {
    const stop = new AbortController();
    const onProgress = ({ stage, fraction }) => stage === "Running mmd" && fraction > 0 && stop.abort();
    const settings = { roles, runs: 100_000, signal: stop.signal, onProgress };
    await assert.rejects(calibrate("mmd", differing, settings), { name: "AbortError" });
  });
});

describe("power", () => {
  const folder = temporaryFolder();

  it("agrees with the normal approximation, on any number of threads", async () => {
    const table = groups(2000, [0, 0.6]);
    const settings = { roles, options: { method: "hotelling" }, rows: [60, 20], runs: 300 };
    const result = await power("mean-difference", table, { ...settings, threads: 1 });
    const { values } = table.columns[1];
    const gap = values.reduce((sum, value, row) => sum + (row < 2000 ? -value : value), 0) / 2000;
    for (const point of result.curve)
      assert.ok(Math.abs(point.power - normalTail(2 - gap * Math.sqrt(point.rows / 2))) < 0.08, JSON.stringify(point));
    assert.match(result.verdict, /reaches a power of .* with 60 rows per group/);
    assert.match(result.warnings[0], /takes the effect seen in these data for the true one/);
    assert.equal(diagnosticSchema.parse(result.diagnostics[0]).bands.length, 1);
    assert.deepEqual(await power("mean-difference", table, { ...settings, threads: 3 }), result);
  });

  it("tells of sizes that are too small, too near the whole, or too large", async () => {
    const table = groups(20, [0, 1]);
    const { curve, warnings } = await power("mmd", table, { ...quick, rows: [1, 15], runs: 5 });
    assert.deepEqual([curve.length, curve[0].rows], [1, 15]);
    assert.match(
      warnings.join(),
      /At 15 rows per group, the draws share most.*refused 5 of 5 runs at 1 rows? per group/,
    );
    await assert.rejects(power("mmd", table, { roles, rows: [21] }), /No more than 20 rows per group can be drawn/);
    await assert.rejects(power("mmd", table, { roles, rows: [1], runs: 2 }), /refused every run.*at least 2/);
  });

  it("is on the command line with calibrate, and gives the library's result", async () => {
    const args = ["examples/data/bearings.csv", "--group", "line", "--runs", "5", "--set", "resamples=39"];
    const { stdout } = await nullbench(["power", "mmd", ...args, "--rows", "5,10", "--json"]);
    const settings = { ...quick, roles: { group: "line" }, runs: 5, rows: [5, 10] };
    assert.deepEqual(JSON.parse(stdout), await power("mmd", await readTable(`${ROOT}/${args[0]}`), settings));
    const report = `${folder.path}/report.html`;
    const both = await nullbench(["calibrate", "mmd,energy", ...args, "--report", report]);
    assert.match(both.stdout, /\n {2}mmd .*\n {2}energy .* 5 +0\n$/);
    assert.match(
      readFileSync(report, "utf8"),
      /<h1[^>]*>False alarms<[^]*<svg[^]*>95% interval<[^]*reproduce it: Energy/,
    );
  });
});
