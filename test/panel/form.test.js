import assert from "node:assert/strict";
import { equivalence } from "../../plugins/kernel/equivalence/margin/index.js";
import {
  applicableOptions,
  askTheSame,
  BLANK_FORM,
  missingOption,
  readingOf,
  settingsOf,
} from "../../src/panel/form.js";
import { choiceFromGuess, missingRole, rolesFit } from "../../src/panel/roles.js";
import { roles, summary, test } from "./declaration.js";

const form = { ...BLANK_FORM, alternative: "Group", roles: { ...roles, blocks: [["x"], ["y"]] } };
const missing = (changes, alternative = "Group") =>
  missingRole(test.input, { alternative, roles: { ...roles, ...changes } }, 1);

describe("the panel's form", () => {
  it("sends only the roles of the chosen alternative", () => {
    assert.deepEqual(settingsOf(test, form, 1).roles, roles);
    assert.deepEqual(settingsOf(test, { ...form, alternative: "Blocks" }, 1).roles, { blocks: [["x"], ["y"]] });
  });

  it("sends no group column with one file for each group", () => {
    assert.deepEqual(settingsOf(test, form, 2).roles, { columns: ["x", "y"] });
  });

  it("starts on the alternative that was guessed", () => {
    assert.equal(choiceFromGuess(test.input, { blocks: [["x"], ["y"]] }, 1).alternative, "Blocks");
    assert.equal(choiceFromGuess(test.input, {}, 1).alternative, "Group");
  });

  it("does not run on a margin that nobody chose", () => {
    const withOptions = (options) =>
      missingOption({ ...test, options: equivalence.options }, { ...BLANK_FORM, options });
    for (const blank of [{}, { margin: " " }, { shift: "none" }])
      assert.match(withOptions(blank), /^Equivalence margin: choose/);
    for (const chosen of [{ margin: "0.2" }, { margin: "auto" }, { shift: "0.5" }])
      assert.equal(withOptions(chosen), undefined);
  });

  it("says what is still to be chosen, and never takes none for all", () => {
    assert.equal(missing({}), undefined);
    assert.equal(missing({ group: undefined }), "Group: choose a column.");
    assert.equal(missing({ levels: ["a"] }), "Groups to compare: choose 2 groups.");
    assert.equal(missing({ columns: [] }), "Variables: choose at least one column.");
    assert.match(missing({ blocks: [["x"], []] }, "Blocks"), /for each block/);
  });

  it("knows when roles name what the data no longer has", () => {
    assert.ok(rolesFit(test.input, roles, [summary()]));
    assert.ok(!rolesFit(test.input, roles, [summary(["x"])]));
    assert.ok(!rolesFit(test.input, { ...roles, levels: ["a", "c"] }, [summary()]));
  });

  it("neither shows nor sends an option that does not matter", () => {
    const options = { kernels: "linear", bandwidth: "2", shuffle: "false", rounds: "9" };
    assert.deepEqual(applicableOptions(test, { ...form, options }), ["kernels", "shuffle"]);
    assert.deepEqual(settingsOf(test, { ...form, options }, 1).options, { kernels: "linear", shuffle: "false" });
    assert.ok(applicableOptions(test, { ...form, options: { kernels: "linear, gaussian" } }).includes("bandwidth"));
  });

  it("refuses a level or a seed that is no number, and never takes the default instead", () => {
    assert.throws(() => settingsOf(test, { ...form, alpha: "0,01" }, 1), /Level: "0,01" is not a number/);
    assert.throws(() => settingsOf(test, { ...form, seed: "0x10" }, 1), /Seed: "0x10" is not a number/);
  });

  it("passes on only the reading choices that were made", () => {
    const reading = { delimiter: "", skip: "0", header: "false", missing: "-999, ?" };
    assert.deepEqual(readingOf({ ...form, reading }), { skip: 0, header: false, missing: ["-999", "?"] });
  });

  it("tells forms apart by what they would run", () => {
    const same = (changes) => askTheSame(test, 1, form, { ...form, ...changes });
    assert.ok(same({ options: { rounds: "5" }, reading: { skip: "" } }));
    const others = [
      { seed: "2" },
      { alpha: "0.1" },
      { options: { rounds: "6" } },
      { reading: { skip: "1" } },
      { tables: { locations: "a.csv" } },
      { alternative: "Blocks" },
      { roles: { ...roles, levels: ["b", "a"] } },
    ];
    assert.deepEqual(others.filter(same), []);
  });
});
