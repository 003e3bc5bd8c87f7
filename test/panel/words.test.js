import assert from "node:assert/strict";
import { countsIn } from "../../src/panel/counts.js";
import { labelOf } from "../../src/contract/option-spec.js";
import { splitHelp, wordsFor } from "../../src/panel/words.js";
import { test } from "./declaration.js";

describe("the form's words", () => {
  const words = wordsFor(test, { "other-test": "Another test" });

  for (const [text, expected] of [
    ["Fix the cell, or pass --missing n.a.", "Fix the cell, or set “Also missing” to n.a."],
    ["made-up needs --group. Try `other-test`.", "This test needs “Group”. Try “Another test”."],
    ["Raise `rounds`, or set shuffle=true.", "Raise “Rounds”, or set “Shuffle” = true."],
    ['"--group" in column "other-test" is not a number.', '"--group" in column "other-test" is not a number.'],
  ])
    it(`reword ${text}`, () => assert.equal(words(text), expected));

  it("spell a name as words, unless there is a label", () => {
    assert.deepEqual([labelOf("logDensity"), labelOf("sd", { label: "Spread" })], ["Log density", "Spread"]);
  });

  it("end the first line of help at a sentence, and not within a number", () => {
    assert.deepEqual(splitHelp("At most 0.5, e.g. here. Or less."), ["At most 0.5, e.g. here.", "Or less."]);
  });

  it("tell thousands from lists", () => {
    const typed = ["10,000", "1,500, 2,000", "50,100", "20, 50", "", "1.5", "0"];
    assert.deepEqual(typed.map(countsIn), [[10_000], [1500, 2000], [50, 100], [20, 50], [], undefined, undefined]);
  });
});
