// The panel's bundle in a plain browser, under VS Code's colours. It starts in a fraction of the editor's time.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { listTests, readTable, inspect, run } from "../../dist/library.js";

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const built = (name) => readFileSync(fromRoot(`dist/panel/${name}`), "utf8");

/** Half of a screen of 1440 x 900, less the editor's title bar, tabs and status bar. */
export const HALF_A_LAPTOP = { width: 720, height: 800 };

/** Of Light Modern and Dark Modern. */
const COLORS = {
  foreground: ["#3b3b3b", "#cccccc"],
  "editor-foreground": ["#3b3b3b", "#cccccc"],
  "editor-background": ["#ffffff", "#1f1f1f"],
  "textLink-foreground": ["#005fb8", "#4daafc"],
  "charts-green": ["#388a34", "#89d185"],
  "editorWarning-foreground": ["#bf8803", "#cca700"],
  errorForeground: ["#f85149", "#f85149"],
  focusBorder: ["#005fb8", "#0078d4"],
  "button-background": ["#005fb8", "#0078d4"],
  "button-foreground": ["#ffffff", "#ffffff"],
  "button-secondaryBackground": ["#e5e5e5", "#313131"],
  "button-secondaryForeground": ["#3b3b3b", "#cccccc"],
  "checkbox-background": ["#f8f8f8", "#313131"],
  "checkbox-border": ["#cecece", "#3c3c3c"],
  "dropdown-background": ["#ffffff", "#313131"],
  "dropdown-border": ["#cecece", "#3c3c3c"],
  "input-background": ["#ffffff", "#313131"],
  "input-foreground": ["#3b3b3b", "#cccccc"],
  "input-placeholderForeground": ["#767676", "#989898"],
  "list-hoverBackground": ["#f2f2f2", "#2a2d2e"],
  "list-inactiveSelectionBackground": ["#e4e6f1", "#37373d"],
  "list-activeSelectionBackground": ["#e8e8e8", "#04395e"],
  "list-activeSelectionForeground": ["#000000", "#ffffff"],
  "progressBar-background": ["#005fb8", "#0078d4"],
};
const FONT = "--vscode-font-family: system-ui, sans-serif; --vscode-font-size: 13px; font: 13px system-ui, sans-serif";

/** Loads the panel into a page. What it posts to its host gathers in the page's `posted`. */
export async function loadPanel(page, theme = "light") {
  const host = "posted = []; acquireVsCodeApi = () => ({ postMessage: (message) => posted.push(message) });";
  await page.setContent(`<!doctype html><html lang="en"><title>Nullbench</title>
    <style>html { ${FONT}; scrollbar-gutter: stable } body { margin: 0 } ${built("style.css")}</style>
    <body><script>${host}${built("script.js")}</script>`);
  await setTheme(page, theme);
}

/** As VS Code does it: the colours on the root, and a class on the body, at whose change the toolkit reads them. */
export function setTheme(page, theme) {
  const colors = Object.entries(COLORS).map(([name, pair]) => `--vscode-${name}: ${pair[Number(theme === "dark")]}`);
  return page.evaluate(
    async ([style, className]) => {
      globalThis.document.documentElement.style.cssText = style;
      globalThis.document.body.className = className;
      await new Promise(globalThis.requestAnimationFrame);
    },
    [colors.join(";"), `vscode-${theme}`],
  );
}

/** Hands the page these parts of the state, and waits until it has drawn them. */
export function sendState(page, changed) {
  return page.evaluate(
    async (json) => {
      globalThis.dispatchEvent(new globalThis.MessageEvent("message", { data: JSON.parse(json) }));
      await new Promise(globalThis.requestAnimationFrame);
    },
    JSON.stringify({ type: "state", changed, gone: [] }),
  );
}

export async function testsWithExamples() {
  return (await listTests()).filter(({ example }) => example);
}

let editions = 0;

/** The state of a panel that has just run this test's example. */
export async function exampleState(test, tests) {
  const { files, roles, options = {}, tables = {} } = test.example;
  const read = (name) => readTable(fromRoot(`examples/data/${name}`));
  const data = await Promise.all(files.map(read));
  const sides = await Promise.all(Object.entries(tables).map(async ([name, file]) => [name, await read(file)]));
  const result = await run(test.id, data, { roles, options, tables: Object.fromEntries(sides) });
  const form = {
    roles: result.provenance.roles,
    alternative: test.input.roles.find(({ name, alternative }) => alternative && name in roles)?.alternative,
    options: Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)])),
    ...{ seed: "", alpha: "", reading: {}, tables },
  };
  const shown = {
    id: test.id,
    test,
    form,
    tableCount: files.length,
    finding: { kind: "run", result },
    dataChanged: false,
  };
  return {
    ...{ edition: ++editions, test, files, form, shown, history: [], status: { kind: "done" } },
    inspected: { tables: data.map((table) => inspect(table)) },
    titles: Object.fromEntries(tests.map(({ id, title }) => [id, title])),
  };
}
