import assert from "node:assert/strict";
import { commandLine, session } from "./session.js";
import { MARKUP } from "./workspace.js";

const GROUP = { name: "group", takes: "column" };
const LEVELS = { name: "levels", takes: "levels" };
const COLUMNS = { name: "columns", takes: "columns" };

describe("the form", () => {
  it("runs the roles, options, level and seed that it shows", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "mmd");
    await panel.verdict();
    await panel.setRole(GROUP, "region");
    await panel.setRole(LEVELS, ["north", "east"]);
    await panel.setRole(COLUMNS, ["weight"]);
    await panel.setOption("kernel", "linear");
    assert.ok(await panel.field("option:bandwidth").isHidden());
    await panel.setOption("kernel", "laplace");
    assert.ok(await panel.field("option:bandwidth").isVisible());
    await panel.setOption("resamples", 499);
    await panel.setOption("standardize", true);
    await panel.field("seed").getByRole("textbox").fill("7");
    await panel.field("alpha").getByRole("textbox").fill("0.01");
    await panel.run();
    const roles = "--group region --levels north,east --columns weight";
    const settings = "--set kernel=laplace --set resamples=499 --set standardize=true --seed 7 --alpha 0.01";
    const expected = commandLine("run", "mmd", "trial.csv", ...`${roles} ${settings}`.split(" "));
    assert.equal(await panel.verdict(), expected.verdict);
    assert.equal(Number(await panel.figure("p-value")), expected.pValue);
    assert.ok(await panel.field("role:group").isHidden());
    assert.match(await panel.question.innerText(), /^weight, standardized, by region \(north and east\)/);
    assert.match(await panel.result.locator(".outcome").textContent(), /at level 0\.01/);
  });

  it("runs either of two kinds of input, and sends only the chosen one", async () => {
    const { window, panel } = session;
    const expected = (roles) => commandLine("run", "sequential", "trial.csv", ...roles.split(" ")).verdict;
    await window.startTest("trial.csv", "sequential");
    assert.equal(await panel.verdict(), expected("--group arm"));
    await panel.choose(panel.field("alternative"), "Blocks");
    await panel.setRole({ name: "blocks", takes: "blocks" }, [["height"], ["weight"]]);
    await panel.run();
    assert.equal(await panel.verdict(), expected("--block height --block weight"));
    await panel.choose(panel.field("alternative"), "Group");
    await panel.run();
    assert.equal(await panel.verdict(), expected("--group arm"));
  });

  it("greys a result out for as long as the form asks something else", async () => {
    const { window, panel } = session;
    await window.startTest("trial.csv", "mmd");
    await panel.verdict();
    await panel.setRole(COLUMNS, ["weight"]);
    assert.match(await panel.staleNotice.innerText(), /form has changed/);
    assert.equal(await panel.result.count(), 0);
    await panel.setRole(COLUMNS, ["weight", "height"]);
    assert.equal(await panel.result.count(), 1);
    assert.ok(await panel.staleNotice.isHidden());
  });

  it("stays usable with thousands of columns", async () => {
    const { window, panel } = session;
    await window.startTest("wide.csv", "mmd");
    await panel.verdict();
    await panel.edit();
    assert.match(await panel.field("role:columns").innerText(), /3,000 of 3,000 chosen/);
    assert.ok((await panel.frame.getByRole("checkbox").count()) < 200);
    await panel.setRole(COLUMNS, ["gene2999"]);
    await panel.run();
    const expected = commandLine("run", "mmd", "wide.csv", "--group", "arm", "--columns", "gene2999");
    assert.equal(await panel.verdict(), expected.verdict);
  });

  it("shows markup in names as text", async () => {
    const { window, panel } = session;
    await window.startTest("markup.csv", "mmd");
    await panel.verdict();
    await panel.edit();
    assert.ok(await panel.frame.getByRole("checkbox", { name: MARKUP }).isVisible());
    assert.ok((await panel.result.locator("svg.plot text", { hasText: MARKUP }).count()) > 0);
    assert.ok((await panel.result.locator(".legend", { hasText: "<b>bold</b>" }).count()) > 0);
    assert.equal(await panel.frame.locator("img, b:text-is('bold')").count(), 0);
  });

  it("can be filled in and run with the keyboard alone", async () => {
    const { window, panel } = session;
    const { keyboard } = window.page;
    const tabTo = async (control) => {
      for (let presses = 0; !(await control.evaluate((element) => element.matches(":focus-within"))); presses++) {
        assert.ok(presses < 30, "Tab never reached the control");
        await keyboard.press("Tab");
      }
    };
    await window.startTest("trial.csv", "mmd");
    await panel.verdict();
    await tabTo(panel.question);
    await keyboard.press("Enter");
    await tabTo(panel.field("role:group").getByRole("combobox"));
    await keyboard.press("ArrowDown");
    await tabTo(panel.frame.getByRole("checkbox", { name: "height" }));
    await keyboard.press("Space");
    await tabTo(panel.frame.locator(".fold > summary", { hasText: "Options" }));
    await keyboard.press("Enter");
    await tabTo(panel.field("option:resamples").getByRole("textbox"));
    await keyboard.type("199");
    await keyboard.press("Control+Enter");
    const args = "--group region --columns weight --set resamples=199".split(" ");
    assert.equal(await panel.verdict(), commandLine("run", "mmd", "trial.csv", ...args).verdict);
  });
});
