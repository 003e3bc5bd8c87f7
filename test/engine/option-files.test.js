import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { thisThread } from "../../src/numerics/threads.js";
import { inputs } from "../../src/input/index.js";
import { options } from "../../src/contract/options.js";
import { analyse } from "../../src/engine/run/analyse.js";
import { assertRefused } from "../kit/assertions.js";

const echo = {
  id: "echo",
  question: "estimate",
  input: inputs.samples({ minGroups: 1, minRows: 1 }),
  options: { notes: options.file({ help: "" }) },
  cost: () => ({ operations: 1, bytes: 1 }),
  run: (_, { notes }) => ({ statistic: 0, details: { notes } }),
};
const host = { progress() {}, noteMemory() {}, startThreads: () => thisThread };
const TEXT = '{"größe": 1}\n';
const sha256 = createHash("sha256").update(TEXT).digest("hex");

describe("an option that names a file", () => {
  let folder;
  const runWith = (notes) => analyse(echo, { data: [{ path: join(folder, "data.csv") }], options: { notes } }, host);

  before(() => {
    folder = mkdtempSync(join(tmpdir(), "nullbench-"));
    mkdirSync(join(folder, "more"));
    writeFileSync(join(folder, "data.csv"), "v\n0.5\n1.5\n");
    writeFileSync(join(folder, "more/notes.json"), TEXT);
    writeFileSync(join(folder, "wide.json"), `\ufeff${TEXT}`, "utf16le");
  });
  after(() => rmSync(folder, { recursive: true }));

  it("is read relative to the data, and recorded with its hash", async () => {
    const { details, provenance } = await runWith("more/notes.json");
    assert.deepEqual(details.notes, { name: "more/notes.json", text: TEXT });
    assert.deepEqual(provenance.files[1], { name: "more/notes.json", sha256, option: "notes" });
    assert.equal(provenance.options.notes, "more/notes.json");
  });

  it("is looked for in the working folder next", async () => {
    assert.match((await runWith(relative(".", "package.json"))).details.notes.text, /"nullbench"/);
  });

  it("leaves no absolute path in the result", async () => {
    const result = await runWith(join(folder, "more/notes.json"));
    assert.equal(result.provenance.options.notes, "notes.json");
    assert.ok(!JSON.stringify(result).includes(folder));
  });

  it("may be given as content, or left out", async () => {
    assert.equal((await runWith({ name: "typed", text: TEXT })).provenance.files[1].sha256, sha256);
    const { details, provenance } = await runWith(undefined);
    assert.deepEqual([details, provenance.files.length], [{}, 1]);
  });

  it("is decoded like a table", async () => assert.equal((await runWith("wide.json")).details.notes.text, TEXT));

  it("is refused if it is missing, a folder, or no path", async () => {
    await assertRefused(runWith("absent.json"), /notes names absent\.json, but there is no file/);
    await assertRefused(runWith("more"), /is a folder/);
    await assertRefused(runWith({ weights: [1] }), /notes cannot be .* It takes a file's path/);
  });
});
