import assert from "node:assert/strict";
import { session } from "./session.js";

describe("a change in a series", () => {
  it("is marked in the first chart, and a click on it leads to its line", async () => {
    const { window, panel } = session;
    await window.startTest("kiln.csv", "change-point");
    const [, line] = /changes are at 2024-07-\d\d \(line (\d+)\)/.exec(await panel.verdict());
    const marks = panel.result.locator(".leading svg.plot").first().locator('[aria-label="dot"]').last().locator("> *");
    await marks.first().hover({ force: true });
    assert.equal(await marks.count(), 2);
    await marks.first().click({ force: true });
    await window.cursorAt(line);
  });
});
