import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

describe("the panel", () => {
  it("keeps its column and its tab from file to file, and each file's earlier results", async () => {
    const { window, panel } = session;
    const verdicts = [];
    for (const [file, test] of [
      ["trial.csv", "mmd"],
      ["german.csv", "energy"],
      ["markup.csv", "mmd"],
      ["trial.csv", "energy"],
    ]) {
      await window.explorerItem(file).click();
      await window.textEditor(file).waitFor();
      await window.command("Nullbench: Run Test");
      await window.pickTest(test);
      await panel.frame.locator("header", { hasText: file }).waitFor();
      verdicts.push(await panel.verdict());
      await panel.result.locator(".verdict").click();
      assert.equal(await window.page.locator(".editor-group-container").count(), 2);
    }
    const tab = window.page.getByRole("tab", { name: /Nullbench: trial\.csv/ });
    assert.equal(await tab.locator(".italic").count(), 0);
    await panel.goBack("Maximum mean discrepancy");
    await panel.frame.locator("h1", { hasText: "Maximum mean discrepancy" }).waitFor();
    assert.equal(await panel.verdict(), verdicts[0]);
  });

  it("scales mixed units, and keeps the groups, columns and scaling when the test is changed", async () => {
    const { window, panel } = session;
    const expected = (test, flags) => commandLine("run", test, "units.csv", ...flags.split(" ")).verdict;
    await window.startTest("units.csv", "energy");
    assert.equal(await panel.verdict(), expected("energy", "--group arm --set standardize=true"));
    await panel.setOption("standardize", false);
    await panel.run();
    assert.equal(await panel.verdict(), expected("energy", "--group arm"));
    await panel.button("Standardize and run again").click();
    await panel.question.getByText(/standardized/).waitFor();
    assert.equal(await panel.verdict(), expected("energy", "--group arm --set standardize=true"));
    await panel.setRole({ name: "group", takes: "column" }, "region");
    await panel.setRole({ name: "levels", takes: "levels" }, ["east", "north"]);
    await panel.setRole({ name: "columns", takes: "columns" }, ["mass_g"]);
    await panel.setOption("resamples", "10,000");
    await panel.run();
    const chosen = "--group region --levels east,north --columns mass_g --set standardize=true";
    assert.equal(await panel.verdict(), expected("energy", `${chosen} --set resamples=10000`));

    await panel.button("Change test…").click();
    await window.pickTest("mmd");
    await panel.frame.locator("h1", { hasText: "Maximum mean" }).waitFor();
    assert.equal(await panel.verdict(), expected("mmd", chosen));
    assert.match(await panel.question.innerText(), /^mass_g, standardized, by region/);

    await panel.button("Change test…").click();
    await window.pickTest("hsic");
    await panel.frame.getByText(/cannot take over .* Check the form, then run/).waitFor();
    assert.ok(await panel.field("role:blocks").isVisible());
    assert.match(await panel.staleNotice.innerText(), /result of the test before/);
  });

  it("fits a narrow column", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "energy");
    await panel.verdict();
    await panel.setFolded("Options", false);
    await panel.setFolded("Reading", false);
    await window.resizePanel(300);
    await panel.result.locator('svg.plot[width^="2"]').first().waitFor();
    const overflow = await panel.frame.locator("html").evaluate((page) => page.scrollWidth - page.clientWidth);
    assert.equal(overflow, 0);
  });

  it("shows a tooltip on a chart, and allows only its own script and no request", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "mmd");
    await panel.verdict();
    const chart = panel.result.locator(".own .scatter svg.plot").first();
    await chart.locator('[aria-label="dot"] > *').last().hover({ force: true });
    assert.match(await chart.locator('[aria-label="tip"] text').textContent(), /height: .*weight: .*Line \d+/s);
    const policy = await panel.frame.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
    assert.match(
      policy,
      /^default-src 'none'; script-src 'nonce-[^' ]+'; style-src [^;]+; img-src data:; base-uri 'none'; form-action 'none'$/,
    );
  });
});
