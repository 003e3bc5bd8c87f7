import { readFile } from "node:fs/promises";
import type { TestDescription } from "../src/contract/description.js";
import type { Result } from "../src/contract/result.js";
import type { StudyReport } from "../src/output/study-text.js";

/** webview/report/page.ts. It is built apart and loaded by its path, so that no DOM type reaches the engine's code. */
interface PageModule {
  readonly reportPage: (result: Result, test: TestDescription, script: string, style: string) => Promise<string>;
  readonly studyPage: (study: StudyReport, script: string, style: string) => Promise<string>;
}

async function loadPage(dist: URL) {
  const built = (name: string) => new URL(`report/${name}`, dist);
  return Promise.all([
    import(built("page.js").href) as Promise<PageModule>,
    readFile(built("script.js"), "utf8"),
    readFile(built("style.css"), "utf8"),
  ]);
}

/** One self-contained HTML file that shows a result as the editor's panel does. `dist` is the built folder. */
export async function reportHtml(result: Result, test: TestDescription, dist: URL): Promise<string> {
  const [{ reportPage }, script, style] = await loadPage(dist);
  return reportPage(result, test, script, style);
}

/** The same for a calibration or a power study. */
export async function studyHtml(study: StudyReport, dist: URL): Promise<string> {
  const [{ studyPage }, script, style] = await loadPage(dist);
  return studyPage(study, script, style);
}
