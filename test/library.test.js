import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { listTests, readTable, Refusal, run, tableFrom } from "nullbench";
import { testPages } from "../src/output/test-pages.js";
import { assertRefused } from "./kit/assertions.js";
import { nullbench, ROOT } from "./kit/command-line.js";
import { columnsOf, normalRows, runBlocks, runGroups, seeded } from "./kit/data.js";

const BEARINGS = join(ROOT, "examples/data/bearings.csv");

describe("the library", () => {
  it("gives exactly what the command line prints, with no path in it", async () => {
    const result = await run("mmd", await readTable(BEARINGS), {
      roles: { group: "line" },
      options: { kernel: "imq" },
      seed: 4,
      alpha: 0.1,
    });
    const { stdout } = await nullbench([
      "run",
      "mmd",
      BEARINGS,
      "--group",
      "line",
      "--set",
      "kernel=imq",
      "--seed",
      "4",
      "--alpha",
      "0.1",
      "--json",
    ]);
    assert.deepEqual(result, JSON.parse(stdout));
    assert.ok(!stdout.includes(ROOT));
    assert.deepEqual(result.provenance.options, {
      kernel: "imq",
      bandwidth: "median",
      resamples: 999,
      calibration: "permutation",
      landmarks: 0,
      distance: "euclidean",
      standardize: false,
    });
  });

  it("takes one table for each group", async () => {
    const groups = [1, 2].map((seed) => normalRows(seeded(seed), 20, 2));
    const apart = await run(
      "energy",
      groups.map((rows) => tableFrom(columnsOf(rows))),
    );
    const together = await runGroups("energy", groups);
    assert.deepEqual([apart.statistic, apart.pValue], [together.statistic, together.pValue]);
  });

  it("gives the same bytes on real threads, and others for another seed", async () => {
    const [x, y, z] = [1, 2, 3].map((seed) => normalRows(seeded(seed), 700, 14));
    for (const runOn of [
      (settings) => runGroups("mmd", [x, y], {}, settings),
      (settings) => runGroups("energy", [x, y, z], { resamples: 199 }, settings),
      (settings) => runBlocks("hsic", [x, y], {}, settings),
    ]) {
      const [one, three] = [
        await runOn({ threads: 1, diagnostics: true }),
        await runOn({ threads: 3, diagnostics: true }),
      ];
      assert.equal(JSON.stringify(three), JSON.stringify(one));
      assert.notDeepEqual((await runOn({ seed: 2, diagnostics: true })).diagnostics, one.diagnostics);
      assert.ok(JSON.stringify(one).length < 200_000);
    }
  });

  it("reports progress and stops when aborted", async () => {
    const controller = new AbortController();
    const groups = [1, 2].map((seed) => normalRows(seeded(seed), 10_000, 2));
    const onProgress = ({ stage }) => stage === "Resampling" && controller.abort();
    await assert.rejects(runGroups("mmd", groups, { resamples: 9999 }, { signal: controller.signal, onProgress }), {
      name: "AbortError",
    });
  });

  it("refuses a job that cannot fit, naming tests that can do it", async () => {
    const groups = [1, 2].map((seed) => normalRows(seeded(seed), 5000, 1));
    await assertRefused(runGroups("mmd", groups, { resamples: 10_000_000 }), /GB of memory.* mmd-linear/);
  });

  it("refuses mistakes in a call with its own class of error", async () => {
    const table = await readTable(BEARINGS);
    await assert.rejects(
      run("mdd", table),
      (error) => error instanceof Refusal && /Did you mean "mmd"/.test(error.message),
    );
    await assertRefused(run("mmd", table, { group: "line" }), /no setting "group".* under roles/);
    await assertRefused(run("mmd", BEARINGS), /readTable/);
    await assertRefused(run("mmd", []), /no data/);
    await assertRefused(run("mmd", table, { alpha: 5 }), /alpha cannot be "5"/);
  });

  it("lets a script exit by itself", () => {
    const script = `import { readTable, run } from "nullbench";
      console.log((await run("mmd", await readTable(process.argv[1]), { roles: { group: "line" }, options: { resamples: 99999 } })).reject);`;
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", script, BEARINGS], {
      cwd: ROOT,
      timeout: 50_000,
    });
    assert.equal(String(output), "true\n");
  });

  it("has its pages in docs/tests, up to date (npm run docs)", async () => {
    const folder = join(ROOT, "docs/tests");
    const written = Object.fromEntries(
      readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
    );
    assert.deepEqual(written, testPages(await listTests()));
  });
});
