import assert from "node:assert/strict";
import { run } from "nullbench";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { assertFollowsGroupDesign, mixedStudy, tableOfRecords } from "../../kit/designs.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { plainKfda, reweightedContribution } from "./plain-kfda.js";

const kfda = (groups, options, settings) => runGroups("kfda", groups, options, settings);
const CLOSE = { relative: 1e-6, absolute: 1e-7 };
const ASYMPTOTIC = { calibration: "asymptotic" };

const skewedGroups = (m, n, columns, shift = 0.3) => [
  skewedRows(seeded(1), m, columns),
  skewedRows(seeded(2), n, columns, shift),
];
const withZeros = (groups) => groups.map((rows) => rows.map(([value], row) => [row % 3 === 0 ? 0 : value]));
const columnOf = (groups, column) => groups.map((rows) => rows.map((row) => [row[column]]));

describe("kfda", () => {
  const [small, large] = [skewedGroups(25, 18, 3), skewedGroups(70, 45, 3)];
  const counts = withZeros(large);
  const first = { landmarks: 24, shuffle: false };

  for (const [groups, options] of [
    [small, {}],
    [large, {}],
    [large, { kernel: "laplace", bandwidth: 2, truncation: 6, standardize: true }],
    [large, { kernel: "linear" }],
    [skewedGroups(6, 7, 30), { kernel: "linear", truncation: 5 }],
    [columnOf(large, 0), {}],
    [counts, { kernel: "zero-inflated" }],
    [counts, { kernel: "zero-inflated", dropout: 0.6, ridge: 0.01 }],
    [counts, { kernel: "zero-inflated", ...first }],
    [counts, { kernel: "zero-inflated", anchorBasis: "none", bandwidth: 0.8, ...first }],
    [small, { ridge: 0.02 }],
    [small, { ridge: 3, kernel: "linear" }],
    [large, first],
    [large, { anchorBasis: "total", anchors: 12, ...first }],
    [large, { anchorBasis: "none", kernel: "linear", ...first }],
  ]) {
    it(`matches the plain version on ${groups.flat().length} x ${groups[0][0].length} with ${JSON.stringify(options)}`, async () => {
      assertClose(await kfda(groups, options), plainKfda(groups, options), CLOSE);
    });
  }

  for (const options of [{ truncation: 3 }, { ridge: 0.05 }, { landmarks: 8, shuffle: false, truncation: 2 }]) {
    it(`permutes as the plain version does with ${JSON.stringify(options)}`, async () => {
      const groups = skewedGroups(8, 6, 2, 0.5);
      const statistic = (rows) => plainKfda(plain.cut(rows, [8, 6]), options).statistic;
      const { pValue } = await kfda(groups, { ...options, resamples: 2999 });
      assertNearShare(plain.shuffledPValue(groups.flat(), statistic, seeded(1), 500), pValue, 400);
    });
  }

  it("agrees with itself across its ways for many rows", async () => {
    // A constant column changes no distance, but rules out the shortcut for a single column.
    const single = [normalRows(seeded(1), 500, 1), normalRows(seeded(2), 310, 1, 0.1)];
    const padded = single.map((rows) => rows.map((row) => [...row, 0]));
    for (const options of [{ truncation: 4, calibration: "permutation" }, { ridge: 0.01 }]) {
      const [expected, actual] = [await kfda(single, options), await kfda(padded, options)];
      assertClose(actual, { statistic: expected.statistic, details: expected.details }, CLOSE);
      assertNearShare(actual.pValue, expected.pValue, 500);
    }
  });

  it("counts the mirrored split as a tie, however far apart the groups", async () => {
    const apart = [normalRows(seeded(1), 3, 2), normalRows(seeded(2), 3, 2, 1e4)];
    assert.ok((await kfda(apart, { truncation: 2 })).pValue > 0.07);
  });

  it("comes near the exact test with landmarks of either kind", async () => {
    const exact = await kfda(large, { bandwidth: 2, truncation: 3 });
    for (const landmarkMethod of ["random", "kmeans"]) {
      const { statistic } = await kfda(large, { bandwidth: 2, truncation: 3, landmarks: 60, landmarkMethod });
      assertClose(statistic, exact.statistic, { relative: 0.05 });
    }
  });

  it("lists the positions in the file's order", async () => {
    const [sorted, mixed] = [await kfda(small), await kfda(small, {}, { mix: seeded(1) })];
    assertClose(mixed.details.projection, seeded(1).shuffle([...sorted.details.projection]), CLOSE);
  });

  it("tests each column alone, leaving a constant one out of the count", async () => {
    const groups = large.map((rows) => rows.map((row) => [...row, 2]));
    const alone = await Promise.all([0, 1, 2].map((column) => kfda(columnOf(groups, column))));
    const pValues = alone.map(({ pValue }) => pValue);
    const stepUp = (p) =>
      Math.min(...pValues.filter((q) => q >= p).map((q) => (3 * q) / pValues.filter((r) => r <= q).length));
    for (const [correction, adjust] of Object.entries({
      bh: stepUp,
      bonferroni: (p) => Math.min(1, 3 * p),
      none: (p) => p,
    })) {
      const result = await kfda(groups, { perVariable: true, correction });
      const tested = alone.map(({ statistic, pValue, details }) => ({
        statistic,
        pValue,
        bandwidth: details.bandwidth,
        pAdjusted: adjust(pValue),
      }));
      assertClose(result, {
        statistic: Math.max(...alone.map(({ statistic }) => statistic)),
        pValue: Math.min(...pValues.map(adjust)),
        details: {
          variables: [...tested, { name: "v3", pValue: null }],
          discoveries: pValues.filter((p) => adjust(p) <= 0.05).length,
        },
      });
      assertWarns(result, /In "v3", all rows are the same/);
    }
  });

  it("draws each row's influence as the rate at which its weight moves a contribution", async () => {
    const { diagnostics } = await kfda(
      small,
      { kernel: "linear", truncation: 2, chartDirection: 1 },
      { diagnostics: true },
    );
    const rates = small.flatMap((rows, side) =>
      rows.map(
        (_, row) =>
          (reweightedContribution(small, side, row, 1e-6) - reweightedContribution(small, side, row, -1e-6)) / 2e-6,
      ),
    );
    const { points } = diagnostics.find(({ title }) => title === "Which rows drive direction 1");
    assertClose(
      points.map(({ y }) => y),
      rates,
      { relative: 1e-5, absolute: 1e-6 },
    );
  });

  it("says that its limit law can miss a difference among many columns", async () => {
    const wide = [0, 0.15].map((shift, side) => normalRows(seeded(side), 60, 40, shift));
    assertWarns(await kfda(wide), /can be far too large/);
    assert.deepEqual((await kfda(wide, { calibration: "permutation", resamples: 99 })).warnings, []);
  });

  it("warns of what would mislead", async () => {
    assertWarns(await kfda(small, ASYMPTOTIC), /25 and 18 rows are few .* calibration=permutation/);
    assertWarns(await kfda(small, { truncation: 16 }), /truncation above 15/);
    assertWarns(await kfda(small, { kernel: "linear" }), /lowered from 10 to 3/);
    assertWarns(await kfda(large, { bandwidth: 1e-6 }), /no two rows look alike/);
    assertWarns(await kfda(small, { anchors: 12 }), /anchors has no effect/);
    assertWarns(await kfda(small, { perVariable: true, correction: "none" }), /smallest of 3/);
    assertWarns(await kfda(small, { perVariable: true, resamples: 30 }), /Set resamples to 59/);
    const labelled = small.map((rows, side) => rows.map((row) => [...row, 5 * side]));
    assertWarns(await kfda(labelled, { kernel: "linear" }), /neither group varies/);
    assert.deepEqual((await kfda(small)).warnings, []);
  });

  it("refuses what it cannot test", async () => {
    await assertRefused(kfda([small[0], small[1].slice(0, 2)]), /at least 3/);
    await assertRefused(kfda([rowsOf(9, 2, () => 1), rowsOf(9, 2, () => 2)]), /no variation within the groups/);
    await assertRefused(kfda(small, { landmarks: 3 }), /each needs at least 2\. Set landmarks to 5/);
    await assertRefused(kfda(small, { ridge: 1, landmarks: 10 }), /cannot be combined/);
    await assertRefused(kfda(small, { ridge: 1, ...ASYMPTOTIC }), /no asymptotic p-value/);
    await assertRefused(kfda(small, { ridge: 1e-30 }), /lost in the rounding/);
    await assertRefused(kfda(small, { kernel: "zero-inflated" }), /one column at a time/);
  });

  it("keeps the linear kernel's digits on timestamps", async () => {
    const at = (origin) =>
      kfda(
        small.map((rows) => mapCells(rows, (value) => Math.round(10 * value) + origin)),
        { kernel: "linear" },
      );
    const { statistic, pValue } = await at(0);
    assertClose(await at(1.7e12), { statistic, pValue });
  });

  twoSampleProperties("kfda", { minRows: 10, maxRows: 70, options: { truncation: 3, ...ASYMPTOTIC } });

  const underNull = (m, n, columns, options) => (random, seed) =>
    kfda([skewedRows(random, m, columns), skewedRows(random, n, columns)], options, {
      seed,
      mix: seed % 2 ? random : undefined,
    });

  it("holds its level by permutation on skewed, rounded data in unequal groups", () =>
    assertLevel(300, underNull(10, 30, 2, { resamples: 39 })));

  it("holds its level by the chi-squared law where it does not warn", () => assertLevel(400, underNull(60, 140, 1)));

  it("finds a shift", () =>
    assertPower(30, 0.8, (random, seed) =>
      kfda([skewedRows(random, 30, 2), skewedRows(random, 60, 2, 0.7)], { resamples: 99 }, { seed }),
    ));

  describe("under a design", () => {
    const study = mixedStudy((random, isY) => ({ u: random.normal() + 5 * isY, v: random.normal() }));
    const designed = (options, settings) =>
      run("kfda", tableOfRecords(study.records), { roles: { ...study.roles, ...study.design }, options, ...settings });

    for (const [columns, options] of [
      [2, {}],
      [2, { ridge: 0.05 }],
      [2, { kernel: "linear" }],
      [1, { perVariable: true }],
      // With every row a landmark, the statistic depends on the labels alone.
      [2, { landmarks: 35, truncation: 3 }],
    ]) {
      it(`counts the arrangements with ${JSON.stringify(options)}`, () =>
        assertFollowsGroupDesign("kfda", { columns, options }));
    }

    it("solves for each arrangement's own sizes when a ridge needs the whole matrix", async () => {
      const random = seeded(3);
      const records = [90, 250, 120, 200, 150].flatMap((rows, subject) =>
        Array.from({ length: rows }, () => ({ subject, group: subject < 2 ? "x" : "y", u: random.normal() })),
      );
      // A constant column leaves the kernel as it is, but takes away the shortcut for one column.
      const table = tableOfRecords(records.map((record) => ({ ...record, same: 1 })));
      const histogramOf = async (columns) => {
        const roles = { group: "group", subject: "subject", columns };
        const { diagnostics } = await run("kfda", table, { roles, options: { ridge: 0.05 } });
        return diagnostics.find(({ title }) => title === "The statistic against chance");
      };
      const [whole, short] = [await histogramOf(["u", "same"]), await histogramOf(["u"])];
      assertClose(whole.edges, short.edges, CLOSE);
      assert.deepEqual(whole.series, short.series);
    });

    it("gives no asymptotic p-values", async () => {
      const { details, diagnostics } = await designed({});
      assert.deepEqual([details.calibration, details.pValues], ["permutation", undefined]);
      assert.ok(diagnostics.every(({ title }) => !/p-value/.test(title)));
    });

    it("counts an arrangement that leaves a group too few landmarks as extreme", async () => {
      // Of 5 landmarks, fewer than 14 of the 35 rows get only one.
      const short = study.arranged.filter((records) => records.filter(({ group }) => group === "x").length < 14).length;
      const { pValue } = await designed({ landmarks: 5, truncation: 2 });
      assert.ok(short > 1 && pValue >= (1 + short) / 24, `${pValue} with ${short} such arrangements`);
    });

    it("warns if the arrangements are too few for the number of columns", async () =>
      assertWarns(await designed({ perVariable: true }), /only 24 arrangements.*cannot fall below about 0.083/));

    it("refuses what would not follow it", async () => {
      await assertRefused(designed(ASYMPTOTIC), /calibration/);
      await assertRefused(designed({ landmarks: 12, shuffle: false }), /shuffle/);
      await assertRefused(designed({ kernel: "zero-inflated", perVariable: true }, { align: true }), /moves the zeros/);
    });
  });
});
