import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { commandLine, hasPenguins, session } from "./session.js";
import { trial } from "./workspace.js";

describe("starting a test", () => {
  it("goes from the palette to a verdict and charts beside the file", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "mmd");
    const expected = commandLine("run", "mmd", "trial.csv", "--group", "arm");
    assert.equal(await panel.verdict(), expected.verdict);
    assert.equal(Number(await panel.figure("p-value")), expected.pValue);
    assert.equal(await panel.figure("Rows used"), "60");
    const charts = expected.diagnostics.filter(({ kind }) => kind !== "table");
    assert.equal(await panel.result.locator("svg.plot").count(), charts.length);
    assert.ok(await window.textEditor("trial.csv").isVisible());
  });

  it("tests the penguins by species", async function () {
    if (!hasPenguins) this.skip();
    const { window, panel } = session;
    await window.startTest("penguins.csv", "energy");
    assert.match(await panel.verdict(), /differ/);
    assert.match(await panel.question.innerText(), /standardized, by species/);
    assert.equal(await panel.figure("p-value"), "0.001");
    assert.equal(await panel.figure("Rows used"), "342");
    assert.match(await panel.result.locator(".key-figures").innerText(), /2 dropped/);
    assert.ok((await panel.result.locator("svg.plot").count()) >= 2);
  });

  it("starts from the title bar, with the tests grouped by question and searchable", async () => {
    const { window, panel } = session;
    await window.openFile("trial.csv");
    await window.page.locator(".editor-actions").getByRole("button", { name: "Analyze This File" }).click();
    await window.pick("Choose from all tests…");
    await window.quickInput.getByText("Do groups differ?").first().waitFor();
    await window.pickTest("hsic");
    const expected = commandLine("run", "hsic", "trial.csv", "--block", "height", "--block", "weight");
    assert.equal(await panel.verdict(), expected.verdict);
  });

  it("compares two files selected in the Explorer as two groups", async () => {
    const { window, panel } = session;
    await window.startTestOnSelection(["after.csv", "before.csv"], "mmd");
    assert.equal(await panel.verdict(), commandLine("run", "mmd", "after.csv", "before.csv").verdict);
    assert.equal(await panel.figure("Rows used"), "70");
    assert.equal(await panel.field("role:group").count(), 0);
  });

  it("tests an editor's unsaved text, and leaves the file alone", async () => {
    const { window, panel, folder } = session;
    await window.openFile("trial.csv");
    await window.page.keyboard.press("ControlOrMeta+End");
    await window.page.keyboard.insertText("control,north,0.5,0.5");
    await window.page.locator(".tab.dirty").waitFor();
    await window.command("Nullbench: Run Test");
    await window.pickTest("mmd");
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "61");
    assert.equal(readFileSync(join(folder, "trial.csv"), "utf8"), trial(60));
  });

  it("asks for a file when none is open", async () => {
    const { window, panel, folder } = session;
    await window.command("Nullbench: Run Test");
    await window.pickFile(join(folder, "german.csv"));
    await window.pickTest("mmd");
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "40");
  });

  it("tests an editor that has no file", async () => {
    const { window, panel } = session;
    await window.command("File: New Untitled Text File");
    await window.textEditor("Untitled-1").click();
    await window.page.keyboard.insertText(trial(24));
    await window.page.locator(".tab.dirty").waitFor();
    await window.command("Nullbench: Run Test");
    await window.pickTest("energy");
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "24");
  });
});
