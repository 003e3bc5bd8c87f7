// Writing the result on a panel to a file: as a report, a chart or a table.
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import * as vscode from "vscode";
import type { Engine } from "../src/engine/jobs.js";
import { chartSheet, csvOf, scoreSheet, type Sheet, sheetsOf } from "../src/output/csv.js";
import { provenancesOf, STUDY_TITLES } from "../src/output/finding.js";
import { type Reported, reported, studyTable } from "../src/output/report.js";
import { reportedOfSaved } from "../src/output/saved/describe.js";
import { stemOf } from "../src/output/saved/name.js";
import type { Answer } from "../src/panel/state.js";
import { Refusal } from "../src/refusal.js";
import { counted } from "../src/wording.js";
import { replaceFile, whyUnwritten } from "../src/write-file.js";
import { inert, showNote } from "./notices.js";
import type { Panel } from "./panel.js";
import { heading, STAY_OPEN } from "./pickers.js";
import type { Requests } from "./requests.js";
import type { SavedEntry } from "./saved-files.js";
import type { Offer } from "./take-away.js";

/** entry/report.ts, which is built apart since it is large and seldom needed. */
interface ReportModule {
  readonly reportHtml: (parts: readonly Reported[], dist: URL) => Promise<string>;
}

async function htmlOf(parts: readonly Reported[], extensionPath: string): Promise<Buffer> {
  const dist = pathToFileURL(join(extensionPath, "dist/"));
  const { reportHtml } = (await import(new URL("report.js", dist).href)) as ReportModule;
  return Buffer.from(await reportHtml(parts, dist));
}

/** Runs the test again, since a result does not hold them. Throws a `Refusal` if its files have changed since. */
async function scoresOf(answer: Answer, requests: Requests): Promise<Sheet> {
  const waiting = { location: vscode.ProgressLocation.Notification, title: "Scoring every row", cancellable: true };
  const scored = await vscode.window.withProgress(waiting, async (_, token) => {
    const job = new AbortController();
    token.onCancellationRequested(() => job.abort(new Refusal("Cancelled. Nothing was written.")));
    const control = { signal: job.signal };
    return requests.engine.submit("run", { ...(await requests.runRequest(answer, control)), rowScores: true }, control);
  });
  const [now, then] = [{ result: scored }, answer.finding].map((found) =>
    provenancesOf(found)[0]
      .files.map(({ sha256 }) => sha256)
      .join(),
  );
  if (now !== then) throw new Refusal("The data has changed since this result. Run again first.");
  return scoreSheet(scored);
}

const sheetOffer = (sheet: Sheet): Offer<Buffer> => ({
  label: inert(sheet.title),
  description: "CSV",
  detail: sheet.note,
  make: () => Buffer.from(csvOf(sheet)),
});

/** With `only`, just those of one chart or table. */
function offersOn(panel: Panel, extensionPath: string, only?: number): Offer<Buffer>[] {
  const { answer, analysis } = panel.finished();
  const { finding } = answer;
  const charts = finding.result.diagnostics;
  const sheetOf = (index: number) => chartSheet(charts[index], provenancesOf(finding)[0]);
  const pictures = (index: number) =>
    (charts[index].kind === "table" ? [] : (["svg", "png"] as const)).map((format) => ({
      label: inert(charts[index].title),
      description: format.toUpperCase(),
      make: async () => Buffer.from(await panel.picture(index, format), format === "png" ? "base64" : "utf8"),
    }));
  if (only !== undefined) return [...pictures(only), sheetOffer(sheetOf(only))];

  const rowScores = finding.kind === "run" && finding.result.rowScores;
  const scores = rowScores && {
    label: "Scores of all rows",
    description: "CSV",
    detail: inert(`${rowScores.name}, for ${counted(rowScores.count, "row")}`),
    make: async () => Buffer.from(csvOf(await scoresOf(answer, analysis.requests))),
  };
  const sheets =
    finding.kind === "run"
      ? sheetsOf(finding.result)
      : [{ title: STUDY_TITLES[finding.kind], rows: studyTable(finding) }, ...charts.map((_, index) => sheetOf(index))];
  return [
    {
      label: "Report",
      description: "HTML",
      make: async () => htmlOf([await reported(analysis.requests.engine, finding.result, answer.test)], extensionPath),
    },
    heading("Charts"),
    ...charts.flatMap((_, index) => pictures(index)),
    heading("Tables, and the numbers behind the charts"),
    ...(scores ? [scores] : []),
    ...sheets.map(sheetOffer),
  ];
}

export async function exportPart(panel: Panel, extensionPath: string, chart?: number): Promise<void> {
  const { answer, files } = panel.finished();
  const offers = offersOn(panel, extensionPath, chart);
  const picked = await vscode.window.showQuickPick(offers, { ...STAY_OPEN, title: "Export", matchOnDescription: true });
  if (!picked?.make || !picked.description) return;
  if (panel.finished().answer.finding !== answer.finding)
    throw new Refusal("Another result has come meanwhile. Export again.");
  const content = await picked.make();

  const [data] = files.subject.uris;
  const ending = picked.description.toLowerCase();
  const slug = picked.label
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.slice(0, 6)
    .join("-");
  const name = `${stemOf(basename(data.path))}.${answer.test.id}.${slug}.${ending}`;
  const defaultUri = data.scheme === "untitled" ? undefined : vscode.Uri.joinPath(data, "..", name);
  const target = await vscode.window.showSaveDialog({ defaultUri, filters: { [picked.description]: [ending] } });
  if (!target) return;
  if (await files.holds(target))
    throw new Refusal(`${basename(target.path)} is this analysis's data, and stays as it is. Choose another name.`);
  await write(target, content);
}

/** One report of the saved analyses that the user ticks. It has their results as they were saved. */
export async function exportSaved(
  engine: Engine,
  entries: readonly SavedEntry[],
  extensionPath: string,
): Promise<void> {
  if (entries.length === 0) throw new Refusal("There is no saved analysis in this workspace. Save one first.");
  const items = entries.map((entry) => ({ ...entry, label: inert(entry.label), picked: true }));
  const title = "Which analyses go into the report?";
  const picked = await vscode.window.showQuickPick(items, { ...STAY_OPEN, title, canPickMany: true });
  if (!picked?.length) return;
  const parts = await Promise.all(picked.map(({ saved }) => reportedOfSaved(engine, saved)));
  const defaultUri = vscode.Uri.joinPath(picked[0].home, "..", "report.html");
  const target = await vscode.window.showSaveDialog({ defaultUri, filters: { HTML: ["html"] } });
  if (!target) return;
  if (!/\.html?$/i.test(target.path))
    throw new Refusal(`${basename(target.path)} was not written. Give the report a name that ends in .html.`);
  await write(target, await htmlOf(parts, extensionPath));
}

async function write(target: vscode.Uri, content: Buffer): Promise<void> {
  try {
    // Any other scheme is an extension's file system, which only VS Code can reach.
    await (target.scheme === "file"
      ? replaceFile(target.fsPath, content)
      : vscode.workspace.fs.writeFile(target, content));
  } catch (error) {
    throw new Refusal(`${basename(target.path)} cannot be written: ${whyUnwritten(error)}. Choose another place.`);
  }
  showNote(`Wrote ${basename(target.path)}.`);
}
