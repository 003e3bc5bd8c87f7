import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { listTests, run, tableFrom } from "nullbench";
import { createHost } from "../../entry/engines.js";
import { PluginHost } from "../../src/engine/outside/plugin-host.js";
import { createEngine } from "../../src/engine/threads/pool.js";
import { assertRefused, assertWarns, ownCharts } from "../kit/assertions.js";
import { nullbench, ROOT } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/plugins.js";

const columns = { group: [..."aaaabbbb"], size: [1.5, 2, 3, 2.2, 4, 5.5, 6, 9] };
const table = tableFrom(columns);

describe("an outside plugin", () => {
  const folder = temporaryFolder();
  let count = 0;
  const write = (source) =>
    folder.write(`plugin-${++count}.mjs`, typeof source === "string" ? source : pluginSource(source));
  const runWith = (plugins, id = "mine", settings = {}) =>
    run(id, table, { roles: { group: "group" }, plugins, ...settings });
  const command = (...args) => nullbench(args, { cwd: folder.path });
  before(() =>
    folder.write(
      "data.csv",
      `group,size\n${columns.size.map((size, row) => `${columns.group[row]},${size}\n`).join("")}`,
    ),
  );

  it("runs from a lone file with no node_modules, and is recorded in the provenance", async () => {
    const path = folder.write("lone.mjs", pluginSource());
    const sha256 = createHash("sha256").update(readFileSync(path)).digest("hex");
    const { provenance, pValue } = await runWith([path]);
    assert.deepEqual([pValue, provenance.plugin], [0.5, { name: "lone.mjs", kind: "file", sha256 }]);
    assert.equal((await listTests({ plugins: [path, path] })).filter(({ plugin }) => plugin).length, 1);
    await assertRefused(runWith([]), /There is no test "mine"/);
  });

  it("is found by its package's name, and marked wherever it is shown", async () => {
    const manifest = { name: "@lab/tests", version: "2.1.0", type: "module", exports: { import: "./lib/main.js" } };
    folder.write("node_modules/@lab/tests/package.json", JSON.stringify(manifest));
    folder.write("node_modules/@lab/tests/lib/main.js", pluginSource());
    for (const args of [["list"], ["describe", "mine"], ["run", "mine", "data.csv", "--group", "group"]])
      assert.match((await command(...args, "--plugin", "@lab/tests")).stdout, /rom the plugin @lab\/tests 2\.1\.0/);
  });

  it("may be bundled as CommonJS, with its own copy of the API", async () => {
    const body = `throw new api.Refusal("Not these data.");`;
    const outfile = join(folder.path, "bundled.cjs");
    const alias = { "nullbench/plugin": join(ROOT, "src/sdk/index.ts") };
    await build({ entryPoints: [write({ body })], outfile, alias, bundle: true, platform: "node", logLevel: "error" });
    await assertRefused(runWith([outfile]), /^Not these data\.$/);
  });

  it("is loaded afresh once its module has changed", async () => {
    for (const pValue of [0.25, 0.75]) {
      const path = folder.write(
        "changing.mjs",
        pluginSource({ body: `return { statistic: 1, pValue: ${pValue}, details: {} };` }),
      );
      assert.equal((await runWith([path])).pValue, pValue);
    }
  });

  it("cannot change what a built-in test computes", async () => {
    const before = await runWith([], "mmd");
    const plugins = [write({ top: "Math.exp = Math.sqrt = () => 0;" })];
    await runWith(plugins);
    assert.deepEqual(await runWith(plugins, "mmd"), before);
  });

  for (const [fault, [source, pattern]] of Object.entries({
    "is no JavaScript": ["export const = ;", /SyntaxError/],
    "throws while loading": [{ top: "null.field;" }, /TypeError: .* \(plugin-\d+\.mjs, line 4\)/],
    "exits while loading": [{ top: "process.exit(4);" }, /ended its worker thread, with status 4/],
    "states no API version": [
      pluginSource().replace("export const apiVersion = 1;", ""),
      /Add: export const apiVersion = 1/,
    ],
    "is for a later API": [
      pluginSource().replace("apiVersion = 1", "apiVersion = 2"),
      /version 2 of the plugin API, and this Nullbench has version 1\. Update Nullbench/,
    ],
    "imports what the API lacks": [
      { top: 'import { teleport } from "nullbench/plugin";' },
      /imports teleport, which version 1/,
    ],
    "exports no test": ["export const apiVersion = 1;", /exports no test/],
    "has a bad id": [{ id: "My Test" }, /id: expected lower-case words/],
    "has no input": [{ declared: "input: 7" }, /input: expected one of `inputs`/],
    "has a default out of bounds": [
      { declared: 'options: { k: api.options.integer({ default: 0, min: 1, help: "K." }) }' },
      /default of k cannot be "0"/,
    ],
  })) {
    it(`is named, with the cause, if it ${fault}`, async () => {
      const plugins = [write(source)];
      await assertRefused(runWith(plugins), /The plugin "plugin-\d+\.mjs" was not loaded/);
      await assertRefused(runWith(plugins), pattern);
    });
  }

  it("says what is missing where there is nothing to load", async () => {
    folder.write("unbuilt/package.json", JSON.stringify({ exports: "./dist/index.js" }));
    folder.write("bare/index.js", "");
    const expected = {
      nowhere: /no such file, folder or installed package/,
      unbuilt: /dist\/index\.js cannot be read\. Build it first/,
      bare: /no package\.json/,
      "data.csv": /not a JavaScript module/,
    };
    for (const [name, pattern] of Object.entries(expected))
      await assertRefused(runWith([join(folder.path, name)]), pattern);
  });

  it("costs the other tests nothing but a warning if it does not load", async () => {
    const args = [
      "run",
      "mine",
      "data.csv",
      "--group",
      "group",
      "--json",
      "--plugin",
      write("throw 7;"),
      "--plugin",
      write({}),
    ];
    const { status, stdout, stderr } = await command(...args);
    assert.deepEqual([status, JSON.parse(stdout).pValue], [0, 0.5]);
    assert.match(stderr, /^Warning: The plugin "plugin-\d+\.mjs" was not loaded: it threw "7"\.\n$/);
  });

  it("is given up if it loads for ever", async () => {
    const settings = { workerFile: join(ROOT, "dist/plugin-worker.js"), onPrint() {}, loadSeconds: 0.5 };
    const host = new PluginHost(createEngine(join(ROOT, "dist/worker.js")), settings);
    const [specifier, problems] = [write({ top: "for (;;);" }), []];
    const engine = host.with(
      async () => [{ specifier, base: ROOT }],
      (problem) => problems.push(problem),
    );
    await assertRefused(engine.submit("describe", "mine"), /was not loaded: it was still loading after 0\.5 seconds/);
    assert.equal((await engine.submit("describe", "mmd")).id, "mmd");
    assert.match(problems.join(), /was not loaded/);
    await host.dispose();
  });

  it("holds up no other test while it loads, nor the end of the command", async () => {
    // It prints if the command is still there when it has loaded.
    const top = 'await new Promise((done) => setTimeout(done, 15_000)); console.log("late");';
    const plugins = ["--plugin", write({}), "--plugin", write({ id: "slow", top })];
    const runs = ["energy", "mine"].map((id) => command("run", id, "data.csv", "--group", "group", ...plugins));
    for (const { status, stderr } of await Promise.all(runs)) {
      assert.equal(status, 0);
      assert.match(stderr, /^Warning: The plugin "plugin-\d+\.mjs" is still loading[^\n]*\n$/);
    }
  });

  it("joins a quick catalogue once it has loaded", async () => {
    const host = createHost(
      (name) => join(ROOT, "dist", name),
      () => {},
    );
    const gate = join(folder.path, "gate");
    const top = `import { existsSync } from "node:fs";
      while (!existsSync(${JSON.stringify(gate)})) await new Promise((done) => setTimeout(done, 20));`;
    const sources = [{ specifier: write({ top }), base: ROOT }];
    const engine = host.with(
      async () => sources,
      () => {},
      { quickCatalogue: true },
    );
    const isListed = async () => (await engine.submit("catalogue", null)).some(({ id }) => id === "mine");
    assert.equal(await isListed(), false);
    folder.write("gate", "");
    await engine.submit("describe", "mine");
    assert.equal(await isListed(), true);
    await host.dispose();
  });

  it("does not displace a test whose id it takes, and the result says so", async () => {
    const { stdout, stderr } = await command(
      "run",
      "mmd",
      "data.csv",
      "--group",
      "group",
      "--json",
      "--plugin",
      write({ id: "mmd" }),
    );
    const result = JSON.parse(stdout);
    assert.equal(result.provenance.plugin, undefined);
    assertWarns(result, /"mmd" of the plugin "plugin-\d+\.mjs" is left out: a built-in test has that id/);
    assert.equal(stderr.match(/is left out/g).length, 1);
  });

  for (const [fault, [body, pattern]] of Object.entries({
    throws: ["null.field;", /TypeError: .* \(plugin-\d+\.mjs, line \d+\)/],
    "exits its worker": ["process.exit(3);", /ended its worker thread, with status 3/],
    "returns nothing": ["", /expected object, received undefined/],
    "returns a promise": ["return Promise.reject(new Error());", /returned a promise/],
    "returns NaN": ["return { statistic: NaN, pValue: 1, details: {} };", /statistic: expected number, received NaN/],
    "returns text for a p-value": ['return { statistic: 1, pValue: "0.01", details: {} };', /pValue: expected number/],
    "returns p above 1": ["return { statistic: 1, pValue: 1.5, details: {} };", /pValue: Too big/],
    "returns p = 0": ["return { statistic: 1, pValue: 0, details: {} };", /p = 0, which no test can justify/],
    "misspells pValue": ["return { statistic: 1, pvalue: 0.5, details: {} };", /neither a pValue nor an eValue/],
    "returns details that are no JSON": [
      "return { statistic: 1, pValue: 1, details: { big: 1n } };",
      /big is a bigint/,
    ],
    "defines a task too late": [
      'api.defineResampler("late", () => () => 1)(0, { ...context, resamples: 9 });',
      /"late" is not defined at the top level/,
    ],
  })) {
    it(`loses only its own run if it ${fault}`, async () => {
      const plugins = [write({ body })];
      const { message } = await runWith(plugins).then(assert.fail, (error) => error);
      assert.match(message, /^The test "mine" of the plugin "plugin-\d+\.mjs" failed: [^\n]*not your data's/);
      assert.match(message, pattern);
      assert.equal((await runWith(plugins, "energy")).test, "energy");
    });
  }

  it("keeps its answer when a chart is rubbish", async () => {
    const result = await runWith([
      write({ body: 'return { statistic: 1, pValue: 1, details: {}, diagnostics: () => [{ kind: "pie" }, null] };' }),
    ]);
    assert.deepEqual([result.pValue, ownCharts(result), result.warnings.length], [1, [], 2]);
  });

  it("is cancelled if it loops for ever, and then runs again", async () => {
    const body =
      'context.progress("Looping", 0); while (context.alpha === 0.01); return { statistic: 1, pValue: 1, details: {} };';
    const [plugins, controller] = [[write({ body })], new AbortController()];
    const onProgress = ({ stage }) => stage === "Looping" && controller.abort();
    await assert.rejects(runWith(plugins, "mine", { alpha: 0.01, signal: controller.signal, onProgress }), {
      name: "AbortError",
    });
    assert.equal((await runWith(plugins)).pValue, 1);
  });

  it("prints to standard error only, leaves no timer to hold the command, and has its markup kept as text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const plugin = write({
      top: 'console.log("loading"); setInterval(() => {}, 1000);',
      declared: `title: "${markup}"`,
      body: `process.stdout.write("running\\n"); context.warn("${markup}"); return { statistic: 1, pValue: 1, finding: "${markup}", details: { "${markup}": 1 } };`,
    });
    const { stdout, stderr } = await command(
      "run",
      "mine",
      "data.csv",
      "--group",
      "group",
      "--json",
      "--report",
      "out.html",
      "--plugin",
      plugin,
    );
    assert.equal(JSON.parse(stdout).pValue, 1);
    assert.match(stderr, /^loading\n(loading\n)*running\n/);
    const { parseHTML } = await import("linkedom");
    const { document } = parseHTML(readFileSync(join(folder.path, "out.html"), "utf8"));
    assert.equal(document.querySelector("img"), null);
    assert.ok(document.querySelector(".verdict").textContent.includes(markup));
  });
});
