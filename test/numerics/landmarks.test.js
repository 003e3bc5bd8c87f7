import assert from "node:assert/strict";
import { basisOf, featuresOf, packingFor } from "../../src/numerics/landmarks/basis.ts";
import { sumsByBin } from "../../src/numerics/landmarks/bin-sums.ts";
import { productsByPairing } from "../../src/numerics/landmarks/set-products.ts";
import { sliceRows, toNested } from "../../src/numerics/matrix.ts";
import { thisThread } from "../../src/numerics/threads.ts";
import { assertClose } from "../kit/assertions.js";
import { matrixOf, normalRows, seeded } from "../kit/data.js";
import { average, cut, total } from "../kit/plain.js";

const GAUSSIAN = { name: "gaussian", bandwidth: 1 };
const DISTANCE = { name: "distance", exponent: 1, offset: 0 };

function blockOf(random, rows, kernel, landmarks) {
  const points = matrixOf(normalRows(random, rows, 3));
  const basis = basisOf(kernel, sliceRows(points, 0, landmarks), points, 1e-4);
  return { points, basis, packing: packingFor(points, points, [kernel]), features: featuresOf(basis, points) };
}

describe("the passes over rows and landmarks", () => {
  for (const [rows, precision, absolute] of [
    [64, 64, 1e-9],
    [1120, 32, 2e-3],
  ]) {
    it(`sum the features by bin in ${precision} bits`, () => {
      const random = seeded(1);
      const { points, basis, packing, features } = blockOf(random, rows, DISTANCE, Math.min(rows, 130));
      assert.equal(packing.precision, precision);
      const bins = { members: random.permutation(rows), starts: Int32Array.of(0, 1, 20, rows - 3, rows) };
      const [sums] = sumsByBin({ points, packing, bases: [basis], bins }, thisThread);
      const expected = cut([...bins.members], [1, 19, rows - 23, 3]).map((own) =>
        Array.from(features[0], (_, k) => total(own.map((row) => features[row][k]))),
      );
      assertClose(toNested(sums), expected, { absolute });
    });

    it(`give the cross-products of the rows as each pairing matches them, in ${precision} bits`, () => {
      const random = seeded(2);
      const [x, y] = [blockOf(random, rows, GAUSSIAN, 5), blockOf(random, rows, DISTANCE, 6)];
      const order = random.permutation(rows);
      const sets = cut([...order], new Array(rows / 16).fill(16));
      const crossProduct = (set, t, a, b) => {
        const [left, right] = [set.map((row) => x.features[row][a]), set.map((_, i) => y.features[set[i ^ t]][b])];
        return total(left.map((value, i) => value * right[i])) - 16 * average(left) * average(right);
      };
      const expected = cut(sets, [rows / 32, rows / 32]).flatMap((bin) =>
        Array.from({ length: 16 }, (_, t) =>
          Array.from({ length: 30 }, (_, at) =>
            total(bin.map((set) => crossProduct(set, t, Math.floor(at / 6), at % 6))),
          ),
        ),
      );
      assertClose(toNested(productsByPairing([x, y], order, 2, thisThread)), expected, { absolute });
    });
  }
});
