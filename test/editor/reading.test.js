import assert from "node:assert/strict";
import { session } from "./session.js";

describe("reading a file", () => {
  it("shows what was detected with a preview, and takes an override", async () => {
    const { window, panel } = session;
    await window.startTest("german.csv", "mmd");
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "40");
    await panel.setFolded("Reading", false);
    const preview = panel.frame.locator(".preview");
    assert.match(await preview.innerText(), /40 rows, 2 columns; semicolon separated, decimal comma/);
    assert.equal(await preview.getByRole("cell", { name: "-999" }).count(), 3);

    await panel.field("reading:missing").getByRole("textbox").fill("-999");
    await window.page.keyboard.press("Enter");
    await preview.getByText("number, 3 missing").waitFor();
    await panel.run();
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "37");
    await panel.setFolded("How to reproduce it", false);
    assert.match(await panel.result.innerText(), /missing \["-999"\]/);
  });

  it("lists a bad cell under Problems, which leads to its line", async () => {
    const { window, panel } = session;
    await window.startTest("typo.csv", "mmd");
    assert.match(await panel.error.innerText(), /line 150: "tall".*--missing is "Also missing" under Reading/s);
    await window.command("Problems: Focus on Problems View");
    const problem = window.page.locator(".markers-panel").getByRole("treeitem", { name: /"tall"/ });
    await problem.dblclick();
    await window.page.locator(".statusbar").getByText("Ln 150,").waitFor();

    await panel.setFolded("Reading", false);
    await panel.field("reading:missing").getByRole("textbox").fill("tall");
    await panel.run();
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "199");
    await problem.waitFor({ state: "hidden" });
    await window.command("View: Toggle Panel Visibility");
  });

  it("offers the overrides when the file cannot be read, and goes to the line at fault", async () => {
    const { window, panel } = session;
    await window.startTest("ragged.csv", "mmd");
    assert.match(await panel.error.innerText(), /line 22/);
    assert.ok(await panel.field("reading:delimiter").isVisible());
    await panel.button("Go to line 22").click();
    await window.page.locator(".statusbar").getByText("Ln 22,").waitFor();
  });
});
