import assert from "node:assert/strict";
import { Matrix, solve } from "ml-matrix";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, runBlocks, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { independenceProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const quadraticForm = (m, weights) =>
  plain.inner(
    weights,
    m.map((row) => plain.inner(row, weights)),
  );

/** (M + ridge I)⁻¹ M 1 */
const fit = (m, ridge) =>
  solve(Matrix.eye(m.length).mul(ridge).add(m), Matrix.columnVector(m.map(plain.total))).to1DArray();

/** By refitting without each row in turn. */
function leaveOneOut(m, gamma) {
  const n = m.length;
  const errors = m.map((_, left) => {
    const weights = fit(
      m.toSpliced(left, 1).map((row) => row.toSpliced(left, 1)),
      (n - 1) * gamma,
    );
    return quadraticForm(m, weights.map((weight) => -weight / (n - 1)).toSpliced(left, 0, 1));
  });
  return plain.average(errors);
}

function shrunk(m, { shrinkage = "none", penalty }) {
  const n = m.length;
  const hsic = plain.average(m.flat());
  const d = plain.average(m.map((row, i) => row[i]));
  if (shrinkage === "none") return { statistic: hsic, hsic };
  if (shrinkage === "fcose") {
    const grid = penalty ? [penalty] : Array.from({ length: 25 }, (_, j) => 10 ** (j / 4 - 4));
    const scores = penalty ? [0] : grid.map((g) => leaveOneOut(m, g * d));
    const best = grid[scores.indexOf(Math.min(...scores))];
    return { statistic: quadraticForm(m, fit(m, n * best * d)) / n ** 2, hsic, penalty: best };
  }
  const rho = Math.min(1, Math.max(0, (d - hsic) / (shrinkage === "scose" ? (n - 2) * hsic + d / n : n * hsic)));
  return { statistic: (1 - rho) ** 2 * hsic, hsic, rho };
}

function byHand(blocks, options, draws) {
  const { kernel: name = "gaussian", bandwidth, standardize } = options;
  const seen = standardize ? blocks.map(plain.standardized) : blocks;
  const bandwidths = seen.map((rows, side) => bandwidth?.[side] ?? bandwidth ?? plain.plainMedian(rows));
  const [k, l] = seen.map((rows, side) =>
    plain.doubleCentred(plain.gram(plain.plainKernel({ name, bandwidth: bandwidths[side] }), rows)),
  );
  const inOrder = (order) =>
    shrunk(
      k.map((row, i) => row.map((value, j) => value * l[order[i]][order[j]])),
      options,
    );
  const { statistic, ...details } = inOrder([...k.keys()]);
  const normalized = plain.sumOfProducts(k, l) / Math.sqrt(plain.sumOfProducts(k, k) * plain.sumOfProducts(l, l));
  return {
    statistic,
    details: {
      ...details,
      n: k.length,
      normalized,
      bandwidths: ["linear", "quadratic"].includes(name) ? undefined : bandwidths,
    },
    pValue: plain.shuffledPValue([...k.keys()], (order) => inOrder(order).statistic, seeded(1), draws),
  };
}

function related(random, count, noise) {
  const x = skewedRows(random, count, 2);
  return [x, x.map(([value]) => [Math.sin(2 * value) + noise * random.normal()])];
}

describe("hsic", () => {
  const blocks = related(seeded(3), 12, 0.5);

  for (const options of [
    {},
    { kernel: "laplace", bandwidth: 0.8 },
    { bandwidth: [2, 0.4], standardize: true },
    { kernel: "linear" },
    { kernel: "quadratic" },
    { shrinkage: "scose" },
    { shrinkage: "oracle" },
    { shrinkage: "fcose", penalty: 0.05 },
    { shrinkage: "fcose" },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () => {
      const draws = options.shrinkage === "fcose" && !options.penalty ? 100 : 1500;
      const { pValue, ...expected } = byHand(blocks, options, draws);
      const result = await runBlocks("hsic", blocks, { ...options, resamples: 8 * draws });
      assertClose(result, expected, { relative: 1e-8 });
      assertNearShare(pValue, result.pValue, draws);
    });
  }

  it("gives p = 1 when shrinkage leaves nothing", async () => {
    const grid = [
      [[0], [0], [1], [1], [0], [0], [1], [1]],
      [[0], [1], [0], [1], [0], [1], [0], [1]],
    ];
    assertClose(await runBlocks("hsic", grid, { shrinkage: "oracle" }), {
      statistic: 0,
      pValue: 1,
      details: { rho: 1 },
    });
  });

  it("keeps the linear kernel's digits on timestamps, and refuses where the quadratic one has lost them", async () => {
    const whole = blocks.map((rows) => mapCells(rows, (value) => Math.round(10 * value)));
    const far = whole.map((rows) => mapCells(rows, (value) => value + 1.7e9));
    assertClose(
      (await runBlocks("hsic", far, { kernel: "linear" })).statistic,
      (await runBlocks("hsic", whole, { kernel: "linear" })).statistic,
    );
    await assertRefused(runBlocks("hsic", far, { kernel: "quadratic" }), /rounding.*standardize/);
  });

  it("limits the rows of fcose", async () => {
    const options = { shrinkage: "fcose", penalty: 1, resamples: 1 };
    assertWarns(await runBlocks("hsic", related(seeded(1), 151, 1), options), /slow above 150/);
    await assertRefused(runBlocks("hsic", related(seeded(1), 501, 1), options), /at most 500 rows/);
  });

  it("shows shares that add up to HSIC, the related columns, and the shrinkage", async () => {
    const { details, diagnostics } = await runBlocks(
      "hsic",
      related(seeded(2), 80, 0.2),
      { shrinkage: "scose" },
      { diagnostics: true },
    );
    const [shares, map, , shrinkage] = diagnostics;
    assertClose(plain.total(shares.points.map(({ value }) => value)), details.hsic);
    assert.ok(map.values[0][0] > 5 * map.values[1][0]);
    assert.ok(shrinkage.points.every(({ x, y }) => y <= x));
  });

  independenceProperties("hsic", { minRows: 8, options: { resamples: 19 } });

  for (const [shrinkage, runs, rows] of [
    ["none", 500, 30],
    ["scose", 500, 30],
    ["fcose", 250, 10],
  ]) {
    it(`holds its level on skewed, rounded data with shrinkage=${shrinkage}`, () =>
      assertLevel(runs, (random, seed) =>
        runBlocks(
          "hsic",
          [skewedRows(random, rows, 2), skewedRows(random, rows, 1)],
          { shrinkage, resamples: 39 },
          { seed },
        ),
      ));
  }

  it("finds a relation that has no correlation", () =>
    assertPower(40, 0.85, (random, seed) => {
      const x = normalRows(random, 70, 1);
      return runBlocks("hsic", [x, mapCells(x, (value) => value ** 2 + 0.5 * random.normal())], {}, { seed });
    }));
});
