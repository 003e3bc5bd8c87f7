import assert from "node:assert/strict";
import { assertLevel, assertPower } from "../../kit/simulation.js";
import { run, screen, tableFrom } from "nullbench";
import { normalTail, studentTail } from "nullbench/plugin";
import { assertClose, assertRefused } from "../../kit/assertions.js";
import { runBlocks, seeded } from "../../kit/data.js";
import { ordersOf } from "../../kit/designs.js";
import { independenceProperties } from "../../kit/properties.js";
import { count, mean, normals, ONE_COLUMN, ranks, ratings, shareAsExtreme, SIDES, sum } from "./plain.js";

const correlate = (columns, options, roles) =>
  run("correlation", tableFrom(columns), { roles: { columns: ["x", "y"], ...roles }, options, diagnostics: false });

const products = (x, y) => sum(x.map((value, at) => (value - mean(x)) * (y[at] - mean(y))));
const pearson = (x, y) => products(x, y) / Math.sqrt(products(x, x) * products(y, y));
const spearman = (x, y) => pearson(ranks(x), ranks(y));
const score = (x, y) => sum(x.map((_, i) => sum(x.map((__, j) => Math.sign(x[i] - x[j]) * Math.sign(y[i] - y[j])))));
const kendall = (x, y) => score(x, y) / Math.sqrt(score(x, x) * score(y, y));

describe("correlation", () => {
  it("warns when Pearson's interval is too short, as on log-normal columns", async () => {
    const random = seeded(5);
    const pairs = Array.from({ length: 400 }, () => random.normal()).map((z) => [z, z + random.normal()]);
    const warningsOn = async (change) =>
      (
        await runBlocks(
          "correlation",
          [0, 1].map((side) => pairs.map((pair) => [change(pair[side])])),
        )
      ).warnings.join();
    assert.match(await warningsOn((z) => Math.exp(z)), /interval is too short/);
    assert.doesNotMatch(await warningsOn((z) => z), /interval is too short/);
  });

  for (const method of ["pearson", "kendall"])
    describe(method, () => independenceProperties("correlation", { ...ONE_COLUMN, options: { method } }));

  it("gives each coefficient on tied values", async () => {
    const x = ratings(1, 130);
    const y = ratings(2, 130).map((value, at) => value + x[at]);
    for (const [method, plain] of Object.entries({ pearson, spearman, kendall }))
      assertClose((await correlate({ x, y }, { method })).statistic, plain(x, y));
  });

  it("counts all orders of a few rows", async () => {
    const [x, y] = [normals(seeded(1), 6), normals(seeded(2), 6)];
    for (const [method, plain] of Object.entries({ spearman, kendall })) {
      const all = ordersOf(y).map((order) => plain(x, order));
      for (const alternative of SIDES)
        assertClose(
          (await correlate({ x, y }, { method, alternative })).pValue,
          shareAsExtreme(all, plain(x, y), alternative),
        );
    }
  });

  it("takes the variance of Kendall's score over all orders of tied values", async () => {
    const [x, y] = [
      [1, 1, 1, 2, 3, 3, 4],
      [1, 2, 1, 2, 2, 5, 4],
    ];
    const spread = Math.sqrt(mean(ordersOf(y).map((order) => score(x, order) ** 2)));
    assertClose(
      (await correlate({ x, y }, { method: "kendall", alternative: "greater" })).pValue,
      normalTail(score(x, y) / spread),
    );
  });

  it("is the partial correlation given a column, counted once however often it is given", async () => {
    const [x, y, z] = [1, 2, 3].map((seed) => normals(seeded(seed), 20));
    for (const [method, plain] of Object.entries({ pearson, spearman })) {
      const r = (plain(x, y) - plain(x, z) * plain(y, z)) / Math.sqrt((1 - plain(x, z) ** 2) * (1 - plain(y, z) ** 2));
      const result = await correlate(
        { x, y, z, twice: z.map((value) => 2 * value) },
        { method },
        { given: ["z", "twice"] },
      );
      assertClose(result, { statistic: r, pValue: 2 * studentTail(Math.abs(r) * Math.sqrt(17 / (1 - r * r)), 17) });
    }
    await assertRefused(
      correlate({ x, y, z }, { method: "kendall" }, { given: ["z"] }),
      /cannot allow for other columns/,
    );
    await assertRefused(
      correlate({ x, y, z: x.map((value) => 1 - value) }, {}, { given: ["z"] }),
      /explain all of "x"/,
    );
    assert.equal((await screen("correlation", tableFrom({ x, y, z }), { each: "pair" })).rows.length, 3);
    await assertRefused(correlate({ x, y, z }, {}, { columns: ["x", "y", "z"] }), /--each-pair/);
  });

  it("is Chatterjee's xi, with ties in y", async () => {
    const x = Array.from({ length: 30 }, (_, at) => at / 2);
    for (const y of [ratings(4, 30), ratings(4, 30).map((value) => Number(value > 0))]) {
      const [r, l] = [
        y.map((own) => count(y, (value) => value <= own)),
        y.map((own) => count(y, (value) => value >= own)),
      ];
      const S = sum(l.map((own) => own * (30 - own)));
      const statistic = 1 - (30 * sum(r.slice(1).map((own, at) => Math.abs(own - r[at])))) / (2 * S);
      const u = r.toSorted((a, b) => a - b);
      const weighted = (power) => sum(u.map((own, at) => (59 - 2 * at) * own ** power));
      const mixed = sum(u.map((own, at) => (sum(u.slice(0, at + 1)) + (29 - at) * own) ** 2));
      const tau = Math.sqrt(900 * weighted(2) - 60 * mixed + weighted(1) ** 2) / S;
      assertClose(await correlate({ x, y }, { method: "xi" }), {
        statistic,
        pValue: normalTail((statistic * Math.sqrt(30)) / tau),
      });
    }
    await assertRefused(correlate({ x, y: x.map(Math.sin) }, { method: "xi", alternative: "less" }), /no direction/);
  });

  it("correlates the averages of subjects", async () => {
    const [x, y] = [1, 2].map((seed) => normals(seeded(seed), 15));
    const averages = [x, y].map((values) => [0, 1, 2, 3].map((own) => mean(values.filter((_, at) => at % 4 === own))));
    const result = await correlate({ x, y, who: x.map((_, at) => `s${at % 4}`) }, {}, { subject: "who" });
    assertClose(result, { statistic: pearson(...averages), details: { df: 2 }, design: { subjects: 4 } });
  });

  it("keeps its level and finds a relation", async () => {
    for (const method of ["pearson", "spearman", "kendall", "xi"]) {
      const once = (slope) => (random) => {
        const x = normals(random, 60);
        return correlate({ x, y: x.map((value) => slope * value + random.normal()) }, { method });
      };
      await assertLevel(60, once(0));
      await assertPower(10, 0.8, once(1.5));
    }
  });
});
