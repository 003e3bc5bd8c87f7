import assert from "node:assert/strict";
import { inverse, Matrix, solve } from "ml-matrix";
import { EUCLIDEAN_DISTANCE, pivotedCholesky } from "nullbench/plugin";
import { KernelRidge } from "../../../plugins/regression/conditional-independence/kernel-ridge.js";
import { diffusionMap } from "../../../plugins/regression/regression-two-sample/diffusion-map.js";
import { fitForest, prepareForest } from "../../../plugins/regression/regression-two-sample/forest.js";
import { orthonormalBasis, residualOf } from "../../../src/numerics/least-squares.js";
import { assertClose } from "../../kit/assertions.js";
import { matrixOf, normalRows, rowsOf, seeded } from "../../kit/data.js";
import { average, gram, plainKernel, total } from "../../kit/plain.js";

describe("regression", () => {
  const rows = normalRows(seeded(1), 40, 2);
  const response = Float64Array.from(
    normalRows(seeded(2), 40, 1),
    ([noise], i) => Math.sin(2 * rows[i][0]) + noise / 4,
  );
  const target = Matrix.columnVector([...response]);

  it("takes least-squares residuals, whatever the units and despite a dependent column", () => {
    const columns = [([a]) => 1e200 * a, ([, b]) => 1e-200 * b, ([a, b]) => a - b].map((cell) =>
      Float64Array.from(rows, cell),
    );
    const basis = orthonormalBasis(columns);
    const fitted = new Matrix(rows).mmul(solve(new Matrix(rows), target));
    assert.equal(basis.length, 2);
    assertClose(residualOf(response, basis), Matrix.sub(target, fitted).to1DArray());
  });

  it("picks the kernel ridge with the least leave-one-out error", () => {
    const kernel = { name: "gaussian", bandwidth: 1.2 };
    const matrix = new Matrix(gram(plainKernel(kernel), rows));
    const ridges = [1e-6, 1e-3, 1];
    const [best] = ridges
      .map((ridge) => {
        const smoother = matrix.mmul(
          inverse(
            Matrix.eye(40)
              .mul(40 * ridge)
              .add(matrix),
          ),
        );
        const residuals = Matrix.sub(target, smoother.mmul(target)).to1DArray();
        return { ridge, residuals, error: total(residuals.map((value, i) => (value / (1 - smoother.get(i, i))) ** 2)) };
      })
      .sort((a, b) => a.error - b.error);
    const fit = new KernelRidge(pivotedCholesky(kernel, matrixOf(rows))).fit(response, [...ridges, Infinity]);
    assertClose(fit, best, { absolute: 1e-8 });
  });

  it("grows the tree that a plain search of every cut grows", () => {
    const line = rows.map(([x]) => [Math.round(5 * x)]);
    const random = seeded(3);
    const drawn = line.map(() => random.integer(40));
    const meanOf = (node) => average(node.map((row) => response[row]));
    const squares = (node) => total(node.map((row) => (response[row] - meanOf(node)) ** 2));
    const predict = (node, x) => {
      const values = [...new Set(node.map((row) => line[row][0]))].sort((a, b) => a - b);
      if (node.length <= 5 || values.length === 1) return meanOf(node);
      const side = (cut, left) => node.filter((row) => line[row][0] <= cut === left);
      const loss = (cut) => squares(side(cut, true)) + squares(side(cut, false));
      const [cut] = values
        .slice(1)
        .map((value, i) => (value + values[i]) / 2)
        .sort((a, b) => loss(a) - loss(b));
      return predict(side(cut, x <= cut), x);
    };
    const grow = (outOfBag) => {
      const forest = prepareForest(matrixOf(line), matrixOf(line), { trees: 1, mtry: 1, nodeSize: 5, outOfBag });
      return fitForest(forest, response, seeded(3)).fitted;
    };
    assertClose(
      grow(false),
      line.map(([x]) => predict(drawn, x)),
    );
    assertClose(
      grow(true),
      line.map(([x], row) => (drawn.includes(row) ? average([...response]) : predict(drawn, x))),
    );
  });

  it("unrolls a helix by a diffusion map", () => {
    const helix = rowsOf(60, 3, (row, column) => [Math.cos(row / 15), Math.sin(row / 15), row / 20][column]);
    const [along] = diffusionMap(EUCLIDEAN_DISTANCE, matrixOf(helix), 2);
    assert.equal(new Set(along.slice(1).map((value, row) => Math.sign(value - along[row]))).size, 1);
  });
});
