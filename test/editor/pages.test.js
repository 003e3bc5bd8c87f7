// The built pages in the bare browser, for what no built-in test declares and for what is read outside the editor.
import { loadPanel, sendState } from "../../scripts/editor/bare-panel.mjs";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { reportPage } from "../../dist/report/page.js";
import { EditorPanel } from "../../scripts/editor/panel.mjs";
import { roles, summary, test } from "../panel/declaration.js";
import * as gallery from "../webview/gallery.js";
import { session } from "./session.js";

const built = (name) => readFileSync(`dist/${name}`, "utf8");

describe("the built pages", () => {
  let page, complaints;
  beforeEach(async () => {
    page = await session.window.page.context().browser().newPage();
    complaints = [];
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("console", (message) => complaints.push(message.text()));
  });
  afterEach(() => page.close());

  const posted = (type) => page.evaluate((wanted) => globalThis.posted.findLast((sent) => sent.type === wanted), type);

  const form = { roles, alternative: "Group", options: {}, seed: "", alpha: "", reading: {}, tables: {} };

  async function showForm() {
    await loadPanel(page);
    const inspected = { tables: [summary(["x", "y", "z"])] };
    await sendState(page, {
      edition: 1,
      test,
      files: ["data.csv"],
      form,
      inspected,
      status: { kind: "idle" },
      history: [],
      titles: {},
    });
    return new EditorPanel(page);
  }

  it("offers an input's alternatives, and any number of blocks", async () => {
    const panel = await showForm();
    await panel.choose(panel.field("alternative"), "Blocks");
    assert.equal(await panel.field("role:group").count(), 0);
    await panel.setRole({ name: "blocks", takes: "blocks" }, [["z"], ["x"], ["y"]]);
    const { form } = await posted("edited");
    assert.deepEqual([form.alternative, form.roles.blocks], ["Blocks", [["z"], ["x"], ["y"]]]);
    assert.deepEqual(complaints, []);
  });

  it("asks the host for a side table, and lets it be removed", async () => {
    const panel = await showForm();
    await panel.button("Choose a file for locations").click();
    assert.equal((await posted("pickSideTable")).name, "locations");
    await sendState(page, { form: { ...form, tables: { locations: "file:///data/grid.csv" } } });
    await panel.field("table:locations").getByText("grid.csv").waitFor();
    await panel.button("Remove the file for locations").click();
    assert.equal((await posted("edited")).form.tables.locations, undefined);
  });

  it("takes lists of words, and shows options by their conditions", async () => {
    const panel = await showForm();
    await panel.setOption("kernels", ["linear"]);
    await panel.setOption("shuffle", false);
    assert.deepEqual((await posted("edited")).form.options, { kernels: "linear", shuffle: "false" });
    assert.ok(await panel.field("option:bandwidth").isHidden());
    assert.ok(await panel.field("option:rounds").isHidden());
  });

  it("adds tooltips to a report and fits its charts, within its own security policy", async () => {
    await page.setViewportSize({ width: 440, height: 800 });
    await page.setContent(
      await reportPage(
        [{ result: gallery.result, tests: [gallery.test] }],
        built("report/script.js"),
        built("report/style.css"),
      ),
    );
    const chart = page.locator(".bars .plot");
    assert.equal(await chart.getAttribute("width"), "400");
    await chart.locator('[aria-label="bar"] > *').nth(1).hover({ force: true });
    assert.match(await chart.locator('[aria-label="tip"] text').textContent(), /twin.*control.*Share: 0\.3/);
    assert.deepEqual(complaints, []);
  });
});
