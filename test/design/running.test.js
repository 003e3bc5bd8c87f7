import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { calibrate, listTests, power, readTable, run, screen, suggest, tableFrom } from "nullbench";
import { assertClose, assertRefused, assertWarns } from "../kit/assertions.js";
import { nullbench } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/plugins.js";
import { assertLevel, rejectionRate } from "../kit/simulation.js";
import { litters, made, pairs, series, subjectEffect } from "./studies.js";

const PAIRED = { group: "visit", subject: "patient" };
const CLUSTERED = { group: "diet", subject: "litter" };
const quick = { options: { resamples: 99 }, diagnostics: false };
const namesAFlag = ({ warnings }) => /--(subject|strata|series)/.test(warnings.join());

describe("a run under a design", () => {
  const folder = temporaryFolder();

  it("finds in pairs what it misses without them, and says and draws the design", async () => {
    assert.equal((await run("energy", pairs(9), { roles: { group: "visit" } })).reject, false);
    const { pValue, design, verdict, provenance, diagnostics } = await run("energy", pairs(9), {
      roles: PAIRED,
      align: true,
    });
    assert.deepEqual(design, { kind: "paired", subjects: 9, strata: 1, arrangements: 512, enumerated: true });
    assertClose(pValue, 2 / 512);
    assert.match(verdict, /; paired: 9 subjects, each in both groups, aligned\)/);
    assert.deepEqual([provenance.roles.subject, provenance.align], ["patient", true]);
    assert.deepEqual(diagnostics[0].x.names, ["before", "after"]);
    assert.equal(diagnostics[0].lines.length, 9);
  });

  it("draws subjects' means over their rows", async () => {
    const [{ points }] = (await run("mmd", litters(6, 4), { roles: CLUSTERED })).diagnostics;
    const means = points.filter(({ marked }) => marked);
    assert.equal(means.length, 6);
    for (const { x, y } of means)
      assertClose(
        points.filter((point) => point.x === x && point.row).reduce((total, point) => total + point.y / 4, 0),
        y,
      );
  });

  it("aligns by the subject where it is paired, and otherwise by the stratum", async () => {
    const columns = { s: [..."abcabd"], b: [..."nnnnnn"], g: [..."xxxyyy"], v: [1, 5, 20, 3, 11, 2] };
    const roles = { group: "g", subject: "s", columns: ["v"] };
    const aligned = await run("energy", tableFrom(columns), { roles, align: true });
    const byHand = await run("energy", tableFrom({ ...columns, v: [-1, -3, 13, 1, 3, -5] }), { roles });
    assertClose([aligned.statistic, aligned.pValue], [byHand.statistic, byHand.pValue]);
  });

  it("drops and counts a row without a subject, and keeps the subject's number out of the variables", async () => {
    const table = made(20, (row, random) => ({
      who: row === 0 ? null : 37 * (row >> 1),
      visit: "ab"[row % 2],
      v: random.normal(),
    }));
    const result = await run("mmd", table, { roles: { group: "visit", subject: "who" } });
    assert.deepEqual(
      [result.design.kind, result.provenance.rowsDropped, result.provenance.columns],
      ["mixed", 1, ["v"]],
    );
    assertWarns(result, /dropped 1 of 20 rows.*"who"/);
  });

  it("gives the same bytes on any number of threads", async () => {
    for (const test of ["mmd", "energy", "rise"]) {
      const [one, three] = await Promise.all(
        [1, 3].map((threads) => run(test, litters(60, 25), { roles: CLUSTERED, threads })),
      );
      assert.deepEqual(one, three);
    }
  });

  it("permutes whatever the default, records that, and refuses another calibration", async () => {
    const { provenance, details } = await run("edge-count", litters(12, 4), { roles: CLUSTERED });
    assert.deepEqual([provenance.options.calibration, details.generalized.pValue], ["permutation", undefined]);
    await assertRefused(
      run("edge-count", litters(12, 4), { roles: CLUSTERED, options: { calibration: "asymptotic" } }),
      /calibration=permutation/,
    );
  });

  it("refuses what can have no answer, and names the way out", async () => {
    const refused = (test, table, settings, pattern) => assertRefused(run(test, table, settings), pattern);
    await refused(
      "mmd",
      litters(6, 4),
      { roles: { group: "diet", strata: ["litter"] } },
      /cannot be told from the groups.*--subject/,
    );
    await refused("mmd", litters(6, 4), { roles: { group: "diet", series: "litter" } }, /neither numbers nor dates/);
    await refused("mmd", litters(6, 4), { roles: { group: "diet", subject: "diet" } }, /both --subject and --group/);
    await refused("mmd", litters(6, 4), { roles: { group: "diet" }, align: true }, /--strata or --subject/);
    await refused("mmd", series(18, 0), { roles: { group: "period", series: "day" } }, /at least 20 rows/);
    await refused("mmd", series(40, 0), { roles: { group: "period", series: "day", subject: "flow" } }, /together/);
  });

  it("warns of each trap", async () => {
    const warns = async (test, table, roles, pattern) =>
      assertWarns(await run(test, table, { roles, ...quick }), pattern);
    const uneven = made(60, (row, random) => ({
      s: row < 10 ? row >> 1 : 10 + Math.floor(row / 10),
      g: row < 10 ? "a" : "b",
      v: random.normal(),
    }));
    await warns("mmd", uneven, { group: "g", subject: "s" }, /10 in "b", but 2 in "a"/);
    const confounded = made(40, (row, random) => ({
      b: row < 20,
      g: row < 15 || row >= 35 ? "a" : "b",
      v: random.normal(),
    }));
    await warns("mmd", confounded, { group: "g", strata: ["b"] }, /25% of the rows.*--align/);
    await warns("rise", pairs(12), PAIRED, /--align, or use energy/);
    await warns("mmd", series(100, 0.98), { group: "period", series: "day" }, /too short for its memory/);
    await warns("hsic", series(100, 1), { blocks: [["flow"], ["load"]], series: "day" }, /trend/);
    const alternating = made(40, (row, random) => ({ t: row, g: "ab"[row % 2], v: random.normal() }));
    await warns("mmd", alternating, { group: "g", series: "t" }, /far too cautious/);
    const days = made(40, (row, random) => ({ s: row >> 2, day: row % 4, v: random.normal() }));
    await warns("hsic", days, { blocks: [["day"], ["v"]], subject: "s" }, /same values for every subject.*--strata s/);
  });

  it("is refused by every test that does not declare it, with the name of one that does", async () => {
    const tests = await listTests();
    const takers = tests.filter(({ designs }) => designs.takes.length > 0).map(({ id }) => id);
    for (const { id, designs } of tests.filter((test) => test.designs.takes.length < 3)) {
      const role = ["subject", "strata", "series"].find((name) => !designs.takes.includes(name));
      await assertRefused(
        run(id, pairs(5), { roles: { [role]: "patient" } }),
        new RegExp(`${id} does not take --${role}`),
      );
      assert.match(
        designs.instead.message ?? designs.instead,
        new RegExp(`\\b(${takers.join("|")})\\b|No (other )?(test|estimator)`, "i"),
        id,
      );
    }
  });

  it("is refused by an outside test that knows of none, unless that has its own role of the name", async () => {
    const plugins = [folder.write("old.mjs", pluginSource())];
    await assertRefused(run("mine", pairs(5), { roles: PAIRED, plugins }), /mine does not take --subject.*mmd/);
    const ignoring = [folder.write("ignoring.mjs", pluginSource({ declared: "designs: api.everyDesign()," }))];
    await assert.rejects(run("mine", pairs(5), { roles: PAIRED, plugins: ignoring }), /no `draws`/);

    const declared =
      'input: api.inputs.twoSamples({ minRows: 2, labels: { subject: { label: "Who", help: "Who." } } }),';
    const own = folder.write("own.mjs", pluginSource({ declared }));
    const file = folder.write("own.csv", "g,who,v\na,p,1\na,q,2\nb,p,4\nb,q,3.5\n");
    const { stdout } = await nullbench([
      "run",
      "mine",
      file,
      "--group",
      "g",
      "--role",
      "subject=who",
      "--plugin",
      own,
      "--json",
    ]);
    assert.deepEqual([JSON.parse(stdout).provenance.roles.subject, JSON.parse(stdout).design], ["who", undefined]);
  });

  it("is saved with its flags, and runs again to the same result", async () => {
    const file = folder.write("paired.csv", readFileSync("test/reference/designs/paired.csv"));
    const first = await nullbench([
      "run",
      "mmd",
      file,
      "--group",
      "visit",
      "--subject",
      "patient",
      "--align",
      "--save",
      "--json",
    ]);
    const again = await nullbench(["run", file.replace(/\.csv$/, ".mmd.nullbench.json"), "--json"]);
    assert.equal(JSON.parse(first.stdout).provenance.align, true);
    assert.deepEqual(JSON.parse(again.stdout), JSON.parse(first.stdout));
  });

  it("holds its level on litters, where ignoring them does not", async () => {
    const once = (roles) => (_, seed) => run("energy", litters(12, 8, seed), { roles, seed, ...quick });
    await assertLevel(200, once(CLUSTERED));
    assert.ok((await rejectionRate(40, once({ group: "diet" }))) > 0.25);
  });

  const SLEEP = "../shared/data/sleepstudy.csv";
  (existsSync(SLEEP) ? it : it.skip)("holds its level on real people who are put into sham arms", async () => {
    const { columns } = await readTable(SLEEP);
    const [reaction, people] = ["Reaction", "Subject"].map((name) => [
      ...columns.find((column) => column.name === name).values,
    ]);
    await assertLevel(200, (random, seed) => {
      const treated = random.shuffle([...new Set(people)]).slice(0, 9);
      const table = tableFrom({
        reaction,
        people,
        arm: people.map((person) => (treated.includes(person) ? "a" : "b")),
      });
      return run("energy", table, { roles: { group: "arm", subject: "people" }, seed, ...quick });
    });
  });
});

describe("many runs under a design", () => {
  it("calibrate by the design's own arrangements, and warn if it was left out", async () => {
    const { tests, warnings } = await calibrate("energy", litters(12, 8), { roles: CLUSTERED, ...quick });
    assert.deepEqual([tests[0].tooOften, tests[0].runs], [false, 200]);
    assert.match(`${tests[0].method} ${warnings}`, /clustered: 6 and 6 subjects.*cannot show that it is the right one/);
    assertWarns(
      await calibrate("energy", litters(12, 8), { roles: { group: "diet" }, runs: 5, ...quick }),
      /--subject litter/,
    );
    const related = { blocks: [["flow"], ["load"]], series: "day" };
    assert.equal(
      (await calibrate("hsic", series(60, 0.5), { roles: related, runs: 60, ...quick })).tests[0].tooOften,
      false,
    );
  });

  it("count subjects for power, and take a stretch of a series", async () => {
    const { tests, curve } = await power("energy", pairs(40), {
      roles: PAIRED,
      align: true,
      rows: [4, 15],
      runs: 30,
      ...quick,
    });
    assert.deepEqual([tests[0].unit, curve[0].power], ["subjects per group", 0]);
    assert.ok(curve[1].power > 0.8);
    const along = await power("mmd", series(200, 0.3), {
      roles: { group: "period", series: "day" },
      rows: [40],
      runs: 5,
      ...quick,
    });
    assert.deepEqual([along.tests[0].unit, along.curve[0].refused], ["consecutive rows per group", 0]);
  });

  it("screen each column within it, and say when its arrangements are too few", async () => {
    const table = made(12, (row, random) => ({
      s: row >> 1,
      g: "ab"[row % 2],
      u: random.normal(),
      v: random.normal(),
      w: random.normal(),
      x: random.normal(),
    }));
    const result = await screen("mmd", table, { roles: { group: "g", subject: "s" }, each: "column" });
    assert.deepEqual(
      result.rows.map(({ name, design }) => name + design.arrangements),
      ["u64", "v64", "w64", "x64"],
    );
    assertWarns(result, /64 arrangements.*no adjusted p-value can pass/);
    assertWarns(await screen("mmd", litters(12, 8), { roles: { group: "diet" }, each: "column" }), /--subject litter/);
  });
});

describe("a design that was not declared", () => {
  it("is noticed in pairs, batches and series, with its column and its flag", async () => {
    assertWarns(
      await run("mmd", pairs(20), { roles: { group: "visit" }, ...quick }),
      /"patient" are alike.*use --subject patient/,
    );
    const batches = made(80, (row, random) => ({
      g: "ab"[row % 2],
      oven: "pq"[(row >> 1) % 2],
      v: random.normal() + 2 * ((row >> 1) % 2),
    }));
    assertWarns(await run("mmd", batches, { roles: { group: "g" }, ...quick }), /--strata oven if it names batches/);
    assertWarns(
      await run("hsic", series(150, 0.7), { roles: { blocks: [["flow"], ["load"]] }, ...quick }),
      /Neighbouring.*--series day/,
    );
    const numbered = made(40, (row, random) => ({
      Subject: 300 + 7 * (row >> 2),
      g: "ab"[(row >> 2) % 2],
      v: random.normal(),
    }));
    assertWarns(
      await run("mmd", numbered, { roles: { group: "g" }, ...quick }),
      /tested as a variable.*--subject Subject/,
    );
  });

  it("is seldom seen in independent rows, however much the groups differ", async () => {
    const rate = await rejectionRate(200, async (_, seed) => {
      const table = made(
        96,
        (row, random) => ({
          g: "ab"[Number(row >= 48)],
          box: `b${row >> 3}`,
          reader: "pqr"[random.integer(3)],
          v: random.normal() * (row < 48 ? 1 : 3) + 5 * (row >= 48),
        }),
        seed,
      );
      return {
        reject: namesAFlag(
          await run("mmd", table, { roles: { group: "g" }, options: { resamples: 1 }, diagnostics: false }),
        ),
      };
    });
    assert.ok(rate < 0.05, String(rate));
  });

  it("is filled in by suggest, which then offers only tests that take it", async () => {
    const offers = await suggest(pairs(10));
    assert.ok(offers.every(({ roles }) => roles.subject === "patient"));
    // A classical test allows for the pairs by its own formula.
    const permuting = offers.filter(({ id }) => !["t-test", "shapiro-wilk"].includes(id));
    assert.ok(permuting.length > 0);
    for (const { id, roles, align, options } of permuting) {
      assert.equal(align, true);
      assert.equal((await run(id, pairs(10), { roles, align, options })).design.enumerated, true);
    }
    assert.equal((await suggest(series(150, 0.7)))[0].roles.series, "day");
    assert.equal((await suggest(series(150, 0)))[0].roles.series, undefined);
    const wards = made(96, (row, random) => ({
      arm: "ab"[(row >> 3) % 2],
      ward: `w${row >> 3}`,
      v: subjectEffect(row >> 3) + random.normal(),
    }));
    assert.equal((await suggest(wards))[0].roles.subject, "ward");
  });

  it("never has suggest take a subject's number for a variable, whatever it is called", async () => {
    const trees = made(60, (row, random) => ({
      girth: random.normal() + (row % 5),
      week: 2 * (row % 5),
      tree: 11 + 3 * Math.floor(row / 5),
      soil: 1 + (Math.floor(row / 5) % 3),
    }));
    const offers = await suggest(trees);
    assert.deepEqual(
      [offers[0].roles.group, offers[0].roles.subject, offers[0].roles.columns],
      ["soil", "tree", ["girth"]],
    );
    for (const { roles } of offers) assert.ok(![roles.columns, roles.blocks].flat(2).includes("tree"));
    assert.ok(offers.some(({ roles }) => String(roles.blocks) === "girth,week" && String(roles.strata) === "tree"));
  });

  const STUDIES = {
    sleep: ["group", "ID", "extra"],
    sleepstudy: ["Days", "Subject", "Reaction"],
    ChickWeight: ["Diet", "Chick", "weight"],
  };
  for (const [name, [group, subject, variable]] of Object.entries(STUDIES)) {
    const path = `../shared/data/${name}.csv`;
    (existsSync(path) ? it : it.skip)(`has suggest offer the question of ${name}.csv first`, async () => {
      const [{ roles }] = await suggest(await readTable(path));
      assert.deepEqual([roles.group, roles.subject, roles.columns], [group, subject, [variable]]);
    });
  }
});
