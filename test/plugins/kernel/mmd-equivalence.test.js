import assert from "node:assert/strict";
import { run } from "nullbench";
import { tableOfRecords } from "../../kit/designs.js";
import { normalTail, standardDeviation } from "nullbench/plugin";
import { assertClose, assertNearShare, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { nullbench } from "../../kit/command-line.js";
import { mapCells, normalRows, runGroups, seeded } from "../../kit/data.js";
import { countWeights, quadraticForm, shareAtLeast } from "../../kit/plain-models.js";
import { average, cut, gram, plainKernel, plainMedian, standardized, total } from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const equivalent = (groups, options, settings) => runGroups("mmd-equivalence", groups, options, settings);

/** Between N(0, 1) and N(shift, 1), under the Gaussian kernel of bandwidth 1. */
const trueMmd = (shift) => Math.sqrt((2 * (1 - Math.exp(-(shift ** 2) / 6))) / Math.sqrt(3));

function jackknifeVariance(kernel, own, other) {
  const n = own.length;
  const terms = gram(kernel, own).map(
    (row, i) => (total(row) - row[i] - (n - 2) * average(other.map((y) => kernel(own[i], y)))) / (n - 1),
  );
  return total(terms.map((term) => (term - average(terms)) ** 2)) / (n - 1) / n;
}

describe("mmd-equivalence", () => {
  const groups = [normalRows(seeded(1), 35, 2), normalRows(seeded(2), 45, 2, 0.3)];

  for (const [name, standardize] of [
    ["gaussian", false],
    ["laplace", false],
    ["imq", true],
  ]) {
    it(`has the plain normal test with the ${name} kernel${standardize ? ", standardized" : ""}`, async () => {
      const [x, y] = standardize ? cut(standardized(groups.flat()), [35, 45]) : groups;
      const kernel = plainKernel({ name, bandwidth: plainMedian([...x, ...y]) });
      const meanOf = (a, b) => average(gram(kernel, a, b).flat());
      const squared = meanOf(x, x) + meanOf(y, y) - 2 * meanOf(x, y);
      const sigma = Math.sqrt(4 * 80 * (jackknifeVariance(kernel, x, y) + jackknifeVariance(kernel, y, x)));
      const statistic = (Math.sqrt(80) * (squared - 0.09)) / sigma;
      assertClose(await equivalent(groups, { kernel: name, standardize, calibration: "asymptotic", margin: 0.3 }), {
        statistic,
        pValue: normalTail(-statistic),
        details: { squaredDiscrepancy: squared, sigma, n: 35, m: 45 },
      });
    });
  }

  it("has the p-value and the margin of a plain bootstrap within each group", async () => {
    const random = seeded(3);
    const matrices = groups.map((rows) => gram(plainKernel({ name: "gaussian", bandwidth: 1 }), rows));
    const distance = (matrix) => Math.sqrt(quadraticForm(matrix, countWeights(random, matrix.length))) / matrix.length;
    const draws = Array.from({ length: 2000 }, () => total(matrices.map(distance)));
    const { statistic, pValue, details } = await equivalent(groups, { bandwidth: 1, power: 0.4, resamples: 19_999 });
    assertClose(details.upperBound, details.discrepancy + details.criticalValue);
    assertNearShare(shareAtLeast(draws, statistic), pValue, 2000);
    assertNearShare(shareAtLeast(draws, details.criticalValue), 0.05, 2000);
    assertNearShare(shareAtLeast(draws, details.powerQuantile), 0.6, 2000);
  });

  it("says what shift of the mean the margin amounts to", async () => {
    const same = [4, 5].map((seed) => normalRows(seeded(seed), 500, 1));
    const { verdict, details } = await equivalent(same, { bandwidth: 1, margin: trueMmd(0.6), resamples: 19 });
    assertClose(details.shifts[0].shift, 0.6, { relative: 0.06 });
    assert.match(verdict, /within a margin of 0\.2593, which is as much as a shift of about 0\.[56]\d? in "v0" \(p/);
  });

  for (const kernel of ["gaussian", "laplace", "imq"]) {
    it(`takes a shift in each column's own units as the margin, with the ${kernel} kernel`, async () => {
      const x = mapCells(normalRows(seeded(6), 400, 2), (value, k) => (k === 0 ? 100 * value : value));
      const moved = x.map(([mass, length]) => [mass + 50, length]);
      const options = { kernel, standardize: true, bandwidth: 1, shift: [50, 2], resamples: 19 };
      const { details, verdict, reject } = await equivalent([x, moved], options);
      assertClose(details.margin, details.discrepancy, { relative: 0.06 });
      assert.match(verdict, /, set by a shift of 50 in "v0" \(p/);
      assert.ok(!reject);
    });
  }

  it("refuses a margin that anything passes", async () => {
    const apart = (shift) => [normalRows(seeded(7), 100, 1), normalRows(seeded(8), 100, 1, shift)];
    await assertRefused(equivalent(apart(4), { margin: 1.5 }), /anything would pass.*with shift/);
    await assertRefused(equivalent(apart(4), { margin: 0.9, bandwidth: 0.2 }), /anything would pass/);
    await assertRefused(equivalent(apart(4), { tolerance: 2 }), /automatic margin.*anything would pass/);
    await assertRefused(equivalent(apart(4), { margin: 0.2, bandwidth: 1000 }), /nearly anything would pass/);
    await assertRefused(equivalent(apart(1000), { margin: 1 }), /do lie far apart/);
    assertWarns(await equivalent(apart(0), { margin: 1 }), /even a huge shift/);
    await assertRefused(equivalent(groups, { margin: 0.2, shift: [1] }), /margin can be given only when shift is none/);
  });

  it("traces the witness along each column", async () => {
    const result = await equivalent(groups, { bandwidth: 1, resamples: 19 }, { diagnostics: true });
    const { x, y } = chartOf(result, /along each column/).lines.find(({ name }) => name === "v1");
    const [first, second] = [0, 1].map((k) => groups.flat().map((row) => row[k]));
    const place = [average(first), average(second) + x[5] * standardDeviation(second)];
    const kernel = plainKernel({ name: "gaussian", bandwidth: 1 });
    const [nearX, nearY] = groups.map((rows) => average(rows.map((row) => kernel(row, place))));
    assertClose(y[5], nearX - nearY);
  });

  it("lets a pipeline demand equivalence", async () => {
    const request = "run mmd-equivalence examples/data/bearings.csv --group line --fail-unless-reject --set".split(" ");
    const [wide, narrow] = await Promise.all(
      ["margin=0.9", "margin=0.1"].map((margin) => nullbench([...request, margin])),
    );
    assert.deepEqual([wide.status, narrow.status], [0, 3]);
  });

  it("refuses and warns", async () => {
    await assertRefused(equivalent([groups[0].slice(0, 3), groups[1]]), /at least 4/);
    const constant = [0, 1].map((value) => Array(10).fill([value]));
    await assertRefused(equivalent(constant, { calibration: "asymptotic", margin: 0.3 }), /variance is 0/);
    assertWarns(await equivalent(groups, { margin: 0.05 }), /too small for this margin/);
    assertWarns(await equivalent([groups[0].slice(0, 20), groups[1]]), /fewer than 30 rows/);
  });

  twoSampleProperties("mmd-equivalence", { minRows: 4, options: { calibration: "asymptotic", margin: 0.3 } });

  const shifted = (shift, options) => (random, seed) =>
    equivalent(
      [normalRows(random, 150, 1), normalRows(random, 150, 1, shift)],
      { bandwidth: 1, resamples: 59, ...options },
      { seed },
    );

  for (const calibration of ["bootstrap", "asymptotic"]) {
    it(`holds its level at the edge of the margin, with calibration=${calibration}`, () =>
      assertLevel(200, shifted(0.6, { margin: trueMmd(0.6), calibration }), { conservative: true }));
  }

  it("holds its level at the edge of a margin that is given as a shift", () =>
    assertLevel(100, shifted(0.6, { shift: [0.6], bandwidth: "median" }), { conservative: true }));

  it("shows equal groups to be equivalent as often as an automatic margin promises", () =>
    assertPower(60, 0.8, shifted(0)));
});

describe("mmd-equivalence under a design", () => {
  const kernel = plainKernel({ name: "gaussian", bandwidth: 1 });
  const designed = (records, options, design = { subject: "id" }) =>
    run("mmd-equivalence", tableOfRecords(records), {
      roles: { group: "group", columns: ["x"], ...design },
      options: { bandwidth: 1, margin: 0.6, ...options },
    });

  /** Every subject is in both groups, with one to three rows in each. */
  function pairs(subjects) {
    const random = seeded(5);
    const levels = normalRows(random, subjects, 1).flat();
    return ["a", "b"].flatMap((group) =>
      levels.flatMap((level, id) =>
        Array.from({ length: 1 + random.integer(3) }, () => ({ group, id, x: level + 0.3 * random.normal() })),
      ),
    );
  }

  it("has the p-value of a plain bootstrap of subjects", async () => {
    const [records, random] = [pairs(14), seeded(6)];
    const groups = ["a", "b"].map((name) => records.filter(({ group }) => group === name));
    const matrices = groups.map((own) =>
      gram(
        kernel,
        own.map(({ x }) => [x]),
      ),
    );
    const draws = Array.from({ length: 2000 }, () => {
      const counts = countWeights(random, 14).map((weight) => weight + 1);
      const distances = groups.map((own, group) => {
        const drawn = total(own.map(({ id }) => counts[id]));
        return Math.sqrt(
          quadraticForm(
            matrices[group],
            own.map(({ id }) => counts[id] / drawn - 1 / own.length),
          ),
        );
      });
      return total(distances);
    });
    const result = await designed(records, { resamples: 9999 });
    assertNearShare(result.pValue, shareAtLeast(draws, result.statistic), 2000);
    assert.ok(result.pValue > 0.05 && result.pValue < 0.95);
    assert.deepEqual(
      [result.design.kind, result.design.enumerated, result.details.sigma],
      ["paired", false, undefined],
    );
    assertWarns(result, /fewer than 30 subjects in a group/);
  });

  it("refuses few subjects or runs, and the normal limit", async () => {
    await assertRefused(designed(pairs(9)), /at least 10 in a group, but "a" has 9 subjects/);
    const series = pairs(30).map((record, id) => ({ ...record, id }));
    await assertRefused(designed(series, {}, { series: "id" }), /has \d runs of about \d+ rows. A longer series/);
    await assertRefused(designed(pairs(12), { calibration: "asymptotic" }), /needs independent rows/);
  });
});
