import assert from "node:assert/strict";
import { summarize } from "../../src/table/summary.js";
import { read } from "./reading.js";

describe("summarize", () => {
  it("shows what was detected, and the cells as understood", async () => {
    const summary = summarize(await read("Title\ng;x;day\n007;1.234,5;31.01.2024\n7;NA;01.02.2024 10:30\n"));
    assert.deepEqual(summary.reading, {
      delimiter: ";",
      decimal: ",",
      encoding: "utf-8",
      skip: 1,
      header: true,
      dateFormat: "dmy",
    });
    assert.deepEqual(summary.preview, [
      { line: 3, cells: ["007", "1234.5", "2024-01-31"] },
      { line: 4, cells: ["7", null, "2024-02-01T10:30:00"] },
    ]);
    assert.deepEqual(summary.columns[0].levels, [
      { name: "007", rows: 1 },
      { name: "7", rows: 1 },
    ]);
  });

  it("stays small, and foretells a refusal", async () => {
    const summary = summarize(await read(`x\n${Array.from({ length: 5000 }, (_, row) => row / 4).join("\n")}\noops\n`));
    assert.deepEqual(summary.columns, [{ name: "x", type: "number", missing: 0 }]);
    assert.equal(summary.preview.length, 10);
    assert.match(summary.warnings.join(), /line 5002: "oops"/);
  });
});
