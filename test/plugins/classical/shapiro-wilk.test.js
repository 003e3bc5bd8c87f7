import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import fc from "fast-check";
import { assertClose, assertRefused } from "../../kit/assertions.js";
import { seeded } from "../../kit/data.js";
import { holdsFor, units } from "../../kit/properties.js";
import { mean, normals, onNormalGroups, PAIRED, runOn } from "./plain.js";

const TEST = "shapiro-wilk";
const answerOn = async (...request) => {
  const { statistic, pValue } = await runOn(TEST, ...request);
  return [statistic, pValue];
};

describe(TEST, () => {
  it("agrees with R's shapiro.test on the squares 1, 4, 9, …, at each change of formula", async () => {
    const FROM_R = {
      3: [0.9795918367, 0.7262263099],
      4: [0.9621240376, 0.7922685878],
      5: [0.9498245347, 0.7359347809],
      6: [0.940924029, 0.6666530382],
      11: [0.9186320448, 0.3074108475],
      12: [0.9162924415, 0.2566734677],
      5000: [0.8952467771, 5.391169626e-50],
    };
    for (const [length, expected] of Object.entries(FROM_R))
      assertClose(await answerOn([Array.from({ length }, (_, at) => (at + 1) ** 2)]), expected, {
        relative: 1e-6,
        absolute: 0,
      });
  });

  it("ignores the order of the rows, the units and the sign", () =>
    holdsFor([fc.nat(), fc.integer({ min: 3, max: 60 }), units], async (seed, length, [factor, origin]) => {
      const values = normals(seeded(seed), length);
      const changed = seeded(seed).shuffle(values.map((value) => -factor * (value + origin)));
      assertClose(await answerOn([changed]), await answerOn([values]), { relative: 1e-7 });
    }));

  it("tests the deviations from the group means, or the differences of pairs", async () => {
    const [x, y] = [normals(seeded(1), 12), normals(seeded(2), 12, 9)];
    assertClose(
      await answerOn([x, y]),
      await answerOn([[x, y].flatMap((values) => values.map((value) => value - mean(values)))]),
    );
    assertClose(await answerOn([x, y], {}, PAIRED), await answerOn([x.map((value, at) => value - y[at])]));
    assert.doesNotMatch((await runOn(TEST, [x])).verdict, /(is|are) normal/);
    await assertRefused(runOn(TEST, [x, y, x], {}, PAIRED), /two groups/);
    await assertRefused(runOn(TEST, [normals(seeded(1), 5001)]), /kernel-normality/);
  });

  it("keeps its level and finds skew", async () => {
    await assertLevel(120, onNormalGroups(TEST, [0]));
    await assertPower(20, 0.8, (random) => runOn(TEST, [normals(random, 30).map(Math.exp)]));
  });
});
