import assert from "node:assert/strict";
import fc from "fast-check";
import { calibrate, run, suggest, tableFrom } from "nullbench";
import { standardizeColumns, takeRows, toNested } from "nullbench/plugin";
import { pieceScanner, scanRows } from "nullbench/unstable";
import { assertClose, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { mapCells, matrixOf, normalRows, rowsOf, runRows, seeded } from "../../kit/data.js";
import { holdsFor, units } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { plainChanges } from "./plain-changes.js";

const ID = "change-point";
const find = (rows, options, settings) => runRows(ID, rows, { resamples: 19, ...options }, settings);
const positionsOf = ({ details }) => details.changes.map(({ position }) => position);

/** Stretches of normal rows, each given as its number of rows and its mean. */
const stretches = (random, columns, ...parts) =>
  parts.flatMap(([rows, shift]) => normalRows(random, rows, columns, shift));

function remembering(random, rows, coefficient) {
  let value = random.normal() / Math.sqrt(1 - coefficient ** 2);
  return rowsOf(rows, 1, () => (value = coefficient * value + random.normal()));
}

describe("change-point", () => {
  const undone = stretches(seeded(1), 2, [21, 0], [24, 3], [18, 0]);

  describe("agrees with the plain search", () => {
    const options = [
      {},
      { minSize: 2 },
      { minSize: 25 },
      { maxChanges: 1 },
      { exponent: 0.5 },
      { exponent: 2 },
      { resamples: 39 },
    ];
    for (const chosen of options) {
      it(`with ${JSON.stringify(chosen)}`, async () =>
        assertClose(await find(undone, chosen), plainChanges(undone, { resamples: 19, ...chosen })));
    }

    it("on standardized columns, and describes the segments in their own units", async () => {
      const rows = undone.map(([x, y]) => [x, 1000 * y]);
      const result = await find(rows, { standardize: true });
      assertClose(result, plainChanges(toNested(standardizeColumns(matrixOf(rows))), { resamples: 19 }));
      const [first] = result.details.segments;
      assertClose(first.means[1], rows.slice(0, first.n).reduce((total, [, y]) => total + y, 0) / first.n);
    });

    it("over several tiles, and on many columns", async () => {
      for (const rows of [stretches(seeded(2), 3, [140, 0], [127, 1]), stretches(seeded(3), 30, [100, 0], [31, 1])])
        assertClose(await find(rows, { resamples: 5 }), plainChanges(rows, { resamples: 5 }));
    });

    it("on rows enough for 32 bits, singly and by runs", async () => {
      const rows = stretches(seeded(8), 2, [1031, 0]);
      for (const [maxSingleRows, runLength] of [
        [4000, 1],
        [300, 4],
      ]) {
        const expected = plainChanges(rows, { resamples: 2, runLength });
        assertClose(await find(rows, { resamples: 2, maxSingleRows }), expected, { relative: 1e-5 });
      }
    });

    it("on the runs of a series, and of many independent rows", async () => {
      const rows = stretches(seeded(4), 2, [70, 0], [81, 1.5]);
      const series = await find(rows, {}, { series: true });
      assertClose(series, plainChanges(rows, { resamples: 19, runLength: series.design.runLength }));
      const many = await find(rows, { maxSingleRows: 40 });
      assertClose(many, plainChanges(rows, { resamples: 19, runLength: 4 }));
      assert.deepEqual([many.details.runLength, many.details.changes.length], [4, 1]);
      assert.match(many.method, /permuting runs of about 4 rows/);
    });

    it("on ties, where the earliest place wins", () =>
      holdsFor([fc.array(fc.constantFrom(0, 0.1), { minLength: 6, maxLength: 16 })], async (values) => {
        const rows = [0.1, 0, ...values].map((value) => [value]);
        const settings = { minSize: 2, maxChanges: 1, resamples: 19 };
        assertClose(await find(rows, settings), plainChanges(rows, settings));
      }));
  });

  it("finds in each draw what a scan of the rows in that order finds", () =>
    holdsFor(
      [fc.nat(), fc.integer({ min: 250, max: 1200 }), fc.constantFrom(2, 10, 125)],
      async (seed, count, minSize) => {
        const points = matrixOf(normalRows(seeded(seed), count, 2));
        const order = seeded(seed).permutation(count);
        const scan = (rows) => scanRows(rows, { name: "distance", exponent: 1, offset: 0 }, { minSize });
        const drawn = pieceScanner(scan(points).pieces, minSize)(order);
        assertClose(drawn, scan(takeRows(points, order)).best.score, { relative: 1e-5, absolute: 1e-5 });
      },
    ));

  const shifted = fc
    .tuple(fc.nat(), fc.integer({ min: 12, max: 90 }), fc.integer({ min: 12, max: 90 }), fc.integer({ min: 1, max: 4 }))
    .map(([seed, before, after, columns]) => stretches(seeded(seed), columns, [before, 0], [after, 12]));

  it("follows a change of units", () =>
    holdsFor([shifted, units], async (rows, [factor, origin]) => {
      const [plain, changed] = [await find(rows), await find(mapCells(rows, (value) => factor * (value + origin)))];
      assertClose([changed.statistic / factor, changed.effect.value], [plain.statistic, plain.effect.value], {
        relative: 1e-7,
      });
      assert.deepEqual([changed.pValue, positionsOf(changed)], [plain.pValue, positionsOf(plain)]);
    }));

  it("finds a plain change at the mirrored place when the rows are reversed", () =>
    holdsFor([shifted], async (rows) => {
      const [forwards, backwards] = [await find(rows), await find(rows.toReversed())];
      assert.equal(forwards.details.best.position + backwards.details.best.position, rows.length + 2);
    }));

  it("gives the same result on any number of threads", () =>
    holdsFor(
      [fc.nat(), fc.boolean()],
      async (seed, series) => {
        const rows = stretches(seeded(seed), 2, [150, 0], [150, 0.4]);
        const on = (threads) => find(rows, { resamples: series ? 1999 : 99 }, { seed, series, threads });
        assert.deepEqual(await on(3), await on(1));
      },
      3,
    ));

  it("holds its level in file order, by runs, and on a series with memory", async () => {
    await assertLevel(200, (random, seed) => find(normalRows(random, 40, 2), {}, { seed }));
    await assertLevel(200, (random, seed) => find(normalRows(random, 70, 1), { maxSingleRows: 20 }, { seed }));
    await assertLevel(200, (random, seed) => find(remembering(random, 200, 0.5), {}, { seed, series: true }));
  });

  it("finds a shift, and a change of spread", async () => {
    const shift = (random) => stretches(random, 1, [100, 0], [100, 0.6]);
    await assertPower(50, 0.55, (random, seed) => find(shift(random), { resamples: 39, maxChanges: 1 }, { seed }));
    await assertPower(50, 0.55, (random, seed) => find(shift(random), { resamples: 39 }, { seed, series: true }));
    const spread = (random) => rowsOf(120, 2, (row) => (row < 60 ? 1 : 3) * random.normal());
    await assertPower(20, 0.9, (random, seed) => find(spread(random), {}, { seed }));
  });

  it("names a change by its time and its line, in a file out of order with a row missing", async () => {
    const random = seeded(5);
    const years = Array.from({ length: 300 }, (_, row) => 2000 - row);
    const flow = years.map((year) => (year === 1990 ? null : random.normal() + (year < 1850 ? 0 : 9)));
    const result = await run(ID, tableFrom({ year: years, flow }), { roles: { series: "year" } });
    const { line, at, position } = result.details.changes[0];
    const [{ row }] = chartOf(result, /flow along/).points.filter(({ marked }) => marked);
    assert.deepEqual([at, position, row.line, result.design.arrangements], [1850, 150, line, 3628800]);
    assert.ok(result.verdict.includes(`The estimated change is at year 1850 (line ${line}).`), result.verdict);
    assert.deepEqual(
      [result.diagnostics.find(({ picture }) => picture).title, result.warnings.length],
      ["flow along the series", 1],
    );
  });

  it("warns of what passes for a change, but not of a change itself", async () => {
    assert.deepEqual((await find(undone)).warnings, []);
    assertWarns(await find(remembering(seeded(6), 400, 0.7)), /Neighbouring rows are alike.*--series/);
    assertWarns(await find(remembering(seeded(6), 100, 0.95), {}, { series: true }), /too short for its memory/);
    assertWarns(await find(undone.map(([x], row) => [x, row / 30])), /sorted by "v1".*--series v1/);
    const random = seeded(7);
    assertWarns(await find(rowsOf(150, 1, (row) => row / 10 + random.normal())), /staircase/);
    assertWarns(await find(undone, { resamples: 999 }, { series: true, alpha: 0.005 }), /only \d+ runs/);
    assert.match((await find(undone, { maxChanges: 1 })).verdict, /there may be more/);
  });

  it("refuses what it cannot test", async () => {
    await assertRefused(find(undone.slice(0, 19)), /only 19 usable rows\. Set minSize to 9 or less/);
    await assertRefused(find(rowsOf(30, 1, () => 2)), /All rows are identical/);
    await assertRefused(find(undone, { minSize: 31 }, { series: true }), /No run of about \d+ rows ends/);
    await assertRefused(
      find(
        mapCells(undone, (value) => 1e200 * value),
        { exponent: 2 },
      ),
      /too large to add up/,
    );
    const table = tableFrom({ side: undone.map((_, row) => "ab"[row % 2]), x: undone.map(([x]) => x) });
    await assertRefused(run(ID, table, { roles: { group: "side" } }), /does not take --group/);
    await assertRefused(run(ID, table, { roles: { strata: ["side"] } }), /does not take --strata/);
  });

  it("is suggested for a series, and calibrated by putting its rows or runs in another order", async () => {
    const table = tableFrom({ year: undone.map((_, row) => 1900 + row), flow: undone.map(([x]) => x) });
    const offer = (await suggest(table)).find(({ id }) => id === ID);
    assert.deepEqual(offer.roles, { columns: ["flow"], series: "year" });
    for (const roles of [offer.roles, { columns: ["flow"] }]) {
      const { level } = await calibrate(ID, table, { roles, runs: 60, options: { resamples: 19 } });
      assert.ok(level < 0.15, `${level} of the runs raised a false alarm`);
    }
  });
});
