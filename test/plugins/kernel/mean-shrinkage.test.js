import assert from "node:assert/strict";
import { Matrix, solve } from "ml-matrix";
import { run, tableFrom } from "nullbench";
import { assertClose, assertRefused, assertWarns } from "../../kit/assertions.js";
import { columnsOf, mapCells, normalRows, rowsOf, runGroups, seeded } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";

const shrink = (groups, options, settings) => runGroups("mean-shrinkage", groups, options, settings);
const sideTable = (name, rows, more = {}) => ({ tables: { [name]: tableFrom({ ...columnsOf(rows), ...more }) } });

const kernelFor = ({ kernel: name = "gaussian", bandwidth, degree }, rows) =>
  plain.plainKernel({ name, degree, bandwidth: bandwidth ?? plain.plainMedian(rows) });

/** A mean is a list of [weight, row]. */
const product = (kernel, a, b) => plain.total(a.flatMap(([v, x]) => b.map(([w, y]) => v * w * kernel(x, y))));
const squaredGap = (kernel, a, b) => product(kernel, a, a) - 2 * product(kernel, a, b) + product(kernel, b, b);
const scaledAverage = (rows, factor = 1) => rows.map((row) => [factor / rows.length, row]);
const meanOf = ({ weights }, rows) => rows.map((row, i) => [weights[i], row]);

function fitted(kernel, rows, estimator, lambda) {
  if (estimator !== "spectral") return scaledAverage(rows, 1 / (1 + lambda));
  const gram = plain.gram(kernel, rows);
  const ridged = Matrix.eye(rows.length)
    .mul(rows.length * lambda)
    .add(gram);
  return meanOf({ weights: solve(ridged, Matrix.columnVector(gram.map(plain.average))).to1DArray() }, rows);
}

/** By refitting without each row. */
const leaveOneOut = (kernel, rows, estimator, lambda) =>
  plain.average(
    rows.map((row, i) => squaredGap(kernel, [[1, row]], fitted(kernel, rows.toSpliced(i, 1), estimator, lambda))),
  );

function riskOf(kernel, rows) {
  const average = scaledAverage(rows);
  return plain.average(rows.map((row) => squaredGap(kernel, [[1, row]], average))) / (rows.length - 1);
}

describe("mean-shrinkage", () => {
  const rows = normalRows(seeded(1), 12, 4, 0.8);
  const query = normalRows(seeded(2), 3, 4);

  for (const options of [
    {},
    { lambda: 0.2, kernel: "laplace", bandwidth: 2 },
    { kernel: "polynomial", degree: 3 },
    { estimator: "regularized", kernel: "linear" },
    { estimator: "regularized", lambda: 0.5 },
    { estimator: "bound" },
    { estimator: "empirical" },
  ]) {
    it(`matches refitting by hand with ${JSON.stringify(options)}`, async () => {
      const { estimator = "spectral" } = options;
      const kernel = kernelFor(options, rows);
      const result = await shrink([rows], options, sideTable("query", query));
      const [found] = result.details.groups;
      const plainNorm = product(kernel, scaledAverage(rows), scaledAverage(rows));
      const lambda =
        options.lambda ?? { bound: riskOf(kernel, rows) / plainNorm, empirical: 0 }[estimator] ?? found.lambda;
      const mean = fitted(kernel, rows, estimator, lambda);
      assertClose(found, {
        lambda,
        shrinkage: 1 - Math.sqrt(product(kernel, mean, mean) / plainNorm),
        weights: mean.map(([weight]) => weight),
        squaredNorm: product(kernel, mean, mean),
        risk: riskOf(kernel, rows),
        values: query.map((row) => product(kernel, mean, [[1, row]])),
      });
      assert.deepEqual([result.statistic, result.pValue, result.reject], [found.shrinkage, undefined, undefined]);
      for (const [name, { lambda: chosen, loo }] of Object.entries(found.candidates)) {
        assertClose(loo, leaveOneOut(kernel, rows, name, chosen));
        if (!["spectral", "regularized"].includes(name) || (name === estimator && options.lambda)) continue;
        for (const factor of [0.99, 1.01]) assert.ok(leaveOneOut(kernel, rows, name, factor * chosen) > loo);
      }
    });
  }

  it("shrinks towards a target", async () => {
    const kernel = kernelFor({}, rows);
    for (const weight of [undefined, [0.2, 0.5, 0.3]]) {
      const target = weight ? meanOf({ weights: weight }, query) : scaledAverage(query);
      const share = riskOf(kernel, rows) / (riskOf(kernel, rows) + squaredGap(kernel, target, scaledAverage(rows)));
      const mean = [...target.map(([w, row]) => [share * w, row]), ...scaledAverage(rows, 1 - share)];
      const tables = { ...sideTable("target", query, weight && { weight }).tables, ...sideTable("query", rows).tables };
      const values = rows.map((row) => product(kernel, mean, [[1, row]]));
      assertClose(await shrink([rows], { estimator: "bound" }, { tables }), {
        statistic: share,
        details: { groups: [{ loo: null, squaredNorm: product(kernel, mean, mean), values }] },
      });
    }
  });

  it("classifies by the nearest mean, on the data's scale", async () => {
    const groups = [rows, normalRows(seeded(3), 9, 4, -1)];
    const fresh = [...query, ...normalRows(seeded(4), 3, 4, -1)];
    const group = ["g0", "g0", "g1", "g1", "g1", "g0"];
    const options = { use: "classify", standardize: true, bandwidth: 2 };
    const { details } = await shrink(groups, options, sideTable("query", fresh, { group }));
    const columns = Object.values(columnsOf(groups.flat()));
    const deviations = columns.map(
      (column) => Math.hypot(...column.map((value) => value - plain.average(column))) / Math.sqrt(20),
    );
    const kernel = (x, y) => kernelFor(options)(...mapCells([x, y], (value, k) => value / deviations[k]));
    const scores = fresh.map((row) =>
      groups.map((own, g) => squaredGap(kernel, meanOf(details.groups[g], own), [[1, row]]) - 1),
    );
    const predictions = scores.map(([first, second]) => (first <= second ? "g0" : "g1"));
    assertClose(details, {
      scores,
      predictions,
      errorRate: plain.average(group.map((name, i) => name !== predictions[i])),
    });
  });

  describe("fitting a density", () => {
    const sample = [...normalRows(seeded(5), 20, 1, -3), ...normalRows(seeded(6), 10, 1, 3)];
    const nodes = Array.from({ length: 41 }, (_, i) => 0.4 * (i - 20));

    /** The mixture as weighted points, by the trapezoidal rule. */
    const onGrid = ({ weights, means, variances }) =>
      weights.flatMap((weight, j) =>
        nodes.map((z) => [
          (0.4 * weight * Math.exp(-(z * z) / 2)) / Math.sqrt(2 * Math.PI),
          [means[j][0] + z * Math.sqrt(variances[j])],
        ]),
      );

    for (const options of [
      { bandwidth: 1.5 },
      { kernel: "polynomial" },
      { kernel: "polynomial", degree: 3 },
      { kernel: "linear" },
    ]) {
      it(`reaches a minimum of the distance with ${JSON.stringify(options)}`, async () => {
        const components = options.bandwidth ? 2 : 1;
        const { details } = await shrink([sample], { ...options, use: "density", components, lambda: 0.01 });
        const { mixture, objective, initialObjective } = details;
        const distanceOf = (tried) =>
          squaredGap(kernelFor(options, sample), meanOf(details.groups[0], sample), onGrid(tried));
        assertClose(objective, distanceOf(mixture), { relative: 1e-7, absolute: 1e-9 });
        assert.ok(objective < initialObjective);
        for (const step of [-0.003, 0.003]) {
          const [first, ...others] = mixture.weights;
          for (const nudge of [
            { means: mixture.means.with(0, [mixture.means[0][0] + step]) },
            { variances: mixture.variances.with(0, mixture.variances[0] + step) },
            { weights: [first + step, ...others].map((weight) => weight / (1 + step)) },
          ])
            assert.ok(distanceOf({ ...mixture, ...nudge }) > objective - 1e-9);
        }
      });
    }

    it("scores the query rows, in any units", async () => {
      const fitIn = async (unit) => {
        const inUnit = (some) => mapCells(some, (value) => unit * (value + 1000));
        return (await shrink([inUnit(rows)], { use: "density", components: 2 }, sideTable("query", inUnit(query))))
          .details;
      };
      const { mixture, negativeLogLikelihood } = await fitIn(1);
      const densityAt = (row) =>
        plain.inner(
          mixture.weights,
          mixture.variances.map(
            (v, j) => Math.exp(-(plain.euclidean(row, mixture.means[j]) ** 2) / (2 * v)) / (2 * Math.PI * v) ** 2,
          ),
        );
      assertClose(
        negativeLogLikelihood,
        -plain.average(mapCells(query, (value) => value + 1000).map((row) => Math.log(densityAt(row)))),
      );
      assertClose((await fitIn(1e-6)).negativeLogLikelihood, negativeLogLikelihood + 4 * Math.log(1e-6), {
        relative: 1e-3,
      });
    });
  });

  describe("comparing groups", () => {
    const batches = Array.from({ length: 12 }, (_, g) => normalRows(seeded(g), 15, 2, g === 7 ? 3 : 0));

    function withLabels(groups, labelOf, options) {
      const cells = (pick) => groups.flatMap((own, g) => own.map((_, row) => pick(g, row)));
      const table = tableFrom({ group: cells((g) => `g${g}`), kind: cells(labelOf), ...columnsOf(groups.flat()) });
      return run("mean-shrinkage", table, {
        roles: { group: "group", label: "kind" },
        options: { use: "groups", ...options },
      });
    }

    it("measures their distances, and finds the odd one", async () => {
      const { details, verdict } = await shrink(batches, { use: "groups", nu: 0.3 });
      const kernel = kernelFor({}, batches.flat());
      const means = batches.map((own, g) => meanOf(details.groups[g], own));
      const distance = (a, b) => (a === b ? 0 : Math.sqrt(squaredGap(kernel, a, b)));
      assertClose(details, {
        gram: plain.gram((a, b) => product(kernel, a, b), means),
        distances: plain.gram(distance, means),
        outerBandwidth: plain.plainMedian(means, distance),
      });
      assert.equal(details.anomalyScores.indexOf(Math.max(...details.anomalyScores)), 7);
      assert.ok(details.anomalyScores.filter((score) => score > 0).length <= 0.3 * 12);
      assert.match(verdict, /least like the others (is|are) "g7"/);
    });

    it("predicts a label from the spread alone, but not one that means nothing", async () => {
      const groups = batches.toSpliced(7, 1).map((own, g) => mapCells(own, (value) => (g % 2 ? 4 : 1) * value));
      for (const options of [{}, { outerKernel: "linear", cost: 100 }]) {
        assert.equal((await withLabels(groups, (g) => (g % 2 ? "wide" : "narrow"), options)).details.accuracy, 1);
        assert.ok((await withLabels(groups, (g) => (g % 4 < 2 ? "a" : "b"), options)).details.accuracy < 0.8);
      }
    });

    it("refuses labels that do not fit", async () => {
      await assertRefused(
        withLabels(batches, (_, row) => `k${row % 2}`),
        /constant within a group, but "g0"/,
      );
      await assertRefused(
        withLabels(batches, (g) => `k${g % 3}`),
        /two values, but it takes 3/,
      );
      await assertRefused(
        withLabels(batches, (g) => `k${g % 2}`, { use: "estimate" }),
        /serves only use=groups/,
      );
    });
  });

  it("warns of what would mislead", async () => {
    const vanished = await shrink([rows], { estimator: "regularized", kernel: "linear", standardize: true });
    assertClose(vanished.details.groups[0], { shrinkage: 1, lambda: null, weights: rows.map(() => 0) });
    assertWarns(vanished, /shrunk to 0/);
    assertWarns(await shrink([rows], { bandwidth: 1e-3 }), /highest of the range/);
    assertWarns(await shrink([[...rows, rows[0]]]), /duplicates/);
    assert.deepEqual((await shrink([rows])).warnings, []);
  });

  it("refuses what it cannot estimate", async () => {
    await assertRefused(shrink([rows, rowsOf(5, 4, () => 0)], { kernel: "linear" }), /Every value of "g1" is 0/);
    await assertRefused(shrink([rows], {}, sideTable("target", query)), /needs estimator=bound/);
    await assertRefused(shrink([rows], { use: "groups" }), /at least two groups/);
    await assertRefused(shrink([rows, rows], { use: "classify" }), /--table query/);
    await assertRefused(shrink([rows, rows], { use: "density" }), /one sample/);
    await assertRefused(shrink([rows], { use: "density" }), /Set components to 6/);
    await assertRefused(shrink([rows], { use: "density", components: 2, kernel: "laplace" }), /laplace/);
  });

  it("leaves the spectral candidate out of a large group", async () => {
    const { details } = await shrink([normalRows(seeded(1), 2001, 2)], { estimator: "bound" });
    assert.deepEqual(Object.keys(details.groups[0].candidates), ["empirical", "bound", "regularized"]);
  });

  twoSampleProperties("mean-shrinkage", { minRows: 4, maxRows: 30, options: { estimator: "regularized" } });

  it("comes nearer to the true mean than the plain average does, over many small samples", async () => {
    const [columns, bandwidth] = [20, 5];
    const kernel = kernelFor({ bandwidth });
    // For standard normal rows, the true mean's value at a row and its squared norm have closed forms.
    const trueValue = (row) => (25 / 26) ** (columns / 2) * Math.exp(-plain.inner(row, row) / 52);
    const lossOf = (mean) =>
      product(kernel, mean, mean) -
      2 * plain.total(mean.map(([weight, row]) => weight * trueValue(row))) +
      (25 / 27) ** (columns / 2);
    for (const estimator of ["spectral", "regularized", "bound"]) {
      let gain = 0;
      for (let seed = 0; seed < 100; seed++) {
        const sample = normalRows(seeded(seed), 8, columns);
        const { details } = await shrink([sample], { estimator, bandwidth });
        gain += lossOf(scaledAverage(sample)) - lossOf(meanOf(details.groups[0], sample));
      }
      assert.ok(gain > 0, `${estimator} loses ${-gain}`);
    }
  });
});
