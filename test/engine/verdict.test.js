import assert from "node:assert/strict";
import { verdictOf } from "../../src/engine/run/verdict.js";

const groups = { subjects: { groups: ["a", "b"] }, size: { rows: 1220, groups: [1152, 68] } };
const blocks = { subjects: { blocks: [["x"], ["y", "z"]] }, size: { rows: 40, groups: [] } };

describe("the verdict", () => {
  it("never calls groups the same", () => {
    const verdict = verdictOf({ pValue: 0.412, reject: false, alpha: 0.05 }, "two-sample", groups);
    assert.equal(verdict, 'No evidence that "a" and "b" differ (p = 0.41, 1,152 and 68 rows).');
  });

  it("does not round a p-value across alpha", () => {
    assert.match(verdictOf({ pValue: 0.0504, reject: false, alpha: 0.05 }, "two-sample", groups), /p = 0\.0504,/);
  });

  it("claims no more than a narrower test can, and adds its finding", () => {
    const outcome = {
      pValue: 1.234e-30,
      reject: true,
      alpha: 0.05,
      claim: "the means differ",
      finding: "Mostly in v.",
    };
    assert.match(
      verdictOf(outcome, "two-sample", groups),
      /^Evidence that the means differ between "a" and "b" \(p = 1\.2e-30, .*\)\. Mostly in v\.$/,
    );
  });

  it("states the margin of equivalence, and reads a failure as no finding", () => {
    const verdict = (pValue, subject) =>
      verdictOf({ pValue, reject: pValue <= 0.05, alpha: 0.05, margin: 0.25 }, "equivalence", subject);
    assert.equal(
      verdict(0.01, groups),
      'Evidence that "a" and "b" are equivalent within a margin of 0.25 (p = 0.01, 1,152 and 68 rows).',
    );
    assert.equal(
      verdict(0.4, { subjects: { groups: ["a.csv"] }, size: { rows: 40, groups: [40] } }),
      "Not shown that the data and the model are equivalent within a margin of 0.25 (p = 0.4, 40 rows). That is no evidence of a difference.",
    );
  });

  it("names the blocks", () => {
    const verdict = verdictOf({ pValue: 0.001, reject: true, alpha: 0.05 }, "independence", blocks);
    assert.equal(verdict, 'Evidence that "x" and ("y" and "z") are related (p = 0.001, 40 rows).');
  });
});
