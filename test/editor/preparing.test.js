import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

const cellsOf = (row) => row.locator('[role="rowheader"], [role="cell"]').allTextContents();

async function type(panel, step, text) {
  const input = panel.field(`step:${step}`).getByRole("textbox").last();
  await input.fill(text);
  await input.press("Enter");
}

describe("preparing a table", () => {
  it("leads from before and after columns to a paired test", async () => {
    const { window, panel } = session;
    await window.openFile("pressures.csv");
    await window.command("Nullbench: Analyze This File");
    await window.quickInput.getByText(/^Do before and after differ/).click();
    assert.match(
      await panel.verdict(),
      /^Evidence that the means differ between "before" and "after".*paired: 24 subjects/,
    );
  });

  it("counts the rows that the steps leave, and runs as the command line does", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "energy");
    await panel.verdict();
    await panel.setFolded("Preparing", false);
    await type(panel, "conditions", "region != east");
    await panel.frame.getByText("40 rows from 60").waitFor();
    await type(panel, "derive", "ratio = height / wieght");
    await panel.error.getByText(/There is no column "wieght"/).waitFor();
    await panel.field("step:derive").getByRole("textbox").first().fill("");
    await panel.field("step:derive").getByRole("textbox").first().press("Enter");
    await panel.frame.getByText("40 rows from 60").waitFor();
    await panel.run();
    const same = commandLine("run", "energy", "trial.csv", "--group", "arm", "--where", "region!=east");
    assert.equal(await panel.verdict(), same.verdict);
  });

  it("offers to transpose and to join the sample sheet, and shows the prepared table", async () => {
    const { window, panel } = session;
    await window.startTest("genes.csv", "energy");
    await panel.button("Transpose it, and join gene-samples.csv").click();
    assert.match(await panel.verdict(), /"control" and "stressed" differ.*8 and 8 rows/);
    await panel.setFolded("Preparing", false);
    await panel.button("Show table").click();
    const grid = await window.grid();
    await grid.getByText("16 rows, 32 columns").waitFor();
    await grid.getByRole("cell", { name: "S16" }).waitFor();
  });
});

describe("the grid", () => {
  it("shows the row of a workbook that a result lists", async () => {
    const { window, panel } = session;
    await window.contextMenu("study.xlsx", "Run Test");
    await window.pickTest("mmd");
    await panel.settled();
    await panel.setFolded("Reading", false);
    await panel.choose(panel.field("reading:sheet"), "Main study");
    await panel.frame.getByText("sheet Main study").first().waitFor();
    await panel.run();
    await panel.verdict();
    const listed = panel.result.locator("tr[data-line]").first();
    const line = await listed.getAttribute("data-line");
    await listed.click();
    const grid = await window.grid();
    await grid.locator('[role="row"][aria-current]').getByRole("rowheader", { name: line, exact: true }).waitFor();
    assert.equal(await grid.getByRole("tab", { selected: true }).textContent(), "Main study");
  });

  it("scrolls to the end of a million rows, with only those in view as elements", async () => {
    const { window } = session;
    await window.contextMenu("million.csv.gz", "Open as Table");
    const grid = await window.grid();
    await grid.getByText("1,000,000 rows, 2 columns").waitFor();
    await grid.locator(".grid").evaluate((scroller) => (scroller.scrollTop = scroller.scrollHeight));
    await grid.getByRole("cell", { name: "1000000000000", exact: true }).waitFor();
    assert.deepEqual(await cellsOf(grid.getByRole("row").last()), ["1000001", "1000000", "1000000000000"]);
    assert.ok((await grid.getByRole("row").count()) < 200);
    await window.page.locator(".editor-actions").getByRole("button", { name: "Analyze This File" }).waitFor();
  });
});
