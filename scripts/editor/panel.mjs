const ORDINALS = ["First", "Second", "Third", "Fourth"];

/** Matches a column's or a group's name, with or without the remark that the form puts after it. */
function named(name) {
  return new RegExp(`^${name.replace(/[$()*+.?[\\\]^{|}/]/g, "\\$&")}( \\([^()]*\\))?$`);
}

/** Nullbench's panel, worked through its form. */
export class EditorPanel {
  constructor(frame) {
    this.frame = frame;
    this.error = this.frame.getByRole("alert").locator(".notice");
    /** Only a current one: a result that is out of date does not match. */
    this.result = this.frame.locator("[data-status] > .answer-place:not(.stale) > .result");
    this.question = this.frame.locator(".question");
    this.staleNotice = this.frame.locator(".stale-notice");
  }

  field(key) {
    return this.frame.locator(`[data-field="${key}"]`);
  }

  button(name) {
    return this.frame.getByRole("button", { name, exact: true });
  }

  /** Waits until no job is running, and returns the kind of status that it left. */
  async settled() {
    return this.frame.locator('[data-status]:not([data-status="working"])').getAttribute("data-status");
  }

  /** Waits for a current result and returns its verdict. Throws the panel's message if it shows one instead. */
  async verdict() {
    await this.result.or(this.error).waitFor();
    if (await this.error.isVisible()) throw new Error(await this.error.innerText());
    return this.result.locator(".verdict").innerText();
  }

  /** A number of the answer, such as `p-value` or `Rows used`. */
  figure(name) {
    return this.result
      .locator(".key-figures > div", { hasText: new RegExp(`^${name}`) })
      .locator(".value")
      .innerText();
  }

  /** Presses Run, and waits until what was shown before has gone or been greyed out. */
  async run() {
    const status = this.frame.locator("[data-status]");
    await status.evaluate((element) => element.removeAttribute("data-status"));
    await this.button("Run").click();
    await status.waitFor();
  }

  /** Opens the form, and keeps it open should a run end meanwhile. */
  async edit() {
    if ((await this.question.getAttribute("aria-expanded")) === "false") await this.question.click();
    await this.frame.locator(".form").dispatchEvent("pointerdown");
  }

  /** Goes back to the earlier result that has this text in the list. */
  async goBack(text) {
    await this.setFolded("Earlier results", false);
    await this.frame.locator(".history button", { hasText: text }).click();
  }

  async setFolded(title, folded) {
    const summary = this.frame.locator(".fold > summary", { hasText: new RegExp(`^${title}`) });
    if (await summary.evaluate((element) => element.closest(".form") !== null)) await this.edit();
    if ((await summary.evaluate(({ parentElement }) => parentElement.open)) === folded) await summary.click();
  }

  async choose(place, name) {
    await this.edit();
    const filter = place.getByRole("textbox");
    if (await filter.isVisible()) await filter.fill(name);
    await place.getByRole("combobox").click();
    await place.getByRole("option", { name: named(name) }).click();
  }

  /** Leaves exactly these names ticked, ticking them in this order. */
  async tick(place, names) {
    await this.edit();
    await place.waitFor();
    const filter = place.getByRole("textbox");
    const filtered = await filter.isVisible();
    if (filtered) await place.getByRole("button", { name: /^None of those/ }).click();
    for (const box of await place.getByRole("checkbox").all()) await this.setChecked(box, false);
    for (const name of names) {
      if (filtered) await filter.fill(name);
      await this.setChecked(place.getByRole("checkbox", { name: named(name) }), true);
    }
    if (filtered) await filter.fill("");
  }

  async setChecked(box, checked) {
    if ((await box.evaluate((element) => element.checked)) !== checked) await box.click();
  }

  /** `spec` is the role's entry in the test's description. */
  async setRole({ name, takes, design }, value) {
    await this.edit();
    if (design) await this.setFolded("Study design", false);
    const field = this.field(`role:${name}`);
    await field.waitFor();
    if (takes === "column") return this.choose(field, value);
    if (takes === "blocks") return this.setBlocks(field, value);
    if ((await field.getByRole("combobox").count()) > 0) {
      for (const [slot, level] of value.entries()) {
        const list = this.frame.getByRole("combobox", { name: `${ORDINALS[slot]} group` });
        await this.choose(field.locator(".one-name", { has: list }), level);
      }
    } else if ((await field.getByRole("checkbox").count()) > 0) await this.tick(field, value);
    else await field.getByRole("textbox").fill(value.join(", "));
  }

  async setBlocks(field, blocks) {
    const shown = field.locator(".block");
    while ((await shown.count()) < blocks.length) await this.button("Add a block").click();
    while ((await shown.count()) > blocks.length) await this.button("Remove the last block").click();
    for (const [index, block] of blocks.entries()) await this.tick(shown.nth(index), block);
  }

  async setOption(name, value) {
    await this.setFolded("Options", false);
    const field = this.field(`option:${name}`);
    await field.waitFor();
    const values = [value].flat().map(String);
    if (typeof value === "boolean") await this.setChecked(field.getByRole("checkbox"), value);
    else if ((await field.getByRole("combobox").count()) > 0) await this.choose(field, values[0]);
    else if ((await field.getByRole("checkbox").count()) > 0) await this.tick(field, values);
    else await field.getByRole("textbox").fill(values.join(", "));
  }
}
