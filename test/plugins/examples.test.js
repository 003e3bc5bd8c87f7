// Each test's example, run once as its page prints it and once with its tasks shared out as other threads would.
import { readFileSync, writeFileSync } from "node:fs";
import { paragraphsOf } from "../../src/output/paper/markdown.js";
import assert from "node:assert/strict";
import { join } from "node:path";
import { listTests, readTable } from "nullbench";
import { resultText } from "../../src/output/text.js";
import { exampleArguments } from "../../src/output/usage.js";
import { createEngine } from "../../src/engine/threads/pool.js";
import { nullbenchHere } from "../kit/command-line-here.js";
import { ROOT } from "../kit/command-line.js";

const engine = createEngine(join(ROOT, "dist/worker.js"));

async function requestOf({ id, example: { files, tables = {}, roles, options } }) {
  const read = (file) => readTable(join(ROOT, "examples/data", file));
  const sides = await Promise.all(Object.entries(tables).map(async ([name, file]) => [name, await read(file)]));
  return { test: id, data: await Promise.all(files.map(read)), roles, options, tables: Object.fromEntries(sides) };
}

for (const test of await listTests()) {
  describe(`the example of ${test.id}`, () => {
    let result;

    before(async () => {
      const command = exampleArguments(test.id, test.example, "examples/data");
      const { status, stdout, stderr } = await nullbenchHere([...command, "--json"]);
      assert.deepEqual([status, stderr], [0, ""]);
      result = JSON.parse(stdout);
    });

    it("shows something, and its guide explains all that it shows", () => {
      const { reject, details, diagnostics, warnings } = result;
      assert.deepEqual([reject, warnings], [test.question === "estimate" ? undefined : true, []]);
      const explained = Object.keys(test.guide.details).flatMap((keys) => keys.split(", "));
      assert.deepEqual(
        Object.keys(details).filter((key) => !explained.includes(key)),
        [],
      );
      assert.ok(
        diagnostics.some(({ descriptive }) => !descriptive) &&
          diagnostics.every(({ title, caption }) => title && caption),
      );
      assert.ok(diagnostics.filter(({ picture }) => picture).length <= 1);
      assert.doesNotMatch(resultText(result, test), /undefined|NaN|\[object/);
    });

    it("has the paragraphs of its snapshot (UPDATE_SNAPSHOTS=1 writes it)", () => {
      const text = paragraphsOf(result, test).replace(`Nullbench ${result.provenance.version}`, "Nullbench 1.2.3");
      const path = join(ROOT, "test/output/paragraphs", `${test.id}.txt`);
      if (process.env.UPDATE_SNAPSHOTS) writeFileSync(path, text);
      assert.equal(text, readFileSync(path, "utf8"));
      assert.doesNotMatch(text, /`| --[a-z]|undefined|NaN/);
      assert.ok(result.effect ?? test.question === "estimate", "It has no effect.");
    });

    it("gives the same bytes for a seed, on any number of threads", async () => {
      const rehearsed = await engine.submit("run", { ...(await requestOf(test)), rehearse: true });
      assert.equal(JSON.stringify(rehearsed), JSON.stringify(result));
    });
  });
}
