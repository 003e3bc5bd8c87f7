import assert from "node:assert/strict";
import { run } from "nullbench";
import { normalTail } from "nullbench/plugin";
import { tableOfRecords } from "../../kit/designs.js";
import { assertFollowsHeldOutDesign } from "../../kit/held-out-designs.js";
import { assertClose, assertNearShare, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { average, labelsOf, plainClassifier, plainHoldOut } from "../../kit/plain-learning.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { withOtherTestRows } from "./held-out.js";

const c2st = (...rest) => runGroups("c2st", ...rest);
const CHARTS = { diagnostics: true };

function plainC2st(groups, options) {
  const [training, test] = plainHoldOut(groups, options, seeded(1));
  const classifier = plainClassifier(training.flat(), labelsOf(training), options, seeded(1));
  const threshold = Math.log(training[1].length / training[0].length);
  const statistics = ([x, y]) => ({
    accuracy:
      (average(x.map((logit) => Number(logit <= threshold))) + average(y.map((logit) => Number(logit > threshold)))) /
      2,
    logitDifference: average(y) - average(x),
  });
  const logits = test.map((rows) => rows.map(classifier.logit));
  const [trainSizes, testSizes] = [training, test].map((part) => part.map(({ length }) => length));
  const model =
    options.classifier === "logistic"
      ? { coefficients: classifier.parameters.slice(0, -1), intercept: classifier.parameters.at(-1) }
      : { epochsRun: classifier.epochsRun };
  return { logits, statistics, details: { ...statistics(logits), trainSizes, testSizes, ...model } };
}

describe("c2st", () => {
  const groups = [normalRows(seeded(1), 41, 3), normalRows(seeded(2), 26, 3, 0.4)];

  for (const options of [
    { classifier: "logistic" },
    { classifier: "logistic", variant: "accuracy", ridge: 20, trainFraction: 0.3, shuffle: false },
    { hidden: [4], epochs: 6 },
    { hidden: [3, 2], epochs: 30, patience: 2, batchSize: 10, learningRate: 0.05, variant: "accuracy" },
  ]) {
    it(`agrees with a plain version on ${JSON.stringify(options)}`, async () => {
      const result = await c2st(groups, options);
      const { logits, statistics, details } = plainC2st(groups, options);
      const key = options.variant ?? "logitDifference";
      assertClose(result, { statistic: details[key], details }, { relative: 1e-5, absolute: 1e-7 });

      const [random, pooled, size] = [seeded(7), logits.flat(), logits[0].length];
      const reached = Array.from({ length: 5000 }, () => {
        random.shuffle(pooled);
        return Number(statistics([pooled.slice(0, size), pooled.slice(size)])[key] >= details[key] - 1e-12);
      });
      assertNearShare(result.pValue, average(reached), 800, "the p-value");
    });
  }

  it("takes the accuracy's normal limit from both test sizes", async () => {
    const options = { classifier: "logistic", variant: "accuracy", calibration: "asymptotic" };
    const z = (plainC2st(groups, options).details.accuracy - 0.5) / Math.sqrt((1 / 21 + 1 / 13) / 16);
    assertClose(await c2st(groups, options, CHARTS), { pValue: normalTail(z), details: { z } });
  });

  it("trains the same model whatever the test rows hold", async () => {
    for (const options of [{}, { shuffle: false, trainFraction: 0.7 }, { classifier: "logistic" }]) {
      const [first, second] = [
        await c2st(groups, options, CHARTS),
        await c2st(withOtherTestRows(groups, options), options, CHARTS),
      ];
      const modelOf = (result) =>
        options.classifier ? [result.details.coefficients, result.details.intercept] : chartOf(result, /learned/);
      assert.deepEqual(modelOf(second), modelOf(first));
      assert.notEqual(second.statistic, first.statistic);
    }
  });

  it("draws the ROC curve of its logits, with ties as halves", async () => {
    const tied = groups.map((rows) => rows.map((row) => [Math.round(row[0])]));
    const options = { classifier: "logistic" };
    const [x, y] = plainC2st(tied, options).logits;
    const area = average(x.flatMap((a) => y.map((b) => (1 + Math.sign(b - a)) / 2)));
    const [line] = chartOf(await c2st(tied, options, CHARTS), /Hits/).lines;
    const drawn = line.x.slice(1).reduce((sum, at, i) => sum + ((at - line.x[i]) * (line.y[i] + line.y[i + 1])) / 2, 0);
    assertClose(drawn, area);
  });

  it("names the column that differs, among few columns or many", async () => {
    for (const columns of [4, 80]) {
      const y = mapCells(normalRows(seeded(4), 100, columns), (value, k) => value + (k === 2 ? 3 : 0));
      const result = await c2st([normalRows(seeded(3), 100, columns), y], {}, CHARTS);
      assert.equal(chartOf(result, /Which columns/).bars[0].label, "v2");
    }
  });

  it("refuses what it cannot do", async () => {
    await assertRefused(c2st(groups, { calibration: "asymptotic" }), /accuracy only.*variant=accuracy/);
    await assertRefused(c2st(groups, { trainFraction: 0.15 }), /"g1" has 3 training rows.*Change trainFraction/);
    await assertRefused(c2st(groups, { trainFraction: 0.9 }), /"g1" has 23 training rows and 3 test rows/);
    await assertRefused(c2st([groups[0], groups[1].slice(0, 9)]), /needs at least 10/);
    await assertRefused(c2st(groups, { learningRate: 1e200 }), /diverged.*learningRate/);
  });

  it("warns of wild training, of learning nothing, of copied rows and of a sorted file", async () => {
    assertWarns(await c2st(groups, { learningRate: 5 }), /diverged/);
    const alike = [5, 6].map((seed) => normalRows(seeded(seed), 200, 30));
    assertWarns(await c2st(alike), /learned nothing/);
    assertWarns(await c2st(groups.map((rows) => [...rows, ...rows])), /duplicates of \d+ test rows/);
    assertWarns(
      await c2st(
        groups.map((rows) => rows.toSorted((a, b) => a[0] - b[0])),
        { shuffle: false },
      ),
      /not in random order/,
    );
  });

  it("takes no chance ties in very unequal groups for copies", async () => {
    const rounded = [400, 30].map((rows, seed) => skewedRows(seeded(seed), rows, 2));
    assert.deepEqual((await c2st(rounded, { classifier: "logistic" })).warnings, []);
  });

  it("gives p = 1 for a classifier that is constant", async () => {
    const late = (shift) => rowsOf(20, 1, (row) => (row < 10 ? 1 : row + shift));
    const result = await c2st([late(0), late(0.5)], { classifier: "logistic", shuffle: false }, CHARTS);
    assertClose(result, { statistic: 0, pValue: 1, details: { accuracy: 0.5 } });
    assertWarns(result, /can see nothing/);
  });

  it("follows a design on the tested subjects", async () => {
    await assertFollowsHeldOutDesign("c2st", { epochs: 3 });
    await assertFollowsHeldOutDesign("c2st", { classifier: "logistic", variant: "accuracy" });
  });

  it("keeps whole subjects aside, so that recognising them does not pass for learning", async () => {
    const random = seeded(1);
    const records = normalRows(random, 40, 12).flatMap((centre, subject) =>
      rowsOf(8, 12, (_, k) => centre[k] + 0.05 * random.normal()).map((row) => ({
        subject: `s${subject}`,
        group: "xy"[subject % 2],
        ...Object.fromEntries(row.map((value, k) => [`v${k}`, value])),
      })),
    );
    const result = await run("c2st", tableOfRecords(records), { roles: { group: "group", subject: "subject" } });
    // Judged on rows of the subjects that it trains on, the network would improve for all 300 epochs.
    assert.ok(result.details.epochsRun < 100);
  });

  it("refuses a design whose tested part cannot be permuted", async () => {
    const random = seeded(1);
    // Each site has one subject for each of its groups, so sites go whole to one side. Only the first has both groups.
    const records = ["xy", "x", "y"].flatMap((groups, site) =>
      [...groups].flatMap((group) =>
        Array.from({ length: 12 }, () => ({ site: `s${site}`, subject: `${site}${group}`, group, v: random.normal() })),
      ),
    );
    const request = { roles: { group: "group", subject: "subject", strata: ["site"] }, options: { shuffle: false } };
    await assertRefused(run("c2st", tableOfRecords(records), request), /only 1 arrangement.*Change trainFraction/);
  });

  twoSampleProperties("c2st", {
    minRows: 10,
    options: { classifier: "logistic", shuffle: false, resamples: 19 },
    except: ["row order"],
  });

  it("holds its level on skewed, rounded data in unequal groups", async () => {
    const data = (random) => [skewedRows(random, 60, 3), skewedRows(random, 25, 3)];
    await assertLevel(100, (random, seed) => c2st(data(random), {}, { seed }));
    const limit = { classifier: "logistic", variant: "accuracy", calibration: "asymptotic" };
    await assertLevel(300, (random, seed) => c2st(data(random), limit, { seed }));
  });

  it("finds a plain shift with 100 rows a group", () =>
    assertPower(10, 0.9, (random, seed) =>
      c2st(
        [0, 0.7].map((shift) => normalRows(random, 100, 3, shift)),
        {},
        { seed },
      ),
    ));
});
