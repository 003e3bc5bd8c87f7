// These need an editor of their own: one with a second extension, in which folders start untrusted.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { launchEditor } from "../../scripts/editor/launch.mjs";
import { ROOT } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { pluginSource } from "../kit/plugins.js";
import { MARKUP, trial } from "./workspace.js";

describe("outside plugins in the editor", () => {
  let editor, window, panel;
  // Before its folder is removed.
  after(() => editor?.close());
  const folder = temporaryFolder();
  const loadedMark = () => join(folder.path, "loaded");
  const writeOwn = (pValue) =>
    folder.write(
      "workspace/.nullbench/plugins/own.mjs",
      pluginSource({
        id: "own",
        top: `(await import("node:fs")).writeFileSync(${JSON.stringify(loadedMark())}, "");`,
        declared: `summary: ${JSON.stringify(MARKUP)},`,
        body: `return { statistic: 1, pValue: ${pValue}, details: {} };`,
      }),
    );

  before(async () => {
    const packagePath = join(folder.path, "second.vsix");
    const cwd = join(ROOT, "examples/plugin-extension");
    await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
    folder.write("workspace/trial.csv", trial(60));
    folder.write("workspace/.nullbench/plugins/endless.mjs", pluginSource({ id: "endless", body: "for (;;);" }));
    writeOwn(0.25);
    editor = await launchEditor({ extensions: [packagePath], trust: true });
    window = await editor.open(join(folder.path, "workspace"));
    ({ panel } = window);
  });
  afterEach(async function () {
    if (this.currentTest.state === "failed") await window.page.screenshot({ path: "out/failed/plugins.png" });
    await window.closeEditors();
  });

  it("runs built-in tests in an untrusted folder, and loads none of its code", async () => {
    await window.openFile("trial.csv");
    await window.command("Nullbench: Run Test");
    await window.quickInput.getByPlaceholder(/Pick a test/).fill("two-sample");
    await window.row(window.page.getByText(/^energy ·/)).waitFor();
    await window.pickTest("energy");
    assert.match(await panel.verdict(), /^Evidence that/);
    assert.ok(!existsSync(loadedMark()));
  });

  it("runs the test of a second extension from the palette, names its origin and draws its chart", async () => {
    await window.startTest("trial.csv", "rank-correlation");
    assert.match(await panel.verdict(), /"height" and "weight" are related/);
    assert.match(
      await panel.frame.locator(".origin").innerText(),
      /extension example.nullbench-rank-correlation 1.0.0/,
    );
    await panel.result.locator(".diagnostic.histogram svg rect").first().waitFor();
  });

  it("loads the folder's plugin once it is trusted, keeps its markup as text, and reloads it on save", async () => {
    await window.command("Workspaces: Manage Workspace Trust");
    await window.page
      .getByRole("button", { name: /^Trust\b/ })
      .first()
      .click();
    await window.page.getByText("You trust this folder").waitFor();
    await window.closeEditors();
    await window.startTest("trial.csv", "own");
    assert.match(await panel.verdict(), /p = 0.25/);
    await panel.edit();
    await panel.frame.getByText(MARKUP, { exact: true }).waitFor();
    writeOwn(0.75);
    await panel.result.locator(".verdict", { hasText: "p = 0.75" }).waitFor();
  });

  it("cancels an endless plugin, and the next run works", async () => {
    await window.startTest("trial.csv", "endless");
    await panel.field("role:group").waitFor();
    await panel.button("Cancel").click();
    await panel.frame.getByText("Cancelled.").waitFor();
    await panel.button("Change test…").click();
    await window.pickTest("own");
    assert.match(await panel.verdict(), /^No evidence/);
  });

  it("writes a new plugin, installs and builds it, and leads from its error to the line of its source", async () => {
    await window.command("Nullbench: New Plugin");
    await window.quickInput.getByPlaceholder("my-test").fill("tail-gap");
    await window.page.keyboard.press("Enter");
    await window.textEditor("index.ts").waitFor();
    await window.page.getByRole("button", { name: "Install and Build" }).click();
    await window.page
      .locator(".terminal-wrapper")
      .getByText(/Found 0 errors/)
      .waitFor();
    await window.startTest("trial.csv", "tail-gap");
    assert.match(await panel.verdict(), /vidence that/);

    const path = join(folder.path, "workspace/tail-gap/src/index.ts");
    const lines = readFileSync(path, "utf8").split("\n");
    const line = lines.findIndex((text) => text.startsWith("function statistic(")) + 2;
    writeFileSync(path, lines.toSpliced(line - 1, 0, '    JSON.parse("broken");').join("\n"));
    await panel.error.getByText(`(index.ts, line ${line})`).waitFor();
    await panel.button(`Go to line ${line}`).click();
    await window.cursorAt(line);
    await window.command("Terminal: Kill All Terminals");
  });
});
