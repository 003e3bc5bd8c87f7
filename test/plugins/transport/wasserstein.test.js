import assert from "node:assert/strict";
import { join } from "node:path";
import { readTable, run } from "nullbench";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { ROOT } from "../../kit/command-line.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { plainEntropicCost, plainExactCost } from "./plain-transport.js";
import * as plain from "../../kit/plain.js";
import { assertFollowsGroupDesign, tableOfRecords } from "../../kit/designs.js";

const wasserstein = (...rest) => runGroups("wasserstein", ...rest);
const ascending = (rows) => rows.flat().sort((a, b) => a - b);
const shareUpTo = (values, t) => values.filter((value) => value <= t).length / values.length;
const quantileAt = (sorted, t) => sorted[Math.ceil(sorted.length * t) - 1];
const costsOf = (a, b, order) => plain.gram((p, q) => plain.euclidean(p, q) ** order, a, b);

/** On nm equal cells of (0, 1), in each of which both quantile functions are constant. */
function onLine(groups, { method, order = 2 }) {
  const [x, y] = groups.map(ascending);
  const cells = x.length * y.length;
  const kappa = cells / (x.length + y.length);
  const middles = Array.from({ length: cells }, (_, cell) => (cell + 0.5) / cells);
  if (method === "quantile") {
    const gaps = middles.map((t) => Math.abs(quantileAt(x, t) - quantileAt(y, t)));
    return order === "inf" ? Math.max(...gaps) : plain.average(gaps.map((gap) => gap ** order)) ** (1 / order);
  }
  if (method === "odc") {
    const gaps = middles.map((t) => Math.abs(shareUpTo(y, quantileAt(x, t)) - t));
    if (order === "inf") return Math.sqrt(kappa) * (Math.max(...gaps) + 0.5 / cells);
    return kappa * (plain.average(gaps.map((gap) => gap ** 2)) + 1 / (12 * cells ** 2));
  }
  const pooled = ascending([x, y]);
  const gaps = pooled.map((t) => Math.abs(shareUpTo(x, t) - shareUpTo(y, t)));
  if (order === "inf") return Math.sqrt(kappa) * Math.max(...gaps);
  return kappa * plain.total(pooled.slice(1).map((t, at) => gaps[at] ** 2 * (t - pooled[at])));
}

function smoothedByHand([x, y], { order = 1, lambda = 5 }) {
  const costScale = plain.plainMedian([...x, ...y], (p, q) => plain.euclidean(p, q) ** order);
  const costOf = (a, b) => plainEntropicCost(costsOf(a, b, order), lambda / costScale);
  const [costXY, costXX, costYY] = [costOf(x, y), costOf(x, x), costOf(y, y)];
  return { statistic: 2 * costXY - costXX - costYY, details: { costXY, costXX, costYY, costScale, order } };
}

/** Over every way to deal the rows. */
function exactPValue(groups, statisticOf) {
  const [pooled, observed] = [groups.flat(), statisticOf(groups)];
  const reached = [];
  for (let mask = 0; mask < 2 ** pooled.length; mask++) {
    const dealt = [1, 0].map((side) => pooled.filter((_, row) => ((mask >> row) & 1) === side));
    if (dealt[0].length === groups[0].length) reached.push(Number(statisticOf(dealt) >= observed * (1 - 1e-7)));
  }
  return plain.average(reached);
}

describe("wasserstein", () => {
  const column = [skewedRows(seeded(1), 7, 1), [...skewedRows(seeded(1), 2, 1), ...skewedRows(seeded(2), 3, 1, 0.5)]];
  const clouds = [skewedRows(seeded(3), 6, 3), skewedRows(seeded(4), 3, 3, 0.5)];

  for (const [method, orders] of Object.entries({ quantile: [1, 2, 3.5, "inf"], odc: [2, "inf"], cdf: [2, "inf"] })) {
    for (const order of orders) {
      it(`matches the plain ${method} of order ${order}, on tied values`, async () => {
        const statisticOf = (groups) => onLine(groups, { method, order });
        const result = await wasserstein(column, { method, order, resamples: 4999 });
        const auc = plain.average(plain.gram(([a], [b]) => (1 + Math.sign(a - b)) / 2, ...column).flat());
        assertClose(result, { statistic: statisticOf(column), details: { method, order, nX: 7, nY: 5, auc } });
        assertNearShare(result.pValue, exactPValue(column, statisticOf), 4999);
      });
    }
  }

  for (const order of [1, 2.5]) {
    it(`matches the plain transport of order ${order}`, async () => {
      const statisticOf = ([x, y]) => plainExactCost(costsOf(x, y, order)) ** (1 / order);
      const result = await wasserstein(clouds, { method: "transport", order });
      assertClose(result.statistic, statisticOf(clouds));
      assertNearShare(result.pValue, exactPValue(clouds, statisticOf), 999);
    });
  }

  it("matches the plain smoothed transport", async () => {
    for (const options of [{}, { order: 2, lambda: 1 }, { lambda: 2, standardize: true }]) {
      const seen = options.standardize ? plain.cut(plain.standardized(clouds.flat()), [6, 3]) : clouds;
      assertClose(await wasserstein(clouds, options), smoothedByHand(seen, options), { relative: 1e-6 });
    }
    const expected = exactPValue(clouds, (groups) => smoothedByHand(groups, { lambda: 1 }).statistic);
    assertNearShare((await wasserstein(clouds, { lambda: 1 })).pValue, expected, 999);
  });

  it("runs from the energy distance to exact transport as lambda grows", async () => {
    const [x, y] = clouds;
    const meanCost = (a, b) => plain.average(costsOf(a, b, 1).flat());
    const at = async (lambda) => (await wasserstein(clouds, { lambda, resamples: 1 })).statistic;
    assertClose(await at(1e-7), 2 * meanCost(x, y) - meanCost(x, x) - meanCost(y, y), { relative: 1e-5 });
    assertClose(await at(1e4), 2 * plainExactCost(costsOf(x, y, 1)), { relative: 1e-3 });
  });

  it("has limits that agree with permutations on long columns", async () => {
    const long = [normalRows(seeded(5), 700, 1), normalRows(seeded(6), 501, 1, 0.05)];
    for (const options of [{ method: "odc" }, { method: "odc", order: "inf" }, { method: "cdf", order: "inf" }]) {
      const limit = await wasserstein(long, { ...options, calibration: "asymptotic" });
      assertNearShare((await wasserstein(long, options)).pValue, limit.pValue, 999);
      assert.deepEqual(limit.warnings, []);
    }
  });

  it("keeps the ties of decimals far from 0", async () => {
    const near = [7, 8].map((seed) => mapCells(normalRows(seeded(seed), 6, 1), (value) => Math.round(value) / 10));
    const far = near.map((rows) => mapCells(rows, (value) => value + 1e8));
    for (const method of ["quantile", "cdf", "transport", "smoothed"]) {
      const options = { method, resamples: 199 };
      assert.equal((await wasserstein(far, options)).pValue, (await wasserstein(near, options)).pValue, method);
    }
  });

  it("charts the column that moves", async () => {
    const moved = mapCells(normalRows(seeded(2), 30, 3), (value, k) => value + (k === 1 ? 3 : 0));
    for (const method of ["transport", "smoothed"]) {
      const groups = [normalRows(seeded(1), 40, 3), moved];
      const [map, bars] = (await wasserstein(groups, { method, resamples: 19 }, { diagnostics: true })).diagnostics;
      assert.equal(bars.bars[0].label, "v1");
      const targets = map.points.filter(({ group }) => group === "g1");
      const meanEnd = plain.average(map.lines.map(({ x }) => x[1]));
      assertClose(meanEnd, plain.average(targets.map(({ x }) => x)), { relative: 1e-6 });
    }
  });

  it("has an example that Kolmogorov and Smirnov miss", async () => {
    const table = await readTable(join(ROOT, "examples/data/clinic-waits.csv"));
    const settings = { roles: { group: "rota" }, options: { method: "cdf", order: "inf" } };
    assert.equal((await run("wasserstein", table, settings)).reject, false);
  });

  it("refuses what it cannot use", async () => {
    await assertRefused(wasserstein(clouds, { method: "odc" }), /exactly one column/);
    await assertRefused(wasserstein(clouds, { order: "inf" }), /smoothed cannot take order=inf/);
    await assertRefused(wasserstein(clouds, { order: 500 }), /Lower the order/);
    await assertRefused(wasserstein(column, { order: 0.5 }), /order cannot be/);
    await assertRefused(wasserstein(column, { method: "cdf", order: 1 }), /2 or inf/);
    await assertRefused(wasserstein(column, { method: "cdf", calibration: "asymptotic" }), /calibration=permutation/);
    await assertRefused(wasserstein([column[0], [[1]]]), /at least 2/);
    const tiny = clouds.map((rows) => mapCells(rows, (value) => 1e-100 * value));
    await assertRefused(wasserstein(tiny, { order: 4 }), /standardize=true/);
  });

  it("warns of what would mislead", async () => {
    const tied = await wasserstein(column, { method: "odc", calibration: "asymptotic" });
    assertWarns(tied, /tied values.*permutations/);
    assert.equal(tied.pValue, (await wasserstein(column, { method: "odc" })).pValue);
    const rough = await wasserstein(column, { method: "cdf", order: "inf", calibration: "asymptotic" });
    assertWarns(rough, /too large/);
    assertWarns(rough, /only 5 rows/);
    const long = [1, 2].map((seed) => normalRows(seeded(seed), 151, 2));
    assertWarns(await wasserstein(long, { method: "transport", resamples: 1 }), /slow above 300/);
    const short = long.map((rows) => rows.slice(0, 12));
    assertWarns(await wasserstein(short, { lambda: 200, resamples: 9 }), /had not converged/);
  });

  for (const method of ["transport", "smoothed"]) {
    describe(method, () =>
      twoSampleProperties("wasserstein", { minRows: 2, maxRows: 30, unitPower: 1, options: { method, resamples: 1 } }),
    );
  }

  for (const columns of [1, 2]) {
    it(`holds its level on ${columns} skewed, rounded columns in unequal groups`, () =>
      assertLevel(200, (random, seed) => {
        const groups = [8, 17].map((size) => skewedRows(random, size, columns));
        return wasserstein(groups, { resamples: 39 }, { seed, mix: seed % 2 ? random : undefined });
      }));

    it(`finds a shift in ${columns} columns`, () =>
      assertPower(20, 0.8, (random, seed) => {
        const groups = [0, 1.5].map((shift) => normalRows(random, 20, columns, shift));
        return wasserstein(groups, { resamples: 39 }, { seed });
      }));
  }

  for (const method of ["auto", "odc", "cdf"]) {
    it(`holds its level with method=${method} on a five-point rating, sorted by group`, () =>
      assertLevel(300, (random, seed) => {
        const groups = [40, 65].map((size) => rowsOf(size, 1, () => 1 + random.integer(5)));
        return wasserstein(groups, { method, resamples: 99 }, { seed });
      }));
  }

  it("follows a design with each method", async () => {
    for (const options of [{}, { order: "inf" }, { method: "odc" }, { method: "cdf" }])
      await assertFollowsGroupDesign("wasserstein", { columns: 1, options });
    for (const method of ["transport", "smoothed"])
      await assertFollowsGroupDesign("wasserstein", { options: { method } });
  });

  it("draws only bands that follow the design", async () => {
    // Each row has its subject's value, so no exchange within pairs moves any quantile.
    const records = Array.from({ length: 24 }, (_, row) => ({
      subject: `s${row >> 1}`,
      group: "xy"[row % 2],
      v: (row >> 1) ** 2,
    }));
    const { diagnostics } = await run("wasserstein", tableOfRecords(records), {
      roles: { group: "group", subject: "subject" },
    });
    const bands = diagnostics.flatMap((chart) => chart.bands ?? []);
    assert.equal(bands.length, 1);
    assert.ok([...bands[0].low, ...bands[0].high].every((shift) => shift === 0));
  });
});
