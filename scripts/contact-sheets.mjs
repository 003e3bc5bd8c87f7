// Writes what the panel first shows of every test's example, six to a picture, in a light and a dark theme.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { exampleState, HALF_A_LAPTOP, loadPanel, sendState, testsWithExamples } from "./editor/bare-panel.mjs";
import { launchBrowser } from "./editor/launch.mjs";

const [ACROSS, DOWN, GAP] = [3, 2, 6];

const command = new Command("node scripts/contact-sheets.mjs")
  .argument("[test-ids...]", "default: all")
  .option("--out <folder>", "where to save the pictures", "out/sheets")
  .option("--edit", "show the form open")
  .parse();
const { out, edit } = command.opts();

const tests = await testsWithExamples();
const browser = await launchBrowser();
try {
  const themes = [];
  for (const theme of ["light", "dark"]) {
    const page = await browser.newPage({ viewport: HALF_A_LAPTOP });
    await loadPanel(page, theme);
    themes.push({ theme, page, pictures: [] });
  }
  for (const test of tests.filter(({ id }) => command.args.length === 0 || command.args.includes(id))) {
    const state = await exampleState(test, tests);
    for (const { page, pictures } of themes) {
      await sendState(page, state);
      if (edit) await page.locator(".question").click();
      pictures.push((await page.screenshot()).toString("base64"));
    }
  }
  mkdirSync(out, { recursive: true });
  for (const { theme, pictures } of themes) await writeSheets(theme, pictures);
} finally {
  await browser.close();
}

async function writeSheets(theme, pictures) {
  const page = await browser.newPage({ viewport: { width: ACROSS * (HALF_A_LAPTOP.width + GAP), height: 100 } });
  for (let sheet = 1; pictures.length > 0; sheet++) {
    const images = pictures.splice(0, ACROSS * DOWN).map((bytes) => `<img src="data:image/png;base64,${bytes}">`);
    await page.setContent(
      `<body style="margin: 0; display: flex; flex-wrap: wrap; gap: ${GAP}px; background: gray">${images.join("")}`,
    );
    const path = join(out, `${theme}-${sheet}.png`);
    await page.screenshot({ path, fullPage: true });
    console.log(path);
  }
}
