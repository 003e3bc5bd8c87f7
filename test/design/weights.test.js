import assert from "node:assert/strict";
import { bootstrapCounter, bootstrapOf, bootstrapWeights } from "../../src/design/bootstrap.js";
import { designFrom } from "../../src/design/build.js";
import { independentRows } from "../../src/design/design.js";
import { signFlipsOf, signsOf } from "../../src/design/signs.js";
import { isInX } from "../../src/numerics/pairs/splits.js";
import { assertClose, assertNearShare } from "../kit/assertions.js";
import { seeded } from "../kit/data.js";
import { average, total } from "../kit/plain.js";

function designOf(sizes, subjects) {
  const levels = [...new Set(subjects)];
  const codes = Int32Array.from(subjects, (label) => levels.indexOf(label));
  return designFrom(independentRows(sizes), { subject: { codes, levels } });
}

describe("the signs of a design", () => {
  it("are shared by a subject's rows, and fair between subjects", () => {
    const subjects = Array.from({ length: 210 }, (_, row) => row % 70);
    const signs = signsOf(signFlipsOf(designOf([210], subjects), 400, seeded(1)));
    const draws = Array.from({ length: 400 }, (_, draw) => subjects.map((_, row) => isInX(signs, draw, row)));
    assert.ok(draws.every((own) => own.every((sign, row) => sign === own[row % 70])));
    for (const [one, other] of [
      [0, 1],
      [0, 32],
      [5, 69],
      [33, 65],
    ])
      assertNearShare(average(draws.map((own) => Number(own[one] === own[other]))), 0.5, 400);
  });
});

describe("the bootstrap of a design", () => {
  // Three subjects are in both groups, three in the first only, and two in the second.
  const groups = [[..."aabcddeff"], [..."cbbaghh"]];
  const draws = bootstrapOf(designOf([9, 7], groups.flat()), 300, seeded(1));
  const counters = [0, 1].map((group) => bootstrapCounter(draws, group));

  it("draws subjects within their classes, with one count for all their rows in both groups", () => {
    let absent = 0;
    for (let draw = 1; draw <= draws.count; draw++) {
      const count = {};
      groups.forEach((labels, group) =>
        counters[group](draw).forEach((times, row) => assert.equal((count[labels[row]] ??= times), times)),
      );
      const drawnOf = (labels) => total([...labels].map((label) => count[label]));
      assert.deepEqual(["abc", "def", "gh"].map(drawnOf), [3, 3, 2]);
      absent += Number(count.a === 0);
    }
    assertNearShare(absent / draws.count, 8 / 27, draws.count);
  });

  it("weighs a row by its share of the resample's rows", () => {
    const weights = new Float64Array(7);
    for (let draw = 1; draw <= 10; draw++) {
      const counts = [...counters[1](draw)];
      bootstrapWeights(draws, 1).fill(weights, draw - 1);
      assertClose(
        [...weights],
        counts.map((count) => (7 * count) / total(counts) - 1),
      );
    }
  });
});
