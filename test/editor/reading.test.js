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

  it("leads from the beaker to a stray word, lists it under Problems, and runs at the first click once it is mended", async () => {
    const { window, panel } = session;
    await window.openFile("typo.csv");
    await window.command("Nullbench: Analyze This File");
    await window.pick("See what is in the way, and mend it");
    const message = await panel.error.innerText();
    assert.match(message, /line 150: "tall".*Treat "tall" as missing and run again/s);
    assert.doesNotMatch(message, /--/);
    await window.command("Problems: Focus on Problems View");
    const problem = window.page.locator(".markers-panel").getByRole("treeitem", { name: /"tall"/ });
    await problem.dblclick();
    await window.page.locator(".statusbar").getByText("Ln 150,").waitFor();

    await panel.setFolded("Reading", false);
    await panel.field("reading:missing").getByRole("textbox").fill("tall");
    // As slowly as a hand: the file is read again between the press and the release.
    await panel.button("Run").click({ delay: 700 });
    await panel.result.waitFor();
    assert.equal(await panel.figure("Rows used"), "199");
    await problem.waitFor({ state: "hidden" });
    await window.command("View: Toggle Panel Visibility");
  });

  it("advises reopening a Windows-1252 file in that encoding, and does so", async () => {
    const { window, panel } = session;
    await window.startTest("western.csv", "energy");
    assert.match(await panel.verdict(), /"thé" and "crème"/);
    await panel.frame.getByText(/Before you edit it, reopen it in that encoding/).waitFor();
    await panel.button("Reopen in windows-1252").click();
    await window.textEditor("western.csv").getByText("café,größe").waitFor();
    await panel.button("Reopen in windows-1252").waitFor({ state: "detached" });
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
