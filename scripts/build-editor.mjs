// Bundles all that shows results: the extension, its panel and grid, and the HTML report.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const shared = {
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  bundle: true,
  metafile: true,
  logLevel: "warning",
};
const forNode = { ...shared, platform: "node", target: "node20" };
const forBrowser = { ...shared, format: "iife", target: "es2022", minify: true, outdir: "dist" };

export function buildEditor() {
  return Promise.all([
    build({
      ...forNode,
      entryPoints: ["entry/extension.ts"],
      outfile: "dist/extension.cjs",
      external: ["vscode"],
      // For breakpoints under F5. The VSIX leaves the map out.
      sourcemap: true,
    }),
    build({
      ...forBrowser,
      entryPoints: {
        "panel/script": "webview/panel/main.ts",
        "panel/style": "webview/styles/panel.css",
        "grid/script": "webview/grid/main.ts",
        "grid/style": "webview/styles/grid.css",
        "report/script": "webview/report/main.ts",
        "report/style": "webview/styles/report.css",
      },
    }),
    build({
      ...forNode,
      entryPoints: ["webview/report/page.ts"],
      outfile: "dist/report/page.js",
      format: "esm",
      minify: true,
      // linkedom would draw on the optional package `canvas`, which no chart needs.
      external: ["canvas"],
    }),
  ]);
}
