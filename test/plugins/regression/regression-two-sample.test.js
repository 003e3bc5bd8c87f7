import assert from "node:assert/strict";
import { join } from "node:path";
import { Matrix, inverse } from "ml-matrix";
import { readTable, run as runOn, tableFrom } from "nullbench";
import { chiSquaredTail } from "nullbench/plugin";
import { heldOutStudy } from "../../kit/held-out-designs.js";
import { assertFollowsGroupDesign, mixedStudy, tableOfRecords } from "../../kit/designs.js";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { ROOT } from "../../kit/command-line.js";
import { columnsOf, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { average, euclidean, inner, plainKernel, standardized, total } from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const ID = "regression-two-sample";
const run = (groups, options, settings) => runGroups(ID, groups, { resamples: 19, ...options }, settings);
const labelsOf = (groups) => groups.flatMap((rows, label) => rows.map(() => label));

function plainWeights(rows, point, { k, kernel = "gaussian", bandwidth }) {
  if (bandwidth) {
    const values = rows.map((row) => plainKernel({ name: kernel, bandwidth })(point, row));
    return values.map((value) => value / total(values));
  }
  const distances = rows.map((row) => Number(euclidean(point, row).toFixed(9)));
  const radius = distances.toSorted((a, b) => a - b)[k - 1];
  const nearer = distances.filter((distance) => distance < radius).length;
  const tied = distances.filter((distance) => distance === radius).length;
  return distances.map((distance) => (distance < radius ? 1 : distance === radius ? (k - nearer) / tied : 0) / k);
}

function plainLocal(groups, points, options) {
  const labels = labelsOf(groups);
  const [n, share] = [labels.length, average(labels)];
  return points.map((point) => {
    const weights = plainWeights(groups.flat(), point, options);
    const fitted = inner(weights, labels);
    const variance = (n / (n - 1)) * share * (1 - share) * total(weights.map((weight) => (weight - 1 / n) ** 2));
    return { fitted, statistic: (fitted - share) ** 2, pValue: chiSquaredTail((fitted - share) ** 2 / variance, 1) };
  });
}

const resultOf = (local) => ({ statistic: average(local.map(({ statistic }) => statistic)), details: { local } });

describe(ID, () => {
  const groups = [skewedRows(seeded(1), 41, 2), skewedRows(seeded(2), 30, 2, 0.5)];
  const pooled = groups.flat();
  const asymptotic = { localCalibration: "asymptotic" };
  const kernels = ["gaussian", "laplace", "laplace-l1", "imq"].map((kernel) => ({
    regressor: "kernel",
    kernel,
    bandwidth: 0.4,
  }));

  for (const options of [{ k: 7 }, ...kernels]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () =>
      assertClose(await run(groups, { ...options, ...asymptotic }), resultOf(plainLocal(groups, pooled, options))));
  }

  it("trains on the first halves with split", async () => {
    const training = groups.map((rows) => rows.slice(0, Math.floor(rows.length / 2)));
    const judged = groups.flatMap((rows) => rows.slice(Math.floor(rows.length / 2)));
    const expected = resultOf(plainLocal(training, judged, { k: 10 }));
    assertClose(await run(groups, { split: true, shuffle: false, ...asymptotic }), expected);
  });

  it("standardizes a table of points with the rows, and fits one far away by its nearest row", async () => {
    const tables = { points: tableFrom(columnsOf([pooled[3], [1e4, 0]])) };
    const { details } = await run(groups, { ...kernels[0], standardize: true }, { tables });
    const scaled = standardized(pooled);
    assertClose(details.local[0], plainLocal([scaled.slice(0, 41), scaled.slice(41)], [scaled[3]], kernels[0])[0]);
    const easternmost = pooled.findIndex(([x]) => x === Math.max(...pooled.map(([other]) => other)));
    assertClose(details.local[1].fitted, labelsOf(groups)[easternmost]);
  });

  it("adapts by the best neighbourhood, and pays for the choice", async () => {
    for (const [options, setting] of [
      [{}, (dimension) => ({ k: Math.round(71 ** (2 / (2 + dimension))) })],
      [kernels[0], (dimension) => ({ bandwidth: 0.4 * 71 ** (-1 / (2 + dimension)) })],
    ]) {
      const [first, second] = [1, 2].map((dimension) => plainLocal(groups, pooled, setting(dimension)));
      const best = first.map((one, point) => ({ pValue: Math.min(1, 2 * Math.min(one.pValue, second[point].pValue)) }));
      assertClose((await run(groups, { ...options, ...asymptotic, adaptive: true })).details.local, best);
    }
  });

  it("matches plain linear discriminant analysis", async () => {
    const meanOf = (rows) => rows[0].map((_, k) => average(rows.map((row) => row[k])));
    const centred = new Matrix(pooled).subRowVector(meanOf(pooled));
    const [x, y] = groups.map(meanOf);
    const gap = Matrix.columnVector(y.map((value, k) => value - x[k]));
    const slope = inverse(centred.transpose().mmul(centred).div(71)).mmul(gap).to1DArray();
    const logOdds = (row) =>
      Math.log(30 / 41) +
      inner(
        slope,
        row.map((value, k) => value - (x[k] + y[k]) / 2),
      );
    const statistic = average(pooled.map((row) => (1 / (1 + Math.exp(-logOdds(row))) - 30 / 71) ** 2));
    const result = await run(groups, { regressor: "lda", calibration: "asymptotic" });
    assertClose(result, { statistic, pValue: chiSquaredTail((71 ** 3 * statistic) / (30 * 41), 2) });
    assertWarns(result, /asymptotic p-value is rough/);
    assertWarns(result, /Set resamples to 1,419 or more/);
  });

  it("counts local p-values that agree with the exact ones", async () => {
    const smooth = [normalRows(seeded(1), 25, 2), normalRows(seeded(2), 15, 2, 1)];
    const exact = (await run(smooth)).details.local;
    const { details } = await run(smooth, { localCalibration: "permutation", resamples: 3999 });
    details.local.forEach(({ pValue }, point) => assertNearShare(pValue, Math.min(1, exact[point].pValue), 3999));
  });

  it("adjusts as each method says", async () => {
    for (const adjust of ["hochberg", "holm", "bh", "none"]) {
      const sorted = (await run(groups, { adjust })).details.local.toSorted((a, b) => a.pValue - b.pValue);
      const scaled = sorted.map(({ pValue }, j) => pValue * ({ bh: 71 / (j + 1), none: 1 }[adjust] ?? 71 - j));
      const at = (i) => (adjust === "holm" ? Math.max(...scaled.slice(0, i + 1)) : Math.min(...scaled.slice(i)));
      assertClose(
        sorted,
        sorted.map((_, i) => ({ adjustedP: Math.min(1, at(i)) })),
      );
    }
  });

  it("finds the one column that matters with a forest, whose fit is tamer out of bag", async () => {
    const sparse = [0, 2].map((shift) => normalRows(seeded(shift), 30, 5).map((row) => row.with(3, row[3] + shift)));
    const options = { regressor: "forest", trees: 40 };
    const { reject, statistic, details } = await run(sparse, options, { diagnostics: true });
    assert.deepEqual([reject, details.importance.indexOf(Math.max(...details.importance))], [true, 3]);
    assert.ok((await run(sparse, { ...options, outOfBag: true })).statistic < statistic);
  });

  it("marks the neighbourhood of the source in its example, and nothing else", async () => {
    const table = await readTable(join(ROOT, "examples/data/addresses.csv"));
    const { diagnostics } = await runOn(ID, table, { roles: { group: "status" }, options: { resamples: 19 } });
    const fromSource = ({ x, y }) => Math.hypot(x - 7, y - 3);
    const marked = diagnostics[0].points.filter(({ group }) => group !== "Not significant");
    assert.ok(marked.every((point) => point.group === "case denser" && fromSource(point) < 2));
    const core = diagnostics[0].points.filter((point) => fromSource(point) < 0.6);
    assert.ok(core.filter((point) => marked.includes(point)).length > core.length / 2);
  });

  it("refuses what a regressor cannot do", async () => {
    await assertRefused(run(groups, { k: 71 }), /Set k to 70 or less/);
    await assertRefused(run(groups, { calibration: "asymptotic" }), /only for regressor=lda/);
    await assertRefused(run(groups, { regressor: "kernel", localCalibration: "exact" }), /no exact local/);
    await assertRefused(run(groups, { regressor: "lda", adaptive: true }), /adaptive=true needs/);
    await assertRefused(run(groups, { regressor: "forest", mtry: 3 }), /mtry is 3/);
    await assertRefused(run([groups[0], groups[1].slice(0, 3)], { split: true }), /at least 4/);
    const doubled = groups.map((rows) => rows.map(([x]) => [x, 2 * x]));
    await assertRefused(run(doubled, { regressor: "lda" }), /singular/);
  });

  it("follows a design with each regressor that has no chance in it", async () => {
    for (const regressor of ["knn", "kernel", "lda"]) await assertFollowsGroupDesign(ID, { options: { regressor } });
  });

  it("counts its local p-values over the design's arrangements", async () => {
    const { records, arranged, roles, design } = mixedStudy((random) => ({ v: random.normal() }));
    const localIn = async (rows, more) =>
      (await runOn(ID, tableOfRecords(rows), { roles: { ...roles, columns: ["v"], ...more }, diagnostics: false }))
        .details.local;
    const local = await localIn(records, design);
    const others = await Promise.all(arranged.map((rows) => localIn(rows)));
    assertClose(
      local.map(({ pValue }) => pValue),
      local.map(({ statistic }, point) =>
        average(others.map((other) => Number(other[point].statistic >= statistic - 1e-12))),
      ),
    );
    const exact = { roles: { ...roles, ...design }, options: { localCalibration: "exact" } };
    await assertRefused(runOn(ID, tableOfRecords(records), exact), /needs independent rows/);
  });

  it("rearranges the training subjects when it splits", async () => {
    const { records, roles } = heldOutStudy();
    const request = { roles, options: { split: true, shuffle: false } };
    const { design, details } = await runOn(ID, tableOfRecords(records), request);
    assertClose([design.subjects, design.arrangements, details.share, details.local.length], [7, 24, 20 / 35, 35]);
    const two = records.map((record) => ({ ...record, subject: record.group, site: "north" }));
    await assertRefused(runOn(ID, tableOfRecords(two), request), /Set split=false/);
  });

  twoSampleProperties(ID, { minRows: 5, maxRows: 60, options: { resamples: 1 } });

  const ratings = (random, count) => rowsOf(count, 1, () => 1 + Math.floor(5 * random.uniform() ** 2));
  for (const [name, make] of Object.entries({
    "skewed, rounded data": (random, count) => skewedRows(random, count, 3),
    ratings,
  })) {
    it(`holds its level on ${name} sorted by group, globally and locally`, async () => {
      const once = (random, seed) => run([make(random, 50), make(random, 30)], { resamples: 39 }, { seed });
      await assertLevel(300, once);
      const anyMark = async (random, seed) => ({ reject: (await once(random, seed)).details.significantCount > 0 });
      await assertLevel(200, anyMark, { conservative: true });
    });
  }

  it("holds its level with a forest on ratings", () =>
    assertLevel(200, (random, seed) =>
      run([ratings(random, 25), ratings(random, 15)], { regressor: "forest", trees: 5 }, { seed }),
    ));

  it("finds a plain shift", () =>
    assertPower(30, 0.8, (random, seed) =>
      run([skewedRows(random, 60, 3), skewedRows(random, 40, 3, 0.6)], {}, { seed }),
    ));
});
