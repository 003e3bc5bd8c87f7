import assert from "node:assert/strict";
import { assertClose, assertNearShare, assertWarns } from "../../kit/assertions.js";
import { mapCells, normalRows, runBlocks, seeded, skewedRows } from "../../kit/data.js";
import { independenceProperties } from "../../kit/properties.js";
import { assertLevel } from "../../kit/simulation.js";
import { CUBE_MEDIANS, shuffledPValues, squaredMmdFromGrid } from "./plain-ranks.js";
import { followsDesigns } from "./designs.js";
import { rankSimulations } from "./simulations.js";
import * as plain from "../../kit/plain.js";

const run = (...args) => runBlocks("neighbour-rank", ...args);
const score = (rank, m) => -Math.sign(2 * rank - m - 1) * Math.log(1 - Math.abs((2 * rank - m - 1) / m));
const rankOfFirst = (values) => 1 + values.filter((value) => value < values[0]).length;
const added = (vectors) => vectors[0].map((_, at) => plain.total(vectors.map((vector) => vector[at])));
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector) || 0);

function plainScores(blocks, ranks) {
  const n = blocks[0].length;
  const distances = blocks.map((rows) => plain.gram(plain.euclidean, rows));
  return distances.map((own, block) => {
    // For each k and each anchor: the distances in the other blocks of the k-th neighbour, and of all farther ones.
    const lists = own.map((row, i) =>
      [...row.keys()]
        .filter((j) => j !== i)
        .sort((a, b) => row[a] - row[b])
        .map((j) => distances.toSpliced(block, 1).map((matrix) => matrix[i][j])),
    );
    const byK = Array.from({ length: n - 2 }, (_, k) => lists.map((list) => list.slice(k)));
    const remaining = (left) => left[0].map((_, other) => rankOfFirst(left.map((vector) => vector[other])));
    if (ranks === "mmd") {
      const mmdOf = (lefts, m) =>
        Math.sqrt(
          Math.max(0, squaredMmdFromGrid(lefts.map(remaining), m, (m * CUBE_MEDIANS[blocks.length - 1]) / Math.SQRT2)),
        );
      return plain.total(byK.map((lefts) => mmdOf(lefts, lefts[0].length)));
    }
    const scoresOf = {
      coordinate: (left) => remaining(left).map((rank) => score(rank, left.length)),
      univariate: (left) => [score(rankOfFirst(left.map((vector) => Math.hypot(...vector))), left.length)],
      spatial(left) {
        const rho = added(left.map((vector) => unit(vector.map((value, at) => left[0][at] - value)))).map(
          (value) => value / left.length,
        );
        return unit(rho).map((value) => -value * Math.log(1 - Math.hypot(...rho)));
      },
    }[ranks];
    return Math.hypot(...added(byK.flat().map(scoresOf)));
  });
}

describe("neighbour-rank", () => {
  const all = [2, 1, 3].map((columns, seed) =>
    mapCells(normalRows(seeded(seed), 9, columns), (value) => value * (1 + 2 * seed)),
  );

  for (const ranks of ["coordinate", "univariate", "spatial", "mmd"]) {
    for (const [p, options] of [
      [2, { aggregate: "max", standardize: true }],
      [3, {}],
    ]) {
      it(`matches the plain version with ranks=${ranks} on ${p} blocks and ${JSON.stringify(options)}`, async () => {
        const blocks = all.slice(0, p);
        const seen = options.standardize ? blocks.map(plain.standardized) : blocks;
        const combined = (scores) => (options.aggregate === "max" ? Math.max(...scores) : plain.total(scores));
        const perBlock = plainScores(seen, ranks);
        const result = await run(blocks, { ...options, ranks, resamples: 1999 });
        const details = { n: 9, blocks: p, perBlock, sum: plain.total(perBlock), max: Math.max(...perBlock) };
        assertClose(result, { statistic: combined(perBlock), details }, { absolute: 1e-7 });
        assertNearShare(
          shuffledPValues(seen, (lists) => [combined(plainScores(lists, ranks))], seeded(1), 150)[0],
          result.pValue,
          150,
        );
      });
    }
  }

  it("warns where one block's units would drown another's", async () => {
    const uneven = all.with(
      1,
      mapCells(all[1], (value) => 1000 * value),
    );
    assertWarns(await run(uneven, { ranks: "univariate" }), /"b0" varies/);
    assert.deepEqual((await run(uneven)).warnings, []);
  });

  it("holds its level when joint distances tie", () =>
    assertLevel(300, (random, seed) =>
      run(
        [0, 1, 2].map(() => mapCells(skewedRows(random, 14, 1), (value) => Math.round(2 * value))),
        { ranks: "univariate", resamples: 39 },
        { seed },
      ),
    ));

  independenceProperties("neighbour-rank", { minRows: 8, maxRows: 60, tied: false, options: { resamples: 19 } });
  rankSimulations("neighbour-rank", 2);

  followsDesigns("neighbour-rank", [
    {},
    { ranks: "univariate", aggregate: "max" },
    { ranks: "spatial" },
    { ranks: "mmd" },
  ]);
});
