import assert from "node:assert/strict";
import { Matrix, solve } from "ml-matrix";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const run = (groups, options, settings) => runGroups("mean-difference", groups, options, settings);
const meanOf = (rows) => rows[0].map((_, k) => plain.average(rows.map((row) => row[k])));
const minus = (a, b) => a.map((value, k) => value - b[k]);
const without = (rows, ...left) => meanOf(rows.filter((_, j) => !left.includes(j)));

function chenQinTraces(x, y) {
  const overPairs = (a, b, term) =>
    plain.average(a.flatMap((_, j) => b.flatMap((_, k) => (a === b && j === k ? [] : term(j, k)))));
  const within = (z) =>
    overPairs(z, z, (j, k) => {
      const rest = without(z, j, k);
      return plain.inner(z[j], minus(z[k], rest)) * plain.inner(z[k], minus(z[j], rest));
    });
  const across = (j, k) =>
    plain.inner(x[j], minus(y[k], without(y, k))) * plain.inner(y[k], minus(x[j], without(x, j)));
  return [within(x), within(y), overPairs(x, y, across)];
}

function byHand(groups, { method = "chen-qin", equalCovariance, standardize }) {
  const [m, n] = groups.map((rows) => rows.length);
  const centre = meanOf(groups.flat());
  const pooled = standardize ? plain.standardized(groups.flat()) : groups.flat().map((row) => minus(row, centre));
  const [x, y] = plain.cut(pooled, [m, n]);
  const [gap, df, tau, d] = [minus(meanOf(x), meanOf(y)), m + n - 2, (m * n) / (m + n), centre.length];
  const residuals = [x, y].flatMap((rows) => rows.map((row) => minus(row, meanOf(rows))));
  const s = plain.gram(
    (a, b) => plain.inner(a, b) / df,
    centre.map((_, k) => residuals.map((row) => row[k])),
  );
  const trace = plain.total(s.map((row, k) => row[k]));
  const a = (df ** 2 / ((df + 2) * (df - 1))) * (plain.sumOfProducts(s, s) - trace ** 2 / df);
  const squaredDistance = plain.plainMmd(plain.inner, x, y);
  const details = { nX: m, nY: n, dimension: d, squaredDistance, effectiveDimension: trace ** 2 / a };
  if (method === "bai-saranadasa") {
    return { statistic: (tau * plain.inner(gap, gap) - trace) / Math.sqrt(((2 * (df + 1)) / df) * a), details };
  }
  if (method === "srivastava-du") {
    const r2 = plain.total(s.flatMap((row, j) => row.map((value, k) => value ** 2 / s[j][j] / s[k][k])));
    const excess = tau * plain.total(gap.map((value, k) => value ** 2 / s[k][k])) - (df * d) / (df - 2);
    return { statistic: excess / Math.sqrt(2 * (r2 - d ** 2 / df) * (1 + r2 / d ** 1.5)), details };
  }
  if (method === "hotelling") {
    const statistic = tau * plain.inner(gap, solve(new Matrix(s), Matrix.columnVector(gap)).to1DArray());
    return { statistic, details: { ...details, f: (statistic * (df - d + 1)) / (df * d), df1: d, df2: df - d + 1 } };
  }
  const [inX, inY, across] = equalCovariance ? [a, a, a] : chenQinTraces(x, y);
  const standardError = Math.sqrt((2 * inX) / (m * (m - 1)) + (2 * inY) / (n * (n - 1)) + (4 * across) / (m * n));
  return { statistic: squaredDistance / standardError, details: { ...details, standardError } };
}

const VARIANTS = [
  {},
  { equalCovariance: true },
  { standardize: true },
  { method: "bai-saranadasa" },
  { method: "srivastava-du" },
  { method: "hotelling" },
];

describe("mean-difference", () => {
  const made = (m, n, columns) => [skewedRows(seeded(1), m, columns), skewedRows(seeded(2), n, columns, 0.3)];
  const [tall, wide] = [made(13, 22, 4), made(9, 12, 40)];

  for (const options of VARIANTS) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () => {
      for (const groups of options.method === "hotelling" ? [tall, made(20, 25, 18)] : [tall, wide])
        assertClose(await run(groups, options), byHand(groups, options));
    });

    it(`gives the p-value of all 126 deals with ${JSON.stringify(options)}`, async () => {
      const rows = made(4, 5, 3).flat();
      const deals = rowsOf(512, 9, (bits, row) => (bits >> row) & 1).filter((deal) => plain.total(deal) === 4);
      const values = deals.map(
        (deal) =>
          byHand(
            [1, 0].map((side) => rows.filter((_, row) => deal[row] === side)),
            options,
          ).statistic,
      );
      const exact = values.filter((value) => !(value < values[0] - 1e-9)).length / values.length;
      const { pValue } = await run(plain.cut(rows, [4, 5]), {
        ...options,
        calibration: "permutation",
        resamples: 3999,
      });
      assertNearShare(pValue, exact, 3999);
    });
  }

  it("permutes long data as it does wide ones", async () => {
    const long = made(20, 30, 2);
    const padded = long.map((rows) => rows.map((row) => [...row, 0, 0]));
    const [byColumns, byRows] = await Promise.all(
      [long, padded].map((groups) => run(groups, { calibration: "permutation" }, { diagnostics: true })),
    );
    assertClose(byColumns.diagnostics[3], byRows.diagnostics[3]);
    assert.equal(byColumns.pValue, byRows.pValue);
  });

  it("gives Hotelling's test the F law, whose tail on two columns is a power", async () => {
    const { pValue, details } = await run([normalRows(seeded(1), 50, 2), normalRows(seeded(2), 70, 2, 3)], {
      method: "hotelling",
    });
    assert.ok(pValue < 1e-30);
    assertClose(pValue, (1 + (2 * details.f) / 117) ** (-117 / 2), { absolute: 0 });
  });

  it("agrees with Hotelling's test on one yes/no column, where the normal limit is wrong by far", async () => {
    const ones = (count, rows) => rowsOf(rows, 1, (row) => Number(row < count));
    const [own, classical] = await Promise.all(
      [{}, { method: "hotelling" }].map((options) => run([ones(30, 100), ones(52, 100)], options)),
    );
    assert.equal(own.details.law, "F");
    assertClose(own.pValue, classical.pValue, { relative: 0.01, absolute: 0 });
    // Welch's test alone gives 1e-8 here, since the small group happens not to vary.
    assert.ok((await run([ones(0, 10), ones(30, 190)])).pValue > 0.1);
  });

  it("holds its level on few columns, with equal spreads and without", async () => {
    for (const [columns, spread] of [
      [1, 3],
      [3, 1],
    ]) {
      const groups = (random) => [
        mapCells(normalRows(random, 15, columns), (value) => spread * value),
        normalRows(random, 40, columns),
      ];
      await assertLevel(400, (random) => run(groups(random)));
    }
  });

  it("takes any units, and with srivastava-du or hotelling other ones in each column", async () => {
    const inUnits = (unitOf) => tall.map((rows) => mapCells(rows, (value, column) => value * unitOf(column)));
    for (const unit of [1e-120, 1e120])
      assertClose((await run(inUnits(() => unit))).statistic, byHand(tall, {}).statistic);
    for (const method of ["srivastava-du", "hotelling"]) {
      const { statistic, warnings } = await run(
        inUnits((column) => 1e9 ** column),
        { method },
      );
      assertClose(statistic, byHand(tall, { method }).statistic);
      assert.doesNotMatch(warnings.join(), /standardize/);
    }
  });

  it("warns where the limit is far off, and names permutation", async () => {
    assertWarns(await run(tall), /effective dimensions.* calibration=permutation/);
    assertWarns(await run(wide), /only 9 rows.* calibration=permutation/);
    const random = seeded(5);
    const oneFactor = [60, 60].map((rows) =>
      normalRows(random, rows, 1).map(([common]) => normalRows(random, 1, 200, 0.4 * common)[0]),
    );
    assertWarns(await run(oneFactor), /false alarms .* calibration=permutation/);
    const outlying = [
      normalRows(random, 12, 8),
      mapCells(normalRows(random, 200, 8), (value) => Math.exp(1.5 * value)),
    ];
    assertWarns(await run(outlying, { method: "hotelling" }), /calibration=permutation/);
    assert.deepEqual((await run(tall, { calibration: "permutation" })).warnings, []);
  });

  it("refuses what has no variance to divide by", async () => {
    await assertRefused(run([tall[0].slice(0, 3), tall[1]]), /at least 4/);
    await assertRefused(run(wide, { method: "hotelling" }), /21 rows and 40 columns/);
    await assertRefused(
      run(
        tall.map((rows) => rows.map((row) => [...row, row[0] + row[1]])),
        { method: "hotelling" },
      ),
      /singular/,
    );
    const labelled = tall.map((rows, side) => rows.map((row) => [...row, 0.1 + side]));
    for (const method of ["srivastava-du", "hotelling"])
      await assertRefused(run(labelled, { method }), /"v4" is constant/);
    for (const method of ["chen-qin", "bai-saranadasa"])
      await assertRefused(
        run(
          [0.1, 0.7].map((value) => rowsOf(9, 2, () => value)),
          { method },
        ),
        /not positive/,
      );
  });

  it("draws shares that add up, and projections that do not separate alike groups", async () => {
    const { details, diagnostics } = await run(tall, {}, { diagnostics: true });
    assertClose(plain.total(diagnostics[2].bars.map(({ value }) => value)), details.squaredDistance);
    const alike = [1, 2].map((seed) => normalRows(seeded(seed), 30, 500));
    const [x, y] = (await run(alike, {}, { diagnostics: true })).diagnostics[1].series;
    assert.ok(plain.total(x.heights.map((height, bin) => Math.min(height, y.heights[bin]))) > 0.4);
  });

  twoSampleProperties("mean-difference", { minRows: 8 });

  for (const [columns, options] of [
    [30, {}],
    [2, { calibration: "permutation", resamples: 39 }],
  ]) {
    it(`holds its level on ${columns} skewed, rounded columns in unequal groups with ${JSON.stringify(options)}`, () =>
      assertLevel(400, (random, seed) =>
        run([skewedRows(random, 20, columns), skewedRows(random, 45, columns)], options, {
          seed,
          mix: seed % 2 ? random : undefined,
        }),
      ));
  }

  it("finds a shift", () =>
    assertPower(40, 0.85, (random) => run([skewedRows(random, 20, 30), skewedRows(random, 45, 30, 0.3)])));
});
