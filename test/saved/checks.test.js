import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser, parseHTML } from "linkedom";
import { check, drift, readTable, run, screen, toHtml, toMarkdown } from "nullbench";
import { meets } from "../../src/output/saved/expectation.js";
import { assertRefused } from "../kit/assertions.js";
import { nullbenchHere } from "../kit/command-line-here.js";
import { nullbench } from "../kit/command-line.js";
import { normalRows, seeded } from "../kit/data.js";
import { temporaryFolder } from "../kit/folder.js";

const MARKUP = "<u>&x";

function csv(seed, shift) {
  const rows = normalRows(seeded(seed), 80, 2).map(([x, y], row) => ["ab"[row % 2], x + shift * (row % 2), y]);
  return `arm,${MARKUP},y\n${rows.join("\n")}\n`;
}

describe("saved analyses as checks", () => {
  const folder = temporaryFolder();
  const here = (...args) => nullbenchHere(args, { cwd: folder.path });
  const tTest = (file, ...more) =>
    here("run", "t-test", file, "--group", "arm", "--columns", MARKUP, "--save", ...more);
  const read = (name) => readFileSync(join(folder.path, name), "utf8");

  it("pass, then fail on new data with status 3, and leave the saved files alone", async () => {
    folder.write("gate/t.csv", csv(1, 0));
    await tTest("gate/t.csv", "--expect", "no-difference");
    await tTest("gate/t.csv", "--set", "margin=1", "--expect", "equivalence");
    await tTest("gate/t.csv", "--alpha", "0.01");
    const before = read("gate/t.t-test.nullbench.json");
    const first = await here("check", "gate");
    assert.deepEqual([first.status, first.stdout.trim().split("\n").at(-1)], [0, "2 passed, 1 skipped"]);

    folder.write("gate/t.csv", csv(1, 3));
    const second = await here("check", "gate", "--junit", "out.xml");
    assert.equal(second.status, 3);
    assert.match(second.stdout, /Expected equivalence\. Not shown[^]*Expected no difference\. Evidence that/);
    const suite = new DOMParser().parseFromString(read("out.xml"), "text/xml").querySelector("testsuite");
    assert.deepEqual(
      ["tests", "failures", "skipped"].map((name) => suite.getAttribute(name)),
      ["3", "2", "1"],
    );
    assert.ok(!read("out.xml").includes("<u>") && suite.querySelectorAll("failure").length === 2);
    assert.equal(read("gate/t.t-test.nullbench.json"), before);
    assert.match((await here("check", "gate", "--junit", "gate/t.csv")).stderr, /is not a JUnit file/);
  });

  it("keep their expectation when they are saved again", async () => {
    folder.write("again/t.csv", csv(1, 3));
    await tTest("again/t.csv", "--expect", "difference");
    await here("run", "again/t.t-test.nullbench.json", "--save");
    const [{ status, expect }] = await check(join(folder.path, "again"));
    assert.deepEqual([status, expect], ["passed", "difference"]);
  });

  it("fail if they cannot be read or run, and refuse to pass with nothing to check", async () => {
    folder.write("none/t.csv", csv(1, 0));
    await tTest("none/t.csv");
    await assertRefused(check(join(folder.path, "none")), /nothing to check/);
    await tTest("none/t.csv", "--expect", "no-difference");
    folder.write("none/t.csv", "arm,y\na,1\nb,2\n");
    folder.write("none/broken.nullbench.json", "{");
    const { status, stdout } = await nullbench(["check", "none", "--json"], { cwd: folder.path });
    assert.deepEqual([status, JSON.parse(stdout).map((own) => own.status)], [3, ["error", "error"]]);
  });

  it("refuse an expectation that the test cannot meet", async () => {
    folder.write("odd/t.csv", csv(1, 0));
    assert.match((await tTest("odd/t.csv", "--expect", "equivalence")).stderr, /takes a test with a margin/);
    const tost = await tTest("odd/t.csv", "--set", "margin=1", "--expect", "no-difference");
    assert.match(tost.stderr, /can only expect equivalence/);
  });

  it("do not take a screen with an untested row for one without a difference", () => {
    const screened = (...rows) => ({ kind: "screen", result: { each: "column", rows } });
    assert.ok(meets("no-difference", screened({ reject: false }, { reject: false })));
    assert.ok(!meets("no-difference", screened({ reject: false }, { error: "Too few rows." })));
    assert.ok(meets("difference", screened({ reject: false }, { reject: true })));
  });

  it("take a saved check for drift, which runs again as it was saved", async () => {
    folder.write("drift/old.csv", csv(1, 0));
    folder.write("drift/new.csv", csv(2, 0));
    const flags = ["--exclude", "y", "--min-effect", "0.1", "--save", "--expect", "no-difference", "--json"];
    const first = await here("drift", "drift/old.csv", "drift/new.csv", ...flags);
    assert.deepEqual(JSON.parse(first.stdout).provenance.columns, ["arm", MARKUP]);
    assert.equal((await here("run", "drift/old.drift.nullbench.json", "--json")).stdout, first.stdout);
    assert.equal((await here("check", "drift")).status, 0);
    folder.write("drift/new.csv", csv(2, 9));
    assert.equal((await here("check", "drift")).status, 3);
  });

  describe("and in one report", () => {
    it("each has its heading with its filter, its paragraphs and its charts", async () => {
      folder.write("paper/t.csv", csv(1, 1));
      folder.write("paper/u.csv", csv(2, 9));
      await tTest("paper/t.csv", "--where", "y>-2");
      await here("drift", "paper/t.csv", "paper/u.csv", "--save");
      await nullbench(["report", "paper", "--report", "all.html"], { cwd: folder.path });
      const { document } = parseHTML(read("all.html"));
      const texts = (selector) => [...document.querySelectorAll(selector)].map((element) => element.textContent);
      assert.deepEqual(texts(".subject"), ["t.csv and u.csv", "t.csv, where y>-2"]);
      assert.match(texts(".paper p").join("\n"), /^We compared "<u>&x" .*\nWe found evidence/);
      assert.ok([...document.querySelectorAll(".analysis")].every((part) => part.querySelector("svg.plot")));
      assert.equal(document.querySelectorAll("u").length, 0);

      folder.write("paper/u.csv", csv(3, 9));
      const { stdout, stderr } = await here("report", "paper");
      assert.match(stdout, /^## Drift: t.csv and u.csv[^]*### Methods/);
      assert.match(stderr, /u.csv changed or went since/);
    });

    it("the library writes any results as HTML and as Markdown", async () => {
      const [old, table] = await Promise.all([1, 2].map((seed) => readTable({ name: "t.csv", text: csv(seed, 2) })));
      const roles = { group: "arm" };
      const results = [
        await run("energy", table, { roles }),
        await screen("t-test", table, { roles, each: "column" }),
        await drift(old, table),
      ];
      const { document } = parseHTML(await toHtml(results));
      assert.deepEqual(
        [...document.querySelectorAll(".verdict")].map(({ textContent }) => textContent),
        results.map(({ verdict }) => verdict),
      );
      assert.deepEqual((await toMarkdown(results)).match(/^## \w+/gm), ["## Energy", "## Screen", "## Drift"]);
      await assertRefused(toHtml(table), /toHtml takes what run/);
    });
  });
});
