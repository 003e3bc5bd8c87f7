import assert from "node:assert/strict";
import { listTests, readTable, run, screen, tableFrom } from "nullbench";
import { amended, BLANK_FORM } from "../../src/panel/form.js";
import { amendmentFor, shownMessage } from "../../src/panel/remedies.js";
import { splitHelp } from "../../src/panel/words.js";
import { remedied, waysOut } from "../../src/remedy.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/plugins.js";

const LONGEST_LINE = 110;

const table = tableFrom({
  group: [..."aaaaaabbbbbb"],
  grams: [3100, 4200, 3650, 5000, 2900, 3800, 4400, 5100, 3300, 4750, 5600, 4100],
  metres: [0.21, 0.19, 0.24, 0.2, 0.18, 0.23, 0.26, 0.22, 0.27, 0.25, 0.2, 0.28],
});
const roles = { group: "group" };
const changesOf = ({ remedies }) => remedies.map(({ change }) => change);
const refusalOf = (promise) => promise.then(assert.fail, (error) => error);

describe("the options of every built-in test", () => {
  it("have a label each, and help whose first sentence is one short line", async () => {
    const flaws = new Set();
    for (const { id, options } of await listTests()) {
      const labels = Object.values(options).map(({ label }) => label);
      assert.equal(new Set(labels).size, labels.length, `${id} uses a label twice`);
      for (const [name, { label = "", help }] of Object.entries(options)) {
        const [line] = splitHelp(help);
        if (!/^[A-Z][^`=]{2,44}$/.test(label)) flaws.add(`the label of ${name} in ${id}: ${label}`);
        if (line.length > LONGEST_LINE || !/^[A-Z].*\.$/.test(line) || /`|=|--|[a-z][A-Z]/.test(line))
          flaws.add(`the help of ${name}: ${line}`);
      }
    }
    assert.deepEqual([...flaws], []);
  });
});

describe("a remedy", () => {
  const folder = temporaryFolder();

  it("is worded as a flag from its data", () => {
    const worded = [
      [[{ options: { kernel: "imq" } }, { options: { ridge: 0 } }], "Set kernel=imq, or ridge=0."],
      [[{ options: { resamples: 1999 }, or: "more" }], "Set resamples to 1,999 or more."],
      [["add rows", { test: "mmd", note: "which is exact" }], "Add rows, or use mmd, which is exact."],
      [[{ roles: { strata: ["my site"], subject: null } }], "Use --strata 'my site' in place of --subject."],
      [[{ align: true, note: "to take them off" }], "Add --align to take them off."],
      [[{ reading: { header: false } }, { reading: { missing: ["n.a."] } }], 'Pass --no-header, or --missing "n.a.".'],
    ];
    for (const [ways, text] of worded) assert.equal(waysOut(...ways).message, text);
  });

  it("leaves beside its button a condition, and what only the user can do", () => {
    const standardize = { options: { standardize: true } };
    assert.equal(remedied("Too wide.", standardize).cause, "Too wide.");
    assert.equal(remedied("Too wide.", standardize, "drop a column").cause, "Too wide. You can also drop a column.");
    assert.equal(remedied("If units differ,", standardize).cause, "If units differ, standardize.");
  });

  it("travels beside a warning that stays a string, and ends that warning", async () => {
    const result = await run("mmd", table, { roles, options: { resamples: 9 } });
    assert.deepEqual(
      result.remedied.map(({ message }) => message),
      result.warnings,
    );
    const changes = result.remedied.flatMap(changesOf);
    assert.deepEqual(changes, [{ options: { standardize: true } }, { options: { resamples: 19 } }]);
    const mended = await run("mmd", table, { roles, options: { ...changes[0].options, ...changes[1].options } });
    assert.deepEqual([mended.warnings, "remedied" in mended], [[], false]);
  });

  it("travels with a screen's warning", async () => {
    const result = await screen("mmd", table, { roles, each: "column", options: { resamples: 19 } });
    assert.deepEqual(result.remedied.flatMap(changesOf), [{ options: { resamples: "auto" } }]);
  });

  it("travels with a refusal, from a cell or from a design", async () => {
    const path = folder.write("stray.csv", "group,size\na,1\na,2\na,lost\na,4\nb,3\nb,5\nb,6\nb,7\n");
    const stray = await refusalOf(run("mmd", await readTable(path), { roles: { ...roles, columns: ["size"] } }));
    assert.match(stray.message, /line 4: .* Fix the cell, or pass --missing "lost" if it means/);
    assert.deepEqual(stray.remedied.remedies, [
      { label: 'Treat "lost" as missing', change: { reading: { missing: ["lost"] } } },
    ]);
    const design = await refusalOf(run("cross-mmd", table, { roles: { ...roles, subject: "grams" } }));
    assert.deepEqual(changesOf(design.remedied), [{ test: "mmd" }]);
  });

  it("may come from an outside plugin, which loses only the button if it makes one wrongly", async () => {
    const runWith = (name, body) =>
      run("mine", table, { roles, plugins: [folder.write(`${name}.mjs`, pluginSource({ body }))] });
    const result = await runWith(
      "warns",
      `api.warnWithRemedy(context.warn, "Rough.", { test: "mmd", label: "Be exact" });
      api.warnWithRemedy(context.warn, "Wrong.", { steps: { join: "other.csv" } });
      ["Plain."].forEach(context.warn);
      return { statistic: 1, pValue: 0.5, details: {} };`,
    );
    assert.deepEqual(result.warnings.slice(0, 3), ["Rough. Use mmd.", "Wrong. Pass --join other.csv.", "Plain."]);
    assert.deepEqual(result.remedied.flatMap(changesOf), [{ test: "mmd" }]);
    const refusal = await refusalOf(runWith("refuses", `throw new api.Refusal(api.remedied("No.", { align: true }));`));
    assert.deepEqual([refusal.message, changesOf(refusal.remedied)], ["No. Add --align.", [{ align: true }]]);
  });

  it("is a button in the user's words, unless the test cannot take it", async () => {
    const mmd = (await listTests()).find(({ id }) => id === "mmd");
    const show = (...ways) => shownMessage(remedied("Rough.", ...ways), mmd, { energy: "Energy distance" });
    const { text, buttons } = show({ options: { kernel: "imq" } }, { test: "energy" }, { options: { unknown: 1 } });
    assert.equal(text, "Rough.");
    assert.deepEqual(
      buttons.map(({ label }) => label),
      ["Set “Measure of likeness” to imq and run again", "Switch to “Energy distance” and run again"],
    );
    assert.deepEqual(show({ options: { unknown: 1 } }), { text: "Rough. Set unknown=1.", buttons: [] });
  });

  it("adds to the form's missing cells, and takes a new subject out of the variables", () => {
    const form = { ...BLANK_FORM, roles: { columns: ["id", "size"] }, reading: { missing: "lost" } };
    const after = amended(form, amendmentFor(form, { roles: { subject: "id" }, reading: { missing: ["a, b"] } }));
    assert.deepEqual(after.roles, { columns: ["size"], subject: "id" });
    assert.deepEqual([after.reading, after.align], [{ missing: 'lost, "a, b"' }, true]);
  });
});
