// One editor serves the whole suite. Each test starts in a window with no editor open.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchEditor } from "../../scripts/editor/launch.mjs";
import { writeWorkspace } from "./workspace.js";

const PENGUINS = "../shared/data/penguins.csv";
const INSTALL_MILLISECONDS = 20 * 60_000;

export const hasPenguins = existsSync(PENGUINS);

/** `window` and `panel` are those of the current test; `folder` is the workspace. */
export const session = {};
let editor, firstFiles, firstContents;

/** What the command line answers in the workspace: the panel must show the same. */
export function commandLine(...args) {
  const command = [join(process.cwd(), "dist/cli.js"), ...args, "--json"];
  return JSON.parse(execFileSync(process.execPath, command, { cwd: session.folder, stdio: "pipe" }));
}

export const mochaHooks = {
  async beforeAll() {
    this.timeout(INSTALL_MILLISECONDS);
    session.folder = mkdtempSync(join(tmpdir(), "nullbench-workspace-"));
    writeWorkspace(session.folder);
    if (hasPenguins) copyFileSync(PENGUINS, join(session.folder, "penguins.csv"));
    firstFiles = readdirSync(session.folder);
    const tables = firstFiles.filter((name) => name.endsWith(".csv"));
    firstContents = tables.map((name) => [name, readFileSync(join(session.folder, name))]);
    editor = await launchEditor();
  },

  async beforeEach() {
    // The Explorer draws only the files that fit its height.
    for (const name of readdirSync(session.folder))
      if (!firstFiles.includes(name)) rmSync(join(session.folder, name), { recursive: true });
    if (!session.window) {
      session.window = await editor.open(session.folder);
      // Until the extension is registered, a saved analysis would open as text.
      await session.window.page
        .locator(".part.activitybar")
        .getByRole("tab", { name: /^Nullbench/ })
        .waitFor();
    }
    session.panel = session.window.panel;
  },

  async afterEach() {
    const { window } = session;
    if (this.currentTest.state === "passed" || this.currentTest.pending) return window.closeEditors();
    // A failure may leave a dialog open, or a file changed, so the second attempt and the next test start afresh.
    for (const [name, content] of firstContents) writeFileSync(join(session.folder, name), content);
    session.window = undefined;
    await window.page.screenshot({ path: `out/failed/${this.currentTest.title.replace(/\W+/g, "-")}.png` });
    await window.page.close();
  },

  async afterAll() {
    await editor?.close();
    rmSync(session.folder, { recursive: true, force: true });
  },
};
