import assert from "node:assert/strict";
import { run, tableFrom } from "nullbench";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { columnsOf, runGroups, seeded } from "../../kit/data.js";
import { assertFollowsGroupDesign } from "../../kit/designs.js";
import { amountRows, distanceMatrix, gowerMatrix } from "../../kit/plain-distances.js";
import { inner, shuffledPValue, total } from "../../kit/plain.js";
import { twoSampleProperties } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const options = { distance: "bray-curtis" };

/** By Gram and Schmidt. */
function basisOf(columns) {
  return columns.reduce((basis, column) => {
    const rest = basis.reduce((left, unit) => left.map((value, i) => value - inner(unit, left) * unit[i]), column);
    return inner(rest, rest) < 1e-12 ? basis : [...basis, rest.map((value) => value / Math.sqrt(inner(rest, rest)))];
  }, []);
}

const indicators = (labels) => [...new Set(labels)].map((level) => labels.map((label) => Number(label === level)));

function plainTable(rows, labels, given = []) {
  const centred = gowerMatrix(distanceMatrix("bray-curtis", rows));
  const allowed = [labels.map(() => 1), ...given];
  const [small, large] = [allowed, [...allowed, ...indicators(labels)]].map(basisOf);
  const trace = (basis) =>
    total(
      basis.map((unit) =>
        inner(
          unit,
          centred.map((row) => inner(row, unit)),
        ),
      ),
    );
  const whole = total(centred.map((row, i) => row[i]));
  const [between, within, df] = [
    trace(large) - trace(small),
    whole - trace(large),
    [large.length - small.length, rows.length - large.length],
  ];
  return { statistic: between / df[0] / (within / df[1]), details: { between, within, total: whole, df } };
}

describe("permanova", () => {
  const rows = amountRows(seeded(1), 18, 5);
  const g = [..."aaaaabbbbbbbcccccc"];
  const depth = rows.map((row, at) => row[0] + at / 9);
  const soil = [..."xyxyyxxyxyxyyxxyxy"];
  const table = tableFrom({ g, depth, soil, ...columnsOf(rows) });
  const roles = { group: "g", columns: Object.keys(columnsOf(rows)) };

  for (const given of [undefined, ["depth", "soil"]]) {
    it(`is the plain partition, also for each pair${given ? ", with columns to allow for" : ""}`, async () => {
      const terms = given ? [depth, ...indicators(soil)] : [];
      const result = await run("permanova", table, {
        roles: { ...roles, given },
        options: { ...options, resamples: 4999 },
      });
      assertClose(result, plainTable(rows, g, terms));
      assertNearShare(
        shuffledPValue(rows, (order) => plainTable(order, g, terms).statistic, seeded(2), 300),
        result.pValue,
        300,
      );
      const inPair = (list) => list.filter((_, row) => g[row] !== "b");
      const { statistic, details } = plainTable(inPair(rows), inPair(g), terms.map(inPair));
      assertClose(result.details.pairs[1], { a: "a", b: "c", statistic, rSquared: details.between / details.total });
    });
  }

  it("permutes within strata beside --given, and takes no other design there", async () => {
    const { design, statistic } = await run("permanova", table, {
      roles: { ...roles, given: ["depth"], strata: ["soil"] },
      options,
    });
    assertClose([statistic, design.strata], [plainTable(rows, g, [depth]).statistic, 2]);
    await assertRefused(
      run("permanova", table, { roles: { ...roles, given: ["depth"], subject: "soil" } }),
      /cannot take --subject/,
    );
  });

  it("refuses data with no F, and goes on past a pair with none", async () => {
    await assertRefused(runGroups("permanova", [[[1]], [[2]]]), /0 degrees of freedom within/);
    await assertRefused(
      runGroups("permanova", [
        [[1], [1]],
        [[2], [2]],
      ]),
      /Nothing varies within/,
    );
    await assertRefused(
      run("permanova", tableFrom({ g, copy: g, depth }), { roles: { group: "g", given: ["copy"] } }),
      /already tell the groups apart/,
    );
    const result = await runGroups("permanova", [
      [[1], [1]],
      [[2], [2]],
      [[3], [5]],
    ]);
    assert.equal(result.details.pairs[0].statistic, null);
    assertWarns(result, /"g0" and "g1", have no F/);
  });

  twoSampleProperties("permanova", { minRows: 3, maxRows: 30, options: { distance: "manhattan", resamples: 1 } });

  it("counts a design's arrangements", () =>
    assertFollowsGroupDesign("permanova", { options: { distance: "manhattan" } }));

  it("holds its level, and finds a change in the community", async () => {
    const once = (shift) => (random, seed) =>
      runGroups(
        "permanova",
        [amountRows(random, 12, 6), amountRows(random, 20, 6, { shift })],
        { ...options, resamples: 99 },
        { seed },
      );
    await assertLevel(150, once(0));
    await assertPower(20, 0.8, once(1.3));
  });
});
