import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { changedFiles } from "../../src/output/saved/changes.js";
import { jsonSchema } from "../../src/output/saved/format.js";
import { readKept, saveFinding } from "../../src/output/saved/store.js";
import { sha256Of } from "../../src/table/bytes.js";
import { stillHolds } from "../../src/table/unchanged.js";
import { nullbenchHere } from "../kit/command-line-here.js";
import { nullbench } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/plugins.js";

const DATA = readFileSync("test/saved/formats/doses.csv", "utf8");

describe("a saved analysis", () => {
  const folder = temporaryFolder();
  const inFolder = (...args) => nullbench(args, { cwd: folder.path });
  const save = (name, ...more) =>
    nullbenchHere(["run", "energy", name, "--group", "arm", "--save", "--json", ...more], { cwd: folder.path });
  const read = (name) => readFileSync(join(folder.path, name), "utf8");

  it("lies beside the data, and gives the same bytes again after the folder has moved", async () => {
    folder.write("first/trial.csv", DATA);
    const first = await save("first/trial.csv", "--seed", "7", "--set", "resamples=99");
    const { format, request, result } = JSON.parse(read("first/trial.energy.nullbench.json"));
    assert.deepEqual([format, request.files, result], [1, ["trial.csv"], JSON.parse(first.stdout)]);
    renameSync(join(folder.path, "first"), join(folder.path, "moved"));
    const again = await inFolder("run", "moved/trial.energy.nullbench.json", "--json");
    assert.deepEqual([again.stdout, again.stderr], [first.stdout, ""]);
  });

  it("tells when the data has changed, and is rewritten only with --save", async () => {
    folder.write("week/trial.csv", DATA);
    await save("week/trial.csv");
    const path = "week/trial.energy.nullbench.json";
    const before = read(path);
    const changed = async () => changedFiles(await readKept(join(folder.path, path)));
    assert.deepEqual(await changed(), []);
    folder.write("week/trial.csv", `${DATA}low,9.5\n`);
    assert.deepEqual(await changed(), ["trial.csv"]);
    assert.match((await inFolder("run", path)).stderr, /data has changed since.*trial\.csv/);
    assert.equal(read(path), before);
    await inFolder("run", path, "--save");
    assert.deepEqual(await changed(), []);
    assert.equal(readdirSync(join(folder.path, "week")).length, 2);
  });

  it("never replaces another analysis", async () => {
    folder.write("two/trial.csv", DATA);
    await save("two/trial.csv");
    const first = read("two/trial.energy.nullbench.json");
    assert.match(
      (await save("two/trial.csv", "--seed", "2")).stderr,
      /Saved two.trial\.energy\.2\.nullbench\.json, since/,
    );
    assert.match((await save("two/trial.csv", "--seed", "2", "--levels", "low,high")).stderr, /energy\.2\./);
    assert.equal(read("two/trial.energy.nullbench.json"), first);
  });

  it("takes other line ends for the same data, as git may check it out with either", async () => {
    const [unix, windows] = [DATA, DATA.replaceAll("\n", "\r\n")];
    const path = "ends/trial.energy.nullbench.json";
    for (const [then, now] of [
      [unix, windows],
      [windows, unix],
    ]) {
      folder.write("ends/trial.csv", then);
      await save("ends/trial.csv");
      folder.write("ends/trial.csv", now);
      assert.deepEqual(await changedFiles(await readKept(join(folder.path, path))), []);
    }
    assert.doesNotMatch((await inFolder("run", path)).stderr, /has changed/);

    // One of the two has a CR LF that is cut between chunks.
    for (const start of ["", " "]) {
      const text = start + "\n".repeat(40_000);
      const bytes = Buffer.from(text.replaceAll("\n", "\r\n"));
      assert.ok(await stillHolds({ name: "", bytes }, await sha256Of({ name: "", text })));
    }
  });

  it("gets a file of its own when several are saved at the same moment", async () => {
    const files = [folder.write("many/trial.csv", DATA)];
    const result = JSON.parse((await nullbenchHere(["run", "energy", ...files, "--group", "arm", "--json"])).stdout);
    const seeds = [1, 2, 3, 4, 5, 5];
    const savings = await Promise.all(
      seeds.map((seed) =>
        saveFinding(
          { test: "energy", files, seed },
          { kind: "run", result: { ...result, provenance: { ...result.provenance, seed } } },
          {},
        ),
      ),
    );
    assert.deepEqual(await Promise.all(savings.map(async ({ path }) => (await readKept(path)).request.seed)), seeds);
    assert.equal(readdirSync(join(folder.path, "many")).length, 1 + 5);
  });

  const whole = readFileSync("test/saved/formats/1.nullbench.json", "utf8");
  const spoilt = {
    "cut short": [whole.slice(0, 300), /is damaged/],
    "of a newer format": ['{ "format": 2 }', /has format 2.*Update Nullbench/],
    "with a misspelt setting": [whole.replace('"request": {', '"request": { "sead": 3,'), /is damaged.*sead/],
    "that names a plugin": [whole.replace('"request": {', '"request": { "plugins": ["./x.mjs"],'), /is damaged/],
  };
  for (const [how, [content, message]] of Object.entries(spoilt)) {
    it(`that is ${how} is refused, and left as it is by saving too`, async () => {
      const path = `${how}/trial.energy.nullbench.json`;
      folder.write(path, content);
      folder.write(`${how}/trial.csv`, DATA);
      const { status, stderr } = await inFolder("run", path, "--save");
      assert.equal(status, 2);
      assert.match(stderr, message);
      assert.equal((await save(`${how}/trial.csv`)).status, 0);
      assert.equal(read(path), content);
    });
  }

  it("of an outside test loads no code, and says which plugin it needs", async () => {
    const mark = join(folder.path, "loaded");
    const top = `(await import("node:fs")).writeFileSync(${JSON.stringify(mark)}, "");`;
    folder.write("own/mine.mjs", pluginSource({ top }));
    folder.write("own/trial.csv", DATA);
    await inFolder("run", "mine", "own/trial.csv", "--group", "arm", "--plugin", "own/mine.mjs", "--save");
    renameSync(mark, `${mark}-once`);
    assert.match((await inFolder("run", "own/trial.mine.nullbench.json")).stderr, /plugin mine\.mjs.*--plugin/);
    assert.ok(!existsSync(mark));
  });

  it("finds an option's file from wherever it is run", async () => {
    folder.write("fit/trial.csv", DATA);
    folder.write("models/mixture.json", '{ "weights": [1], "means": [[3]], "covariances": [[[4]]] }');
    const options = ["--set", "model=gaussian-mixture", "--set", "modelFile=models/mixture.json"];
    const first = await inFolder("run", "ksd", "fit/trial.csv", ...options, "--save", "--json");
    const again = await nullbench(["run", join(folder.path, "fit/trial.ksd.nullbench.json"), "--json"]);
    assert.equal(JSON.parse(again.stdout).pValue, JSON.parse(first.stdout).pValue);
  });

  for (const name of readdirSync("test/saved/formats").filter((name) => name.endsWith(".json"))) {
    it(`of the format in ${name} opens whole, and runs to the same answer`, async () => {
      const path = `test/saved/formats/${name}`;
      const { result } = await readKept(path);
      assert.deepEqual(result, JSON.parse(readFileSync(path, "utf8")).result);
      assert.equal(JSON.parse((await nullbench(["run", path, "--json"])).stdout).pValue, result.pValue);
    });
  }

  it("has its JSON schema, up to date (npm run docs)", () => {
    assert.deepEqual(
      JSON.parse(readFileSync("schemas/analysis.schema.json", "utf8")),
      JSON.parse(JSON.stringify(jsonSchema())),
    );
  });
});
