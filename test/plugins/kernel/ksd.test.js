import assert from "node:assert/strict";
import { run } from "nullbench";
import { tableOfRecords } from "../../kit/designs.js";
import { normalTail } from "nullbench/plugin";
import { assertClose, assertNearShare, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { mapCells, normalRows, seeded } from "../../kit/data.js";
import { laplaceRows, normalIn, oneSampleProperties, runSample } from "../../kit/one-sample.js";
import {
  countWeights,
  MODELS,
  plainGradient,
  plainSteinFeature,
  plainSteinMatrix,
  quadraticForm,
  shareAtLeast,
} from "../../kit/plain-models.js";
import { average, plainMedian, standardized, total } from "../../kit/plain.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const ksd = (rows, options, settings) => runSample("ksd", rows, { model: "normal", ...options }, settings);
const negated = (rows) => mapCells(rows, (value) => -value);
const BY_DIFFERENCES = { relative: 1e-5, absolute: 1e-7 };

describe("ksd", () => {
  const rows = normalRows(seeded(1), 41, 2, 0.1);
  const bandwidth = plainMedian(rows);
  const matrix = plainSteinMatrix({ name: "gaussian", bandwidth }, rows, negated(rows));

  for (const kernel of ["gaussian", "imq"]) {
    it(`has the plain statistics with the ${kernel} kernel, over more than one tile`, async () => {
      const many = normalRows(seeded(2), 131, 2);
      const { options, logDensity } = MODELS["student-t"];
      const scores = many.map((row) => plainGradient(logDensity, row));
      const plain = plainSteinMatrix({ name: kernel, bandwidth: 0.9 }, many, scores);
      const [all, own] = [total(plain.flat()), total(plain.map((row, i) => row[i]))];
      const details = { vStatistic: all / 131 ** 2, uStatistic: (all - own) / (131 * 130) };
      assertClose(
        await ksd(many, { ...options, kernel, bandwidth: 0.9 }),
        { statistic: all / 131, details },
        BY_DIFFERENCES,
      );

      const terms = plain.slice(0, 65).map((row, i) => row[65 + i]);
      const [statistic, variance] = [Math.sqrt(65) * average(terms), average(terms.map((term) => term ** 2))];
      assertClose(
        await ksd(many, { ...options, kernel, bandwidth: 0.9, estimator: "linear", shuffle: false }),
        { statistic, pValue: normalTail(statistic / Math.sqrt(variance)), details: { pairs: 65, variance } },
        BY_DIFFERENCES,
      );
    });
  }

  it("keeps the model in the file's units when it standardizes", async () => {
    const scaled = standardized(rows);
    const scores = mapCells(rows, (value, k) => (-value * (rows[0][k] - rows[1][k])) / (scaled[0][k] - scaled[1][k]));
    const plain = plainSteinMatrix({ name: "gaussian", bandwidth: plainMedian(scaled) }, scaled, scores);
    assertClose((await ksd(rows, { standardize: true })).statistic, total(plain.flat()) / 41, BY_DIFFERENCES);
  });

  for (const [calibration, weights] of [
    ["wild-bootstrap", (random) => rows.map(() => 2 * random.integer(2) - 1)],
    ["weighted-bootstrap", (random) => countWeights(random, 41)],
  ]) {
    it(`has the p-value of a plain ${calibration}`, async () => {
      const random = seeded(3);
      const draws = Array.from({ length: 2000 }, () => quadraticForm(matrix, weights(random)));
      const { pValue } = await ksd(rows, { calibration, resamples: 19_999 });
      assertNearShare(shareAtLeast(draws, total(matrix.flat())), pValue, 2000);
    });
  }

  it("takes the linear estimator's median from the first 1,000 rows if it does not shuffle", async () => {
    const many = normalRows(seeded(4), 1200, 1);
    const [whole, first] = await Promise.all(
      [many, many.slice(0, 1000)].map((on) => ksd(on, { estimator: "linear", shuffle: false })),
    );
    assert.equal(whole.details.bandwidth, first.details.bandwidth);
  });

  it("charts the plain witness, rows' parts and columns' parts", async () => {
    const result = await ksd(rows, {}, { diagnostics: true });
    const parts = matrix.map((row) => average(row)).sort((a, b) => b - a);
    assertClose(
      chartOf(result, /fit worst/).rows.map(({ cells }) => cells[0]),
      parts.slice(0, 10),
      BY_DIFFERENCES,
    );
    const first = total(plainSteinMatrix({ name: "gaussian", bandwidth }, rows, negated(rows), 0).flat());
    const { value } = chartOf(result, /column's part/).bars.find(({ label }) => label === "v0");
    assertClose(value, (100 * first) / total(matrix.flat()), BY_DIFFERENCES);

    const column = rows.map(([x]) => [x]);
    const [{ x, y }] = chartOf(
      await ksd(column, { kernel: "imq", bandwidth }, { diagnostics: true }),
      /have to move/,
    ).lines;
    const feature = (row) => plainSteinFeature({ name: "imq", bandwidth }, row, [-row[0]], [x[50]])[0];
    assertClose(y[50], average(column.map(feature)), BY_DIFFERENCES);
  });

  it("refuses and warns", async () => {
    await assertRefused(ksd(rows, { kernel: "laplace" }), /kernel/);
    await assertRefused(ksd(rows.slice(0, 3)), /at least 4/);
    await assertRefused(ksd(rows, { calibration: "asymptotic" }), /does not suit estimator=quadratic/);
    assertWarns(await ksd(rows.slice(0, 20)), /fewer than 30 rows/);
    assertWarns(await ksd(rows, { estimator: "linear" }), /fewer than 100 rows/);
    assertWarns(await ksd([...rows, ...rows.slice(0, 5)]), /5 of the 46 rows repeat/);
    assertWarns(await ksd([...rows, [50, 50]]), /line 42 is far less likely/);
    assert.equal((await ksd(rows, { estimator: "linear", bandwidth: 1e-9 })).pValue, 1);
  });

  oneSampleProperties("ksd", {
    minRows: 4,
    unitPower: -2,
    optionsIn: (...change) => ({ ...normalIn(...change), resamples: 1 }),
  });

  for (const [name, count, options] of [
    ["the wild bootstrap", 100, { resamples: 99 }],
    ["the weighted bootstrap", 100, { calibration: "weighted-bootstrap", kernel: "imq", resamples: 59 }],
    ["the linear estimator", 100, { estimator: "linear" }],
    [
      "the parametric bootstrap",
      12,
      { calibration: "parametric-bootstrap", estimator: "linear", bandwidth: 1, resamples: 19 },
    ],
    ["a fitted model", 25, { fit: true, resamples: 19 }],
  ])
    it(`holds its level with ${name}`, () =>
      assertLevel(200, (random, seed) => ksd(normalRows(random, count, 2), options, { seed })));

  it("finds Laplace rows under a fitted normal model", () =>
    assertPower(20, 0.7, (random, seed) => ksd(laplaceRows(random, 100, 2), { fit: true, resamples: 19 }, { seed })));
});

describe("ksd under a design", () => {
  const designed = (rows, design, labelOf, options, test = "ksd") =>
    run(test, tableOfRecords(rows.map(([x], row) => ({ x, label: labelOf(row) }))), {
      roles: { columns: ["x"], [design]: "label" },
      options: { ...(test !== "kernel-normality" && { model: "normal" }), ...options },
    });
  const rows = normalRows(seeded(3), 36, 1, 0.3);
  const matrix = plainSteinMatrix({ name: "gaussian", bandwidth: plainMedian(rows) }, rows, negated(rows));

  function plainPValue(subjectOf, subjects) {
    const forms = Array.from({ length: 2 ** subjects }, (_, signs) =>
      quadraticForm(
        matrix,
        rows.map((_, row) => ((signs >> subjectOf(row)) & 1 ? -1 : 1)),
      ),
    );
    return shareAtLeast(forms, forms[0] - 1e-9);
  }

  it("takes every choice of a sign for each subject", async () => {
    const subjectOf = (row) => ((row * row) % 13) % 7;
    const subjects = new Set(rows.map((_, row) => subjectOf(row))).size;
    const result = await designed(rows, "subject", subjectOf);
    assertClose(result, { statistic: (await ksd(rows)).statistic, pValue: plainPValue(subjectOf, 7) });
    assert.deepEqual([result.design.arrangements, result.details.resamples], [2 ** subjects, 2 ** subjects - 1]);
    assert.equal(result.details.calibration, "wild-bootstrap");
  });

  it("gives a sign to each run of a series, in the order of time", async () => {
    const timeOf = (row) => (5 * row) % 36;
    const { pValue, design } = await designed(rows, "series", timeOf);
    assertClose(
      pValue,
      plainPValue((row) => Math.floor(timeOf(row) / 6), 6),
    );
    assert.deepEqual([design.subjects, design.runLength, design.enumerated], [6, 6, true]);
  });

  it("keeps the tie with all signs changed where the sums are rounded", async () => {
    const result = await designed(normalRows(seeded(4), 1100, 1, 2), "subject", (row) => row % 5);
    assert.equal(result.pValue, 2 / 32);
    assertWarns(result, /cannot fall below/);
  });

  it("refuses what needs independent rows, and is named by the other tests of fit", async () => {
    const bySubject = (...rest) => designed(rows, "subject", (row) => row % 9, ...rest);
    for (const options of [{ fit: true }, { estimator: "linear" }, { calibration: "parametric-bootstrap" }])
      await assertRefused(bySubject(options), /needs independent rows/);
    for (const test of ["fssd", "kernel-normality"]) await assertRefused(bySubject({}, test), /Use ksd with a stated/);
  });
});
