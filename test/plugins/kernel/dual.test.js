import assert from "node:assert/strict";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { BatchObjective } from "../../../plugins/kernel/two-sample/dual/objective.js";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { mapCells, matrixOf, normalRows, rowsOf, runGroups, seeded, skewedRows } from "../../kit/data.js";
import * as plain from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

/** `parameters` holds the log of the bandwidth's growth, then Aᵀ row after row. */
function kernelOf({ family, startingBandwidth, parameters: [growth, ...map] }) {
  const bandwidth = startingBandwidth * Math.exp(growth);
  const radial = plain.plainKernel({ name: family === "laplace" ? family : "gaussian", bandwidth });
  const mapped = (row) => row.map((_, k) => plain.inner(row, map.slice(k * row.length)));
  return family === "mahalanobis" ? (x, y) => radial(mapped(x), mapped(y)) : radial;
}

/** `part` is the x rows, then the y rows. Returns the scores as a function of the pairs' signs. */
function plainScores(pool, part, { covariance, ridge = 1e-5 }, nullOrder) {
  const n = part.length / 2;
  const contrastsOf = (rows) => pool.map((member) => plain.pairContrasts(kernelOf(member), ...plain.cut(rows, [n, n])));
  const contrasts = contrastsOf(part);
  const copies = nullOrder ? contrastsOf([...nullOrder].map((row) => part[row])) : contrasts;
  const products = new Matrix(plain.gram(plain.sumOfProducts, copies)).mul(2 / (n - 1) ** 2);
  const spread = covariance === "identity" ? Matrix.eye(pool.length) : products.add(Matrix.eye(pool.length).mul(ridge));
  const { eigenvectorMatrix: axes, realEigenvalues } = new EigenvalueDecomposition(spread, { assumeSymmetric: true });
  const root = axes
    .mmul(Matrix.diag(realEigenvalues.map((value) => value ** -0.5)))
    .mmul(axes.transpose())
    .to2DArray();
  return (signs) => {
    const estimates = contrasts.map((matrix) => plain.signedMean(matrix, signs));
    return root.map((row) => n * plain.inner(row, estimates));
  };
}

const squaredLength = (vector) => plain.inner(vector, vector);

function finiteDifferences(pool, objective) {
  const step = 1e-5;
  return pool.map(({ parameters }) =>
    [...parameters].map((value, i) => {
      const [above, below] = [step, -step].map((change) => {
        parameters[i] = value + change;
        return objective();
      });
      parameters[i] = value;
      return (above - below) / (2 * step);
    }),
  );
}

function plainPool(training, { kernels = ["gaussian", "mahalanobis"], bandwidthCount = 2, bandwidths }) {
  const positive = plain.sortedDistances(training).filter((distance) => distance > 0);
  const [low, high] = [0.05, 0.95].map((level) => positive[Math.floor(level * positive.length)]);
  const scales = Array.from(
    { length: bandwidthCount },
    (_, i) => low + (i && (i * (high - low)) / (bandwidthCount - 1)),
  );
  const identity = Matrix.eye(training[0].length).to1DArray();
  return kernels.flatMap((family) =>
    (bandwidths ?? scales.map((scale) => (family === "laplace" ? scale : scale / Math.SQRT2))).map(
      (startingBandwidth) => ({
        family,
        startingBandwidth,
        parameters: family === "mahalanobis" ? [0, ...identity] : [0],
      }),
    ),
  );
}

function trainByHand(pool, objectiveAt, { steps, learningRate = 0.02 }) {
  const [means, squares] = [0, 1].map(() => pool.map(({ parameters }) => parameters.map(() => 0)));
  for (let t = 1; t <= steps; t++) {
    finiteDifferences(pool, () => objectiveAt(t - 1)).forEach((gradient, k) =>
      gradient.forEach((slope, i) => {
        means[k][i] = 0.9 * means[k][i] + 0.1 * slope;
        squares[k][i] = 0.999 * squares[k][i] + 0.001 * slope ** 2;
        pool[k].parameters[i] +=
          (learningRate * means[k][i]) / (1 - 0.9 ** t) / (Math.sqrt(squares[k][i] / (1 - 0.999 ** t)) + 1e-8);
      }),
    );
  }
}

/** Without shuffling. The null copies are those that seed 1 gives. */
function byHand(groups, options) {
  const pooled = options.standardize ? plain.standardized(groups.flat()) : groups.flat();
  const sizes = groups.map((rows) => rows.length);
  const [size, half] = [Math.min(...sizes), Math.floor(Math.min(...sizes) / 2)];
  const partOf = (start, end) => plain.cut(pooled, sizes).flatMap((rows) => rows.slice(start, end));
  const [training, testing] = [partOf(0, half), partOf(half, size)];
  const pool = plainPool(training, options);
  const scoresOn = (part, stream) =>
    plainScores(pool, part, options, options.covariance ? undefined : stream.permutation(part.length));
  trainByHand(pool, (step) => squaredLength(scoresOn(training, seeded(1).fork("training").fork(step))()), options);

  const trained = scoresOn(training, seeded(1).fork("training half"))();
  const scoresWith = scoresOn(testing, seeded(1).fork("test half"));
  const agrees = (score, k) => score < 0 === trained[k] < 0;
  const statisticOf = (signs) =>
    squaredLength(scoresWith(signs).filter((score, k) => options.selection === false || agrees(score, k)));
  const everySign = rowsOf(2 ** (size - half), size - half, (draw, pair) => ((draw >> pair) & 1 ? 1 : -1));
  const statistic = statisticOf();
  return {
    statistic,
    pValue: plain.average(everySign.map((signs) => Number(statisticOf(signs) >= statistic * (1 - 1e-9)))),
    details: {
      nTrain: half,
      nTest: size - half,
      statisticAll: squaredLength(scoresWith()),
      trainObjective: squaredLength(trained),
      kernels: pool.map((member, k) => {
        const [growth, ...map] = member.parameters;
        const transposed = map.length > 0 && Matrix.from1DArray(pooled[0].length, pooled[0].length, map);
        return {
          kernel: member.family,
          bandwidth: member.startingBandwidth * Math.exp(growth),
          u: plain.signedMean(plain.pairContrasts(kernelOf(member), ...plain.cut(testing, [size - half, size - half]))),
          score: scoresWith()[k],
          trainScore: trained[k],
          selected: agrees(scoresWith()[k], k),
          matrix: transposed ? transposed.transpose().mmul(transposed).to2DArray() : undefined,
        };
      }),
    },
  };
}

describe("dual", () => {
  const groups = [skewedRows(seeded(1), 21, 2), skewedRows(seeded(2), 17, 2, 0.4)];

  for (const covariance of ["resampled", "observed", "identity"]) {
    it(`has the gradient that finite differences give, with the ${covariance} covariance`, () => {
      const random = seeded(3);
      const batch = [...skewedRows(random, 9, 3), ...skewedRows(random, 9, 3, 0.5)];
      const pool = ["gaussian", "mahalanobis", "laplace", "mahalanobis"].map((family, k) => ({
        family,
        startingBandwidth: 1 + k,
        parameters: new Float64Array(family === "mahalanobis" ? 10 : 1).map(() => 0.6 * random.normal()),
      }));
      const settings = { covariance, ridge: 1e-4 };
      const nullOrder = covariance === "resampled" ? random.permutation(18) : undefined;
      const objective = () => squaredLength(plainScores(pool, batch, settings, nullOrder)());
      const found = new BatchObjective(pool, 9, settings).at(matrixOf(batch), nullOrder);
      assertClose(
        found,
        { value: objective(), gradients: finiteDifferences(pool, objective) },
        { relative: 1e-6, absolute: 1e-7 },
      );
    });
  }

  for (const options of [
    { steps: 3 },
    { steps: 0, covariance: "observed", kernels: ["laplace", "gaussian"], bandwidthCount: 3, ridge: 0.01 },
    { steps: 4, covariance: "identity", bandwidthCount: 1, learningRate: 0.1, standardize: true },
    { steps: 2, covariance: "observed", kernels: ["mahalanobis"], bandwidths: [2, 0.5], selection: false },
  ]) {
    it(`matches the plain version with ${JSON.stringify(options)}`, async () => {
      const { pValue, ...expected } = byHand(groups, options);
      const result = await runGroups("dual", groups, { ...options, shuffle: false, resamples: 9999 });
      assertClose(result, expected, { relative: 1e-5, absolute: 1e-7 });
      assertNearShare(result.pValue, pValue, 9999);
    });
  }

  it("gives a p-value of 1 when no kernel is selected", async () => {
    const [x, y] = [0, 3].map((shift) => normalRows(seeded(shift), 20, 1, shift));
    // In the test half every other pair is the wrong way round, which makes the estimate negative.
    const turned = [x, y].map((own, side) => own.map((row, i) => (i >= 10 && i % 2 ? [y, x][side][i] : row)));
    const result = await runGroups("dual", turned, {
      shuffle: false,
      steps: 0,
      kernels: ["gaussian"],
      bandwidths: [3],
    });
    assertClose(result, { statistic: 0, pValue: 1 });
  });

  it("trains on batches of a long file, and learns which column matters", async () => {
    const long = [0, 1].map((side) =>
      mapCells(normalRows(seeded(side), 300, 3), (value, column) => (side && column === 1 ? 2 * value : value)),
    );
    const { reject, diagnostics } = await runGroups(
      "dual",
      long,
      { kernels: ["mahalanobis"], bandwidthCount: 1, steps: 25 },
      { diagnostics: true },
    );
    assert.deepEqual([reject, diagnostics[0].bars[0].label], [true, "v1"]);
  });

  it("refuses what it cannot use", async () => {
    await assertRefused(runGroups("dual", [groups[0], groups[1].slice(0, 7)]), /"g1".*at least 8/);
    const lateChange = [0, 1].map(() => rowsOf(20, 1, (row) => Math.max(9, row)));
    await assertRefused(runGroups("dual", lateChange, { shuffle: false }), /train the kernels are all identical/);
    await assertRefused(runGroups("dual", groups, { ridge: 0 }), /larger ridge/);
  });

  it("warns of what would mislead", async () => {
    const normal = (rows, columns) => [3, 4].map((seed) => normalRows(seeded(seed), rows, columns));
    assertWarns(await runGroups("dual", groups), /a random 17 of the 21 rows of "g0"/);
    assertWarns(await runGroups("dual", normal(10, 2)), /5 pairs/);
    assertWarns(await runGroups("dual", normal(30, 4)), /16 numbers from only 15 pairs/);
    const sorted = normal(32, 4).map((rows) => rows.sort(([a], [b]) => a - b));
    assertWarns(await runGroups("dual", sorted, { shuffle: false }), /not in random order/);
    assert.deepEqual((await runGroups("dual", sorted)).warnings, []);
  });

  twoSampleProperties("dual", {
    minRows: 8,
    maxRows: 50,
    equalSizes: true,
    except: ["row order"],
    options: { resamples: 19, steps: 3, shuffle: false, covariance: "observed", kernels: ["laplace", "mahalanobis"] },
  });

  it("holds its level on skewed, rounded data in unequal groups, each sorted by its values", () =>
    assertLevel(200, (random, seed) =>
      runGroups(
        "dual",
        [18, 40].map((size) => skewedRows(random, size, 2).sort(([a], [b]) => a - b)),
        { resamples: 99 },
        { seed, mix: seed % 2 ? random : undefined },
      ),
    ));

  it("finds a shift", () =>
    assertPower(20, 0.8, (random, seed) =>
      runGroups("dual", [skewedRows(random, 60, 2), skewedRows(random, 60, 2, 1)], { resamples: 99 }, { seed }),
    ));
});
