import assert from "node:assert/strict";
import { run as runOn, tableFrom } from "nullbench";
import { assertRefused, assertWarns } from "../../kit/assertions.js";
import { columnsOf, normalRows, rowsOf, runBlocks, seeded, skewedRows } from "../../kit/data.js";
import { independenceProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const ID = "conditional-independence";

function runGiven([x, y, z], options, settings) {
  const named = [columnsOf(x, "x"), columnsOf(y, "y"), columnsOf(z, "z")];
  const [first, second, given] = named.map(Object.keys);
  const roles = { blocks: [first, second], given };
  return runOn(ID, tableFrom(Object.assign({}, ...named)), { roles, options, diagnostics: false, ...settings });
}

function curved(random, count, link = 0) {
  const z = normalRows(random, count, 2);
  const noise = normalRows(random, count, 2).map(([a, b]) => [a / 2, b / 2 + link * a * a]);
  return [z.map(([a], i) => [Math.sin(2 * a) + noise[i][0]]), z.map(([a, b], i) => [a * a + b + noise[i][1]]), z];
}

describe(ID, () => {
  const x = skewedRows(seeded(1), 30, 2);
  const y = normalRows(seeded(2), 30, 1).map(([noise], i) => [noise / 2 + x[i][0]]);

  for (const options of [{ learn: "width" }, { kernel: "laplace-l1" }, { learn: "mixture" }, { learn: "select" }]) {
    it(`climbs its criterion with ${JSON.stringify(options)}`, async () => {
      const { objective } = (await runBlocks(ID, [x, y], { ...options, steps: 5, learningRate: 1e-3 })).details;
      assert.ok(objective.slice(1).every((value, step) => value > objective[step]));
    });
  }

  it("refuses and warns", async () => {
    await assertRefused(runBlocks(ID, [x, y], { trainFraction: 0.2 }), /each part needs at least 10/);
    await assertRefused(runGiven([x, y, y.map(([value]) => [2 * value + 1])]), /explain "y0" exactly/);
    await assertRefused(runGiven([x, y, normalRows(seeded(5), 30, 29)]), /too few to allow for 29 columns/);
    const oddAt = (odd) => rowsOf(30, 1, (row) => Number(row === odd));
    await assertRefused(runBlocks(ID, [oddAt(29), y], { shuffle: false }), /training rows are all identical/);
    assertWarns(await runBlocks(ID, [oddAt(3), oddAt(3)], { learn: "none" }), /calibration=permutation/);
    assertWarns(await runGiven([oddAt(1), oddAt(2), y], { learn: "none" }), /take few values/);
  });

  independenceProperties(ID, { minRows: 10, maxRows: 60, options: { learn: "none" } });

  const ratings = (random, count) => rowsOf(count, 1, () => 1 + Math.floor(5 * random.uniform() ** 2));
  for (const [name, make] of Object.entries({
    "skewed, rounded data": (random, count) => skewedRows(random, count, 2),
    ratings,
  })) {
    it(`holds its level on sorted ${name}`, () =>
      assertLevel(100, (random, seed) =>
        runBlocks(ID, [make(random, 80).sort(([a], [b]) => a - b), make(random, 80)], { steps: 10 }, { seed }),
      ));
  }

  it("holds its level when both blocks follow the given columns along curves", () =>
    assertLevel(100, (random, seed) => runGiven(curved(random, 120), { steps: 10 }, { seed })));

  it("finds a relation beyond the given columns by permutation", () =>
    assertPower(10, 0.8, (random, seed) =>
      runGiven(curved(random, 200, 1), { steps: 10, calibration: "permutation", resamples: 99 }, { seed }),
    ));
});
