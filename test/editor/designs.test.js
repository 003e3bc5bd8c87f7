import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

const PAIRED = ["visits.csv", "--group", "visit", "--subject", "patient", "--align"];

describe("a study with pairs", () => {
  it("gets its paired answer from one command and one choice, with the pairs drawn", async () => {
    const { window, panel } = session;
    await window.openFile("visits.csv");
    await window.command("Nullbench: Analyze This File");
    await window.pick("Do before and after differ, with patient as the subject?");
    assert.match(await panel.verdict(), /^Evidence that the means differ .*paired: 10 subjects, each in both groups/);
    assert.equal(await panel.figure("Design"), "paired");
    const chart = panel.result.locator(".diagnostic", { hasText: "grip, subject by subject" });
    await chart.locator("svg.plot").waitFor();
    assert.equal(await chart.locator('[aria-label="line"]').count(), 10);
  });

  it("shows the design in the form, and says what is missed without it", async () => {
    const { window, panel } = session;
    await window.startTest("visits.csv", "edge-count");
    assert.equal(await panel.verdict(), commandLine("run", "edge-count", ...PAIRED).verdict);
    await panel.setRole({ name: "subject", takes: "column", design: true }, "None");
    assert.equal(await panel.field("align").count(), 0);
    await panel.run();
    assert.match(await panel.verdict(), /^No evidence/);
    await panel.result.getByText(/Rows that share a label in column "patient" are alike/).waitFor();

    assert.doesNotMatch(await panel.result.getByLabel("Warnings").innerText(), /--/);
    await panel.button('Use "patient" as the subject and run again').click();
    await panel.result.getByText(/paired: 10 subjects/).waitFor();
    assert.equal(await panel.verdict(), commandLine("run", "edge-count", ...PAIRED).verdict);
  });
});
