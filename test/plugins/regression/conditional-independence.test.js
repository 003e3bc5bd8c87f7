import assert from "node:assert/strict";
import { run as runOn, tableFrom } from "nullbench";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { columnsOf, normalRows, rowsOf, runBlocks, seeded, skewedRows } from "../../kit/data.js";
import { independenceProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { plainConditional } from "./plain-conditional.js";
import { assertFollowsBlockDesign, tableOfRecords } from "../../kit/designs.js";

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

  const z = normalRows(seeded(3), 30, 2);
  const quick = { steps: 3, shuffle: false, gridSearch: false, regressor: "linear" };

  for (const options of [
    { learn: "none", kernel: "laplace-l1", intercept: false },
    { learn: "none", regressor: "kernel-ridge", ridge: 0.01 },
    { learn: "width" },
    { learn: "weights" },
    { learn: "weights", kernel: "laplace-l1", learningRate: 0.2 },
    { learn: "mixture" },
    { learn: "select" },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () => {
      const applicable = options.learn === "none" ? { regressor: "linear" } : { ...quick };
      if (options.learn === "mixture" || options.learn === "select") delete applicable.gridSearch;
      const expected = plainConditional([x, y, z], { ...quick, ...options });
      assertClose(await runGiven([x, y, z], { ...applicable, ...options }), expected, { relative: 1e-4 });
    });
  }

  it("matches the plain version on more rows than one square holds", async () => {
    const [data, options] = [curved(seeded(4), 280, 1), { ...quick, learn: "weights", steps: 2 }];
    assertClose(await runGiven(data, options), plainConditional(data, options), { relative: 1e-4 });
  });

  it("refuses and warns", async () => {
    await assertRefused(runBlocks(ID, [x, y], { trainFraction: 0.2 }), /each part needs at least 10/);
    await assertRefused(runGiven([x, y, y.map(([value]) => [2 * value + 1])]), /explain "y0" exactly/);
    await assertRefused(runGiven([x, y, normalRows(seeded(5), 30, 29)]), /too few to allow for 29 columns/);
    const oddAt = (odd) => rowsOf(30, 1, (row) => Number(row === odd));
    await assertRefused(runBlocks(ID, [oddAt(29), y], { shuffle: false }), /training rows are all identical/);
    assertWarns(await runBlocks(ID, [oddAt(3), oddAt(3)], { learn: "none" }), /calibration=permutation/);
    assertWarns(await runGiven([oddAt(1), oddAt(2), y], { learn: "none" }), /take few values/);
  });

  it("follows a design", () =>
    assertFollowsBlockDesign(ID, { options: { learn: "none", calibration: "permutation" } }));

  it("holds out whole subjects, and then gives no gamma law", async () => {
    const random = seeded(1);
    const runOnSubjects = (subjects) => {
      const records = Array.from({ length: 5 * subjects }, (_, row) => ({
        subject: `s${row % subjects}`,
        a: random.normal(),
        b: random.normal(),
      }));
      return runOn(ID, tableOfRecords(records), {
        roles: { blocks: [["a"], ["b"]], subject: "subject" },
        options: { steps: 2 },
      });
    };
    const { design, details } = await runOnSubjects(9);
    assert.deepEqual([design.subjects, design.arrangements, details.trainRows, details.testRows], [5, 120, 20, 25]);
    assert.deepEqual([details.gammaShape, details.threshold], [undefined, undefined]);
    await assertRefused(runOnSubjects(6), /only 6 arrangements.*Set learn=none/);
  });

  it("regresses within the strata when they are aligned, and warns otherwise", async () => {
    const inBatches = (random, align) => {
      const records = Array.from({ length: 80 }, (_, row) => {
        const [batch, within] = [row % 4, random.normal()];
        const [a, b] = [0, 1].map(() => within - 3 * batch + random.normal() / 2);
        return { batch: `b${batch}`, a, b, z: within + batch / 2 };
      });
      const roles = { blocks: [["a"], ["b"]], given: ["z"], strata: ["batch"] };
      return runOn(ID, tableOfRecords(records), {
        roles,
        align,
        options: { learn: "none", resamples: 39 },
        diagnostics: false,
      });
    };
    assertWarns(await inBatches(seeded(1), false), /Add --align to regress within them/);
    await assertLevel(60, (random) => inBatches(random, true));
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

  it("takes ratings in both blocks, with given columns, only without learning, and then holds its level", async () => {
    const rated = (random) => [ratings(random, 100), ratings(random, 100), normalRows(random, 100, 1)];
    await assertRefused(runGiven(rated(seeded(1))), /take few values.*Set learn=none/);
    await assertLevel(150, (random, seed) => runGiven(rated(random), { learn: "none" }, { seed }));
  });

  it("holds its level when both blocks follow the given columns along curves", () =>
    assertLevel(100, (random, seed) => runGiven(curved(random, 120), { steps: 10 }, { seed })));

  it("finds a relation beyond the given columns by permutation", () =>
    assertPower(10, 0.8, (random, seed) =>
      runGiven(curved(random, 200, 1), { steps: 10, calibration: "permutation", resamples: 99 }, { seed }),
    ));
});
