import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commitAll, git } from "../kit/git.js";
import { commandLine, session } from "./session.js";
import { trial } from "./workspace.js";

const write = (name, text) => writeFileSync(join(session.folder, name), text);

describe("a file in git", () => {
  it("is checked for drift since HEAD, and the result names that commit even after the next", async () => {
    const { window, panel, folder } = session;
    const head = String(git(folder, "rev-parse", "--short", "HEAD")).trim();
    await window.openFile("drift.csv");
    await window.command("Nullbench: Compare with Git Revision");
    await window.quickInput.getByText("Before the drift").waitFor();
    await window.pick("HEAD");
    const verdict = await panel.verdict();
    assert.match(verdict, /^Drift in/);
    assert.equal(verdict, commandLine("drift", "drift.csv", "--against", "HEAD").verdict);
    assert.match(await panel.question.innerText(), new RegExp(`from drift.csv@${head} to drift.csv`));
    await panel.result.locator(".drifted svg.plot").first().waitFor();
    commitAll(folder, "After the drift");
    await panel.run();
    assert.equal(await panel.verdict(), verdict);
  });
});

describe("a saved comparison of two files", () => {
  it("is a check in the Testing view, whose failure opens its result, and goes into a report", async () => {
    const { window, panel, folder } = session;
    const rows = trial(60).trimEnd().split("\n");
    for (const name of ["a-last-week.csv", "a-this-week.csv"]) write(name, `${rows.join("\n")}\n`);
    await window.openFile("a-last-week.csv");
    await window.explorerItem("a-this-week.csv").click({ modifiers: ["ControlOrMeta"] });
    await window.contextMenu("a-last-week.csv", "Compare Two Files: What Changed?");
    await window.pick("a-last-week.csv");
    assert.equal(await panel.verdict(), "The data are unchanged.");
    await panel.button("Save").click();
    await window.notification(/Saved as a-last-week.drift.nullbench.json/);
    await window.closeEditors();

    await window.command("View: Show Nullbench");
    const saved = window.sideBarItem(/What changed from a-last-week.csv/);
    await window.pressOnItem(saved, /^Use as a Check/, window.quickInput.getByText("Expect no difference"));
    await window.pick("Expect no difference");
    await window.command("Testing: Focus on Test Explorer View");
    await window.sideBarItem(/expects no difference/).waitFor();
    const outcome = (state) => window.sideBarItem(/What changed/).locator(`.codicon-testing-${state}-icon`);
    await window.command("Test: Run All Tests");
    await outcome("passed").waitFor();

    write("a-this-week.csv", `${rows.map((row) => row.replace(/,[^,]*$/, "")).join("\n")}\n`);
    await window.command("Test: Run All Tests");
    await outcome("failed").waitFor();
    assert.match(await panel.verdict(), /"weight" was removed/);

    await window.command("Nullbench: Report of Saved Analyses");
    await window.quickInput.getByRole("button", { name: "OK" }).click();
    await window.pickFile(join(folder, "all.html"));
    await window.notification(/Wrote all.html/);
    assert.match(readFileSync(join(folder, "all.html"), "utf8"), /The data are unchanged/);
    await window.command("View: Toggle Panel Visibility");
    await window.command("View: Show Explorer");
  });
});
