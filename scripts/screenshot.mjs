// Shows a test's bundled example in a real VS Code, and saves a picture of the window with all its charts.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command, Option } from "commander";
import { launchEditor, THEMES } from "./editor/launch.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const BESIDE_THE_PANEL = 400;

const command = new Command("node scripts/screenshot.mjs")
  .argument("<test-id>")
  .addOption(new Option("--theme <name>").choices(Object.keys(THEMES)).default("light"))
  .option("--out <file>", "where to save the picture (default: out/TEST-THEME.png)")
  .option("--width <pixels>", "the panel's width", Number, 1040)
  .option("--height <pixels>", "the window's height (default: enough for every chart)", Number)
  .option("--unfold", "open the options, the reading and the details")
  .option("--no-build", "use nullbench.vsix as it is")
  .parse();
const [id] = command.args;
const { theme, width, height, unfold, build, out = join(root, "out", `${id}-${theme}.png`) } = command.opts();

if (build) execFileSync("npm", ["run", "package"], { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
const described = execFileSync(process.execPath, [join(root, "dist/cli.js"), "describe", id, "--json"]);
const { example, input } = JSON.parse(described);
if (!example) command.error(`The test "${id}" declares no example.`);

// A copy, so that the editor can leave nothing in the checkout.
const scratch = mkdtempSync(join(tmpdir(), "nullbench-example-"));
const folder = join(scratch, "examples");
for (const name of [...example.files, ...Object.values(example.tables ?? {})]) {
  cpSync(join(root, "examples/data", name), join(folder, name));
}
const editor = await launchEditor({ theme });
try {
  const window = await editor.open(folder, { width: Math.max(1000, width + BESIDE_THE_PANEL), height: 1000 });
  await window.startTestOnSelection(example.files, id);
  await runExample(window);
  await frame(window);
  await window.page.screenshot({ path: out });
  console.log(out);
} finally {
  await editor.close();
  rmSync(scratch, { recursive: true, force: true });
}

async function runExample(window) {
  const { panel } = window;
  await panel.settled();
  await panel.edit();
  const roles = input.roles.filter(({ name }) => name in example.roles);
  const alternative = roles.find((role) => role.alternative)?.alternative;
  if (alternative) await panel.choose(panel.field("alternative"), alternative);
  for (const role of roles) await panel.setRole(role, example.roles[role.name]);
  for (const [name, file] of Object.entries(example.tables ?? {})) {
    await panel.button(`Choose a file for ${name}`).click();
    await window.pickFile(join(folder, file));
    await panel.field(`table:${name}`).getByText(file).waitFor();
  }
  for (const [name, value] of Object.entries(example.options ?? {})) await panel.setOption(name, value);
  await panel.run();
  await panel.verdict();
  for (const title of ["Options", "Reading", "The method's figures"]) if (unfold) await panel.setFolded(title, false);
}

/** Gives the panel its width, and the window the height of the panel's page. */
async function frame(window) {
  const { page, panel } = window;
  await page
    .locator(".activitybar")
    .getByRole("tab", { name: /^Explorer/ })
    .click();
  await page.locator(".explorer-folders-view").waitFor({ state: "hidden" });
  await window.resizePanel(width);
  const main = panel.frame.locator("main");
  // Twice: once the scroll bar has gone, the charts are wider and so a little taller.
  for (let pass = 0; pass < 2; pass++) {
    await main.evaluate(chartsFitted);
    const overflow = await main.evaluate(
      (element) => element.offsetHeight - element.ownerDocument.defaultView.innerHeight,
    );
    const size = page.viewportSize();
    await page.setViewportSize({ width: size.width, height: height ?? size.height + overflow + 8 });
    await page.locator(".part.statusbar").hover();
  }
  await main.evaluate(chartsFitted);
  await main.evaluate((element) => element.scrollIntoView());
}

/** Runs in the panel. */
async function chartsFitted(main) {
  const fitted = (plot) => Number(plot.getAttribute("width")) === Math.max(220, plot.parentElement.clientWidth);
  const nextFrame = () => new Promise((resolve) => main.ownerDocument.defaultView.requestAnimationFrame(resolve));
  for (
    let calm = 0;
    calm < 10;
    calm = [...main.querySelectorAll(".plot")].filter((plot) => plot.checkVisibility()).every(fitted) ? calm + 1 : 0
  )
    await nextFrame();
}
