import assert from "node:assert/strict";
import { searchBox } from "../../src/numerics/learning/box-search.js";
import { deepWitness, deepWitnessGradients, parametersOf } from "../../src/numerics/learning/deep-kernel.js";
import { MOST_KEPT_ROWS } from "../../src/numerics/learning/factor-pass.js";
import { powerCriterion, PowerCriterion, withPowerCriterion } from "../../src/numerics/learning/power-criterion.js";
import { toNested } from "../../src/numerics/matrix.js";
import { thisThread } from "../../src/numerics/threads.js";
import { withMachine } from "../../src/numerics/tiles/machine.js";
import { dot } from "../../src/numerics/vectors.js";
import { startDeepKernel } from "../../src/sdk/kernel-training.js";
import { assertClose } from "../kit/assertions.js";
import { mapCells, matrixOf, normalRows, seeded } from "../kit/data.js";
import { assertGradient } from "../kit/gradients.js";
import { gaussian, plainCriterion, plainSearch } from "../kit/plain-deep-kernel.js";
import { average, plainGradient, plainNetwork, plainScales, plainSigmoid, total } from "../kit/plain-learning.js";

const PLANS = {
  "one Gaussian": [{}],
  "a linear metric": [{ bandwidth: 3 }, { network: "linear" }],
  "softplus features": [{}, { network: { hidden: [5], outputs: 4, activation: "softplus" } }],
  "features alone": [{ network: { hidden: [6], outputs: 2, activation: "relu" } }],
  "two networks": [
    { network: { hidden: [4], outputs: "residual", activation: "relu" } },
    { network: { hidden: [5, 4], outputs: 3, activation: "softplus" } },
  ],
};

function plainKernel({ factors, mixingLogit }, training) {
  const { zScore } = plainScales(training);
  const [outer, inner] = factors.map(({ network, residual, initialBandwidth, stretch }) => {
    const see = (row) =>
      network ? plainNetwork(network, zScore(row)).map((value, k) => value + (residual ? zScore(row)[k] : 0)) : row;
    return (a, b) => gaussian(initialBandwidth * Math.exp(stretch[0]))(see(a), see(b));
  });
  const mixing = plainSigmoid(mixingLogit[0]);
  return inner ? (a, b) => outer(a, b) * ((1 - mixing) * inner(a, b) + mixing) : outer;
}

describe("a deep kernel", () => {
  const groups = [0, 1].map((shift) =>
    mapCells(normalRows(seeded(shift), 11, 3, shift), (value, k) => 5 + (k + 1) * value),
  );
  const [x, y] = groups.map(matrixOf);
  const start = (plans) => startDeepKernel(plans, matrixOf(groups.flat()), { random: seeded(2), threads: thisThread });

  for (const [name, plans] of Object.entries(PLANS)) {
    const kernel = start(plans);
    const noise = seeded(3);
    for (const part of parametersOf(kernel)) part.forEach((value, at) => (part[at] = value + 0.2 * noise.normal()));
    const plain = plainKernel(kernel, groups.flat());

    it(`of ${name} has the plain criterion, and its gradients`, () =>
      withMachine((machine) => {
        assertClose(powerCriterion(kernel, x, y), plainCriterion(plain, ...groups));
        const criterion = new PowerCriterion(machine, kernel, 11, 0.003);
        criterion.at(x, x);
        assertClose(criterion.atOther(y), plainCriterion(plain, ...groups, 0.003));
        const [inY, inParameters] = [criterion.gradientInY(), criterion.parameterGradients()];
        assertGradient(inY, y.values, () => criterion.at(x, y));
        parametersOf(kernel).forEach((part, index) =>
          assertGradient(inParameters[index], part, () => criterion.at(x, y)),
        );
      }));

    it(`of ${name} has the plain witness, and its gradient`, () => {
      const rows = normalRows(seeded(4), 3, 3, 5);
      const witness = (row) =>
        average(groups[0].map((a) => plain(row, a))) - average(groups[1].map((b) => plain(row, b)));
      assertClose(deepWitness(kernel, x, y, thisThread)(matrixOf(rows)), rows.map(witness), { absolute: 1e-6 });
      const gradients = deepWitnessGradients(kernel, x, y, matrixOf(rows), thisThread);
      assertClose(
        toNested(gradients),
        rows.map((row) => plainGradient(witness, row)),
        { absolute: 1e-8 },
      );
    });
  }

  it("has the right gradient on more rows than it keeps values for", () => {
    const [many, others, direction] = [5, 6, 0].map((shift) =>
      matrixOf(normalRows(seeded(shift), MOST_KEPT_ROWS / 2 + 3, 3, shift)),
    );
    const moved = (step) => ({
      ...others,
      values: others.values.map((value, at) => value + step * direction.values[at]),
    });
    withPowerCriterion(start(PLANS["softplus features"]), many, (criterion) => {
      const slope = dot(criterion(others).gradient(), direction.values);
      assertClose(slope, (criterion(moved(1e-4)).value - criterion(moved(-1e-4)).value) / 2e-4, { relative: 1e-5 });
    });
  });
});

describe("the search within a box", () => {
  const valueOf = (cells) => total(cells.map((cell, at) => Math.sin(3 * cell + at))) + total(cells) ** 2 / 10;
  const loss = ({ values }) => ({ value: valueOf([...values]), gradient: () => plainGradient(valueOf, [...values]) });
  const start = normalRows(seeded(1), 6, 2);

  it("takes the steps of a plain version", () => {
    for (const steps of [1, 2, 3, 9, 30, 60]) {
      for (const ranges of [undefined, start[0].map(() => [-3, 2.5])]) {
        const { best } = searchBox(loss, matrixOf(start), { bounds: [0.4, 2], ranges }, steps);
        assertClose(
          toNested(best),
          plainSearch((rows) => valueOf(rows.flat()), start, [0.4, 2], steps, ranges),
        );
      }
    }
  });

  it("returns the start where nothing is lower", () => {
    const rows = matrixOf(start);
    const flat = () => ({ value: 1, gradient: () => new Float64Array(12) });
    assert.equal(searchBox(flat, rows, { bounds: [1, 1] }, 5).best, rows);
  });
});
