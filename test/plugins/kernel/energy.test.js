import assert from "node:assert/strict";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

function byHand(groups, { method, estimator = "biased", exponent, offset }) {
  const distance = plain.plainKernel({ name: "distance", exponent, offset });
  const sum = (a, b) => plain.total(plain.gram(distance, a, b).flat());
  const pairs = groups.flatMap((x, a) =>
    groups.slice(a + 1).map((y) => {
      const [m, n] = [x.length, y.length];
      const energyDistance = {
        biased: () => (2 * sum(x, y)) / (m * n) - sum(x, x) / m ** 2 - sum(y, y) / n ** 2,
        unbiased: () => -plain.plainMmd(distance, x, y),
        paired: () =>
          (2 * (sum(x, y) - plain.total(x.map((row, i) => distance(row, y[i])))) - sum(x, x) - sum(y, y)) /
          (n * (n - 1)),
      }[estimator]();
      return { energyDistance, statistic: ((m * n) / (m + n)) * energyDistance };
    }),
  );
  const all = groups.flat();
  const total = sum(all, all) / (2 * all.length);
  const within = plain.total(groups.map((rows) => sum(rows, rows) / (2 * rows.length)));
  const fRatio = (total - within) / (groups.length - 1) / (within / (all.length - groups.length));
  const statistic = method === "disco" ? fRatio : plain.total(pairs.map((pair) => pair.statistic));
  return { statistic, details: { between: total - within, within, total, fRatio, pairs } };
}

function plainPValue(groups, options) {
  const sizes = groups.map((rows) => rows.length);
  return plain.shuffledPValue(
    groups.flat(),
    (rows) => byHand(plain.cut(rows, sizes), options).statistic,
    seeded(1),
    800,
  );
}

describe("energy", () => {
  it("draws enough for the pairs of many groups, or says that they could not be tested", async () => {
    const groups = (rows) =>
      Array.from({ length: 12 }, (_, group) => normalRows(seeded(group), rows, 1, group < 6 ? 0 : 6));
    const { verdict, details } = await runGroups("energy", groups(10));
    assert.match(verdict, /Of the 66 pairs, 36 differ/);
    assert.deepEqual([details.resamples, details.pairResamples], [999, 3959]);
    const few = await runGroups("energy", groups(3));
    assert.match(few.verdict, /Which pairs differ could not be tested/);
    assertWarns(few, /too few rows or subjects/);
  });

  const make = (sizes, columns) =>
    sizes.map((size, group) => skewedRows(seeded(group + 1), size, columns, 0.25 * group));
  const cases = [
    [[11, 7], 2, {}],
    [[11, 7], 1, { estimator: "unbiased" }],
    [[9, 9], 2, { estimator: "paired" }],
    [[11, 7], 2, { method: "disco" }],
    [[11, 7], 3, { exponent: 0.5, standardize: true }],
    [[11, 7], 2, { offset: 3 }],
    [[10, 4, 6], 2, { exponent: 2 }],
    [[10, 4, 6], 1, { estimator: "unbiased" }],
    [[10, 4, 6, 3], 2, { method: "disco" }],
  ];
  for (const [sizes, columns, options] of cases) {
    it(`matches the plain version on ${sizes} x ${columns} with ${JSON.stringify(options)}`, async () => {
      const groups = make(sizes, columns);
      const seen = options.standardize ? plain.cut(plain.standardized(groups.flat()), sizes) : groups;
      const result = await runGroups("energy", groups, { ...options, resamples: 9999 });
      assertClose(result, byHand(seen, options));
      assertNearShare(plainPValue(seen, options), result.pValue, 800);
    });
  }

  it("agrees between sorting one long column and the tiles", async () => {
    const groups = make([700, 500], 1);
    const padded = groups.map((rows) => rows.map(([value]) => [value, 0]));
    assertClose((await runGroups("energy", groups)).statistic, (await runGroups("energy", padded)).statistic, {
      relative: 1e-5,
    });
  });

  it("tests each pair on its own rows, adjusts by Holm, and says which differ", async () => {
    const groups = [normalRows(seeded(1), 9, 2), normalRows(seeded(2), 8, 2, 0.3), normalRows(seeded(3), 9, 2, 4)];
    const { details, verdict, diagnostics } = await runGroups(
      "energy",
      groups,
      { resamples: 9999 },
      { diagnostics: true },
    );
    const [alike, ...apart] = details.pairs;
    assertNearShare(plainPValue(groups.slice(0, 2), {}), alike.pValue, 800);
    assert.equal(alike.pAdjusted, alike.pValue);
    assertClose(
      Math.min(...apart.map(({ pAdjusted }) => pAdjusted)),
      3 * Math.min(...apart.map(({ pValue }) => pValue)),
    );
    assert.match(verdict, /2 differ: "g0" from "g2" and "g1" from "g2"\.$/);
    assert.deepEqual(diagnostics[0].marked, [
      [0, 2],
      [2, 0],
      [1, 2],
      [2, 1],
    ]);
  });

  it("ranks the columns by their own standardized distance", async () => {
    const groups = make([30, 20], 3);
    const { bars } = (await runGroups("energy", groups, {}, { diagnostics: true })).diagnostics.find(
      ({ kind }) => kind === "bars",
    );
    const scaled = plain.standardized(groups.flat());
    const alone = (column) =>
      byHand(
        plain.cut(
          scaled.map((row) => [row[column]]),
          [30, 20],
        ),
        {},
      ).details.pairs[0].energyDistance;
    assertClose(
      bars.map(({ value }) => value),
      bars.map(({ label }) => alone(Number(label.slice(1)))),
    );
  });

  it("is not blinded by one huge value", async () => {
    const groups = [normalRows(seeded(1), 600, 2), [[1e9, 0], ...normalRows(seeded(2), 599, 2, 0.5)]];
    assert.equal((await runGroups("energy", groups, { estimator: "unbiased" })).pValue, 0.001);
  });

  it("has no F ratio for groups that are constant within", async () => {
    const constant = [rowsOf(6, 1, () => 1.1), rowsOf(7, 1, () => 2.3)];
    assertClose(await runGroups("energy", constant), { reject: true, details: { within: 0, fRatio: null } });
    await assertRefused(runGroups("energy", constant, { method: "disco" }), /infinite/);
  });

  it("warns when the paired estimator meets sorted rows", async () => {
    const sorted = make([30, 30], 1).map((rows) => rows.toSorted(([a], [b]) => a - b));
    assertWarns(await runGroups("energy", sorted, { estimator: "paired" }), /sorted file/);
  });

  it("refuses options that do not fit", async () => {
    await assertRefused(runGroups("energy", make([5, 6], 1), { estimator: "paired" }), /equal size.* 5 and 6 rows/);
    await assertRefused(runGroups("energy", make([5, 5, 5], 1), { estimator: "paired" }), /two groups/);
    await assertRefused(
      runGroups("energy", make([5, 6], 1), { method: "disco", estimator: "unbiased" }),
      /only the biased/,
    );
    for (const options of [{ exponent: 0 }, { exponent: 2.1 }, { offset: -1 }]) {
      await assertRefused(runGroups("energy", make([5, 6], 1), options), /cannot be/);
    }
  });

  twoSampleProperties("energy", { minRows: 4, unitPower: 1, options: { resamples: 19 } });

  for (const [sizes, options] of [
    [[15, 45], {}],
    [[8, 30, 12], {}],
    [[20, 20], { estimator: "paired" }],
  ]) {
    it(`holds its level on skewed, rounded groups of ${sizes} with ${JSON.stringify(options)}`, () =>
      assertLevel(500, (random, seed) =>
        runGroups(
          "energy",
          sizes.map((size) => skewedRows(random, size, 2)),
          { ...options, resamples: 99 },
          { seed },
        ),
      ));
  }

  it("finds a shift", () =>
    assertPower(40, 0.85, (random, seed) =>
      runGroups("energy", [skewedRows(random, 30, 2), skewedRows(random, 60, 2, 0.6)], {}, { seed }),
    ));
});
