import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";

async function assertShows(test, file, flags, chart) {
  const { panel } = session;
  assert.equal(await panel.verdict(), commandLine("run", test, file, ...flags.split(" ")).verdict);
  await panel.result.locator(".plot").getByText(chart).first().waitFor();
}

describe("events and networks", () => {
  it("guesses the time of events, and draws it as dates", async () => {
    await session.window.startTest("tickets.csv", "point-process");
    await assertShows("point-process", "tickets.csv", "--group product --time opened", /^2025-03/);
  });

  it("guesses who met whom, and when", async () => {
    await session.window.startTest("messages.csv", "longitudinal-network");
    await assertShows("longitudinal-network", "messages.csv", "--from sender --to recipient --time sent", /^2025-03/);
  });

  it("offers the file's nodes to tick", async () => {
    const { window, panel } = session;
    await window.startTest("connectomes.csv", "mesoscale");
    await panel.tick(panel.field("option:rows"), ["f1", "f2", "f3", "f4"]);
    await panel.run();
    const flags = "--group status --network subject --from from --to to --weight strength --set rows=f1,f2,f3,f4";
    await assertShows("mesoscale", "connectomes.csv", flags, "f4");
  });
});
