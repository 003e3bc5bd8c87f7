import { bootstrapForms, kernelMatrix, thisThread } from "nullbench/plugin";
import { independentRows } from "../../src/design/design.js";
import { signFlipsOf, signsOf } from "../../src/design/signs.js";
import { heldEntries } from "../../src/numerics/forms/entries.js";
import { signForms } from "../../src/numerics/forms/sign-forms.js";
import { assertClose } from "../kit/assertions.js";
import { matrixOf, normalRows, seeded } from "../kit/data.js";
import { countWeights, quadraticForm } from "../kit/plain-models.js";
import { average, gram, plainKernel, total } from "../kit/plain.js";

const settings = (resamples) => ({ resamples, random: seeded(1), threads: thisThread });

describe("quadratic forms under random weights", () => {
  for (const count of [5, 130, 1100]) {
    it(`are the plain sums for signs, on ${count} rows`, () => {
      const rows = normalRows(seeded(count), count, 1).flat();
      const matrix = gram((x, y) => x * y * Math.exp(-((x - y) ** 2)), rows);
      const forms = [0, 1, 2].map((draw) => {
        const stream = seeded(1).fork(draw);
        const words = Array.from({ length: Math.ceil(count / 32) }, () => stream.bits());
        return quadraticForm(
          matrix,
          rows.map((_, i) => ((words[i >> 5] >> i) & 1 ? 1 : -1)),
        );
      });
      const rowSums = matrix.map((row, i) => total(row) - row[i]);
      assertClose(
        signForms(
          heldEntries(matrixOf(matrix)),
          thisThread,
          signsOf(signFlipsOf(independentRows([count]), 3, seeded(1))),
        ),
        { forms, rowSums },
        { relative: count > 1000 ? 1e-4 : 1e-9 },
      );
    });
  }

  it("are the plain sums for counts, over several batches of draws and under a very wide kernel", () => {
    for (const [count, bandwidth] of [
      [6, 1],
      [259, 1],
      [259, 1000],
    ]) {
      const [rows, kernel] = [normalRows(seeded(2), count, 3), { name: "gaussian", bandwidth }];
      const forms = bootstrapForms({ kernel, points: matrixOf(rows) }, "counts", settings(1030));
      const matrix = gram(plainKernel(kernel), rows);
      for (const draw of [0, 7, 8, 1023, 1029])
        assertClose(forms[draw], quadraticForm(matrix, countWeights(seeded(1).fork(draw), count)), { relative: 1e-4 });
    }
  });

  it("are the plain sums for centred normal weights, on a matrix that is held", () => {
    const [rows, kernel] = [normalRows(seeded(3), 141, 2), { name: "imq", bandwidth: 1 }];
    const expected = [0, 1].map((draw) => {
      const weights = normalRows(seeded(1).fork(draw), rows.length, 1).flat();
      return quadraticForm(
        gram(plainKernel(kernel), rows),
        weights.map((weight) => weight - average(weights)),
      );
    });
    assertClose(bootstrapForms(kernelMatrix(kernel, matrixOf(rows)), "normal", settings(2)), expected, {
      relative: 1e-4,
    });
  });
});
