import {
  columnOf,
  createMatrix,
  entropicCosts,
  entropicSelfTransport,
  entropicTransport,
  range,
  sum,
  toNested,
} from "nullbench/plugin";
import { exactTransport } from "../../../plugins/transport/solvers/exact.js";
import { lineTransport } from "../../../plugins/transport/solvers/line.js";
import { cramerVonMisesTail, kolmogorovTail } from "../../../plugins/transport/wasserstein/bridge-tails.js";
import { assertClose } from "../../kit/assertions.js";
import { matrixOf, normalRows, rowsOf, seeded, skewedRows } from "../../kit/data.js";
import { euclidean, gram } from "../../kit/plain.js";
import { plainEntropicCost, plainExactCost } from "./plain-transport.js";

const solve = (solver, costs, rows, columns) => {
  const plan = createMatrix(rows, columns);
  const solved = solver(costs, range(rows), range(columns), plan);
  assertClose(toNested(plan).map(sum), Array(rows).fill(1 / rows), { absolute: 1e-8 });
  for (let j = 0; j < columns; j++) assertClose(sum(columnOf(plan, j)), 1 / columns, { absolute: 1e-8 });
  return solved;
};

describe("exact transport", () => {
  it("finds the cheapest of all plans, with and without tied costs", () => {
    const random = seeded(1);
    for (let trial = 0; trial < 40; trial++) {
      const [n, m] = [1 + random.integer(4), [1, 2, 3, 4, 6, 12][random.integer(6)]];
      const costs = rowsOf(n, m, () => (trial % 2 ? random.integer(3) : random.normal()));
      assertClose(solve(exactTransport, matrixOf(costs), n, m), plainExactCost(costs));
    }
  });

  it("agrees with matching quantiles on a line", () => {
    for (const order of [1, 2, 3.5]) {
      const [x, y] = [61, 47].map((size) => skewedRows(seeded(size), size, 1));
      const costs = matrixOf(gram((a, b) => euclidean(a, b) ** order, x, y));
      const sorted = [x, y].map((rows) => Float64Array.from(rows.flat()).sort());
      assertClose(solve(exactTransport, costs, 61, 47) ** (1 / order), lineTransport(61 + 47, order)(...sorted));
    }
  });
});

describe("entropic transport", () => {
  const [x, y] = [11, 7].map((size) => normalRows(seeded(size), size, 2));

  for (const sharpness of [0.01, 3, 80]) {
    it(`matches plain rescaling at a sharpness of ${sharpness}`, () => {
      const costs = gram(euclidean, x, y);
      const solved = solve(entropicTransport, entropicCosts(matrixOf(costs), sharpness), 11, 7);
      assertClose(solved, { cost: plainEntropicCost(costs, sharpness), converged: true }, { relative: 1e-7 });
    });
  }

  it("matches it from a set to itself", () => {
    const costs = gram(euclidean, x);
    const solved = entropicSelfTransport(entropicCosts(matrixOf(costs), 1), range(11));
    assertClose(solved, { cost: plainEntropicCost(costs, 1), converged: true }, { relative: 1e-7 });
  });

  it("carries mass across a gap at which every weight underflows", () => {
    for (const far of [1e3, 1e7, 1e12]) {
      const costs = matrixOf(gram(euclidean, [...x, [far, 0]], [...y, [far, 1]]));
      const solved = solve(entropicTransport, entropicCosts(costs, 3), 12, 8);
      assertClose(solved.cost, solve(exactTransport, costs, 12, 8), { relative: 1e-6, absolute: 1 });
    }
  });
});

describe("the laws of a Brownian bridge", () => {
  it("have their tabulated points", () => {
    const tails = [0.05, 0.01, 0.001];
    assertClose([1.3581, 1.62762, 1.94947].map(kolmogorovTail), tails, { relative: 1e-4 });
    assertClose([0.46136, 0.74346, 1.16786].map(cramerVonMisesTail), tails, { relative: 1e-4 });
  });

  it("have their known means", () => {
    const meanOf = (tail) => sum(Array.from({ length: 2000 }, (_, i) => tail((i + 0.5) / 400))) / 400;
    assertClose(meanOf(kolmogorovTail), Math.sqrt(Math.PI / 2) * Math.LN2, { relative: 1e-6 });
    assertClose(meanOf(cramerVonMisesTail), 1 / 6, { relative: 1e-5 });
  });

  it("keep their digits far into the tail", () => {
    const leadingTerm = (2 * Math.exp(-(Math.PI ** 2) * 50)) / Math.sqrt(Math.PI ** 3 * 100);
    assertClose(cramerVonMisesTail(100), leadingTerm, { relative: 2e-3, absolute: 0 });
  });
});
