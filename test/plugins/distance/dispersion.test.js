import { run, tableFrom } from "nullbench";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { normalRows, runGroups, seeded } from "../../kit/data.js";
import { amountRows, distanceMatrix, gowerMatrix } from "../../kit/plain-distances.js";
import { average, cut, euclidean, plainEigen, total } from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

function oneWayF(groups) {
  const all = groups.flat();
  const between = total(groups.map((own) => own.length * (average(own) - average(all)) ** 2));
  const within = total(groups.flatMap((own) => own.map((value) => (value - average(own)) ** 2)));
  return between / (groups.length - 1) / (within / (all.length - groups.length));
}

const weightedMean = (points, weights) =>
  points[0].map((_, axis) => total(points.map((point, i) => weights[i] * point[axis])) / total(weights));

const CENTRES = {
  centroid: (points) =>
    weightedMean(
      points,
      points.map(() => 1),
    ),
  median(points) {
    let centre = CENTRES.centroid(points);
    for (let step = 0; step < 1000; step++)
      centre = weightedMean(
        points,
        points.map((point) => 1 / (euclidean(point, centre) || 1e-300)),
      );
    return centre;
  },
};

/** By coordinates on the positive and on the negative axes, as vegan does it. */
function plainDistances(groups, centre) {
  const { values, vectors } = plainEigen(gowerMatrix(distanceMatrix("bray-curtis", groups.flat())));
  const [positive, negative] = [1, -1].map((sign) => {
    const axes = [...values.keys()].filter((axis) => sign * values[axis] > 1e-10);
    const points = groups
      .flat()
      .map((_, row) => axes.map((axis) => vectors[axis][row] * Math.sqrt(sign * values[axis])));
    return cut(
      points,
      groups.map(({ length }) => length),
    ).map((own) => {
      const middle = CENTRES[centre](own);
      return own.map((point) => euclidean(point, middle) ** 2);
    });
  });
  return positive.map((own, group) => own.map((square, row) => Math.sqrt(Math.max(0, square - negative[group][row]))));
}

describe("dispersion", () => {
  const groups = [7, 9, 6].map((size) => amountRows(seeded(size), size, 6));

  for (const [centre, biasAdjust] of [
    ["centroid", true],
    ["centroid", false],
    ["median", false],
  ]) {
    it(`is the F of the distances from each ${centre}${biasAdjust ? ", adjusted" : ""}`, async () => {
      const distances = plainDistances(groups, centre).map((own) =>
        own.map((z) => z * (biasAdjust ? Math.sqrt(own.length / (own.length - 1)) : 1)),
      );
      const result = await runGroups("dispersion", groups, {
        distance: "bray-curtis",
        centre,
        biasAdjust,
        resamples: 4999,
      });
      assertClose(
        result,
        { statistic: oneWayF(distances), details: { meanDistances: distances.map(average) } },
        { relative: 1e-6 },
      );
      assertWarns(result, /fewer than 10 rows/);
      const [residuals, random] = [distances.flatMap((own) => own.map((z) => z - average(own))), seeded(1)];
      const reached = Array.from({ length: 500 }, () =>
        Number(oneWayF(cut(random.shuffle(residuals), [7, 9, 6])) >= result.statistic),
      );
      assertNearShare(average(reached), result.pValue, 500);
    });
  }

  it("finds a median that is one of the rows", async () => {
    const lines = [
      [1, 2, 4, 8, 30],
      [0, 3, 3.5, 9, 10],
    ].map((values) => values.map((value) => [value]));
    assertClose(
      (await runGroups("dispersion", lines, { centre: "median", biasAdjust: false })).details.meanDistances,
      [7, 3.2],
    );
  });

  it("takes a negative square as 0, and says so", async () => {
    const star = [
      [0, 0],
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ];
    assertWarns(
      await runGroups("dispersion", [star, normalRows(seeded(2), 5, 2)], { distance: "manhattan" }),
      /is negative/,
    );
  });

  it("refuses a group with no spread, and takes only strata", async () => {
    await assertRefused(
      runGroups("dispersion", [
        [[1], [1], [1]],
        [[1], [2], [4]],
      ]),
      /"g0" are all at their centre/,
    );
    const table = tableFrom({ g: [..."aaaabbbb"], batch: [..."xxyyxxyy"], v: [1, 2, 4, 7, 0, 9, 30, -11] });
    assertClose((await run("dispersion", table, { roles: { group: "g", strata: ["batch"] } })).design, {
      arrangements: 36,
      enumerated: true,
    });
    await assertRefused(
      run("dispersion", table, { roles: { group: "g", subject: "batch" } }),
      /does not take --subject/,
    );
  });

  twoSampleProperties("dispersion", { minRows: 6, maxRows: 30, tied: false, options: { resamples: 1 } });

  it("holds its level for unequal groups, and finds the more varied one", async () => {
    const once = (scatter) => (random, seed) =>
      runGroups(
        "dispersion",
        [amountRows(random, 12, 10, { scatter: 0.5 }), amountRows(random, 28, 10, { scatter })],
        { distance: "bray-curtis", resamples: 99 },
        { seed },
      );
    await assertLevel(150, once(0.5));
    await assertPower(20, 0.8, once(1.3));
  });
});
