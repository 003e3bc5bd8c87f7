import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandLine, session } from "./session.js";
import { trial } from "./workspace.js";

const read = (name, encoding = "utf8") => readFileSync(join(session.folder, name), encoding);
const write = (name, text) => writeFileSync(join(session.folder, name), text);

describe("an analysis that is kept", () => {
  it("is listed by its question or its name, runs again as it was saved, and follows its data", async () => {
    const { window, panel, folder } = session;
    await window.startTest("weekly.csv", "energy");
    await panel.verdict();
    await panel.setRole({ name: "group", takes: "column" }, "region");
    await panel.run();
    const verdict = await panel.verdict();
    await panel.button("Save").click();
    await window.notification(/Saved as weekly.energy.nullbench.json/);
    assert.equal(commandLine("run", "weekly.energy.nullbench.json").verdict, verdict);
    await window.closeEditors();

    await window.explorerItem("weekly.csv").click();
    await window.explorerItem("weekly.csv").press("F2");
    await window.page.locator(".explorer-folders-view input").fill("monthly.csv");
    await window.page.keyboard.press("Enter");
    await window.explorerItem("monthly.csv").waitFor();
    await window.closeEditors();
    await window.command("View: Show Nullbench");
    await window.sideBarItem(/^monthly.csv/).waitFor();
    const asked = window.sideBarItem(/height and weight, by region.*Energy/);
    await window.pressOnItem(asked, "Name Analysis", window.quickInput.getByText(/What to call/));
    await window.answer(/What to call/, "Regions");
    await window.sideBarItem(/^Regions/).click();
    assert.equal(await panel.verdict(), verdict);

    await panel.setRole({ name: "group", takes: "column" }, "arm");
    write("monthly.csv", `${trial(60)}control,west,0.1,0.2\ntreated,west,1.3,0.4\ncontrol,west,0.5,0.6\n`);
    const item = window.sideBarItem(/^Regions.*data changed/);
    await panel.staleNotice.getByText("The data has changed").waitFor();
    await window.pressOnItem(item, "Run Again", panel.result);
    assert.equal(await panel.verdict(), verdict);
    await panel.frame.getByText(/"west" came into the column "region"/).waitFor();
    await panel.button("Save").click();
    await item.waitFor({ state: "detached" });
    await panel.button("Include and run again").click();
    await panel.result.locator(".verdict", { hasText: /"west".*63 rows/ }).waitFor();

    // Behind the editor's back, a file is known again by its content.
    renameSync(join(folder, "monthly.csv"), join(folder, "yearly.csv"));
    await window.sideBarItem(/^yearly.csv/).waitFor();
    await window.command("View: Show Explorer");
  });

  it("shows its changes in Source Control as a difference of text", async () => {
    const { window } = session;
    write("tracked.nullbench.json", '{ "format": 9, "changed": true }');
    write(".vscode/settings.json", '{ "git.enabled": true }');
    try {
      await window.page.getByRole("tab", { name: /^Source Control/ }).click();
      // The tab's tooltip would cover the first change.
      await window.page.mouse.move(800, 800);
      await window.sideBarItem(/tracked.nullbench.json/).click();
      await window.page.locator(".monaco-diff-editor").getByText('"changed"').waitFor();
    } finally {
      write(".vscode/settings.json", "{}");
    }
    await window.command("View: Show Explorer");
  });

  it("gets a clear message if it is of a newer format, and stays as it is", async () => {
    const { window, panel } = session;
    await window.explorerItem("future.nullbench.json").dblclick();
    assert.match(await panel.error.innerText(), /has format 9.*Update Nullbench/);
    assert.equal(read("future.nullbench.json"), '{ "format": 9 }');
  });

  it("comes back after a reload of the window, and then follows the file", async () => {
    const { window, panel } = session;
    await window.startTest("followed.csv", "energy");
    await panel.verdict();
    await panel.setOption("resamples", 39);
    await panel.run();
    const verdict = await panel.verdict();
    await panel.frame.getByRole("checkbox", { name: "Run again on save" }).click();
    await window.reload();
    assert.equal(await panel.verdict(), verdict);

    await window.textEditor("followed.csv").click();
    await window.page.keyboard.press("ControlOrMeta+End");
    await window.page.keyboard.insertText("control,north,0.5,0.5\n");
    await panel.staleNotice.waitFor();
    await window.page.keyboard.press("ControlOrMeta+s");
    await panel.result.getByText(/p = 0.025, 31 and 30 rows/).waitFor();
  });
});

describe("a result that is taken away", () => {
  it("is copied as a command that gives it again, as paragraphs, and as tables", async () => {
    const { window, panel, folder } = session;
    await window.startTest("markup.csv", "mmd");
    const verdict = await panel.verdict();
    const copied = async (form) => {
      await panel.button("Copy…").click();
      await window.pick(form);
      await window.page.getByText(`Copied: ${form}`).waitFor();
      return window.page.evaluate(() => navigator.clipboard.readText());
    };
    const script = `nullbench() { node "${process.cwd()}/dist/cli.js" "$@"; }; ${await copied("Command line")}`;
    assert.ok(execFileSync("sh", ["-c", script], { cwd: folder, encoding: "utf8" }).includes(verdict));
    assert.match(await copied("Methods and Results"), /^Methods\s+We compared[^]*Results\s+We found/);
    assert.match(await copied("BibTeX"), /^@\w+\{gretton/);
    const copyTable = async (form, told) => {
      await panel.button("Copy…").click();
      await window.pick(form);
      await window.pick("Estimates");
      await window.page.getByText(`Copied: ${told}`).waitFor();
    };
    await copyTable("Table for LaTeX", "Table for LaTeX");
    assert.match(await window.page.evaluate(() => navigator.clipboard.readText()), /^\\begin\{tabular\}/);
    await copyTable("Table for Word", "Estimates");
    const rich = await window.page.evaluate(async () =>
      (await (await navigator.clipboard.read())[0].getType("text/html")).text(),
    );
    assert.match(rich, /<table[^]*<th[^>]*>Measure<\/th>/);
  });

  it("is exported as a report, as pictures and as a table, but never over its data", async () => {
    const { window, panel, folder } = session;
    await window.startTest("trial.csv", "mmd");
    const verdict = await panel.verdict();
    const exportAs = async (search, name) => {
      await panel.button("Export…").click();
      await window.quickInput.getByText("Report").waitFor();
      await window.quickInput.locator("input[type=text]").fill(search);
      await window.page.keyboard.press("Enter");
      await window.pickFile(join(folder, name));
    };
    await panel.result.locator(".leading .chart-tool").click();
    await window.row(window.page.getByText("SVG", { exact: true })).click();
    await window.pickFile(join(folder, "exported.svg"));
    await window.notification(/Wrote exported.svg/);
    for (const ending of ["html", "png", "csv"]) {
      await exportAs(ending === "csv" ? "Scores of all rows" : ending.toUpperCase(), `exported.${ending}`);
      await window.notification(new RegExp(`Wrote exported.${ending}`));
    }
    assert.ok(read("exported.html").includes(JSON.stringify(verdict)));
    assert.match(read("exported.svg"), /^<svg xmlns[^]*control[^]*<path/);
    assert.doesNotMatch(read("exported.svg"), /var\(|oklab/);
    assert.equal(read("exported.png", "latin1").slice(1, 4), "PNG");
    assert.match(read("exported.csv"), /^\uFEFFFile,Line,Group,Witness\n(trial.csv,\d+,\w+,\S+\n){60}$/);

    await exportAs("CSV", "trial.csv");
    await window.quickInput.getByText(/already exists/).waitFor();
    await window.quickInput.getByRole("button", { name: "OK" }).click();
    await window.notification(/is this analysis's data/);
    assert.equal(read("trial.csv"), trial(60));
  });
});
