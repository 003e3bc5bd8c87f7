import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { run, tableFrom } from "nullbench";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { columnsOf, mapCells, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import { assertFollowsGroupDesign, tableOfRecords } from "../../kit/designs.js";
import * as plain from "../../kit/plain.js";
import { holdsFor, twoGroups, twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const quantileTest = (groups, options, settings) => runGroups("kernel-quantile", groups, options, settings);

const SHAPES = {
  flat: () => 1,
  centre: (x, ratio) => 1 - (1 - ratio) * Math.abs(2 * x - 1),
  tails: (x, ratio) => ratio + (1 - ratio) * Math.abs(2 * x - 1),
  upper: (x, ratio) => ratio + (1 - ratio) * x,
  lower: (x, ratio) => 1 - (1 - ratio) * x,
};

/** τ for two lists of scores. */
function plainDiscrepancy(x, y, { power = 2, weighting = "flat", weightRatio = 0.5 }, squaredMmd) {
  const [m, n] = [x.length, y.length];
  const [sortedX, sortedY] = [x, y].map((scores) => scores.toSorted((a, b) => a - b));
  const ends = [...new Set([...x.map((_, i) => (i + 1) * n), ...y.map((_, j) => (j + 1) * m)])].sort((a, b) => a - b);
  const weights = ends.map(
    (end, j) => (end - (ends[j - 1] ?? 0)) * SHAPES[weighting](j / (ends.length - 1), weightRatio),
  );
  const added = squaredMmd === undefined ? 0 : squaredMmd - (plain.average(x) - plain.average(y)) ** 2;
  const gaps = ends.map((end) => sortedX[Math.ceil(end / n) - 1] - sortedY[Math.ceil(end / m) - 1]);
  return (
    plain.inner(
      weights,
      gaps.map((gap) => Math.abs(gap ** 2 + added) ** (power / 2)),
    ) / plain.total(weights)
  );
}

function byHand([x, y], kernel, landmarks, lambdas, options) {
  const overAll = (left, right) => plain.average(plain.gram(kernel, left, right).flat());
  const mmd2Biased = options.centred ? overAll(x, x) + overAll(y, y) - 2 * overAll(x, y) : undefined;
  const directionValues = lambdas.map((lambda) => {
    const raw = (t) =>
      plain.inner(
        lambda,
        landmarks.map((z) => kernel(z, t)),
      );
    const norm = Math.sqrt(plain.inner(lambda, landmarks.map(raw)));
    return plainDiscrepancy(...[x, y].map((rows) => rows.map((t) => raw(t) / norm)), options, mmd2Biased);
  });
  const largest = Math.max(...directionValues);
  return {
    statistic:
      (options.aggregate === "supremum" ? largest : plain.average(directionValues)) ** (1 / (options.power ?? 2)),
    details: { directionValues, bestDirection: directionValues.indexOf(largest), mmd2Biased },
  };
}

const tableOf = (landmarks, lambdas) => ({
  tables: {
    directions: tableFrom({
      ...columnsOf(landmarks),
      ...Object.fromEntries(lambdas.map((lambda, i) => [`c${i + 1}`, lambda])),
    }),
  },
});

describe("kernel-quantile", () => {
  const groups = [skewedRows(seeded(1), 12, 2), skewedRows(seeded(2), 9, 2, 0.4)];
  const [landmarks, lambdas] = [skewedRows(seeded(3), 4, 2), normalRows(seeded(4), 3, 4)];

  for (const options of [
    {},
    { power: 1, weighting: "tails", kernel: "laplace", bandwidth: 2 },
    { power: 3.5, weighting: "centre", weightRatio: 0, aggregate: "supremum" },
    { centred: true, weighting: "upper", kernel: "linear" },
    { centred: true, power: 1, weighting: "lower", weightRatio: 0.2 },
    { centred: true, power: 3, kernel: "polynomial" },
  ]) {
    it(`matches the plain version on given directions with ${JSON.stringify(options)}`, async () => {
      const { kernel: name = "gaussian", bandwidth = plain.plainMedian(groups.flat()) } = options;
      const kernel = plain.plainKernel({ name, bandwidth, degree: 3 });
      const on = (rows) => byHand(plain.cut(rows, [12, 9]), kernel, landmarks, lambdas, options);
      const result = await quantileTest(groups, { ...options, resamples: 4999 }, tableOf(landmarks, lambdas));
      assertClose(result, on(groups.flat()));
      assertNearShare(
        plain.shuffledPValue(groups.flat(), (rows) => on(rows).statistic, seeded(1), 500),
        result.pValue,
        450,
      );
    });
  }

  it("standardizes given landmarks with the data", async () => {
    const stretch = (rows) => mapCells(rows, (value, column) => (column === 0 ? 50 * value + 3 : value));
    const { statistic } = await quantileTest(groups, { standardize: true }, tableOf(landmarks, lambdas));
    assertClose(await quantileTest(groups.map(stretch), { standardize: true }, tableOf(stretch(landmarks), lambdas)), {
      statistic,
    });
  });

  it("moves pooled landmarks with each permutation", async () => {
    // A single landmark gives ±k(z, ·), so the statistic tells which row it is.
    const distinct = [normalRows(seeded(5), 7, 2), normalRows(seeded(6), 5, 2, 0.8)];
    const kernel = plain.plainKernel({ name: "gaussian", bandwidth: 1 });
    for (const centred of [false, true]) {
      const at = (place) => (rows) =>
        byHand(plain.cut(rows, [7, 5]), kernel, [rows[place]], [[1]], { centred }).statistic;
      const result = await quantileTest(distinct, { landmarks: 1, bandwidth: 1, centred, resamples: 9999 });
      const place = distinct
        .flat()
        .findIndex((_, row) => Math.abs(at(row)(distinct.flat()) - result.statistic) < 1e-12);
      assertNearShare(plain.shuffledPValue(distinct.flat(), at(place), seeded(1), 3000), result.pValue, 2300);
    }
  });

  it("compares the other rows when the landmarks are set aside", async () => {
    const kernel = plain.plainKernel({ name: "gaussian", bandwidth: 1 });
    const { statistic, details } = await quantileTest(groups, { landmarks: 1, bandwidth: 1, setAside: true });
    const without = (z) =>
      byHand(
        groups.map((rows) => rows.filter((row) => row !== z)),
        kernel,
        [z],
        [[1]],
        {},
      ).statistic;
    assert.equal(details.nX + details.nY, 20);
    assert.ok(groups.flat().some((z) => Math.abs(without(z) - statistic) < 1e-12));
  });

  it("is the Wasserstein distance for one column and the linear kernel, also where most values are 0", () =>
    holdsFor([twoGroups({ minRows: 8, maxRows: 60 })], async (drawn) => {
      const sparse = drawn.map((rows) => rows.map(([value], row) => [row % 5 === 0 ? value : 0]));
      for (const power of [1, 2]) {
        const expected = plainDiscrepancy(...sparse.map((rows) => rows.flat()), { power }) ** (1 / power);
        assertClose((await quantileTest(sparse, { kernel: "linear", power, resamples: 19 })).statistic, expected, {
          relative: 1e-7,
        });
      }
    }));

  it("picks its counts from the smaller group, and takes no more landmarks than rows", async () => {
    const larger = [normalRows(seeded(1), 60, 2), normalRows(seeded(2), 200, 2)];
    assertClose((await quantileTest(larger, { resamples: 19 })).details, { projections: 4, landmarks: 4 });
    assertClose((await quantileTest(groups, { landmarks: 99, resamples: 19 })).details, {
      projections: 2,
      landmarks: 21,
    });
  });

  it("keeps a statistic at a power that would underflow", async () => {
    const [high, higher] = await Promise.all(
      [100, 5000].map((power) => quantileTest(groups, { power, resamples: 19 })),
    );
    assertClose(higher.statistic, high.statistic, { relative: 0.1 });
  });

  it("refuses what it cannot test, and warns of options that a table overrides", async () => {
    await assertRefused(quantileTest(groups, { power: 0.5 }), /power cannot be/);
    await assertRefused(quantileTest(groups, { setAside: true, landmarks: 20 }), /aside leaves "g0" with/);
    await assertRefused(quantileTest(groups, {}, tableOf(landmarks, [lambdas[0], [0, 0, 0, 0]])), /"c2" .* norm of 0/);
    await assertRefused(quantileTest(groups, {}, tableOf(landmarks, [])), /no column "c1"/);
    await assertRefused(
      quantileTest(
        groups.map((rows) => rows.slice(0, 2)),
        { weighting: "centre", weightRatio: 0 },
      ),
      /Raise weightRatio/,
    );
    const mostlyZero = [rowsOf(20, 1, (row) => Number(row === 0)), rowsOf(20, 1, () => 0)];
    await assertRefused(quantileTest(mostlyZero, { kernel: "linear", reference: "uniform" }), /keep falling on 0/);
    assertWarns(
      await quantileTest(groups, { projections: 7 }, tableOf(landmarks, lambdas)),
      /projections has no effect/,
    );
  });

  for (const reference of ["gaussian", "uniform"]) {
    describe(`with a ${reference} reference`, () =>
      twoSampleProperties("kernel-quantile", { minRows: 4, maxRows: 60, options: { reference, resamples: 19 } }));
  }

  for (const options of [{}, { setAside: true }]) {
    it(`holds its level on skewed, rounded data in unequal groups with ${JSON.stringify(options)}`, () =>
      assertLevel(400, (random, seed) =>
        quantileTest(
          [skewedRows(random, 15, 2), skewedRows(random, 45, 2)],
          { ...options, resamples: 39 },
          { seed, mix: seed % 2 ? random : undefined },
        ),
      ));
  }

  it("finds a shift", () =>
    assertPower(40, 0.8, (random, seed) =>
      quantileTest([skewedRows(random, 40, 2), skewedRows(random, 80, 2, 0.8)], { resamples: 99 }, { seed }),
    ));

  describe("under a design", () => {
    const cloud = { reference: "gaussian", projections: 3, landmarks: 3 };
    for (const [columns, options] of [
      [2, cloud],
      [2, { ...cloud, centred: true, weighting: "tails", power: 1 }],
      // On a line, every landmark gives the same direction.
      [1, { kernel: "linear" }],
    ]) {
      it(`counts the arrangements with ${JSON.stringify(options)}`, () =>
        assertFollowsGroupDesign("kernel-quantile", { columns, options }));
    }

    const bySubject = (records, options, seed) =>
      run("kernel-quantile", tableOfRecords(records), {
        roles: { group: "group", subject: "subject" },
        options,
        seed,
        diagnostics: false,
      });

    it("keeps the pairs that lose a row to the landmarks", async () => {
      const random = seeded(1);
      const records = rowsOf(7, 2, (subject, side) => ({
        subject,
        group: "xy"[side],
        u: side * 9 + random.normal(),
      })).flat();
      const options = { kernel: "linear", setAside: true };
      const [found, centred] = [
        await bySubject(records, options),
        await bySubject(records, { ...options, centred: true }),
      ];
      assert.deepEqual([found.design.kind, found.details.nX + found.details.nY], ["paired", 12]);
      // On a line the direction sees all of the MMD, so centring changes no draw.
      assert.deepEqual([found.pValue, centred.pValue], [2 / 128, 2 / 128]);
    });

    for (const options of [{}, { setAside: true, centred: true }]) {
      it(`holds its level on clusters of unequal size with ${JSON.stringify(options)}`, () =>
        assertLevel(200, (random, seed) => {
          const records = Array.from({ length: 12 }, (_, subject) => {
            const [centre, group] = [random.normal(), "xy"[subject % 2]];
            return Array.from({ length: 2 + random.integer(5) }, () => ({
              subject,
              group,
              u: centre + random.normal(),
            }));
          });
          return bySubject(records.flat(), { ...options, resamples: 39 }, seed);
        }));
    }
  });

  describe("on a wide table", () => {
    it("gives the same answer from its stored kernel", async () => {
      const groups = [normalRows(seeded(1), 12, 3), normalRows(seeded(2), 9, 3, 0.4)];
      const padded = groups.map((rows) => rows.map((row) => [...row, ...new Array(30).fill(0)]));
      const [narrow, wide] = [await quantileTest(groups), await quantileTest(padded)];
      assertClose([wide.statistic, wide.pValue], [narrow.statistic, narrow.pValue]);
    });

    it("takes little memory", () => {
      const script = `
        import { run, tableFrom } from "nullbench";
        const cells = (column) => Array.from({ length: 10 }, (_, row) => Math.sin(row * column));
        const columns = Object.fromEntries(Array.from({ length: 8000 }, (_, column) => ["v" + column, cells(column)]));
        const table = tableFrom({ group: [..."xxxxxyyyyy"], ...columns });
        // Sampled, because on Linux a child's maxRSS starts at its parent's.
        let most = 0;
        setInterval(() => (most = Math.max(most, process.memoryUsage.rss())), 2).unref();
        await run("kernel-quantile", table, { roles: { group: "group" }, diagnostics: false });
        console.log(Math.max(most, process.memoryUsage.rss()) / 2 ** 20);`;
      const megabytes = Number(execFileSync(process.execPath, ["--input-type=module", "-e", script]));
      assert.ok(megabytes < 400, `it took ${megabytes} MB`);
    });
  });
});
