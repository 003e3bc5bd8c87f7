import assert from "node:assert/strict";
import fc from "fast-check";
import { assertClose, assertRefused } from "../../kit/assertions.js";
import { normalRows, seeded } from "../../kit/data.js";
import { plainCells, plainDecisions, poissonTimes, runEvents } from "../../kit/networks.js";
import { holdsFor, units } from "../../kit/properties.js";
import { assertLevel, assertPower } from "../../kit/simulation.js";

const test = (...rest) => runEvents("point-process", ...rest);
const streams = (random, rate = 60) => [poissonTimes(random, rate), poissonTimes(random, rate)];

/** P(|Binomial(total, 1/2) - total/2| ≥ distance), from Pascal's triangle. */
function twoTails(total, distance) {
  let row = [1];
  while (row.length <= total) row = [0, ...row].map((left, k) => (left + (row[k] ?? 0)) / 2);
  return row.reduce((sum, chance, k) => sum + (Math.abs(k - total / 2) >= distance ? chance : 0), 0);
}

function plain(groups, options, share) {
  const events = groups.flatMap((own, group) => own.map((place) => ({ group, place: [place].flat() })));
  const cells = plainCells(events, ({ place }) => place, options);
  const countsX = cells.map((cell) => cell.events.filter(({ group }) => group === 0).length);
  const binP = cells.map(({ events: { length } }, at) => {
    const distance = Math.abs(countsX[at] - length / 2);
    return share * twoTails(length, distance) + (1 - share) * twoTails(length, distance + 1);
  });
  return plainDecisions(cells, binP, options, options.depth - 1).map((node, at) => ({ ...node, countX: countsX[at] }));
}

describe("point-process", () => {
  const tied = streams(seeded(1)).map((times) => times.map((time) => Math.round(12 * time ** 3)));
  const places = [normalRows(seeded(2), 50, 2), normalRows(seeded(3), 70, 2, 0.5)];

  for (const partition of ["quantile", "equal"]) {
    for (const combine of ["fisher", "min"]) {
      it(`matches the plain tree with partition=${partition} and combine=${combine}`, async () => {
        const options = { partition, combine, depth: 5, discrete: "plain", calibration: "bonferroni" };
        for (const groups of [tied, places])
          assertClose((await test(groups, options)).details.nodes, plain(groups, options, 1));
      });
    }
  }

  it("takes the middle of the two tails for discrete=mid, and a point between them for random", async () => {
    const options = { partition: "quantile", combine: "fisher", depth: 3 };
    const binsOf = async (discrete) =>
      (await test(places, { ...options, discrete })).details.nodes.map(({ binP }) => binP);
    const [low, middle, high] = [0, 0.5, 1].map((share) => plain(places, options, share).map(({ binP }) => binP));
    assertClose(await binsOf("mid"), middle);
    assert.ok((await binsOf("random")).every((binP, at) => low[at] < binP && binP < high[at]));
  });

  it("resamples by fair coins, as the list of all outcomes shows", async () => {
    const options = { partition: "equal", combine: "fisher", depth: 1, discrete: "plain" };
    const times = [0, 1, 2, 3, 4, 7, 8, 9];
    const groupsOf = (bits) => [1, 0].map((side) => times.filter((_, at) => ((bits >> at) & 1) === side));
    const roots = Array.from({ length: 256 }, (_, bits) => plain(groupsOf(bits), options, 1)[0].minP);
    const exact = roots.filter((minP) => minP <= roots[0b111111] * (1 + 1e-9)).length / 256;
    const { pValue } = await test(groupsOf(0b111111), { ...options, resamples: 19_999 });
    assertClose(pValue, exact, { absolute: 0.008 });
  });

  it("reads a domain as dates, and reports intervals as dates", async () => {
    const days = (month) =>
      Array.from({ length: 56 }, (_, at) => `2024-${month}-${String(1 + (at % 28)).padStart(2, "0")}`);
    const { details, verdict } = await test([days("01"), days("03")], {
      partition: "equal",
      depth: 1,
      domain: ["2024-01-01", "2024-03-31"],
    });
    assertClose(details.nodes[1], { lower: "2024-01-01", upper: "2024-02-15", countX: 56, countY: 0 });
    assert.match(verdict, /"g0" has more events from 2024-01-01 to 2024-02-15/);
  });

  it("refuses what it cannot cut into intervals", async () => {
    await assertRefused(test([[1, 1], [1]]), /All events are at the same/);
    await assertRefused(test([[1, 2], [7]], { domain: [0, 5] }), /outside the domain/);
    await assertRefused(test(tied, { domain: [20, 0] }), /a low and then a higher value/);
    await assertRefused(test(tied, { domain: ["2024-01-01", "2025-01-01"] }), /is not a number/);
    await assertRefused(test([["early"], ["late"]]), /holds text/);
    await assertRefused(test([[null], [null]]), /is empty/);
    await assertRefused(test(tied, { discrete: "mid", calibration: "bonferroni" }), /Bonferroni/);
  });

  it("warns when the narrowest intervals are out of the resamples' reach", async () => {
    assert.match((await test(tied, { depth: 5, resamples: 99 })).warnings.join(), /Set resamples to 320 or more/);
  });

  it("ignores the order of the rows, which group comes first, and the unit of time", () =>
    holdsFor([fc.nat(), units], async (seed, [factor, origin]) => {
      const [groups, options] = [streams(seeded(seed)), { discrete: "plain", calibration: "bonferroni" }];
      const changed = groups
        .toReversed()
        .map((times) => seeded(seed).shuffle(times.map((time) => factor * (time + origin))));
      assertClose((await test(changed, options)).statistic, (await test(groups, options)).statistic);
    }));

  it("holds its level", () => assertLevel(400, (random, seed) => test(streams(random), { resamples: 99 }, { seed })));

  const withRush = (random, seed) => {
    const [first, second] = streams(random, 200);
    const options = { partition: "equal", domain: [0, 1], depth: 3, resamples: 199 };
    return test([first, [...second, ...poissonTimes(random, 600, 0.25, 0.375)]], options, { seed });
  };
  const holdsRush = ({ lower, upper }) => lower < 0.375 && upper > 0.25;

  it("finds the interval of a rush", () =>
    assertPower(30, 0.9, async (random, seed) => (await withRush(random, seed)).details.nodes.findLast(holdsRush)));

  it("holds the chance of any false interval, beside a true one that makes the groups unequal", () =>
    assertLevel(
      300,
      async (random, seed) => ({
        reject: (await withRush(random, seed)).details.nodes.some((node) => node.reject && !holdsRush(node)),
      }),
      { conservative: true },
    ));
});
