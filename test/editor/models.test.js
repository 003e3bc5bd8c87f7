import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

const PARAMETERS = [
  "fit",
  "mean",
  "sd",
  "covariance",
  "scale",
  "df",
  "modelFile",
  "modelJson",
  "logDensity",
  "components",
];

/** Waits for each parameter of a model to be shown or not. */
async function assertShows(...expected) {
  for (const name of PARAMETERS)
    await session.panel.field(`option:${name}`).waitFor({ state: expected.includes(name) ? "visible" : "hidden" });
}

describe("a test of a model", () => {
  it("shows only the chosen model's parameters, and words a rejection as equivalence", async () => {
    const { window, panel } = session;
    await window.startTest("gauge-errors.csv", "ksd-equivalence");
    await panel.field("option:model").waitFor();
    assert.equal(await panel.frame.locator('.fold [data-field="option:model"]').count(), 0);
    await assertShows();
    await panel.setOption("model", "expression");
    await assertShows("logDensity");
    await panel.setOption("model", "gaussian-mixture");
    await assertShows("fit", "modelFile", "modelJson");
    await panel.setOption("fit", true);
    await assertShows("fit", "components");
    await panel.setOption("fit", false);
    await panel.setOption("model", "student-t");
    await panel.setOption("df", 3);
    await assertShows("fit", "mean", "covariance", "df");
    await panel.setOption("model", "normal");
    await assertShows("fit", "mean", "sd", "covariance");

    await panel.setOption("bandwidth", 1);
    await panel.setOption("margin", 0.2);
    await panel.run();
    const verdict = await panel.verdict();
    const settings = ["model=normal", "bandwidth=1", "margin=0.2"].flatMap((setting) => ["--set", setting]);
    assert.equal(verdict, commandLine("run", "ksd-equivalence", "gauge-errors.csv", ...settings).verdict);
    assert.match(verdict, /^Evidence that the data and the normal model .* are equivalent within a margin of 0.2/);
    await panel.result.locator(".equivalent").getByText("Equivalent at level 0.05").waitFor();
    assert.equal(await panel.result.locator(".rejected").count(), 0);
  });
});
