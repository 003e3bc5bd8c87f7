// Each step is held against the same table prepared by hand.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { power, readTable, run, screen, suggest, tableFrom } from "nullbench";
import { commandFor, libraryCodeFor } from "../../src/output/code.ts";
import { assertRefused, assertWarns } from "../kit/assertions.js";
import { nullbench } from "../kit/command-line.js";
import { seeded } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";

const csv = (text, name = "data.csv") => readTable({ text: text.replaceAll(" ", "\n"), name });
const energy = (data, settings) => run("energy", data, { options: { resamples: 39 }, diagnostics: false, ...settings });

function assertSame(result, byHand) {
  const figures = ({ statistic, pValue, details }) => [Number(statistic.toPrecision(10)), pValue, details.sizes];
  assert.deepEqual(figures(result), figures(byHand));
}

const random = seeded(1);
const draws = (count, shift = 0) => Array.from({ length: count }, () => Math.ceil(100 * random.uniform()) + shift);
const clinic = {
  arm: Array.from({ length: 40 }, (_, row) => "ab"[row % 2]),
  site: Array.from({ length: 40 }, (_, row) => ["east", "west", "pilot"][row % 3]),
  age: draws(40),
  x: draws(40),
  y: draws(40),
};
const byArm = { group: "arm", columns: ["x", "y"] };
const rowsWhere = (keep) =>
  Object.fromEntries(Object.entries(clinic).map(([name, cells]) => [name, cells.filter((_, row) => keep(row))]));

describe("preparing a table", () => {
  describe("transpose", () => {
    it("gives the result of the upright table", async () => {
      const cells = fc.array(fc.integer({ min: 0, max: 999 }), { minLength: 8, maxLength: 8 });
      const property = fc.asyncProperty(fc.array(cells, { minLength: 2, maxLength: 5 }), async (genes) => {
        fc.pre(genes.every((gene) => new Set(gene).size > 2));
        const groups = [..."aabbabab"];
        const columns = genes.map((_, gene) => `g${gene}`);
        const lines = [
          ["gene", ..."STUVWXYZ"],
          ["kind", ...groups],
          ...genes.map((gene, at) => [columns[at], ...gene]),
        ];
        const upright = tableFrom({
          kind: groups,
          ...Object.fromEntries(columns.map((name, at) => [name, genes[at]])),
        });
        const roles = { group: "kind", columns };
        assertSame(
          await energy(await csv(lines.join(" ")), { roles, transpose: true }),
          await energy(upright, { roles }),
        );
      });
      await fc.assert(property, { seed: 1, numRuns: 15 });
    });

    it("leaves out a column that describes the variables, and finds a bad cell in the file", async () => {
      const lines = (last) => `id,symbol,s1,s2,s3,s4,s5,s6 g1,A,1,2,3,9,8,7 g2,B,5,1,4,2,8,${last} g3,C,3,3,1,5,2,9`;
      const settings = { transpose: true, join: tableFrom({ s: "s1 s2 s3 s4 s5 s6".split(" "), g: [..."aaabbb"] }) };
      assertWarns(await energy(await csv(lines(3)), { ...settings, roles: { group: "g" } }), /left out "symbol"/);
      await assertRefused(
        energy(await csv(lines("oops")), { ...settings, roles: { group: "g" } }),
        /column 8: "oops".*on line 3/,
      );
    });
  });

  describe("join", () => {
    const readings = "id,x 7,1 8,5 7,2 9,9 10,4 9,8 11,3 ,6";

    it("matches 7 with 7.0, and counts the rows without a match", async () => {
      const sheet = await csv("id,arm,x 9.0,b,1 7.0,a,2 8.0,a,3 10.0,b,4 12.0,b,5", "sheet.csv");
      const result = await energy(await csv(readings), { join: sheet, roles: { group: "arm", columns: ["x"] } });
      assertSame(
        result,
        await energy(tableFrom({ arm: [..."aaabbb"], x: [1, 5, 2, 9, 4, 8] }), { roles: { group: "arm" } }),
      );
      assert.equal(result.provenance.rowsDropped, 2);
      assertWarns(result, /dropped 2 of 8 rows, whose "id" is not in sheet.csv: "11"/);
      assertWarns(result, /that column of sheet.csv is now "x_2"/);
    });

    it("refuses keys that match nowhere, and shows some of each", async () => {
      const sheet = await csv("code,arm P7,a P8,b", "sheet.csv");
      await assertRefused(energy(await csv(readings), { join: sheet, roles: { group: "arm" } }), /"7".*"P7".*--on/);
    });

    it("reports a bad cell with its line in the joined file", async () => {
      const sheet = await csv("id,arm,z 7,a,1 8,a,2 9,b,oops 10,b,4 11,b,5", "sheet.csv");
      await assertRefused(energy(await csv(readings), { join: sheet, roles: { group: "arm" } }), /line 4 of sheet.csv/);
    });
  });

  describe("stack", () => {
    const wide = tableFrom({ name: clinic.site, before: clinic.x, after: clinic.y });
    const long = tableFrom({
      name: [...clinic.x.map(() => "before"), ...clinic.y.map(() => "after")],
      value: [...clinic.x, ...clinic.y],
      row: [...clinic.x.keys(), ...clinic.y.keys()],
    });
    const [stack, paired] = [["before", "after"], { group: "name", subject: "row" }];

    it("pairs the columns by their row, and renames a column that is in the way", async () => {
      const result = await energy(wide, { stack, roles: { subject: "row" }, align: true });
      assertSame(result, await energy(long, { roles: paired, align: true }));
      assertWarns(result, /is now "name_2"/);
    });

    it("counts a gap within a column, but not the end of a shorter one", async () => {
      const { provenance } = await energy(await csv("a,b 1,4 ,7 3,5 9, 4,"), { stack: ["a", "b"] });
      assert.deepEqual([provenance.rowsUsed, provenance.rowsDropped], [7, 1]);
    });

    it("gives power the rows of the long table, although their lines repeat", async () => {
      const settings = { rows: [8], runs: 30, options: { resamples: 19 }, alpha: 0.5 };
      const [stacked, byHand] = await Promise.all([
        power("energy", wide, { ...settings, stack }),
        power("energy", long, { ...settings, roles: { group: "name", columns: ["value"] } }),
      ]);
      assert.deepEqual(stacked.curve, byHand.curve);
    });

    it("refuses columns of different kinds", async () => {
      await assertRefused(energy(wide, { stack: ["before", "name"] }), /holds numbers and "name" holds text/);
      await assertRefused(
        energy(await csv("a,b 1kg,4g 2kg,7g 3kg,5g"), { stack: ["a", "b"] }),
        /numbers in kg.*numbers in g/,
      );
    });

    it("is what suggest then offers tests for", async () => {
      const [first] = await suggest(wide, { stack });
      assert.deepEqual([first.roles.group, first.roles.columns], ["name", ["value"]]);
    });
  });

  describe("derive and conditions", () => {
    it("keep the rows that a plain filter keeps", async () => {
      const ratio = clinic.x.map((x, row) => x / clinic.y[row]);
      const keep = (row) => clinic.age[row] >= 20 && ratio[row] < 3 && clinic.site[row] !== "pilot";
      const result = await energy(tableFrom(clinic), {
        roles: byArm,
        derive: { ratio: "x / y" },
        conditions: ["age>=20", "ratio<3", "site!=pilot"],
      });
      assertSame(result, await energy(tableFrom(rowsWhere(keep)), { roles: byArm }));
    });

    it("refuse a value that does not exist, with its line, unless its row is left out", async () => {
      const table = await csv("g,x a,1 a,2 a,0 b,3 b,0 b,5");
      const settings = { roles: { group: "g", columns: ["l"] }, derive: { l: "log(x)" } };
      await assertRefused(energy(table, settings), /line 4: the formula for "l" has no finite value/);
      await assertRefused(
        energy(table, { ...settings, where: { g: "b" }, roles: { group: "x", columns: ["l"] } }),
        /line 6/,
      );
      assert.equal((await energy(table, { ...settings, conditions: ["x>0"] })).provenance.rowsUsed, 4);
    });

    it("say how many rows have no value to compare", async () => {
      const table = await csv("g,x,age a,1,30 a,2, a,4,31 b,3,40 b,7,50 b,5,10");
      assertWarns(
        await energy(table, { roles: { group: "g" }, conditions: ["age>20"] }),
        /left out 1 row with no value in "age"/,
      );
    });

    it("refuse what is most likely a slip", async () => {
      const attempt = (settings) => energy(tableFrom(clinic), { roles: byArm, ...settings });
      await assertRefused(attempt({ conditions: ["site!=pilto"] }), /Did you mean "pilot"/);
      await assertRefused(attempt({ conditions: ["site>3"] }), /holds text/);
      await assertRefused(attempt({ conditions: ["age>old"] }), /"old" in --where is no bound/);
      await assertRefused(attempt({ conditions: ["age>500"] }), /No row of table has age>500/);
      await assertRefused(attempt({ conditions: "age>5" }), /takes a list/);
      await assertRefused(attempt({ derive: { z: "x + why" } }), /formula for "z", at character 5/);
      await assertRefused(attempt({ cut: { age: [60, 30] } }), /that rise/);
      await assertRefused(attempt({ on: "x" }), /--join/);
      await assertRefused(attempt({ transform: "ln" }), /no transform "ln"/);
    });

    it("still leave row numbers out of the variables", async () => {
      const table = tableFrom({ n: clinic.x.map((_, row) => row + 1), ...clinic });
      const { provenance } = await energy(table, { roles: { group: "arm" }, conditions: ["age>50"] });
      assert.deepEqual(provenance.columns, ["age", "x", "y"]);
    });
  });

  describe("transform", () => {
    const { x, y } = clinic;
    const centre = (row) => (Math.log(x[row]) + Math.log(y[row])) / 2;
    const rank = (value, _, all) =>
      all.filter((other) => other < value).length + (all.filter((other) => other === value).length + 1) / 2;
    const PLAIN = {
      log: Math.log,
      log1p: Math.log1p,
      sqrt: Math.sqrt,
      rank,
      proportion: (value, row) => value / (x[row] + y[row]),
      clr: (value, row) => Math.log(value) - centre(row),
    };
    for (const [transform, plain] of Object.entries(PLAIN)) {
      it(`${transform} is that of its definition, also with a file for each group`, async () => {
        const byHand = await energy(tableFrom({ ...clinic, x: x.map(plain), y: y.map(plain) }), { roles: byArm });
        assertSame(await energy(tableFrom(clinic), { roles: { group: "arm" }, exclude: ["ag*"], transform }), byHand);
        const files = ["a", "b"].map((arm) =>
          tableFrom(
            rowsWhere((row) => clinic.arm[row] === arm),
            arm,
          ),
        );
        assertSame(await energy(files, { roles: { columns: ["x", "y"] }, transform }), byHand);
      });
    }

    it("ranks among the rows that are tested", async () => {
      const roles = { group: "site", levels: ["east", "west"], columns: ["x"] };
      const kept = rowsWhere((row) => clinic.site[row] !== "pilot");
      const byHand = await energy(tableFrom({ ...kept, x: kept.x.map(rank) }), { roles });
      assertSame(await energy(tableFrom(clinic), { roles, transform: "rank" }), byHand);
    });

    it("names the column of a part that has no logarithm", async () => {
      const table = await csv("g,x,y a,1,2 a,2,0 b,3,1 b,7,5");
      await assertRefused(energy(table, { roles: { group: "g" }, transform: "clr" }), /line 3: a value in column "y"/);
    });
  });

  describe("in a screen", () => {
    const screens = {
      "shares of each column": { each: "column", roles: { group: "arm" }, transform: "clr" },
      "a median over all sites": {
        each: { value: "site" },
        roles: { group: "age" },
        cut: { age: ["median"] },
        transform: "rank",
      },
      "each band": { each: { value: "age" }, roles: byArm, cut: { age: [35, 70] } },
      "each pair of groups": { each: "pair", roles: { group: "site" }, conditions: ["x>10"] },
    };
    for (const [name, { each, ...settings }] of Object.entries(screens)) {
      it(`a plain run repeats each row, with ${name}`, async () => {
        const { rows } = await screen("energy", tableFrom(clinic), { ...settings, each, options: { resamples: 39 } });
        assert.equal(rows.length, 3);
        for (const { request, statistic, pValue } of rows) {
          const again = await energy(tableFrom(clinic), { ...settings, ...request });
          assert.deepEqual(
            [Number(again.statistic.toPrecision(10)), again.pValue],
            [Number(statistic.toPrecision(10)), pValue],
          );
        }
      });
    }

    it("takes each pair of files, or those with one of them", async () => {
      const files = ["east", "west", "pilot"].map((site) =>
        tableFrom(
          rowsWhere((row) => clinic.site[row] === site),
          site,
        ),
      );
      const { rows } = await screen("energy", files, { each: "pair", versus: "west", options: { resamples: 19 } });
      assert.deepEqual(
        rows.map(({ name, request }) => [name, request.files]),
        [
          ["east vs west", [0, 1]],
          ["west vs pilot", [1, 2]],
        ],
      );
    });
  });

  describe("on the command line", () => {
    const folder = temporaryFolder();

    it("is saved with the joined file's hash, and runs again", async () => {
      folder.write(
        "data/scores.csv",
        "id,before,after\n" + clinic.x.map((x, row) => `p${row},${x},${clinic.y[row]}\n`).join(""),
      );
      const sheet = (extra) => "id,age\n" + clinic.age.map((age, row) => `p${row},${age}\n`).join("") + extra;
      folder.write("sheet.csv", sheet(""));
      const flags = "--join sheet.csv --stack before,after --where age>=30 --transform log --subject row --json";
      const first = await nullbench(["run", "energy", "data/scores.csv", ...flags.split(" "), "--save"], {
        cwd: folder.path,
      });
      const path = join(folder.path, "data/scores.energy.nullbench.json");
      const { request, result } = JSON.parse(readFileSync(path, "utf8"));
      assert.deepEqual([request.join, request.conditions], ["../sheet.csv", ["age>=30"]]);
      assert.deepEqual([result.provenance.files[1].joined, result.provenance.steps.transform], [true, "log"]);
      assert.match(
        commandFor(request, "posix"),
        /--join \.\.\/sheet.csv --stack before,after --where 'age>=30' --transform log/,
      );
      assert.match(libraryCodeFor(request), /join: await readTable\("\.\.\/sheet.csv"\)/);

      assert.equal((await nullbench(["run", path, "--json"])).stdout, first.stdout);
      folder.write("sheet.csv", sheet("p99,1\n"));
      assert.match((await nullbench(["run", path])).stderr, /has changed since.*sheet.csv/);
    });

    it("still takes a label of a column whose name holds a sign", async () => {
      const lines = clinic.x.map((x, row) => [clinic.arm[row], x, row < 10 ? "old" : "young", row < 20 ? "u" : "v"]);
      const file = folder.write("signs.csv", ["arm,x,age>65,level>", ...lines].join("\n"));
      const rowsWith = async (where) =>
        JSON.parse((await nullbench(["run", "energy", file, "--group", "arm", "--where", where, "--json"])).stdout)
          .provenance.rowsUsed;
      assert.deepEqual([await rowsWith("age>65=old"), await rowsWith("level>=u")], [10, 20]);
    });
  });
});
