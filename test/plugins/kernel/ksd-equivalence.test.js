import assert from "node:assert/strict";
import { run } from "nullbench";
import { tableOfRecords } from "../../kit/designs.js";
import { normalTail } from "nullbench/plugin";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, seeded } from "../../kit/data.js";
import { normalIn, oneSampleProperties, runSample } from "../../kit/one-sample.js";
import { countWeights, MODELS, plainSteinMatrix, quadraticForm, shareAtLeast } from "../../kit/plain-models.js";
import { average, plainMedian, total } from "../../kit/plain.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const equivalent = (rows, options, settings) =>
  runSample("ksd-equivalence", rows, { model: "normal", ...options }, settings);

describe("ksd-equivalence", () => {
  const n = 40;
  const rows = normalRows(seeded(1), n, 2, 0.2);
  const matrixFor = (name) =>
    plainSteinMatrix(
      { name, bandwidth: plainMedian(rows) },
      rows,
      mapCells(rows, (value) => -value),
    );

  for (const kernel of ["imq", "gaussian"]) {
    it(`has the plain normal test with the ${kernel} kernel`, async () => {
      const matrix = matrixFor(kernel);
      const squared = average(matrix.flat());
      const means = matrix.map((row, i) => (total(row) - row[i]) / (n - 1));
      const sigma = Math.sqrt((4 * total(means.map((value) => (value - average(means)) ** 2))) / (n - 1));
      const statistic = (Math.sqrt(n) * (squared - 0.25)) / sigma;
      const upperBound = Math.sqrt(squared + (1.6448536 * sigma) / Math.sqrt(n));
      assertClose(
        await equivalent(rows, { kernel, calibration: "asymptotic", margin: 0.5 }),
        { statistic, pValue: normalTail(-statistic), details: { squaredDiscrepancy: squared, sigma, upperBound } },
        { relative: 1e-4 },
      );
    });
  }

  it("has the p-value and the margin of a plain bootstrap", async () => {
    const [matrix, random] = [matrixFor("imq"), seeded(2)];
    const draws = Array.from({ length: 2000 }, () => Math.sqrt(quadraticForm(matrix, countWeights(random, n))) / n);
    const { statistic, pValue, details } = await equivalent(rows, { power: 0.7, tolerance: 0.05, resamples: 19_999 });
    assertClose(details.margin, 0.05 + details.criticalValue + details.powerQuantile);
    assertClose(statistic, details.margin - Math.sqrt(average(matrix.flat())), { relative: 1e-5 });
    assertNearShare(shareAtLeast(draws, statistic), pValue, 2000);
    assertNearShare(shareAtLeast(draws, details.criticalValue), 0.05, 2000);
    assertNearShare(shareAtLeast(draws, details.powerQuantile), 0.3, 2000);
  });

  it("passes exactly the margins above its upper bound, and never claims a difference", async () => {
    for (const calibration of ["bootstrap", "asymptotic"]) {
      const { upperBound } = (await equivalent(rows, { calibration })).details;
      const [below, above] = await Promise.all(
        [0.9999, 1.0001].map((share) => equivalent(rows, { calibration, margin: share * upperBound })),
      );
      assert.match(
        below.verdict,
        /^Not shown that the data and the normal model with mean 0 and sd 1 are equivalent.*no evidence of a difference/,
      );
      assert.match(
        above.verdict,
        /^Evidence that the data and the normal model .* are equivalent within a margin of.*smallest margin/,
      );
    }
  });

  it("says what shift of the mean the margin amounts to", async () => {
    // With covariance 4, a shift of 1 has a KSD of √(E k) / 4, and under this kernel E k is 1/√3.
    const wide = mapCells(normalRows(seeded(3), 1000, 1), (value) => 2 * value);
    const options = { covariance: [4], kernel: "gaussian", bandwidth: 2, margin: 3 ** -0.25 / 4, resamples: 19 };
    const { verdict, details } = await equivalent(wide, options);
    assertClose(details.shifts[0].shift, 1, { relative: 0.05 });
    assert.match(verdict, /a margin of 0\.19, which is as much as a shift of about (1|0\.9\d) in "v0" \(p/);
  });

  it("takes the margin as a shift in the data's units, standardized or not", async () => {
    const wide = mapCells(normalRows(seeded(3), 1000, 1), (value) => 2 * value);
    const options = { sd: [2], kernel: "gaussian", shift: [1], resamples: 19 };
    const [plain, scaled] = await Promise.all([
      equivalent(wide, { ...options, bandwidth: 2 }),
      equivalent(wide, { ...options, bandwidth: 1, standardize: true }),
    ]);
    assertClose([plain.details.margin, scaled.details.margin], [3 ** -0.25 / 4, 3 ** -0.25 / 2], { relative: 0.05 });
    assert.match(plain.verdict, /^Evidence .*, set by a shift of 1 in "v0"/);
  });

  it("takes a shift of a bounded law as one of its median", async () => {
    const ofMedian = (median) => mapCells(normalRows(seeded(4), 1000, 1), (value) => median * Math.exp(value / 2));
    const options = { model: "log-normal", meanlog: [Math.log(100)], sdlog: [0.5], shift: [20], resamples: 99 };
    const results = await Promise.all([103, 123].map((median) => equivalent(ofMedian(median), options)));
    assert.deepEqual(
      results.map(({ reject }) => reject),
      [true, false],
    );
  });

  it("refuses a margin that anything passes", async () => {
    const far = mapCells(normalRows(seeded(5), 300, 1), (value) => value + 1000);
    await assertRefused(equivalent(far, { model: "laplace", bandwidth: 1, margin: 3 }), /anything would pass/);
    await assertRefused(equivalent(far, { model: "student-t", bandwidth: 1, margin: 0.5 }), /do lie far apart/);
    await assertRefused(equivalent(rows, { bandwidth: 1, margin: 50 }), /times the spread, so nearly anything/);
    assertWarns(await equivalent(rows, { bandwidth: 1, margin: 5 }), /hardly overlap/);
  });

  it("refuses and warns", async () => {
    for (const options of [{ margin: 0 }, { power: 1 }, { tolerance: -1 }, { kernel: "laplace" }])
      await assertRefused(equivalent(rows, options), new RegExp(Object.keys(options)[0]));
    await assertRefused(equivalent(rows, { fit: true, calibration: "asymptotic" }), /calibration=bootstrap/);
    await assertRefused(equivalent(rows, { resamples: 18 }), /Set resamples to 19 or more/);
    assertWarns(await equivalent(rows), /With margin=auto/);
    assertWarns(await equivalent(rows, { margin: 1 }), /only for one bandwidth/);
    assertWarns(await equivalent(rows, { margin: 0.01 }), /too small for this margin/);
    assertWarns(await equivalent(rows, { calibration: "asymptotic" }), /too often/);
    assertWarns(await equivalent(rows, { fit: true }), /the one fitted model/);
    assertWarns(await equivalent(rows, MODELS["gaussian-mixture"].options), /wrong mixture can pass/);
    assertWarns(await equivalent(rows.slice(0, 20)), /fewer than 30 rows/);
  });

  oneSampleProperties("ksd-equivalence", {
    minRows: 4,
    unitPower: -1,
    measure: ({ details }) => details.discrepancy,
    optionsIn: (...change) => ({ ...normalIn(...change), resamples: 19 }),
  });

  // Standard normal rows are at a KSD of exactly μ / 3^¼ from N(μ, 1), under this kernel.
  const edge = { kernel: "gaussian", bandwidth: 1, margin: 0.5 / 3 ** 0.25, resamples: 59 };
  const onNormalRows = (options) => (random, seed) => equivalent(normalRows(random, 200, 1), options, { seed });

  for (const calibration of ["bootstrap", "asymptotic"]) {
    it(`holds its level at the edge of the margin, with calibration=${calibration}`, () =>
      assertLevel(200, onNormalRows({ ...edge, mean: [0.5], calibration }), { conservative: true }));
  }

  it("shows a true model to be equivalent about as often as an automatic margin promises", () =>
    assertPower(100, 0.8 - 3 * 0.04, onNormalRows({ resamples: 99 })));
});

describe("ksd-equivalence under a design", () => {
  const options = { model: "normal", bandwidth: 1, margin: 0.6, resamples: 99 };
  const rows = normalRows(seeded(1), 40, 1);
  const thrice = (own) =>
    run("ksd-equivalence", tableOfRecords([...own, ...own, ...own].map(([x], row) => ({ x, id: row % own.length }))), {
      roles: { columns: ["x"], subject: "id" },
      options,
    });

  it("learns nothing from a subject's row being repeated", async () => {
    const [once, repeated] = [await equivalent(rows, options), await thrice(rows)];
    assertClose(
      repeated,
      { pValue: once.pValue, details: { upperBound: once.details.upperBound } },
      { relative: 1e-4 },
    );
    assert.deepEqual([repeated.design.enumerated, repeated.details.sigma], [false, undefined]);
  });

  it("refuses under ten subjects", () =>
    assertRefused(thrice(rows.slice(0, 9)), /at least 10, but the data have 9 subjects/));
});
