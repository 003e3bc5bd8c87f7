import { EditorPanel } from "./panel.mjs";

const ATTEMPT_MILLISECONDS = 10_000;

/** A window of VS Code, worked as a user would. Every step waits for an element, never for a time. */
export class EditorWindow {
  constructor(page) {
    this.page = page;
    this.panel = new EditorPanel(page.frameLocator("iframe.webview.ready").frameLocator("#active-frame"));
    this.quickInput = page.locator(".quick-input-widget");
  }

  explorerItem(name) {
    return this.page.locator(".explorer-folders-view").getByRole("treeitem", { name, exact: true });
  }

  /** The text editor that shows this file. */
  textEditor(name) {
    return this.page.locator(`.editor-instance .monaco-editor[data-uri$="${encodeURIComponent(name)}"]`);
  }

  async openFile(name) {
    await this.explorerItem(name).dblclick();
    await this.textEditor(name).and(this.page.locator(".focused")).waitFor();
  }

  /** Runs a command from the palette, by its whole title. */
  async command(title) {
    const row = this.row(this.page.getByText(title, { exact: true }));
    // The palette closes when a webview takes the focus late, and lacks an extension's commands until those are loaded.
    for (let attemptsLeft = 8; ; attemptsLeft--) {
      try {
        await this.page.keyboard.press("F1");
        await this.quickInput.locator("input[type=text]").fill(`>${title}`, { timeout: ATTEMPT_MILLISECONDS });
        await row.waitFor({ timeout: ATTEMPT_MILLISECONDS });
        break;
      } catch (error) {
        if (attemptsLeft === 0) throw error;
        // An open palette keeps the commands that it started with.
        await this.page.keyboard.press("Escape");
      }
    }
    await row.click();
  }

  /** Searches the open test picker for a test's id, and picks it. */
  async pickTest(id) {
    await this.quickInput.getByPlaceholder(/Pick a test/).fill(id);
    await this.row(this.page.locator(".label-description", { hasText: new RegExp(`^${id} ·`) })).click();
  }

  /** Picks from the open list by an item's whole label. */
  async pick(label) {
    await this.row(this.page.getByText(label, { exact: true })).click();
  }

  /** Accepts what is ticked in the open list, which is known by its placeholder. */
  async confirm(placeholder) {
    await this.quickInput.getByPlaceholder(placeholder).waitFor();
    await this.quickInput.getByRole("button", { name: "OK" }).click();
  }

  /** Types into the open box, which is known by its prompt. */
  async answer(prompt, text) {
    await this.quickInput.locator(".quick-input-message", { hasText: prompt }).waitFor();
    await this.quickInput.locator("input[type=text]").fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** Waits for a notification, and closes it. */
  async notification(text) {
    const toast = this.page.locator(".notification-toast", { hasText: text });
    // Its button shows only under the pointer, and a toast that is still sliding in would move away from it.
    await toast.getByRole("button", { name: /^Clear Notification/, includeHidden: true }).dispatchEvent("click");
  }

  async cursorAt(line) {
    await this.page.locator(".statusbar").getByText(`Ln ${line},`).waitFor();
  }

  sideBarItem(text) {
    return this.page.locator(".part.sidebar").getByRole("treeitem").filter({ hasText: text });
  }

  /** Presses a button of a side bar's item, until `outcome` shows. VS Code loses a click on a list that is being refreshed. */
  async pressOnItem(item, name, outcome) {
    for (let attemptsLeft = 5; ; attemptsLeft--) {
      try {
        await item.hover({ timeout: ATTEMPT_MILLISECONDS });
        await item.getByRole("button", { name }).click({ timeout: ATTEMPT_MILLISECONDS });
        return await outcome.waitFor({ timeout: ATTEMPT_MILLISECONDS });
      } catch (error) {
        if (attemptsLeft === 0) throw error;
      }
    }
  }

  async reload() {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  /** Answers the open file dialog. */
  async pickFile(path) {
    const input = this.quickInput.locator("input[type=text]");
    await this.quickInput.getByRole("option", { name: ".." }).waitFor();
    await input.fill(path);
    await this.quickInput.getByRole("button", { name: "OK" }).click();
  }

  /** From a file in the Explorer to its panel, by way of the palette. */
  async startTest(file, id) {
    await this.openFile(file);
    await this.command("Nullbench: Run Test");
    await this.pickTest(id);
  }

  /** Selects these files in the Explorer, and starts the test from their context menu. */
  async startTestOnSelection([first, ...others], id, { open = true } = {}) {
    if (open) await this.openFile(first);
    for (const name of others) await this.explorerItem(name).click({ modifiers: ["ControlOrMeta"] });
    await this.contextMenu(first, "Run Test");
    await this.pickTest(id);
  }

  /** The page of the grid that is on show. With it open, `panel` would find two webviews. */
  async grid() {
    for (;;) {
      for (const frame of this.page.frames())
        if (
          await frame
            .locator("body > .grid")
            .isVisible()
            .catch(() => false)
        )
          return frame;
      await this.page.evaluate(() => new Promise(globalThis.requestAnimationFrame));
    }
  }

  async contextMenu(file, item) {
    await this.explorerItem(file).click({ button: "right" });
    // A menu ignores clicks for its first moments, but not keys.
    await this.page.getByRole("menuitem", { name: item }).first().hover();
    await this.page.keyboard.press("Enter");
  }

  /** Drags the border between the file and the panel, to give the panel this width. */
  async resizePanel(width) {
    const sash = await this.page.locator(".part.editor .monaco-sash.vertical:not(.disabled)").first().boundingBox();
    const y = sash.y + 100;
    await this.page.mouse.move(sash.x + sash.width / 2, y);
    await this.page.mouse.down();
    await this.page.mouse.move(this.page.viewportSize().width - width, y, { steps: 4 });
    await this.page.mouse.up();
  }

  /** Closes every editor, and throws away what is unsaved. */
  async closeEditors() {
    const tabs = this.page.locator(".part.editor .tab");
    const dirty = tabs.and(this.page.locator(".dirty"));
    while ((await dirty.count()) > 0) {
      const left = await dirty.count();
      await dirty.first().click();
      await this.command("View: Revert and Close Editor");
      await dirty.nth(left - 1).waitFor({ state: "detached" });
    }
    for (let left = await tabs.count(); left > 0; left--) {
      await tabs.last().hover();
      await tabs
        .last()
        .getByRole("button", { name: /^Close/ })
        .click();
      await tabs.nth(left - 1).waitFor({ state: "detached" });
    }
  }

  row(content) {
    return this.quickInput.locator(".monaco-list-row", { has: content }).first();
  }
}
