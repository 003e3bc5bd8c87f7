import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { listTests, readTable, run, suggest, tableFrom } from "nullbench";
import { builtInTests } from "../../entry/built-in-tests.ts";
import { formGuess } from "../../src/engine/advice/set-up.ts";
import { briefOptions } from "../kit/brief.js";
import { nullbenchHere } from "../kit/command-line-here.js";
import { nullbench } from "../kit/command-line.js";
import { seeded } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/plugins.js";

const PENGUINS = "../shared/data/penguins.csv";
const brief = new Map((await listTests()).map((test) => [test.id, briefOptions(test, { resamples: 19 })]));
const ids = (suggestions) => suggestions.map(({ id }) => id);

function made({ rows = 60, groups = 2, columns = ["a", "b"], cell = (random) => random.normal() } = {}) {
  const random = seeded(1);
  const fill = (value) => Array.from({ length: rows }, (_, row) => value(row));
  const variables = columns.map((name, column) => [name, fill((row) => cell(random, row % groups, column))]);
  return tableFrom({ group: fill((row) => `g${row % groups}`), ...Object.fromEntries(variables) });
}

describe("suggest", () => {
  const folder = temporaryFolder();

  it("takes a column of yes and no for the outcome, and the labels beside it for the groups", async () => {
    const rows = Array.from({ length: 60 }, (_, row) => ({
      survived: row % 3 ? "no" : "yes",
      sex: row % 2 ? "f" : "m",
    }));
    const [{ roles }] = await suggest(tableFrom(rows));
    assert.deepEqual([roles.group, roles.columns], ["sex", ["survived"]]);
  });

  it("leads with the usual test for one outcome, and says what the next one adds", async () => {
    for (const [groups, usual] of [
      [2, "t-test"],
      [3, "anova"],
    ]) {
      const [first, ...others] = await suggest(made({ groups, columns: ["a"] }));
      assert.equal(first.id, usual);
      assert.ok(others.some(({ reason }) => /^Beyond the usual test.*spread or shape/.test(reason)));
    }
  });

  it("chooses landmarks where all pairs would be slow, as the form does", async () => {
    const mmd = builtInTests.find(({ id }) => id === "mmd");
    const [few, many] = [made(), made({ rows: 80_000 })];
    const { options, reason } = (await suggest(many)).find(({ id }) => id === "mmd");
    assert.equal(options.landmarks, 512);
    assert.match(reason, /512 landmarks/);
    assert.deepEqual(
      [few, many].map((table) => formGuess(mmd, [table], {}).options.landmarks),
      [undefined, 512],
    );
  });

  it("does not set a day's prices against one another", async () => {
    const columns = ["Open", "High", "Low", "Close", "Volume"];
    for (const { roles } of await suggest(made({ columns })))
      assert.doesNotMatch(JSON.stringify(roles), /Open|High|Low/);
  });

  // A sample sheet has only labels, and serves to be joined.
  for (const name of readdirSync("examples/data").filter((name) => /(?<!-samples)\.csv$/.test(name))) {
    it(`offers for ${name} a few analyses that all run`, async () => {
      const table = await readTable(`examples/data/${name}`);
      const suggestions = await suggest(table);
      assert.ok(suggestions.length >= 1 && suggestions.length <= 6);
      for (const { id, roles, options } of suggestions) {
        // Less work changes nothing about whether it runs.
        const { pValue } = await run(id, table, {
          roles,
          options: { ...options, ...brief.get(id) },
          diagnostics: false,
        });
        assert.ok(pValue > 0, id);
      }
    });
  }

  (existsSync(PENGUINS) ? it : it.skip)(
    "gives arguments that run on the penguins, all three species first",
    async () => {
      const offers = JSON.parse((await nullbench(["suggest", PENGUINS, "--group", "species", "--json"])).stdout);
      const results = [];
      for (const { args } of offers) results.push(await nullbenchHere([...args, "--json"]));
      assert.deepEqual(new Set(results.map(({ status }) => status)), new Set([0]));
      const { roles, options } = JSON.parse(results[0].stdout).provenance;
      assert.deepEqual([roles.levels.length, options.standardize], [3, true]);
    },
  );

  it("follows the table's shape", async () => {
    const wide = Array.from({ length: 80 }, (_, column) => `gene${column}`);
    assert.equal((await suggest(made({ groups: 3 })))[0].id, "energy");
    assert.ok(ids(await suggest(made({ columns: wide }))).includes("rise"));
    assert.ok(ids(await suggest(made({ cell: (random) => random.integer(5) }))).includes("checkerboard"));
    const [{ id, options }] = await suggest(made({ rows: 300_000 }));
    assert.deepEqual([id, options.landmarks], ["mmd", 512]);
    assert.deepEqual(ids(await suggest(await readTable("examples/data/connectomes.csv"))), ["mesoscale"]);
  });

  it("gives the same advice whether or not the groups differ", async () => {
    const shifted = made({ cell: (random, group) => random.normal() + 2 * group });
    assert.deepEqual(await suggest(shifted), await suggest(made()));
  });

  it("standardizes columns whose names or spreads show different units, and no others", async () => {
    const standardizes = async (recipe) => (await suggest(made(recipe)))[0].options.standardize;
    assert.equal(await standardizes({ columns: ["length_mm", "mass_g"] }), true);
    assert.equal(await standardizes({ cell: (random, _, column) => random.normal() * 100 ** column }), true);
    assert.equal(await standardizes({ columns: ["length_mm", "width_mm"] }), undefined);
  });

  it("keeps to the roles that are given, and says what is wrong with them", async () => {
    const suggestions = await suggest(made(), { roles: { blocks: [["b"], ["a"]] } });
    assert.ok(suggestions.every(({ roles }) => String(roles.blocks) === "b,a" && !roles.group));
    await assert.rejects(suggest(made(), { roles: { group: "gruop" } }), /No analysis is ready.*"gruop"/);
    await assert.rejects(suggest(made({ cell: () => 1.5 })), /No analysis is ready/);
  });

  it("lets outside tests take part, and is not stopped by one whose advice fails", async () => {
    const plugins = Object.entries({
      keen: "advice: ({ rows }) => ({ score: 1, reason: `It likes ${rows} rows.` }),",
      silent: "",
      unchosen: 'options: { margin: api.options.number({ default: 1, mustChoose: true, help: "A margin." }) },',
      broken: "advice: () => ({ score: NaN }),",
    }).flatMap(([id, declared]) => ["--plugin", folder.write(`${id}.mjs`, pluginSource({ id, declared }))]);
    const offers = JSON.parse(
      (await nullbench(["suggest", "examples/data/bearings.csv", ...plugins, "--json"])).stdout,
    );
    assert.deepEqual([offers[0].id, offers[0].reason], ["keen", "It likes 300 rows."]);
    assert.ok(ids(offers).includes("silent") && !ids(offers).includes("broken"));
    assert.ok(!ids(offers).includes("unchosen"));
    assert.equal((await nullbench(offers[0].args)).status, 0);
  });
});
