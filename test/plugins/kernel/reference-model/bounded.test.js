import assert from "node:assert/strict";
import { calibrate } from "nullbench";
import { assertClose, assertRefused, assertWarns, chartOf } from "../../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, seeded } from "../../../kit/data.js";
import { runSample, tableOf } from "../../../kit/one-sample.js";
import { total } from "../../../kit/plain.js";
import { assertLevel } from "../../../kit/simulation.js";

const exponential = (random) => -Math.log(1 - random.uniform());
const gamma = (random, shape) => total(Array.from({ length: shape }, () => exponential(random)));
const beta = (random, a, b) => ((first) => first / (first + gamma(random, b)))(gamma(random, a));

/** Each law's parameters, wrong ones, and a draw. */
const LAWS = {
  "log-normal": [{ meanlog: [3], sdlog: [0.5] }, { sdlog: [0.7] }, (random) => Math.exp(3 + random.normal() / 2)],
  exponential: [{ rate: [0.5] }, { rate: [0.7] }, (random) => 2 * exponential(random)],
  gamma: [{ shape: [3], rate: [0.1] }, { shape: [4] }, (random) => 10 * gamma(random, 3)],
  beta: [{ shape1: [2], shape2: [5] }, { shape2: [3.5] }, (random) => beta(random, 2, 5)],
  uniform: [{ lower: [10], upper: [14] }, { upper: [15] }, (random) => 10 + 4 * random.uniform()],
};

const rowsFrom = (model, count, random = seeded(1), columns = 1) =>
  rowsOf(count, columns, () => LAWS[model][2](random));

describe("a bounded model", () => {
  for (const [model, [stated, wrong]] of Object.entries(LAWS)) {
    const options = { model, ...stated, resamples: 59 };

    it(`of the family ${model} holds its level`, () =>
      assertLevel(150, (random, seed) => runSample("ksd", rowsFrom(model, 60, random), options, { seed })));

    it(`of the family ${model} is told from a wrong one by every test, in the data's own units`, async () => {
      const rows = rowsFrom(model, 600);
      const inRange = (value) => value >= Math.min(...rows.flat()) - 1e-9 && value <= Math.max(...rows.flat()) + 1e-9;
      const [ksd, fssd] = await Promise.all(
        ["ksd", "fssd"].map((id) => runSample(id, rows, { ...options, ...wrong }, { diagnostics: true })),
      );
      assert.ok(ksd.reject && fssd.reject);
      assert.ok(chartOf(ksd, /would have to move/).lines[0].x.every(inRange));
      assert.ok(fssd.details.locations.flat().every(inRange));
      assertClose(ksd.details.model, { ...stated, ...wrong });
      const close = (change) => runSample("ksd-equivalence", rows, { ...options, ...change, tolerance: 0.02 });
      assert.deepEqual([(await close({})).reject, (await close(wrong)).reject], [true, false]);
    });

    if (model === "uniform") continue;
    it(`of the family ${model} is fitted, and then holds its level`, async () => {
      const fitted = { model, fit: true, resamples: 19 };
      const { details } = await runSample("ksd", rowsFrom(model, 5000), {
        ...fitted,
        estimator: "linear",
        resamples: 1,
      });
      assertClose(details.model, stated, { relative: 0.07 });
      await assertLevel(60, (random, seed) => runSample("ksd", rowsFrom(model, 25, random), fitted, { seed }));
    });
  }

  it("gives calibrate rows in the data's own units", async () => {
    const options = { model: "beta", shape1: [0.5], shape2: [3], lower: [-5], upper: [5], resamples: 19 };
    const { level } = await calibrate("ksd", tableOf(rowsFrom("beta", 40)), { options, runs: 100 });
    assert.ok(level < 0.12, `${level}`);
  });

  it("draws its arrows for two columns", async () => {
    const rows = rowsFrom("gamma", 100, seeded(2), 2);
    const options = { model: "gamma", shape: [3], rate: [0.3], standardize: true, resamples: 19 };
    const { lines } = chartOf(await runSample("ksd", rows, options, { diagnostics: true }), /would have to move/);
    assert.ok(lines.every(({ x, y }) => x[1] < x[0] && y[1] < y[0]));
  });

  it("refuses a row outside its support, with the line", async () => {
    for (const [model, value, span] of [
      ["log-normal", 0, "above 0"],
      ["exponential", -1, "of 0 or more"],
      ["gamma", -1, "above 0"],
      ["beta", 1, "strictly between 0 and 1"],
      ["uniform", 14.5, "from 10 to 14"],
    ]) {
      for (const id of ["ksd", "fssd", "ksd-equivalence"]) {
        const run = runSample(id, rowsFrom(model, 60).with(5, [value]), { model, ...LAWS[model][0] });
        await assertRefused(run, new RegExp(`line 6: "v0" is ${value}, but model=${model} has only values ${span}`));
      }
    }
    const rows = rowsFrom("beta", 60);
    await assertRefused(runSample("ksd", rows, { model: "uniform", lower: [1] }), /Set upper above lower/);
    await assertRefused(runSample("ksd", rows, { model: "uniform", fit: true }), /cannot be fitted/);
    const outside = { tables: { locations: tableOf([[0.5], [-1]]) } };
    await assertRefused(runSample("fssd", rows, { model: "gamma", locations: "given" }, outside), /Location 2/);
  });

  it("takes values that were rounded onto an edge", async () => {
    const rounded = mapCells(rowsFrom("exponential", 300), (value) => Math.round(10 * value) / 10);
    const result = await runSample("ksd", rounded, { model: "exponential", rate: [0.5] });
    assertWarns(result, /edge is met exactly by \d+ values, first on line/);
    assert.ok(!result.reject);
  });
});

describe("a formula", () => {
  const isWarned = async (id, rows, logDensity) => {
    const { warnings } = await runSample(id, rows, { model: "expression", logDensity, resamples: 19 });
    return warnings.some((warning) => /does not fade at the data's edge/.test(warning));
  };

  it("whose density does not fade at the data's edge is warned of", async () => {
    for (const id of ["ksd", "fssd", "ksd-equivalence"])
      assert.ok(await isWarned(id, rowsFrom("exponential", 100), "-v0/2"));
    assert.ok(await isWarned("ksd", rowsFrom("uniform", 30), "0*v0"));
    const folded = normalRows(seeded(1), 100, 2).map(([x, y]) => [x, -Math.abs(y)]);
    assert.ok(await isWarned("ksd", folded, "-v0^2/2 - v1^2/2"));
  });

  it("whose density fades is not", async () => {
    for (let seed = 0; seed < 20; seed++) {
      const ridge = normalRows(seeded(seed), 40, 2).map(([x, y]) => [x, x + y / 10]);
      assert.ok(!(await isWarned("ksd", ridge, "-v0^2/2 - 50*(v1 - v0)^2")));
      assert.ok(!(await isWarned("ksd", rowsFrom("gamma", 100, seeded(seed)), "2*log(v0) - v0/10")));
    }
  });
});
