import assert from "node:assert/strict";
import { appendFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandLine, session } from "./session.js";
import { trial } from "./workspace.js";

describe("a newcomer", () => {
  it("gets from an open file to an answer with one command and one choice", async () => {
    const { window, panel } = session;
    await window.openFile("trial.csv");
    await window.command("Nullbench: Analyze This File");
    await window.pick("Do control and treated differ?");
    assert.equal(await panel.verdict(), commandLine(...commandLine("suggest", "trial.csv")[0].args).verdict);
    const description = panel.result.locator(".description");
    assert.match(await description.innerText(), /description, not a test[^]*height[^]*weight/);
  });

  it("reads in the picker why a test cannot run on the file", async () => {
    const { window } = session;
    await window.openFile("trial.csv");
    await window.command("Nullbench: Run Test");
    await window.quickInput.getByPlaceholder(/Pick a test/).fill("pairwise-preference");
    await window.quickInput.getByText(/This test needs “Winner/).waitFor();
    await window.page.keyboard.press("Escape");
  });

  it("opens an example from the walkthrough, and any other from the palette", async () => {
    const { window, panel } = session;
    await window.command("Welcome: Open Walkthrough...");
    await window.pick("Get Started with Nullbench");
    await window.page.getByRole("button", { name: "Open the Example" }).click();
    await window.textEditor("bearings.csv").waitFor();
    assert.match(await panel.verdict(), /^Evidence that "old" and "new" differ/);
    await window.command("Nullbench: Open Example");
    await window.pickTest("ksd");
    await panel.result.getByText(/depart from the model/).waitFor();
  });

  it("finds the level and the seed of the settings in the form", async () => {
    const { window, panel, folder } = session;
    const settings = join(folder, ".vscode/settings.json");
    writeFileSync(settings, '{ "nullbench.alpha": 0.01, "nullbench.seed": 5, "editor.lineNumbers": "off" }');
    try {
      await window.openFile("trial.csv");
      await window.textEditor("trial.csv").locator(".line-numbers").first().waitFor({ state: "detached" });
      await window.startTest("trial.csv", "energy");
      await panel.result.getByText("Significant at level 0.01").waitFor();
      assert.match(await panel.result.textContent(), /Seed5/);
    } finally {
      writeFileSync(settings, "{}");
      await window.textEditor("trial.csv").locator(".line-numbers").first().waitFor();
    }
  });
});

describe("a result's rows", () => {
  it("lead to their lines from a table and from a point, can be highlighted, and lead nowhere once the data has changed", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "mmd");
    await panel.verdict();
    const row = panel.result.locator("tr[data-line]").nth(1);
    await row.click();
    await window.cursorAt(await row.getAttribute("data-line"));

    const chart = panel.result.locator(".diagnostic.scatter svg.plot").first();
    const point = chart.locator('[aria-label="dot"] > *').nth(7);
    await point.hover({ force: true });
    const [, line] = /Line (\d+)/.exec(await chart.locator('[aria-label="tip"]', { hasText: "Line" }).textContent());
    await point.click({ force: true });
    await window.cursorAt(line);

    const tinted = window.textEditor("trial.csv").locator('.view-overlays [class*="TextEditorDecorationType"]');
    await panel.button("Highlight rows").click();
    await tinted.first().waitFor({ state: "attached" });
    await panel.button("Highlight rows").click();
    await tinted.first().waitFor({ state: "detached" });

    // With a line more at the top, every point would lead to its neighbour.
    await window.textEditor("trial.csv").click();
    await window.page.keyboard.press("ControlOrMeta+Home");
    await window.page.keyboard.press("Enter");
    await panel.staleNotice.waitFor();
    const stale = panel.frame.locator('.leading [aria-label="dot"] > *').nth(7);
    await stale.hover({ force: true });
    await stale.click({ force: true });
    await window.notification(/its lines may have moved/);
    assert.equal(await window.textEditor("trial.csv").locator(".active-line-number").innerText(), "2");
  });
});

describe("a file of 200 MB", () => {
  it("leaves the editor responsive while it is read and tested, and gives a small page", async () => {
    const { window, panel, folder } = session;
    const path = join(folder, "huge.csv");
    const [header, ...rows] = trial(10_000).trimEnd().split("\n");
    const block = `${rows.map((row) => `${row},${"remark ".repeat(25)}`).join("\n")}\n`;
    writeFileSync(path, `${header},note\n`);
    for (let written = 0; written < 2e8; written += block.length) appendFileSync(path, block);
    try {
      await window.openFile("trial.csv");
      // On so many rows, this one would go on for minutes.
      await window.startTestOnSelection(["huge.csv"], "cross-mmd", { open: false });
      await panel.frame.locator('[data-status="working"]').waitFor();
      // The extension host answers a command, and the window takes keys, while the job goes on.
      await window.command("Nullbench: Save Analysis");
      await window.notification(/no result yet/);
      assert.equal(await panel.frame.locator("[data-status]").getAttribute("data-status"), "working");
      await panel.field("role:group").waitFor();
      await panel.button("Cancel").click();
      await panel.button("Change test…").click();
      await window.pickTest("mmd-linear");
      assert.match(await panel.verdict(), /^Evidence that/);
      assert.ok((await panel.result.locator("*").count()) < 5000);
    } finally {
      rmSync(path);
    }
  });
});
