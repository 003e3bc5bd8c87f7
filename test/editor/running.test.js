import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { session } from "./session.js";
import { trial } from "./workspace.js";

/** Leaves a run going that would take about a minute on one core. */
async function startLongRun() {
  const { window, panel } = session;
  await window.startTest("long.csv", "mmd");
  await panel.edit();
  await panel.field("role:group").waitFor();
  await panel.setOption("resamples", 50_000);
  await panel.run();
  await panel.frame.locator("progress[value]").waitFor();
}

describe("a run", () => {
  it("shows progress, stops within a second of Cancel, lets the next one work, and keeps the last result", async () => {
    const { panel } = session;
    await startLongRun();
    // Timed inside the panel, so that the driver's own delays do not count.
    const milliseconds = await panel.button("Cancel").evaluate(async (cancel) => {
      const status = cancel.getRootNode().host.closest("[data-status]");
      const start = performance.now();
      cancel.click();
      while (status.dataset.status === "working") await new Promise((resolve) => setTimeout(resolve, 5));
      return performance.now() - start;
    });
    assert.ok(milliseconds < 1000, `Cancel took ${milliseconds} ms`);
    assert.equal(await panel.frame.getByRole("status").innerText(), "Cancelled.");
    await panel.setOption("resamples", 19);
    await panel.run();
    await panel.verdict();
    assert.equal(await panel.figure("p-value"), "0.05");

    await panel.setOption("resamples", 50_000);
    await panel.run();
    await panel.button("Cancel").click();
    await panel.setOption("resamples", 19);
    assert.equal(await panel.figure("p-value"), "0.05");
  });

  it("is replaced by a newer one", async () => {
    const { panel } = session;
    await startLongRun();
    await panel.setOption("resamples", 39);
    await panel.run();
    await panel.verdict();
    assert.equal(await panel.figure("p-value"), "0.025");
  });

  it("is replaced by a test of another file, in the same panel", async () => {
    const { window, panel } = session;
    await startLongRun();
    await window.textEditor("long.csv").click();
    await window.startTest("trial.csv", "energy");
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "60");
    assert.equal(await window.page.locator("iframe.webview").count(), 1);
  });

  it("explains an error, greys the old result out, and works again afterwards", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "mmd");
    await panel.verdict();
    await panel.setOption("bandwidth", "-1");
    await panel.run();
    assert.match(await panel.error.innerText(), /“Scale of likeness” cannot be "-1"/);
    assert.equal(await panel.result.count(), 0);
    await panel.setOption("bandwidth", "0.5");
    await panel.run();
    assert.match(await panel.verdict(), /differ/);
  });

  it("is out of date once the data changes, on disk or in the editor", async () => {
    const { window, panel, folder } = session;
    await window.startTest("changing.csv", "mmd");
    await panel.verdict();
    writeFileSync(join(folder, "changing.csv"), trial(30));
    await panel.staleNotice.getByText("data has changed").waitFor();
    await window.textEditor("changing.csv").locator(".line-numbers", { hasText: "40" }).waitFor({ state: "hidden" });
    await panel.run();
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "30");

    await window.textEditor("changing.csv").click();
    await window.page.keyboard.press("ControlOrMeta+End");
    await window.page.keyboard.insertText("control,north,0.5,0.5");
    await panel.staleNotice.getByText("data has changed").waitFor();
    await panel.run();
    await panel.verdict();
    assert.equal(await panel.figure("Rows used"), "31");
  });
});
