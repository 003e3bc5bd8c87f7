import assert from "node:assert/strict";
import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { run as runOn, tableFrom } from "nullbench";
import { chiSquaredTail, fTail } from "nullbench/plugin";
import { assertFollowsBlockDesign, assertFollowsGroupDesign, mixedStudy, tableOfRecords } from "../../kit/designs.js";
import { assertClose, assertNearShare, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { columnsOf, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { gram, plainKernel, plainMedian, standardized, total } from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const ID = "kernel-manova";

function study(count, random = seeded(1)) {
  const y = normalRows(random, count, 3);
  const [g, batch] = [y.map((_, row) => row % 3), y.map(() => random.integer(2))];
  const age = y.map(() => 40 + 10 * random.normal());
  const table = tableFrom({
    g: g.map((code) => "abc"[code]),
    batch,
    age,
    twin: g.map((code) => (code ? "p" : "q")),
    ...columnsOf(y),
  });
  const run = (roles, options) => runOn(ID, table, { roles: { columns: ["v0", "v1", "v2"], ...roles }, options });
  const design = g.map((code, row) => [1, Number(code === 1), Number(code === 2), batch[row], age[row]]);
  return { y, design, run };
}

const residualProjector = (x) => Matrix.eye(x.rows).sub(x.mmul(inverse(x.transpose().mmul(x))).mmul(x.transpose()));

function leading(matrix, count) {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const last = Array.from({ length: count }, (_, t) => matrix.rows - 1 - t);
  return { values: last.map((t) => realEigenvalues[t]), vectors: eigenvectorMatrix.subMatrixColumn(last) };
}

function hypothesisProjector(x, restrictions) {
  const l = new Matrix(restrictions);
  const unscaled = inverse(x.transpose().mmul(x));
  const side = x.mmul(unscaled).mmul(l.transpose());
  return side.mmul(inverse(l.mmul(unscaled).mmul(l.transpose()))).mmul(side.transpose());
}

function byHand(k, design, restrictions, truncation) {
  const x = new Matrix(design);
  const [n, d, r] = [x.rows, hypothesisProjector(x, restrictions), residualProjector(x)];
  const { values, vectors } = leading(r.mmul(k).mmul(r).div(n), truncation);
  const w = k.mmul(r).mmul(vectors).divRowVector(values).div(Math.sqrt(n));
  const explained = w.transpose().mmul(d).mmul(w);
  const cook = r
    .mmul(w)
    .to2DArray()
    .map((row, i) => (d.get(i, i) * total(row.map((e) => e * e))) / (restrictions.length * r.get(i, i) ** 2));
  const axisEigenvalues = leading(explained, Math.min(truncation, restrictions.length)).values;
  const [statistic, df] = [explained.trace(), restrictions.length * truncation];
  return {
    statistic,
    pValue: chiSquaredTail(statistic, df),
    details: { df, eigenvalues: values, cook, axisEigenvalues },
  };
}

const kernelOf = (rows, name = "gaussian") =>
  new Matrix(gram(plainKernel({ name, bandwidth: plainMedian(rows) }), rows));
const picking = (width, ...columns) =>
  columns.map((column) => Array.from({ length: width }, (_, j) => Number(j === column)));
/** Each person is seen before and after, and has a level of their own. */
function pairedStudy(random, people, columns) {
  const levels = normalRows(random, people, columns);
  const y = rowsOf(2 * people, columns, (row, k) => levels[row >> 1][k] + random.normal());
  const table = tableFrom({
    visit: y.map((_, row) => "ab"[row % 2]),
    person: y.map((_, row) => `p${row >> 1}`),
    ...columnsOf(y),
  });
  return {
    y,
    run: (options) => runOn(ID, table, { roles: { group: "visit", given: ["person"] }, options, diagnostics: false }),
  };
}

const CLOSE = { relative: 1e-6, absolute: 1e-10 };

describe(ID, () => {
  const { y, design, run } = study(45);
  const roles = { group: "g", given: ["batch", "age"] };
  const k = kernelOf(y);
  const groupEffects = picking(5, 1, 2);

  it("says that its limit law can miss a difference among many columns", async () => {
    const wide = [0, 0.15].map((shift, side) => normalRows(seeded(side), 60, 40, shift));
    assertWarns(await runGroups(ID, wide), /can be far too large/);
    assert.deepEqual((await runGroups(ID, wide, { calibration: "permutation", resamples: 99 })).warnings, []);
  });

  it("matches the plain version with each kernel", async () => {
    assertClose(await run(roles, { factors: "batch" }), byHand(k, design, groupEffects, 10), CLOSE);
    const laplace = byHand(kernelOf(standardized(y), "laplace"), design, groupEffects, 5);
    assertClose(await run(roles, { kernel: "laplace", standardize: true, truncation: 5 }), laplace, CLOSE);
    const linear = await run(roles, { kernel: "linear" });
    assertClose(linear, byHand(kernelOf(y, "linear"), design, groupEffects, 3), CLOSE);
    assertWarns(linear, /lowered from 10/);
  });

  it("matches it where the directions are found by iteration", async () => {
    const large = study(130);
    assertClose(
      await large.run(roles, { kernel: "laplace" }),
      byHand(kernelOf(large.y, "laplace"), large.design, groupEffects, 10),
      CLOSE,
    );
  });

  it("tests a covariate, an interaction and a contrast", async () => {
    assertClose(
      await run({ covariate: "age", given: ["g", "batch"] }, { calibration: "asymptotic" }),
      byHand(k, design, picking(5, 4), 10),
      CLOSE,
    );
    const crossed = design.map((row) => [...row, row[1] * row[4], row[2] * row[4]]);
    assertClose(
      await run(roles, { interaction: "age", calibration: "asymptotic" }),
      byHand(k, crossed, picking(7, 5, 6), 10),
      CLOSE,
    );
    assertClose(await run(roles, { contrast: [1, 2, -3] }), byHand(k, design, [[0, 2, -3, 0, 0]], 10), CLOSE);
  });

  it("tests each term, and each group against all, by F", async () => {
    const { details } = await run(roles, { contrasts: "one-vs-all", correction: "bonferroni", calibration: "f" });
    const byF = (restrictions) => {
      const { statistic, details } = byHand(k, design, restrictions, 10);
      const axes = restrictions.length;
      const free = axes * (45 - 5 - 10 - 1) + 2;
      return { statistic, pValue: fTail((statistic * free) / (45 * axes * details.df), details.df, free) };
    };
    assertClose(details.terms, [groupEffects, picking(5, 3), picking(5, 4)].map(byF), CLOSE);
    const expected = [
      [-1, -1],
      [2, -1],
      [-1, 2],
    ].map((weights) => byF([[0, ...weights, 0, 0]]));
    assertClose(
      details.contrasts,
      expected.map((one) => ({ ...one, pAdjusted: Math.min(1, 3 * one.pValue) })),
      CLOSE,
    );
  });

  it("matches the plain version on landmarks", async () => {
    const first = y.slice(0, 25);
    const kernel = plainKernel({ name: "gaussian", bandwidth: plainMedian(first) });
    const r = residualProjector(new Matrix(design.slice(0, 25)));
    const { values, vectors } = leading(r.mmul(new Matrix(gram(kernel, first))).mmul(r), 12);
    const features = new Matrix(gram(kernel, y, first)).mmul(r).mmul(vectors).divRowVector(values.map(Math.sqrt));
    const expected = byHand(features.mmul(features.transpose()), design, groupEffects, 10);
    assertClose(await run(roles, { landmarks: 25, anchors: 12, shuffle: false }), expected, CLOSE);
    assertClose((await run(roles, { landmarks: 45 })).statistic, (await run(roles)).statistic, CLOSE);
  });

  it("permutes what the given terms leave, as the plain version does", async () => {
    const small = study(15);
    const x = new Matrix(small.design);
    const keep = residualProjector(x).add(hypothesisProjector(x, groupEffects));
    const remainder = keep.mmul(kernelOf(small.y)).mmul(keep);
    const { statistic, pValue } = await small.run(roles, {
      calibration: "permutation",
      truncation: 3,
      resamples: 2999,
    });
    const orders = Array.from({ length: 400 }, (_, draw) => [...seeded(draw).permutation(15)]);
    const draws = orders.map(
      (order) => byHand(remainder.selection(order, order), small.design, groupEffects, 3).statistic,
    );
    assertNearShare(draws.filter((draw) => draw >= statistic).length / 400, pValue, 400);
  });

  it("equals kfda for two groups", async () => {
    const groups = [skewedRows(seeded(1), 70, 3), skewedRows(seeded(2), 50, 3, 0.2)];
    assertClose((await runGroups(ID, groups)).statistic, (await runGroups("kfda", groups)).statistic, CLOSE);
  });

  it("refuses and warns", async () => {
    await assertRefused(run({ group: "twin", given: ["g"] }), /determined by the given terms/);
    await assertRefused(
      run({ group: "g", given: ["twin"] }, { contrasts: "pairwise" }),
      /"a vs b" cannot be told apart/,
    );
    await assertRefused(run(roles, { truncation: 40 }), /Set truncation to 39 or less/);
    await assertRefused(run(roles, { contrast: [1, 1, 1] }), /add up to 0/);
    await assertRefused(run(roles, { contrasts: "pairwise", interaction: "age" }), /an interaction/);
    await assertRefused(run({ covariate: "age" }, { contrasts: "pairwise" }), /a covariate/);
    await assertRefused(run(roles, { factors: "twin" }), /not a given column/);
    await assertRefused(run(roles, { landmarks: 20, calibration: "permutation" }), /cannot go with landmarks/);
    await assertRefused(run(roles, { landmarks: 5 }), /above the model's 5/);
    await assertRefused(
      runGroups(
        ID,
        [0, 1].map((value) => rowsOf(20, 1, () => value)),
      ),
      /no residual variation/,
    );
    assertWarns(await run(roles), /45 rows for this model/);
    const hundred = [1, 2].map((seed) => normalRows(seeded(seed), 50, 3));
    for (const calibration of ["asymptotic", "f"])
      assertWarns(await runGroups(ID, hundred, { calibration }), /100 rows for this model .* too small/);
    assertWarns(await run(roles, { truncation: 16 }), /above 15/);
    assertWarns(await runGroups(ID, [normalRows(seeded(1), 200, 1), normalRows(seeded(2), 4, 1)]), /A few rows decide/);
  });

  it("is the paired t-test by F, given the person", async () => {
    const pairs = pairedStudy(seeded(1), 10, 1);
    const gaps = Array.from({ length: 10 }, (_, person) => pairs.y[2 * person][0] - pairs.y[2 * person + 1][0]);
    const mean = total(gaps) / 10;
    const squaredT = (10 * mean ** 2) / (total(gaps.map((gap) => (gap - mean) ** 2)) / 9);
    const expected = { pValue: fTail(squaredT, 1, 9), details: { fStatistic: squaredT } };
    assertClose(await pairs.run({ kernel: "linear", calibration: "f" }), expected, CLOSE);
  });

  it("holds its level by default with many given labels", async () => {
    const pairs = pairedStudy(seeded(1), 30, 1);
    assert.equal((await pairs.run()).details.calibration, "f");
    assert.equal((await run(roles)).details.calibration, "asymptotic");
    assertWarns(await pairs.run({ calibration: "asymptotic" }), /29 coefficients from 60 rows.*Set calibration=f/);
    await assertLevel(150, (random) => pairedStudy(random, 30, 1).run());
  });

  it("permutes for its terms, its comparisons and its chart when it permutes for the headline", async () => {
    const options = { calibration: "permutation", truncation: 4, resamples: 39 };
    const pValueOf = async (own, more) => (await run(own, { ...options, ...more })).pValue;
    const result = await run(roles, { ...options, contrasts: "pairwise" });
    const { terms, contrasts } = result.details;
    assert.equal(terms[0].pValue, result.pValue);
    assert.equal(contrasts[1].pValue, await pValueOf(roles, { contrast: [1, 0, -1] }));
    const [byTruncation] = chartOf(result, /by truncation/).lines;
    assert.deepEqual([byTruncation.y[1], byTruncation.y[3]], [await pValueOf(roles, { truncation: 2 }), result.pValue]);
    assertWarns(result, /stand out alone among 3 comparisons. Set resamples to 59/);

    const many = { ...options, resamples: 1999 };
    const [age, alone] = [
      (await run(roles, many)).details.terms[2],
      await run({ covariate: "age", given: ["g", "batch"] }, many),
    ];
    assertClose(age.pValue * 2000, Math.round(age.pValue * 2000));
    assertNearShare(age.pValue, alone.pValue, 1000);
  });

  it("follows a design with a lone factor or a lone covariate", async () => {
    const options = { truncation: 3, calibration: "permutation" };
    await assertFollowsGroupDesign(ID, { options });
    await assertFollowsGroupDesign(ID, { options: { ...options, kernel: "linear" } });
    await assertFollowsBlockDesign(ID, { options, roles: { blocks: undefined, covariate: "a", columns: ["b"] } });
  });

  it("refuses given terms, contrasts and landmarks under a design", async () => {
    const table = tableOfRecords(mixedStudy((random) => ({ v: random.normal() })).records);
    const under = (more, options) =>
      runOn(ID, table, { roles: { group: "group", subject: "subject", ...more }, options });
    await assertRefused(under({ given: ["site"] }), /in --strata instead/);
    for (const options of [{ contrasts: "pairwise" }, { contrast: [1, -1] }, { landmarks: 20 }, { calibration: "f" }])
      await assertRefused(under({}, options), /needs independent rows/);
  });

  twoSampleProperties(ID, { minRows: 15, maxRows: 50 });

  const ratings = (random, count) => rowsOf(count, 1, () => 1 + Math.floor(5 * random.uniform() ** 2));
  for (const [name, make] of Object.entries({
    "skewed, rounded data": (random, count) => skewedRows(random, count, 2),
    ratings,
  })) {
    it(`holds its level on ${name} sorted by group`, () =>
      assertLevel(200, (random) => runGroups(ID, [make(random, 100), make(random, 70)])));
  }

  it("holds its level when a batch shifts the data and goes with the groups", () =>
    assertLevel(200, (random) => {
      const g = Array.from({ length: 200 }, (_, row) => (row < 100 ? "a" : "b"));
      const batch = g.map((label) => (random.uniform() < (label === "a" ? 0.3 : 0.7) ? "p" : "q"));
      const table = tableFrom({ g, batch, y: batch.map((label) => random.normal() + (label === "p" ? 1 : 0)) });
      return runOn(ID, table, { roles: { group: "g", given: ["batch"] }, diagnostics: false });
    }));

  it("finds a plain shift", () =>
    assertPower(20, 0.8, (random) => runGroups(ID, [skewedRows(random, 60, 2), skewedRows(random, 50, 2, 0.6)])));
});
