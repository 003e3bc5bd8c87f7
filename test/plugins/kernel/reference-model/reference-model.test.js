import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run, tableFrom } from "nullbench";
import { thisThread, toNested } from "nullbench/plugin";
import { referenceModel } from "../../../../plugins/kernel/reference-model/index.js";
import { independentRows } from "../../../../src/design/design.js";
import { geometryOf } from "../../../../src/geometry/geometry.js";
import { assertClose, assertRefused, assertWarns } from "../../../kit/assertions.js";
import { nullbench } from "../../../kit/command-line.js";
import { mapCells, matrixOf, normalRows, rowsOf, seeded } from "../../../kit/data.js";
import { runSample } from "../../../kit/one-sample.js";
import { MODELS, plainGradient } from "../../../kit/plain-models.js";
import { average, inner, middle, total } from "../../../kit/plain.js";

const DEFAULTS = Object.fromEntries(Object.entries(referenceModel.options).map(([name, spec]) => [name, spec.default]));
const rows = normalRows(seeded(1), 60, 2);
const runKsd = (options, on = rows) => runSample("ksd", on, { resamples: 19, ...options });

function resolve(options, on = rows) {
  const data = { pooled: matrixOf(on), columns: on[0].map((_, k) => `v${k}`) };
  const lent = { random: seeded(1), threads: thisThread, warn() {}, progress() {} };
  const context = { ...lent, design: independentRows([on.length]), geometry: geometryOf({}, lent) };
  return referenceModel.resolve(data, { ...DEFAULTS, modelFile: undefined, standardize: false, ...options }, context);
}

/** Stein's identity: under the model, each score has a mean of 0, and of −1 or 0 when multiplied by a column. */
function assertFollowsScores({ points, scores }) {
  const [x, s] = [toNested(points), toNested(scores)];
  const assertMean = (terms, expected) => {
    const error = Math.sqrt((average(terms.map((term) => term ** 2)) - average(terms) ** 2) / terms.length);
    assertClose(average(terms), expected, { absolute: 4 * error });
  };
  for (const a of [0, 1]) {
    assertMean(
      s.map((score) => score[a]),
      0,
    );
    for (const b of [0, 1])
      assertMean(
        s.map((score, i) => score[a] * x[i][b]),
        a === b ? -1 : 0,
      );
  }
}

describe("a reference model", () => {
  for (const [family, { options, logDensity }] of Object.entries(MODELS)) {
    it(`of the family ${family} has the gradient of its log density for a score`, () => {
      const expected = rows.map((row) => plainGradient(logDensity, row));
      assertClose(toNested(resolve(options).scores), expected, { relative: 1e-6, absolute: 1e-8 });
    });
    if (family === "expression") continue;
    it(`of the family ${family} draws rows that follow its score`, () =>
      assertFollowsScores(resolve(options).draw(20_000, seeded(2), "")));
  }

  it("draws from an rbm with too many hidden units to list", () => {
    const random = seeded(3);
    const machine = {
      B: rowsOf(2, 17, () => 0.5 * random.normal()),
      b: [1, -1],
      c: rowsOf(1, 17, () => random.normal())[0],
    };
    assertFollowsScores(resolve({ model: "rbm", modelJson: JSON.stringify(machine) }).draw(200, random, ""));
  });

  describe("when fitted", () => {
    const scatter = (centre, weights) =>
      rowsOf(2, 2, (a, b) => average(rows.map((row, i) => weights[i] * (row[a] - centre[a]) * (row[b] - centre[b]))));
    const weightedMean = (weights) =>
      [0, 1].map(
        (k) =>
          inner(
            weights,
            rows.map((row) => row[k]),
          ) / total(weights),
      );

    it("is the normal law with the rows' mean and covariance", () => {
      const ones = rows.map(() => 1);
      const mean = weightedMean(ones);
      assertClose(resolve({ model: "normal", fit: true }).details, {
        fitted: true,
        mean,
        covariance: scatter(mean, ones),
      });
    });

    it("is the Laplace law about the medians", () => {
      const mean = [0, 1].map((k) => middle(Float64Array.from(rows, (row) => row[k]).sort()));
      const scale = mean.map((median, k) => average(rows.map((row) => Math.abs(row[k] - median))));
      assertClose(resolve({ model: "laplace", fit: true }).details, { mean, scale });
    });

    it("is the Student law that its own weights give back", () => {
      const { mean, covariance } = resolve({ model: "student-t", df: 3, fit: true }).details;
      const [[a, b], [, c]] = covariance;
      const weights = mapCells(rows, (value, k) => value - mean[k]).map(
        ([x, y]) => 5 / (3 + (c * x * x - 2 * b * x * y + a * y * y) / (a * c - b * b)),
      );
      assertClose(
        { mean, covariance },
        { mean: weightedMean(weights), covariance: scatter(mean, weights) },
        { relative: 1e-6 },
      );
    });

    it("finds the components of a mixture", () => {
      const clusters = normalRows(seeded(4), 900, 2).map(([x, y], i) => (i % 3 ? [x, y] : [4 + x / 2, y - 2]));
      const { weights, means } = resolve({ model: "gaussian-mixture", fit: true }, clusters).details;
      const small = weights[0] < weights[1] ? 0 : 1;
      assertClose([weights[small], ...means[small], ...means[1 - small]], [1 / 3, 4, -2, 0, 0], { absolute: 0.2 });
    });
  });

  it("refuses options that do not describe one", async () => {
    const mixture = (change) => ({
      model: "gaussian-mixture",
      modelJson: JSON.stringify({ ...JSON.parse(MODELS["gaussian-mixture"].options.modelJson), ...change }),
    });
    for (const [options, message] of [
      [{}, /model.*normal.*laplace.*student-t.*gaussian-mixture.*rbm.*expression/],
      [{ model: "normal", mean: [1, 2, 3] }, /mean has 3 numbers.*1 or 2/],
      [{ model: "normal", covariance: [1, 0.5, 0.4, 1] }, /covariance is not symmetric/],
      [{ model: "normal", covariance: [1, 2, 2, 1] }, /covariance is not positive definite/],
      [{ model: "normal", df: 3 }, /df/],
      [{ model: "laplace", scale: [0] }, /scale/],
      [{ model: "normal", fit: true, mean: [0] }, /mean/],
      [{ model: "normal", fit: true, calibration: "wild-bootstrap" }, /far too large/],
      [{ model: "rbm" }, /modelFile or modelJson/],
      [{ model: "rbm", fit: true }, /cannot be fitted/],
      [{ model: "rbm", modelJson: '{"B": [[1], [1]],\n "b": [0, 0] "c": [0]}' }, /line 2, character 14.*comma/],
      [{ model: "rbm", modelJson: "[".repeat(5000) }, /nested too deeply/],
      [mixture({ weights: [0.5, 0.6] }), /add up to 1\.1/],
      [mixture({ means: [[0], [0]] }), /means\[0\] must be a list of 2/],
      [{ model: "expression", logDensity: "-v0^2 - v2^2" }, /character 9.*no column "v2"/],
      [{ model: "expression", logDensity: "-v0^2" }, /does not name "v1"/],
      [{ model: "expression", logDensity: "log(v0) - v1^2" }, /line \d+.*outside the model's support/],
      [{ ...MODELS.expression.options, calibration: "parametric-bootstrap" }, /no sampler/],
    ])
      await assertRefused(runKsd(options), message);
    await assertRefused(
      runKsd(
        { model: "normal", fit: true },
        rows.map(([x]) => [x, 2 * x]),
      ),
      /follows from the others/,
    );
    await assertRefused(runKsd({ model: "normal", fit: true }, normalRows(seeded(1), 6, 5)), /at least 7 rows/);
  });

  it("takes sd in place of covariance, as kernel-normality does", async () => {
    for (const [id, model] of [
      ["ksd", { model: "normal" }],
      ["kernel-normality", {}],
    ]) {
      const runWith = (spread) => runSample(id, rows, { ...model, ...spread, resamples: 19 });
      const { statistic, pValue } = await runWith({ covariance: [4, 0, 0, 0.25] });
      assertClose(await runWith({ sd: [2, 0.5] }), { statistic, pValue });
      await assertRefused(runWith({ sd: [2], covariance: [4] }), /Both sd and covariance/);
    }
  });

  it("is named in the verdict, with its parameters", async () => {
    const positive = mapCells(rows, Math.exp);
    for (const [options, name, on] of [
      [{ model: "normal", mean: [25.02], covariance: [0.0025] }, "the normal model with mean 25.02 and sd 0.05 (p"],
      [{ model: "laplace", scale: [1, 2] }, "the laplace model with mean 0 and scale (1, 2) (p"],
      [{ model: "student-t", df: 3 }, "the student-t model with df 3, mean 0 and scale 1 (p"],
      [{ model: "gamma", shape: [2], rate: [0.5] }, "the gamma model with shape 2 and rate 0.5 (p", positive],
      [{ model: "exponential", fit: true }, "the exponential family, fitted with rate (0.", positive],
      [{ model: "expression", logDensity: "-v0^2-v1^2" }, 'the model with log density "-v0^2-v1^2" (p'],
    ]) {
      const { verdict } = await runKsd(options, on);
      assert.ok(verdict.includes(`depart from ${name}`), verdict);
    }
  });

  it("is never rejected beside a misfit of 0", async () => {
    const flat = rowsOf(150, 1, (i) => i / 150);
    const { reject, effect, details } = await runKsd(
      { model: "normal", fit: true, bandwidth: 0.6, resamples: 39 },
      flat,
    );
    assert.ok(reject && details.uStatistic < 0);
    assert.ok(effect.value > 0);
    assert.doesNotMatch(effect.help, /perfect fit/);
  });

  it("warns of what a score cannot see", async () => {
    const centre = [0, 1].map((k) => average(rows.map((row) => row[k])));
    assertWarns(await runKsd({ model: "normal", mean: centre }), /set fit=true/);
    assertWarns(await runKsd({ model: "normal" }, mapCells(rows, Math.round)), /distinct values/);
    const far = {
      weights: [0.5, 0.5],
      means: [
        [0, 0],
        [20, 20],
      ],
      covariances: rowsOf(2, 2, (_, k) => [1 - k, k]),
    };
    assertWarns(
      await runKsd({ model: "gaussian-mixture", modelJson: JSON.stringify(far) }),
      /hardly sees wrong weights/,
    );
  });

  it("takes a formula's variables from the formula, in the file's order", async () => {
    const table = tableFrom({
      b: rows.map(([x]) => x),
      other: rows.map(([x, y]) => x * y),
      "a 1": rows.map(([, y]) => y),
    });
    const { provenance } = await run("ksd", table, { options: { model: "expression", logDensity: "-`a 1`^2 - b^2" } });
    assert.deepEqual(provenance.columns, ["b", "a 1"]);
  });

  it("is read from a file beside the data, whose hash is recorded", async () => {
    const folder = mkdtempSync(join(tmpdir(), "nullbench-"));
    try {
      const { modelJson } = MODELS.rbm.options;
      writeFileSync(join(folder, "rbm.json"), modelJson);
      writeFileSync(join(folder, "rows.csv"), ["v0,v1", ...rows].join("\n"));
      const settings = ["--set", "model=rbm", "--set", "modelFile=rbm.json", "--json"];
      const { statistic, provenance } = JSON.parse(
        (await nullbench(["run", "ksd", join(folder, "rows.csv"), ...settings])).stdout,
      );
      assertClose(statistic, (await runKsd(MODELS.rbm.options)).statistic);
      assert.ok(JSON.stringify(provenance).includes(createHash("sha256").update(modelJson).digest("hex")));
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
