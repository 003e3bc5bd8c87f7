import { readFile } from "node:fs/promises";
import type { Reported } from "../src/output/report.js";

/** webview/report/page.ts. It is built apart and loaded by its path, so that no DOM type reaches the engine's code. */
interface PageModule {
  readonly reportPage: (parts: readonly Reported[], script: string, style: string) => Promise<string>;
}

/** One self-contained HTML file that shows results as the editor's panel does. `dist` is the built folder. */
export async function reportHtml(parts: readonly Reported[], dist: URL): Promise<string> {
  const built = (name: string) => new URL(`report/${name}`, dist);
  const [{ reportPage }, script, style] = await Promise.all([
    import(built("page.js").href) as Promise<PageModule>,
    readFile(built("script.js"), "utf8"),
    readFile(built("style.css"), "utf8"),
  ]);
  return reportPage(parts, script, style);
}
