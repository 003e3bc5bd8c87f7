import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

/** From the palette to the chart, with nothing to fill in: the form must have guessed these roles. */
async function assertRunsAsGuessed(file, test, roles) {
  const { window, panel } = session;
  await window.startTest(file, test);
  const verdict = await panel.verdict();
  assert.equal(verdict, commandLine("run", test, file, ...roles.split(" ")).verdict);
  assert.match(verdict, /^Evidence that preferences differ/);
  await panel.result.locator(".heatmap .plot").getByText("coffee").first().waitFor();
}

describe("preferences", () => {
  it("runs on winners and losers", () =>
    assertRunsAsGuessed("choices.csv", "pairwise-preference", "--group arm --winner chosen --loser other"));

  it("runs on rankings in cells", () =>
    assertRunsAsGuessed("lists.csv", "ranking-preference", "--group arm --ranking answer"));

  it("runs on a column of ranks for each item", () =>
    assertRunsAsGuessed("survey.csv", "ranking-preference", "--group arm --columns tea,coffee,water"));
});
