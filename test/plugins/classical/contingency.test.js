import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import fc from "fast-check";
import { calibrate, power, run, suggest, tableFrom } from "nullbench";
import { chiSquaredTail } from "nullbench/plugin";
import { assertClose, assertNearShare, assertRefused, assertWarns } from "../../kit/assertions.js";
import { seeded } from "../../kit/data.js";
import { ordersOf, tableOfRecords } from "../../kit/designs.js";
import { holdsFor } from "../../kit/properties.js";
import { count, PAIRED, runOn, share, shareAsExtreme, splitsOf, sum } from "./plain.js";

const TEST = "contingency";
const ROLES = { group: "group", columns: ["v"], weight: "n" };

const tableOf = (...strata) =>
  tableOfRecords(
    strata.flatMap((counts, site) =>
      counts.flatMap((row, i) => row.map((n, j) => ({ site: `b${site}`, group: `g${i}`, v: `c${j}`, n }))),
    ),
  );
const runCounts = (counts, options) => run(TEST, tableOf(counts), { roles: ROLES, options, diagnostics: false });
const asRows = (counts) => counts.map((row) => row.flatMap((n, j) => Array(n).fill(`c${j}`)));
const asCounts = (groups) =>
  groups.map((labels) => [...new Set(groups.flat())].map((own) => count(labels, (label) => label === own)));

function overCells(counts, term) {
  const expected = (row, j) => (sum(row) * sum(counts.map((own) => own[j]))) / sum(counts.flat());
  return sum(counts.flatMap((row) => row.map((observed, j) => term(observed, expected(row, j)))));
}
const PLAIN = {
  "chi-squared": (counts) => overCells(counts, (o, e) => (o - e) ** 2 / e),
  g: (counts) => overCells(counts, (o, e) => (o > 0 ? 2 * o * Math.log(o / e) : 0)),
};

describe(TEST, () => {
  it("gives the same from rows as from counts, with the groups swapped or the table turned", () =>
    holdsFor([fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 4, maxLength: 4 })], async ([a, b, c, d]) => {
      const { pValue, effect } = await runCounts([
        [a, b],
        [c, d],
      ]);
      const rows = asRows([
        [a, b],
        [c, d],
      ]).map((labels) => seeded(a).shuffle(labels));
      assertClose(await runOn(TEST, rows, { event: "c0" }), { pValue, effect });
      assertClose(
        await runCounts([
          [a, c],
          [b, d],
        ]),
        { pValue, effect },
      );
      assertClose(
        await runCounts([
          [c, d],
          [a, b],
        ]),
        { pValue, effect: { value: 1 / effect.value } },
      );
    }));

  it("is Fisher's test over all relabellings", async () => {
    const counts = [
      [5, 2],
      [1, 4],
    ];
    const all = splitsOf(asRows(counts).flat(), 7).map(([x]) => count(x, (label) => label === "c0"));
    const chance = (cell) => share(all, (own) => own === cell);
    const tails = {
      less: share(all, (cell) => cell <= 5),
      greater: share(all, (cell) => cell >= 5),
      "two-sided": share(all, (cell) => chance(cell) <= chance(5)),
    };
    for (const [alternative, pValue] of Object.entries(tails))
      assertClose((await runCounts(counts, { alternative })).pValue, pValue);
    assertNearShare(
      (await runCounts(counts, { method: "chi-squared", alternative: "greater" })).pValue,
      tails.greater,
      9999,
    );
    const empty = await runCounts([
      [6, 0],
      [2, 5],
    ]);
    assertClose([empty.effect.value, empty.effect.interval[1]], [(6.5 * 5.5) / (0.5 * 2.5), null]);
    assertWarns(empty, /½ added/);
  });

  it("is chi-squared or G, from the curve or from random tables", async () => {
    const [sparse, full] = [
      [
        [3, 0, 1],
        [1, 3, 2],
      ],
      [
        [20, 11],
        [9, 17],
      ],
    ];
    for (const [method, plain] of Object.entries(PLAIN)) {
      const all = splitsOf(asRows(sparse).flat(), 4).map((groups) => plain(asCounts(groups)));
      assertNearShare(
        (await runCounts(sparse, { method })).pValue,
        shareAsExtreme(all, plain(sparse), "greater"),
        9999,
      );
      assertClose(await runCounts(full, { method, correction: false }), {
        statistic: plain(full),
        pValue: chiSquaredTail(plain(full), 1),
      });
    }
    assertClose(
      (await runCounts(full, { method: "chi-squared" })).statistic,
      overCells(full, (o, e) => (Math.abs(o - e) - 0.5) ** 2 / e),
    );
  });

  it("takes counts in the billions, and leaves out labels that count nothing", async () => {
    const { pValue, effect, details } = await runCounts([
      [2e9, 0, 1e9],
      [0, 0, 0],
      [2e9 + 2e5, 0, 1e9],
    ]);
    assertClose([pValue, effect.value], [chiSquaredTail(details.chiSquared, 1), 2e9 / (2e9 + 2e5)], { relative: 1e-3 });
    assert.deepEqual(
      [details.groups, details.categories],
      [
        ["g0", "g2"],
        ["c0", "c2"],
      ],
    );
    await assertRefused(
      runCounts([
        [3, 4],
        [0, 0],
      ]),
      /only one category/,
    );
    await assertRefused(
      runCounts([
        [3, 4],
        [1.5, 2],
      ]),
      /fractional/,
    );
  });

  it("is McNemar's test or Cochran's Q with paired subjects", async () => {
    const groups = ["yyyyyynnyyny", "nnnnnyynynnn", "ynynnnnnyynn"].map((answers) =>
      [...answers].map((own) => (own === "y" ? "yes" : "no")),
    );
    assertClose(await runOn(TEST, groups.slice(0, 2), {}, PAIRED), {
      statistic: 7,
      pValue: 18 / 256,
      effect: { value: 7 },
    });
    assertClose((await runOn(TEST, groups.slice(0, 2), { method: "chi-squared" }, PAIRED)).statistic, 25 / 8);
    const yes = (labels) => count(labels, (label) => label === "yes");
    const [byGroup, bySubject] = [groups.map(yes), groups[0].map((_, at) => yes(groups.map((own) => own[at])))];
    const squares = (totals) => sum(totals.map((total) => total ** 2));
    const q = (2 * (3 * squares(byGroup) - sum(byGroup) ** 2)) / (3 * sum(byGroup) - squares(bySubject));
    assertClose(await runOn(TEST, groups, {}, PAIRED), { statistic: q, details: { df: 2 } });
    await assertRefused(runOn(TEST, groups, {}, { subject: (at) => at >> 1 }), /"s0" has two rows or more/);
  });

  it("within strata, has the mean of its degrees of freedom over all relabellings", async () => {
    const [first, second] = [ordersOf([..."abc"]), ordersOf([..."aabc"])];
    const statistics = [];
    for (const one of first)
      for (const other of second) {
        const groups = [
          [one[0], ...other.slice(0, 2)],
          [...one.slice(1), ...other.slice(2)],
        ];
        statistics.push((await runOn(TEST, groups, {}, { strata: (at, group) => Number(at > group) })).statistic);
      }
    assertClose(sum(statistics) / statistics.length, 2);
  });

  it("serves calibration and power from counts in strata, and leads the advice for a yes/no outcome", async () => {
    const table = tableOf(
      [
        [30, 5],
        [8, 25],
      ],
      [
        [20, 6],
        [9, 30],
      ],
    );
    for (const roles of [ROLES, { ...ROLES, strata: ["site"] }]) {
      assert.ok((await calibrate(TEST, table, { roles, runs: 30 })).tests[0].level < 0.25);
      assert.ok((await power(TEST, table, { roles, rows: [40], runs: 10 })).curve[0].power > 0.8);
    }
    const random = seeded(1);
    const column = (labels) => Array.from({ length: 80 }, () => labels[random.integer(2)]);
    assert.equal((await suggest(tableFrom({ arm: column(["a", "b"]), cured: column(["yes", "no"]) })))[0].id, TEST);
  });

  it("keeps its level and finds a difference", async () => {
    const once = (shift) => (random) =>
      runOn(
        TEST,
        [0, shift].map((own) =>
          Array.from({ length: 60 }, () => `c${Math.min(2, Math.floor(3 * random.uniform() + own))}`),
        ),
      );
    await assertLevel(100, once(0));
    await assertPower(20, 0.8, once(0.8));
  });
});
