import { join } from "node:path";
import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

const TRIAL = ["trial.csv", "--group", "arm"];
const study = (kind) => session.panel.result.and(session.panel.frame.locator(`[data-study="${kind}"]`));

async function startOn(file, id, button) {
  await session.window.startTest(file, id);
  await session.panel.verdict();
  await session.panel.button(button).click();
}

describe("many runs from the panel", () => {
  it("screen each column, open a row in view without narrowing the form, and are kept like any result", async () => {
    const { window, panel } = session;
    await startOn("screened.csv", "energy", "Screen…");
    await window.pick("Each column");
    await window.pick("Holm");
    const expected = commandLine(
      ..."screen energy screened.csv --group arm --each-column --set resamples=auto".split(" "),
    );
    assert.equal(await study("screen").locator(".verdict").innerText(), expected.verdict);
    const names = study("screen").locator(".screen tbody td:first-child");
    assert.deepEqual((await names.allInnerTexts()).slice(0, 2), ["clear", "faint"]);
    await study("screen").getByRole("button", { name: "Difference of means" }).click();
    const effects = await study("screen").locator(".screen tbody td:nth-child(2)").allInnerTexts();
    assert.deepEqual(
      effects,
      effects.toSorted((a, b) => a - b),
    );

    await names.getByText("faint").click();
    await panel.result.getByText(/did not pass the adjustment/).waitFor();
    assert.match(await panel.result.locator(".outcome").textContent(), /^Not significant.*after adjusting for 9 tests/);
    assert.equal(await panel.figure("p-value"), String(Number(expected.rows[1].pValue.toPrecision(4))));
    assert.ok(await panel.result.locator(".verdict").evaluate((verdict) => verdict.getBoundingClientRect().top < 300));
    assert.match(await panel.question.innerText(), /^clear, faint and 7 more/);
    await panel.button("Back to the screen").click();
    await study("screen").locator("tr[aria-current]", { hasText: "faint" }).waitFor();

    await panel.button("Copy…").click();
    await window.pick("Command line");
    await window.page.getByText("Copied: Command line").waitFor();
    const [, ...args] = (await window.page.evaluate(() => navigator.clipboard.readText())).split(" ");
    assert.equal(commandLine(...args).verdict, expected.verdict);
    await panel.button("Export…").click();
    await window.pick("Report");
    await window.pickFile(join(session.folder, "screened.html"));
    await window.notification(/Wrote screened.html/);
    await panel.button("Save").click();
    await window.notification(/Saved as screened.energy.screen.nullbench.json/);
    await panel.setOption("resamples", 99);
    assert.match(await panel.staleNotice.innerText(), /form has changed/);
    await window.closeEditors();
    await window.explorerItem("screened.energy.screen.nullbench.json").dblclick();
    assert.equal(await study("screen").locator(".verdict").innerText(), expected.verdict);
  });

  it("screen a block against another's columns, and each value of a column, and open the result on those rows alone", async () => {
    const { window, panel } = session;
    await startOn("trial.csv", "hsic", "Screen…");
    await window.pick("Each column");
    await window.pick("Holm");
    await study("screen").getByRole("cell", { name: "weight" }).first().waitFor();
    await panel.button("Screen…").click();
    await window.pick("Each value of region");
    await window.pick("Benjamini-Hochberg");
    await study("screen").getByRole("cell", { name: "south" }).click();
    await panel.frame.locator(".filter", { hasText: 'where region is "south"' }).waitFor();
    await panel.result.getByText(/, 20 rows/).waitFor();
  });

  it("give the rate of false alarms, and the power of two tests side by side", async () => {
    const { window, panel } = session;
    await startOn("trial.csv", "energy", "False alarms…");
    await window.confirm(/Press Enter/);
    await window.answer(/How many runs/, "40");
    const expected = commandLine("calibrate", "energy", ...TRIAL, "--runs", "40");
    assert.equal(
      await study("calibrate").locator(".verdict").innerText(),
      expected.verdict.replace("energy", "“Energy distance”"),
    );
    await study("calibrate").locator("svg.plot").first().waitFor();

    await panel.button("Power…").click();
    await window.row(window.page.getByText("mmd", { exact: true })).click();
    await window.confirm(/Press Enter/);
    await window.answer(/Rows per group/, "5, 10");
    await window.answer(/How many runs/, "20");
    await study("power")
      .locator(".legend", { hasText: /Energy distance[^]*Maximum mean/ })
      .first()
      .waitFor();
    await panel.setRole({ name: "columns", takes: "columns" }, ["weight"]);
    assert.match(await panel.staleNotice.innerText(), /form has changed.*Repeat the study/);
  });

  it("show progress, and stop on Cancel with the result still there", async () => {
    const { window, panel } = session;
    await startOn("trial.csv", "energy", "False alarms…");
    await window.confirm(/Press Enter/);
    await window.answer(/How many runs/, "100,000");
    await panel.frame.locator("progress[value]").waitFor();
    await panel.button("Cancel").click();
    assert.match(await panel.verdict(), /^Evidence/);
  });
});
