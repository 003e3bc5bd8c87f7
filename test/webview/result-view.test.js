import assert from "node:assert/strict";
import { charts, MARKUP } from "./gallery.js";
import { render, texts } from "./render.js";

const answer = (changes) => render({ diagnostics: [], ...changes });

describe("a result's view", () => {
  it("gives the p-value, the effect and the rows", () => {
    const view = answer({});
    assert.deepEqual(texts(view, ".key-figures dt"), ["Effect: Distance", "p-value", "Rows used"]);
    assert.deepEqual(texts(view, ".key-figures .value"), ["0.417", "0.001", "240"]);
    assert.match(view.querySelector(".key-figures").textContent, /3 dropped/);
  });

  it("gives the effect's interval, and the leading column's estimates as description", () => {
    const estimate = { name: "Difference of means", value: -1.5, interval: [-2, -1], groups: [1, 2.5], pickedFrom: 30 };
    const view = answer({
      effect: { name: "Shift", value: -1.5, interval: [-2.25, null], help: "" },
      estimates: ["height", "weight"].map((column) => ({ ...estimate, column })),
    });
    assert.deepEqual(texts(view, ".interval"), ["(95% confidence interval -2.25 or more)"]);
    assert.deepEqual(texts(view, ".interval .unbroken"), ["95", "-2.25"]);
    const [about, ...lines] = texts(view, ".estimates p");
    assert.match(about, /^height, .* is no test. It differs most of 30 columns/);
    assert.deepEqual(lines, ["Difference of means: -1.5 (95% confidence interval -2 to -1), from 1 against 2.5"]);
  });

  it("explains an e-value as one", () => {
    const { textContent } = answer({ pValue: undefined, eValue: 31.5 }).querySelector(".key-figures");
    assert.match(textContent, /e-value31\.5Not a p-value: larger is stronger evidence, and 20 or more/);
  });

  it("passes no judgement on an estimate", () => {
    const shown = answer({ pValue: undefined, reject: undefined, verdict: "The mean is 3." }).querySelector(".answer");
    assert.equal(shown.className, "answer estimate");
    assert.doesNotMatch(shown.textContent, /p-value|significant|level/i);
  });

  it("shows lists of objects as tables, and shortens long lists", () => {
    const view = answer({});
    assert.deepEqual(texts(view, '[aria-label="Pairs"] th'), ["groups", "pValue", "significant"]);
    assert.deepEqual(texts(view, '[aria-label="Pairs"] td').slice(0, 3), ["a, b", "0.01", "yes"]);
    assert.match(view.textContent, /1\.571, … \(500 in all\)/);
  });

  it("gives settings unrounded, so that they can be repeated", () => {
    assert.ok(texts(answer({}), "dd").includes("0.123456789"));
  });

  it("gives the line of each row of a table", () => {
    const view = answer({ diagnostics: [charts.table] });
    assert.deepEqual(texts(view, ".table th"), ["At line", "Group", "Time", MARKUP]);
    assert.deepEqual(texts(view, ".table tbody tr:nth-child(3) td"), ["9", "control", "1700000000.50", "–"]);
  });
});
