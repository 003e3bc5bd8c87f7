import assert from "node:assert/strict";
import { drift, run, tableFrom } from "nullbench";
import { CLEAN, DAMAGE, loans } from "../../studies/data/loans.mjs";
import { assertClose, assertRefused, assertWarns } from "../kit/assertions.js";
import { nullbench } from "../kit/command-line.js";
import { normalRows, seeded } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";

const old = loans(seeded(1), 400);
const between = (before, after, settings) => drift(tableFrom(before, "old"), tableFrom(after, "new"), settings);
const damaged = (name, settings) => between(old, DAMAGE[name].make(seeded(2), old), settings);

describe("drift", () => {
  const folder = temporaryFolder();

  for (const [name, { isNamed }] of Object.entries(DAMAGE))
    it(`catches and names: ${name}`, async () => assert.ok(isNamed(await damaged(name))));

  it("says what changed, largest first, with a chart, and names what it did not test", async () => {
    const result = await damaged("60% of incomes blank");
    const [first] = result.checks;
    assert.match(first.sentence, /^"income" is missing in [56]\d% of rows, up from 0%\.$/);
    assertClose(
      result.diagnostics[first.chart].bars.map(({ value }) => value),
      [0, first.effect.value],
    );
    assert.deepEqual(
      result.untested.map(({ name }) => name),
      ["loan_id", "issued"],
    );
    assert.deepEqual(result.rows, { old: 400, new: 400, shared: 0 });
  });

  it("lets a change below the least effect pass, and says so", async () => {
    const result = await damaged("60% of incomes blank", { minEffect: 0.7 });
    assert.equal(result.reject, false);
    assert.match(result.verdict, /^No drift that matters.*real, but below/);
  });

  it("sets shared rows aside, and says what it compared", async () => {
    const results = await Promise.all([
      damaged("30 plainly different rows appended"),
      damaged("30 incomes edited"),
      between(old, old.slice(50)),
    ]);
    assert.deepEqual(
      results.map(({ rows }) => rows.shared),
      [400, 370, 350],
    );
    [/30 added rows with 400 old/, /30 edited rows with their earlier selves/, /50 removed rows/].forEach((words, at) =>
      assert.match(results[at].compared, words),
    );
    const same = await between(old, old.toReversed());
    assert.deepEqual([same.reject, same.verdict, same.checks], [false, "The data are unchanged.", []]);
  });

  it("does not take ratings that are equal by chance for shared rows, sorted or not, yet sees them appended", async () => {
    const ratings = (seed, count) =>
      normalRows(seeded(seed), count, 2).map(([a, b]) => ({ a: Math.round(a), b: Math.round(b) }));
    const sorted = (rows) => rows.toSorted((x, y) => x.a - y.a || x.b - y.b);
    for (const arrange of [(rows) => rows, sorted]) {
      const { rows, reject } = await between(arrange(ratings(1, 2000)), arrange(ratings(2, 2000)));
      assert.deepEqual([rows.shared, reject], [0, false]);
    }
    const grown = await between(ratings(1, 2000), [
      ...ratings(1, 2000),
      ...ratings(3, 30).map(({ a, b }) => ({ a: a + 2, b })),
    ]);
    assert.deepEqual([grown.rows.shared, grown.reject], [2000, true]);
  });

  it("checks an embedding as a whole, and a column that has lost all its values", async () => {
    const version = (seed, shift, size) =>
      normalRows(seeded(seed), 150, 12, shift).map((vector, row) => ({ vector, size: size(row) }));
    const { checks, schema } = await between(
      version(1, 0, Math.sin),
      version(2, 0.4, () => null),
    );
    assert.deepEqual(
      checks.map(({ name, kind, reject }) => [name, kind, reject]),
      [
        ["size", "missing", true],
        ["vector", "values", true],
      ],
    );
    assert.deepEqual(schema.retyped, []);
  });

  it("raises few false alarms on clean versions", async () => {
    let alarms = 0;
    for (let seed = 0; seed < 30; seed++) {
      const before = loans(seeded(seed).fork("old"), 80);
      alarms += (await between(before, Object.values(CLEAN)[seed % 2](seeded(seed), before), { diagnostics: false }))
        .reject;
    }
    // Unadjusted, nearly all of them would.
    assert.ok(alarms <= 4, `${alarms} of 30`);
  });

  it("takes chosen columns, and refuses what it cannot use", async () => {
    assert.equal((await damaged("The income column removed", { exclude: ["income"] })).reject, false);
    assert.deepEqual(
      (await damaged("60% of incomes blank", { columns: ["c1*", "issued"] })).provenance.columns.slice(0, 3),
      ["issued", "c1", "c10"],
    );
    await assertRefused(
      damaged("60% of incomes blank", { columns: ["incom"] }),
      /no column of either version. Did you mean "income"/,
    );
    await assertRefused(damaged("60% of incomes blank", { minEffect: 5 }), /from 0 to 1/);
  });

  it("exits with 3 on the command line, only if asked to", async () => {
    const [before, after] = [0, 5].map((shift) =>
      folder.write(`${shift}.csv`, ["x", ...normalRows(seeded(shift), 40, 1, shift)].join("\n")),
    );
    const [plain, gate] = await Promise.all(
      [[], ["--fail-on-reject"]].map((flags) => nullbench(["drift", before, after, ...flags])),
    );
    assert.deepEqual([plain.status, gate.status], [0, 3]);
    assert.match(gate.stdout, /^Drift in 1 of 1 check\. The median of "x" is [45]/);
  });

  it("is named by a plain run on versions that share rows", async () => {
    const tables = [old, CLEAN["30 like rows appended"](seeded(3), old)].map((rows, at) => tableFrom(rows, `v${at}`));
    assertWarns(
      await run("t-test", tables, { roles: { columns: ["income"] } }),
      /hold the same 400 rows.*nullbench drift/,
    );
  });
});
