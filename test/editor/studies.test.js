import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

const TRIAL = ["trial.csv", "--group", "arm"];
const study = (state) => session.panel.frame.locator(`[data-study="${state}"]`);

async function startOn(file, id, button) {
  await session.window.startTest(file, id);
  await session.panel.verdict();
  await session.panel.button(button).click();
}

describe("many runs from the panel", () => {
  it("screen each column in a table that sorts, and opens a row's result", async () => {
    const { window, panel } = session;
    await startOn("trial.csv", "energy", "Screen…");
    await window.pick("Each column");
    await window.pick("Holm");
    const names = study("screen").locator("tbody td:first-child");
    await names.first().waitFor();
    assert.deepEqual(await names.allInnerTexts(), ["height", "weight"]);
    await study("screen").getByRole("button", { name: "Adjusted p" }).click();
    assert.deepEqual(await names.allInnerTexts(), ["weight", "height"]);
    await names.first().click();
    await panel.result.getByText(/^No evidence/).waitFor();
    const { rows } = commandLine("screen", "energy", ...TRIAL, "--each-column");
    assert.equal(Number(await panel.figure("p-value")), rows[1].pValue);
  });

  it("screen a block against another's columns, and each value of a column, and open the result on those rows alone", async () => {
    const { window, panel } = session;
    await startOn("trial.csv", "hsic", "Screen…");
    await window.pick("Each column");
    await window.pick("Holm");
    await study("screen").getByRole("cell", { name: "weight" }).waitFor();
    await panel.button("Screen…").click();
    await window.pick("Each value of region");
    await window.pick("Benjamini-Hochberg");
    await study("screen").getByRole("cell", { name: "south" }).click();
    await panel.frame.getByText('Only the rows where region is "south"').waitFor();
    await panel.result.getByText(/, 20 rows/).waitFor();
  });

  it("give the rate of false alarms, and the power of two tests side by side", async () => {
    const { window, panel } = session;
    await startOn("trial.csv", "energy", "False alarms…");
    await window.confirm(/Press Enter/);
    await window.answer(/How many runs/, "40");
    const expected = commandLine("calibrate", "energy", ...TRIAL, "--runs", "40");
    assert.equal(await study("calibrate").locator(".study-verdict").innerText(), expected.verdict);
    await study("calibrate").locator("svg.plot").first().waitFor();

    await panel.button("Power…").click();
    await window.row(window.page.getByText("mmd", { exact: true })).click();
    await window.confirm(/Press Enter/);
    await window.answer(/Rows per group/, "5, 10");
    await window.answer(/How many runs/, "20");
    await study("power")
      .locator(".legend", { hasText: /energy[^]*mmd/ })
      .waitFor();
  });

  it("show progress, and stop on Cancel with the result still there", async () => {
    const { window, panel } = session;
    await startOn("trial.csv", "energy", "False alarms…");
    await window.confirm(/Press Enter/);
    await window.answer(/How many runs/, "100000");
    await study("working").locator("progress[value]").waitFor();
    await panel.button("Cancel the study").click();
    await study("working").waitFor({ state: "detached" });
    assert.match(await panel.verdict(), /^Evidence/);
  });
});
