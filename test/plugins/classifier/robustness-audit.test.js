import assert from "node:assert/strict";
import { listTests } from "nullbench";
import { resultText } from "../../../src/output/text.js";
import { assertClose, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { mapCells, normalRows, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { plainSearch } from "../../kit/plain-deep-kernel.js";
import { average, plainHoldOut, plainScales } from "../../kit/plain-learning.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { withOtherTestRows } from "./held-out.js";
import { plainLoss, plainMember } from "./plain-audit.js";

const audit = (...rest) => runGroups("robustness-audit", ...rest);
const CHARTS = { diagnostics: true };
const ALL = ["mmd-d", "mmd-g", "mmd-rod", "c2st-s", "c2st-l", "me", "scf"];
const QUICK = { steps: 5, epsilons: [0.1], searchSteps: 1, resamples: 199 };

function plainAudit(groups, options) {
  const { members: names, epsilons, epsilonScale = "sd", clip = true, searchSteps } = options;
  const [training, test] = plainHoldOut(groups, options, seeded(1));
  const [x, start] = test.map((rows) => rows.slice(0, Math.min(test[0].length, test[1].length)));
  const members = names.map((name) => plainMember(name, training, x, options));
  const loss = plainLoss(members, options.weights);
  const units = plainScales(training.flat()).deviations.map((deviation) => (epsilonScale === "sd" ? deviation : 1));
  const ranges = units.map((_, k) => [Math.min, Math.max].map((end) => end(...groups.flat().map((row) => row[k]))));
  const describe = (y) => ({
    loss: loss(y, y),
    criteria: Object.fromEntries(members.map(({ criterion }, k) => [names[k], criterion(y, y)])),
    pValues: Object.fromEntries(members.flatMap(({ pValue }, k) => (pValue ? [[names[k], pValue(y)]] : []))),
  });
  const budgets = epsilons.toSorted().map((epsilon) => {
    const y = plainSearch(
      loss,
      start,
      units.map((unit) => epsilon * unit),
      searchSteps,
      clip ? ranges : undefined,
    );
    const sizes = y.flatMap((row, i) => row.map((value, k) => Math.abs(value - start[i][k]) / units[k]));
    return { epsilon, ...describe(y), maxChange: Math.max(...sizes), meanChange: average(sizes) };
  });
  return { baseline: describe(start), budgets };
}

describe("robustness-audit", () => {
  const groups = [
    normalRows(seeded(1), 25, 2),
    mapCells(normalRows(seeded(2), 21, 2), (value, k) => (k + 1) * value + 1),
  ];
  const shifted = [0, 1].map((shift) => normalRows(seeded(3 + shift), 60, 2, shift));

  for (const options of [
    { members: ["mmd-g"], steps: 3, epsilons: [0.4, 0.1], searchSteps: 9 },
    { members: ["c2st-s"], classifier: "logistic", ridge: 3, epsilons: [0.5], searchSteps: 3, clip: false },
    {
      members: ["c2st-l", "me"],
      classifier: "logistic",
      locations: 3,
      steps: 4,
      weights: [1, 3],
      epsilons: [0.2],
      epsilonScale: "raw",
      searchSteps: 3,
    },
    {
      members: ["scf", "mmd-g"],
      locations: 2,
      steps: 4,
      bandwidth: 2,
      regularization: 0.1,
      weights: "adaptive",
      epsilons: [0.3],
      searchSteps: 3,
      shuffle: false,
    },
    {
      members: ["me", "mmd-g"],
      locations: 1,
      steps: 0,
      weights: [0, 2],
      epsilons: [0.3],
      searchSteps: 2,
      trainFraction: 0.48,
    },
  ]) {
    it(`agrees with a plain version on ${JSON.stringify(options)}`, async () =>
      assertClose((await audit(groups, options)).details, plainAudit(groups, options), {
        relative: 1e-4,
        absolute: 1e-7,
      }));
  }

  it("has the members that mmd-deep and c2st would train and test", async () => {
    const shared = { resamples: 199 };
    const faint = [0, 0.35].map((shift, seed) => normalRows(seeded(seed), 40, 2, shift));
    for (const calibrated of [{}, { calibration: "wild-bootstrap", blockLength: 2 }]) {
      const { criteria, pValues } = (
        await audit(faint, { ...QUICK, ...calibrated, members: ALL, epsilon: 0.2, searchSteps: 2 })
      ).details.baseline;
      const kernels = { "mmd-d": {}, "mmd-g": { kernel: "gaussian" }, "mmd-rod": { adversarial: true, epsilon: 0.2 } };
      for (const [name, own] of Object.entries(kernels)) {
        const { pValue, details } = await runGroups("mmd-deep", faint, { ...shared, ...calibrated, steps: 5, ...own });
        assertClose([pValues[name], criteria[name]], [pValue, details.testCriterion]);
      }
      for (const [name, variant] of [
        ["c2st-s", "accuracy"],
        ["c2st-l", "logit"],
      ])
        assert.equal(pValues[name], (await runGroups("c2st", faint, { ...shared, variant })).pValue);
    }
  });

  it("trains the same members whatever the test rows hold", async () => {
    const options = { ...QUICK, members: ALL };
    const [first, second] = [
      await audit(shifted, options, CHARTS),
      await audit(withOtherTestRows(shifted, options), options, CHARTS),
    ];
    assert.equal(chartOf(first, /members learned/).lines.length, 5);
    for (const title of [/members learned/, /classifier learned/])
      assert.deepEqual(chartOf(second, title), chartOf(first, title));
    assert.notEqual(second.details.baseline.loss, first.details.baseline.loss);
  });

  it("gives the breakdown in the columns' units", async () => {
    const options = { members: ["mmd-g", "c2st-l"], steps: 0, epsilons: [0.02, 1.5], searchSteps: 10 };
    const data = shifted.map((rows) => mapCells(rows, (value, k) => value * 3 ** k));
    const { statistic, pValue, verdict, details } = await audit(data, options);
    const { deviations } = plainScales(plainHoldOut(data, options, seeded(1))[0].flat());
    assertClose([statistic, pValue], [1.5, 2 * Math.min(...Object.values(details.baseline.pValues))]);
    assertClose(
      details.breakdownChange,
      deviations.map((deviation, k) => ({ column: `v${k}`, change: 1.5 * deviation })),
    );
    assert.match(
      verdict,
      /"g1" by at most 1.5 standard deviations \([\d.]+ in "v0" and [\d.]+ in "v1"\) can make the finding vanish.*within 0.02/,
    );
  });

  it("has no breakdown if the finding survives, and one of 0 if there is none", async () => {
    const result = await audit(shifted, { ...QUICK, epsilons: [0.001] }, CHARTS);
    assert.deepEqual([result.statistic, result.details.breakdownChange, result.reject], [null, null, true]);
    assertWarns(result, /survived every budget.*above 0.001/);
    assert.match(
      resultText(
        result,
        (await listTests()).find(({ id }) => id === result.test),
      ),
      /Statistic +none/,
    );
    const none = await audit([shifted[0], shifted[0]], { ...QUICK, shuffle: false }, CHARTS);
    assertClose(none, {
      statistic: 0,
      pValue: 1,
      details: { baseline: { survives: false }, budgets: [{ epsilon: 0.1 }] },
    });
    assert.match(none.verdict, /no finding to audit/);
  });

  it("counts the splits that survive, and describes the first", async () => {
    const options = { members: ["mmd-g"], steps: 0, epsilons: [0.01, 0.3, 3], searchSteps: 5, resamples: 99 };
    const [once, often] = [await audit(shifted, options), await audit(shifted, { ...options, repeats: 12 })];
    const [small, middle, large] = often.details.budgets.map(({ survivalRate }) => survivalRate);
    assert.ok(small > middle && middle > large && large === 0, `${[small, middle, large]}`);
    assert.deepEqual(...[once, often].map(({ details }) => details.budgets.map(({ loss }) => loss)));
  });

  it("does not let the χ² limit alone make the result significant", async () => {
    const options = { ...QUICK, members: ["scf"], steps: 0 };
    const alike = [1, 2].map((seed) => normalRows(seeded(seed), 26, 4));
    const limit = (await audit(alike, options)).details.baseline.pValues.scf;
    const result = await audit(alike, options, { alpha: 1.01 * limit });
    assert.deepEqual([result.reject, result.details.baseline.survives], [false, true]);
    assertWarns(result, /Hotelling's F instead/);
    const plain = await audit([shifted[0], mapCells(shifted[1], (value) => value + 2)], options);
    assert.equal(plain.pValue, plain.details.baseline.pValues.scf);
    assertWarns(plain, /overstates the evidence.*still significant/);
  });

  it("searches its budgets on several threads with the same result", async () => {
    const options = { ...QUICK, members: ALL, epsilons: [0.1, 0.2, 0.4], searchSteps: 3 };
    assert.deepEqual(await audit(shifted, options, { threads: 2 }), await audit(shifted, options, { threads: 1 }));
  });

  it("draws one column, and a constant one", async () => {
    for (const change of [(row) => row.slice(0, 1), (row) => [...row, 7]]) {
      const result = await audit(
        shifted.map((rows) => rows.map(change)),
        QUICK,
        CHARTS,
      );
      assert.equal(chartOf(result, /moved/).edges.length, 30);
      assertClose(result.details.budgets[0].maxChange, 0.1);
    }
  });

  it("refuses what it cannot do", async () => {
    await assertRefused(audit(groups, { weights: [1, 2] }), /2 numbers for 6 members/);
    await assertRefused(audit(groups, { members: ["me"], weights: [0] }), /All weights are 0/);
    await assertRefused(audit(groups, { members: ["me"], weights: [-1] }), /weights cannot be/);
    await assertRefused(audit(groups, { epsilons: [0, 1] }), /epsilons cannot be/);
    await assertRefused(audit(groups, { repeats: 2, shuffle: false }), /same split/);
    await assertRefused(audit(groups), /11 test rows.*Set locations to 4 or fewer/);
    await assertRefused(audit(groups, { trainFraction: 0.6 }), /9 test rows/);
  });

  it("warns of coarse columns, rows left out and too few resamples", async () => {
    const result = await audit(
      groups.map((rows) => rows.map(([a, b]) => [Math.round(a), b])),
      { ...QUICK, locations: 2, resamples: 99 },
    );
    for (const pattern of [/distinct values in "v0", so/, /leaves out 2 rows/, /resamples to 119/])
      assertWarns(result, pattern);
  });

  twoSampleProperties("robustness-audit", {
    minRows: 30,
    maxRows: 40,
    tied: false,
    options: { ...QUICK, members: ["mmd-g", "c2st-l", "me"], classifier: "logistic", locations: 2, resamples: 19 },
    measure: ({ details }) => details.budgets[0].loss,
    except: ["row order", "swapping"],
  });

  it("holds its level on skewed, rounded data in unequal groups", () =>
    assertLevel(
      60,
      (random, seed) =>
        audit(
          [skewedRows(random, 60, 3), skewedRows(random, 36, 3)],
          { ...QUICK, steps: 0, classifier: "logistic" },
          { seed },
        ),
      { conservative: true },
    ));

  it("finds a plain shift with 100 rows a group", () =>
    assertPower(5, 1, (random, seed) =>
      audit(
        [0, 0.8].map((shift) => normalRows(random, 100, 3, shift)),
        QUICK,
        { seed },
      ),
    ));
});
