import assert from "node:assert/strict";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { criterionGradient, criterionOf } from "../../../plugins/kernel/goodness-of-fit/fssd/criterion.js";
import { assertClose, assertNearShare, assertRefused, assertWarns, chartOf } from "../../kit/assertions.js";
import { mapCells, matrixOf, normalRows, rowsOf, seeded } from "../../kit/data.js";
import { assertGradient } from "../../kit/gradients.js";
import { laplaceRows, normalIn, runSample, tableOf } from "../../kit/one-sample.js";
import { plainSteinFeature, shareAtLeast } from "../../kit/plain-models.js";
import { average, euclidean, inner, plainMedian, total } from "../../kit/plain.js";
import { holdsFor, twoGroups, units } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const fssd = (rows, options, settings) => runSample("fssd", rows, { model: "normal", ...options }, settings);
const at = (places) => ({ tables: { locations: tableOf(places) } });
const BY_DIFFERENCES = { relative: 1e-6, absolute: 1e-9 };

/** Under the standard normal model. */
function plainFssd(kernel, rows, places) {
  const [m, root] = [rows.length, Math.sqrt(places.flat().length)];
  const features = rows.map((row) =>
    places
      .flatMap((place) =>
        plainSteinFeature(
          kernel,
          row,
          row.map((value) => -value),
          place,
        ),
      )
      .map((entry) => entry / root),
  );
  const means = features[0].map((_, k) => average(features.map((row) => row[k])));
  const fssd2 = (m * inner(means, means) - average(features.map((row) => inner(row, row)))) / (m - 1);
  const varianceH1 = 4 * average(features.map((row) => inner(row, means) ** 2)) - 4 * inner(means, means) ** 2;
  const centred = new Matrix(features).subRowVector(means);
  const { realEigenvalues } = new EigenvalueDecomposition(
    centred
      .transpose()
      .mmul(centred)
      .div(m - 1),
  );
  return { fssd2, varianceH1, eigenvalues: realEigenvalues.sort((a, b) => b - a) };
}

const plainCriterion = ({ fssd2, varianceH1 }, regularizer = 0.01) => fssd2 / Math.sqrt(varianceH1 + regularizer);

describe("fssd", () => {
  const rows = laplaceRows(seeded(1), 200, 2);
  const places = normalRows(seeded(2), 3, 2);

  for (const name of ["gaussian", "imq"]) {
    it(`has the plain statistic with the ${name} kernel, also with more features than rows`, async () => {
      for (const [on, where] of [
        [rows, places],
        [rows.slice(0, 12), normalRows(seeded(3), 9, 2)],
      ]) {
        const details = plainFssd({ name, bandwidth: plainMedian(on) }, on, where);
        const expected = {
          statistic: on.length * details.fssd2,
          details: { ...details, locations: where, trainSize: 0 },
        };
        assertClose(await fssd(on, { kernel: name, locations: "given" }, at(where)), expected, BY_DIFFERENCES);
      }
    });

    it(`has the exact gradient of its criterion with the ${name} kernel`, () => {
      const sample = { points: matrixOf(rows), scores: matrixOf(mapCells(rows, (value) => 0.4 - value)) };
      const variables = Float64Array.of(...places.flat(), 0.8);
      const probe = () => ({
        name,
        bandwidth: variables[6],
        locations: { rows: 3, columns: 2, values: variables.slice(0, 6) },
      });
      const { byLocation, byBandwidth } = criterionGradient(sample, probe(), 0.01);
      assertGradient([...byLocation, byBandwidth], variables, () => criterionOf(sample, probe(), 0.01));
    });
  }

  it("gives the same sums when the features come in several chunks", async () => {
    // Repeating the locations changes nothing, since the features are divided by the root of their number.
    const many = laplaceRows(seeded(4), 5000, 2);
    const options = { locations: "given", bandwidth: 1 };
    const { statistic, details } = await fssd(many, options, at(places));
    const repeated = await fssd(many, options, at(Array(20).fill(places).flat()));
    assertClose(repeated, { statistic, details: { varianceH1: details.varianceH1 } });
    assertClose(repeated.details.eigenvalues.slice(0, 6), details.eigenvalues);

    const sample = { points: matrixOf(many), scores: matrixOf(mapCells(many, (value) => -value)) };
    const slopesAt = (where) =>
      criterionGradient(sample, { name: "gaussian", bandwidth: 1, locations: matrixOf(where) }, 0.01);
    const { criterion, byBandwidth } = slopesAt(places);
    assertClose(slopesAt(Array(20).fill(places).flat()), { criterion, byBandwidth });
  });

  it("has the p-value of its limit law", async () => {
    const { statistic, pValue, details } = await fssd(normalRows(seeded(5), 150, 2), {
      locations: "random",
      resamples: 19_999,
    });
    const random = seeded(6);
    const draw = () => total(details.eigenvalues.map((weight) => weight * (random.normal() ** 2 - 1)));
    assertNearShare(shareAtLeast(Array.from({ length: 2000 }, draw), statistic), pValue, 2000);
  });

  it("takes the eigenvalues from the model, if asked to", async () => {
    const options = { locations: "given", bandwidth: 1, calibration: "model-covariance" };
    // Both sides are simulated. One run's 2,000 rows leave the small eigenvalues a tenth off, so ten runs are averaged.
    const shifted = mapCells(rows, (value) => value + 2);
    const runs = await Promise.all(
      Array.from({ length: 10 }, (_, seed) => fssd(shifted, options, { ...at(places), seed })),
    );
    const { eigenvalues } = plainFssd({ name: "gaussian", bandwidth: 1 }, normalRows(seeded(7), 20_000, 2), places);
    const averaged = eigenvalues.map((_, k) => average(runs.map(({ details }) => details.eigenvalues[k])));
    assertClose(averaged, eigenvalues, { relative: 0.1 });
  });

  it("tunes on the first rows from the best of five bandwidths, and tests the others", async () => {
    const options = { shuffle: false, trainFraction: 0.3, regularizer: 0.02 };
    const [train, tested] = [rows.slice(0, 60), rows.slice(60)];
    const places = train.slice(0, 3);
    const criterionAt = (bandwidth, where) =>
      plainCriterion(plainFssd({ name: "gaussian", bandwidth }, train, where), 0.02);
    const starts = [-3, -1.5, 0, 1.5, 3].map((exponent) =>
      criterionAt(plainMedian(train) * 2 ** (exponent / 2), places),
    );

    const { details } = await fssd(rows, options, at(places));
    const { bandwidth, locations, criterion, initialCriterion } = details;
    assertClose(
      [initialCriterion, criterion],
      [Math.max(...starts), criterionAt(bandwidth, locations)],
      BY_DIFFERENCES,
    );
    assertClose(
      details,
      { ...plainFssd({ name: "gaussian", bandwidth }, tested, locations), trainSize: 60, testSize: 140 },
      BY_DIFFERENCES,
    );
    assert.ok(criterion > initialCriterion);

    const still = await fssd(rows, { ...options, maxIterations: 0 }, at(places));
    assertClose(still.details, { locations: places, criterion: initialCriterion, iterations: 0 });
    assert.equal((await fssd(rows, { ...options, bandwidth: 0.7 })).details.bandwidth, 0.7);
  });

  it("reads and gives locations in the file's units when it standardizes", async () => {
    const inOtherUnits = (on) => mapCells(on, (value, k) => (k === 0 ? 50 * value + 7 : value));
    const options = { locations: "given", standardize: true };
    const other = await fssd(
      inOtherUnits(rows),
      { ...options, mean: [7, 0], covariance: [2500, 1] },
      at(inOtherUnits(places)),
    );
    const { statistic } = await fssd(rows, options, at(places));
    assertClose(other, { statistic, details: { locations: inOtherUnits(places) } });
  });

  it("follows a change of units, and ignores the order of the rows, at given locations", () =>
    holdsFor([twoGroups({ minRows: 10, maxColumns: 4 }), units], async ([on, others], [factor, origin]) => {
      const change = (values) => mapCells(values, (value) => factor * (value + origin));
      const [options, where] = [{ locations: "given", resamples: 1 }, others.slice(0, 3)];
      const changed = await fssd(change(on).reverse(), { ...options, ...normalIn(factor, origin) }, at(change(where)));
      assertClose(changed.statistic * factor ** 2, (await fssd(on, options, at(where))).statistic, BY_DIFFERENCES);
    }));

  for (const [columns, spot] of [
    [1, [1.5]],
    [2, [1.5, -1]],
    [4, [0, 1.5, 0, -1.5]],
  ]) {
    it(`points at a surplus of rows in ${columns} columns`, async () => {
      const random = seeded(columns);
      const spoiled = rowsOf(3000, columns, (i, k) =>
        i % 8 === 0 ? spot[k] + 0.25 * random.normal() : random.normal(),
      );
      const result = await fssd(spoiled, {}, { diagnostics: columns !== 4 });
      const named = [...result.verdict.matchAll(/v(\d) = (-?[\d.]*\d)/g)].map(
        ([, k, value]) => Number(value) - spot[k],
      );
      assert.ok(result.reject && named.length > 0 && Math.hypot(...named) < 1.25, result.verdict);
      if (columns !== 2) return;
      const { x, y, values } = chartOf(result, /Where the model fails/).field;
      const peak = values.flat().indexOf(Math.max(...values.flat()));
      const place = ([low, high], cell, cells) => low + ((cell + 0.5) * (high - low)) / cells;
      const width = values[0].length;
      assert.ok(
        euclidean([place(x, peak % width, width), place(y, Math.floor(peak / width), values.length)], spot) < 1.25,
      );
    });
  }

  describe("keeps its locations among the rows", () => {
    const drawn = (count, draw) => ((random) => rowsOf(count, 1, () => draw(random)))(seeded(1));
    const bores = drawn(400, (random) => Number((25 + 0.05 * random.normal()).toFixed(2)));
    const weights = drawn(400, (random) => Math.round(3000 * random.uniform() ** 3 + 500));

    for (const [name, on, options, place] of [
      ["in small units", bores, { mean: [25.02], covariance: [0.0025] }, /v0 = 2[45]\.\d\d\.$/],
      ["in large units", weights, { mean: [3000], covariance: [250_000] }, /v0 = \d+\.$/],
      ["when they are random", weights, { mean: [3000], covariance: [250_000], locations: "random" }, /v0 = \d+\.$/],
    ]) {
      it(`${name}, and prints the place as precisely as the data`, async () => {
        const [low, high] = [Math.min(...on.flat()), Math.max(...on.flat())];
        for (let seed = 1; seed <= 8; seed++) {
          const { details, verdict } = await fssd(on, { ...options, resamples: 99 }, { seed });
          for (const [value] of details.locations) assert.ok(value >= low && value <= high, `at ${value}`);
          assert.match(verdict, place);
        }
      });
    }

    it("and out of the empty corners of correlated columns", async () => {
      const ridge = normalRows(seeded(2), 500, 2).map(([x, y]) => [x, x + 0.05 * y]);
      for (let seed = 1; seed <= 4; seed++) {
        const { details } = await fssd(ridge, { covariance: [1, -0.5, -0.5, 1], resamples: 19 }, { seed });
        for (const place of details.locations) assert.ok(Math.min(...ridge.map((row) => euclidean(row, place))) < 0.9);
        assert.ok(details.criterion >= details.initialCriterion);
      }
    });
  });

  it("refuses and warns", async () => {
    await assertRefused(fssd(rows, { locations: "given" }), /--table locations=FILE/);
    await assertRefused(fssd(rows, { locations: "random" }, at(places)), /no use for the table/);
    await assertRefused(fssd(rows.slice(0, 49)), /leaves 9 rows to tune/);
    await assertRefused(
      fssd(rows.toSpliced(0, 40, ...Array(40).fill([1, 1])), { shuffle: false }),
      /tune the locations are all/,
    );
    await assertRefused(fssd(rows, { trainFraction: 0.97 }), /and 6 to test/);
    await assertRefused(fssd(rows, { fit: true, calibration: "asymptotic" }), /far too large/);
    await assertRefused(
      fssd(rows, { model: "expression", logDensity: "-v0^2-v1^2", calibration: "model-covariance" }),
      /no sampler/,
    );
    assertWarns(await fssd(rows.slice(0, 100)), /fewer than 100 rows to test/);
    assertWarns(
      await fssd(
        mapCells(rows, (value) => 100 * value),
        normalIn(100, 0),
      ),
      /Set standardize=true/,
    );
    assertWarns(
      await fssd(
        rows.toSorted(([a], [b]) => a - b),
        { shuffle: false },
      ),
      /not in random order/,
    );
    assertWarns(
      await fssd(
        rows,
        { locations: "given", bandwidth: 0.5 },
        at([
          [0, 0],
          [7, 7],
        ]),
      ),
      /near 1 of the 2 locations/,
    );
    const blind = await fssd(rows, { locations: "given" }, { ...at([[1e4, 1e4]]), diagnostics: true });
    assertWarns(blind, /so far from the rows/);
    assert.equal(blind.pValue, 1);
  });

  for (const [name, count, options] of [
    ["tuned locations", 200, { locationCount: 2, resamples: 99 }],
    [
      "random locations and the model's covariance",
      100,
      { locations: "random", locationCount: 1, calibration: "model-covariance", resamples: 99 },
    ],
    ["a fitted model", 30, { fit: true, locations: "random", bandwidth: 1, resamples: 19 }],
  ])
    it(`holds its level with ${name}`, () =>
      assertLevel(200, (random, seed) => fssd(normalRows(random, count, 2), options, { seed })));

  it("finds Laplace rows", () =>
    assertPower(20, 0.8, (random, seed) => fssd(laplaceRows(random, 1000, 1), { resamples: 99 }, { seed })));
});
