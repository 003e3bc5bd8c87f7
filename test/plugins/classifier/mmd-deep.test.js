import assert from "node:assert/strict";
import { assertClose, assertNearShare, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { blobs } from "../../kit/blobs.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { plainCriterion, plainDeepKernel, plainDeepMmd, plainH } from "../../kit/plain-deep-kernel.js";
import { average, plainGradient, plainHoldOut, plainScales, total } from "../../kit/plain-learning.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower, rejectionRate } from "../../kit/simulation.js";
import { withOtherTestRows } from "./held-out.js";
import { assertFollowsHeldOutDesign } from "../../kit/held-out-designs.js";

const deep = (...rest) => runGroups("mmd-deep", ...rest);
const CHARTS = { diagnostics: true };
const CLOSE = { relative: 1e-4, absolute: 1e-7 };
const SMALL = { hidden: [3], features: 2, steps: 3, learningRate: 0.01 };

function plainRun(groups, options) {
  const [training, test] = plainHoldOut(groups, options, seeded(1));
  return { training, test, ...plainDeepKernel(training, options, seeded(1)) };
}

describe("mmd-deep", () => {
  const groups = [
    normalRows(seeded(1), 25, 2),
    mapCells(normalRows(seeded(2), 21, 2), (value, k) => (k + 1) * value + 0.5),
  ];

  for (const options of [
    SMALL,
    { ...SMALL, hidden: [2, 2], steps: 0, bandwidth: 1.5, trainFraction: 0.6, shuffle: false },
    { hidden: 0, steps: 5, bandwidth: "median", regularization: 1e-4, batchSize: 6 },
    { kernel: "gaussian", steps: 8 },
    { hidden: 0, steps: 3, learningRate: 0.05, adversarial: true },
    {
      kernel: "gaussian",
      steps: 4,
      adversarial: true,
      epsilon: 0.3,
      epsilonScale: "raw",
      searchSteps: 3,
      benignWeight: 0.5,
    },
  ]) {
    it(`agrees with a plain version on ${JSON.stringify(options)}`, async () => {
      const { training, test, kernel, details } = plainRun(groups, options);
      const [trainCriterion, testCriterion] = [training, test].map(([x, y]) => plainCriterion(kernel, x, y));
      const [trainSizes, testSizes] = [training, test].map((part) => part.map(({ length }) => length));
      const expected = { ...details, trainCriterion, testCriterion, trainSizes, testSizes };
      assertClose(await deep(groups, options), { statistic: plainDeepMmd(kernel, ...test), details: expected }, CLOSE);
    });
  }

  it("permutes the test rows under the fixed kernel", async () => {
    const { test, kernel } = plainRun(groups, { ...SMALL, steps: 0 });
    const values = test.flat().map((a) => test.flat().map((b) => kernel(a, b)));
    const [random, order] = [seeded(3), values.map((_, i) => i)];
    const statistic = () => plainDeepMmd((i, j) => values[i][j], order.slice(0, 13), order.slice(13));
    const observed = statistic();
    const reached = Array.from({ length: 3000 }, () => random.shuffle(order) && Number(statistic() >= observed));
    assertNearShare((await deep(groups, { ...SMALL, steps: 0 })).pValue, average(reached), 750);
  });

  it("draws the wild bootstrap along the paired rows, and says what it left out", async () => {
    for (const blockLength of [0.5, 6]) {
      const options = { kernel: "gaussian", steps: 0, calibration: "wild-bootstrap", blockLength, shuffle: false };
      const { test, kernel } = plainRun(groups, options);
      const h = plainH(kernel, ...test);
      const form = (w) => total(h.map((row, i) => total(row.map((value, j) => w[i] * w[j] * value)))) / h.length ** 2;
      const [random, memory, statistic] = [seeded(4), Math.exp(-1 / blockLength), form(h.map(() => 1))];
      const reached = Array.from({ length: 3000 }, () => {
        let last = random.normal();
        const w = h.map(() => (last = memory * last + Math.sqrt(1 - memory ** 2) * random.normal()));
        return Number(form(w.map((weight) => weight - average(w))) >= statistic);
      });
      const result = await deep(groups, options);
      assertClose(result, { statistic, details: { testSizes: [11, 11] } });
      assertNearShare(result.pValue, average(reached), 750);
      assertWarns(result, /uses 11 of each and leaves out 2 rows/);
    }
  });

  it("trains the same kernel whatever the test rows hold", async () => {
    for (const options of [
      { steps: 30 },
      { steps: 30, adversarial: true, batchSize: 8 },
      { kernel: "gaussian", shuffle: false },
    ]) {
      const [first, second] = [
        await deep(groups, options, CHARTS),
        await deep(withOtherTestRows(groups, options), options, CHARTS),
      ];
      const modelOf = (result) => [{ ...result.details, testCriterion: 0 }, chartOf(result, /learned/).lines];
      assert.deepEqual(modelOf(second), modelOf(first));
      assert.notEqual(second.statistic, first.statistic);
    }
  });

  it("charts the witness of the training rows, and its slopes", async () => {
    const { training, test, kernel } = plainRun(groups, SMALL);
    const witness = (row) =>
      average(training[0].map((a) => kernel(row, a))) - average(training[1].map((b) => kernel(row, b)));
    const result = await deep(groups, SMALL, CHARTS);
    assertClose(chartOf(result, /typical of "g0"/).rows[0].cells[1], Math.max(...test.flat().map(witness)), CLOSE);
    const slopes = test.flat().map((row) => plainGradient(witness, row));
    const { deviations } = plainScales(training.flat());
    assertClose(
      Object.fromEntries(chartOf(result, /Which columns/).bars.map(({ label, value }) => [label, value])),
      Object.fromEntries(deviations.map((s, k) => [`v${k}`, s * average(slopes.map((row) => Math.abs(row[k])))])),
      CLOSE,
    );
  });

  it("refuses what it cannot do", async () => {
    await assertRefused(deep(groups, { trainFraction: 0.45 }), /"g1" has 9 training rows/);
    await assertRefused(deep(groups, { trainFraction: 0.85 }), /4 test rows/);
    await assertRefused(deep(groups, { hidden: [4, 0] }), /layer of width 0/);
    await assertRefused(deep([0, 1].map((odd) => rowsOf(30, 1, (row) => Number(row === odd)))), /median distance is 0/);
    await assertRefused(deep(groups, { learningRate: 1e4 }), /diverged.*learningRate/);
  });

  it("warns of learning nothing, and of an order that does not suit the calibration", async () => {
    const [x] = groups;
    const reversed = [x, [...normalRows(seeded(5), 12, 2, 2), ...x.slice(12).reverse()]];
    assertWarns(await deep(reversed, { steps: 20, shuffle: false }), /learned nothing that carries over/);
    assertWarns(await deep(groups, { steps: 0, calibration: "wild-bootstrap" }), /Set shuffle=false/);
    const sorted = [6, 7].map((seed) => normalRows(seeded(seed), 40, 1).sort(([a], [b]) => a - b));
    assertWarns(await deep(sorted, { steps: 0, shuffle: false }), /not in random order/);
  });

  it("follows a design on the tested subjects", () => assertFollowsHeldOutDesign("mmd-deep", SMALL));

  twoSampleProperties("mmd-deep", {
    minRows: 20,
    maxRows: 40,
    options: { hidden: 0, steps: 3, shuffle: false, resamples: 19 },
    except: ["row order"],
  });

  it("holds its level on skewed, rounded data in unequal groups", () =>
    assertLevel(150, (random, seed) =>
      deep([skewedRows(random, 50, 3), skewedRows(random, 22, 3)], { steps: 10, resamples: 99 }, { seed }),
    ));

  it("finds a plain shift with 100 rows a group", () =>
    assertPower(5, 1, (random, seed) =>
      deep(
        [0, 0.8].map((shift) => normalRows(random, 100, 3, shift)),
        { steps: 50 },
        { seed },
      ),
    ));

  it("finds the blobs' difference, which mmd misses", async () => {
    const powerOf = (test, options) =>
      rejectionRate(4, (random, seed) => runGroups(test, blobs(random, 800), { resamples: 99, ...options }, { seed }));
    assert.ok((await powerOf("mmd-deep", { steps: 20 })) >= (await powerOf("mmd")) + 0.5);
  });
});
