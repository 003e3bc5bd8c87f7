// Saving, copying and exporting the result on a desk.
import { basename, isAbsolute, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import * as vscode from "vscode";
import { citationFor, type PluginOrigin, type TestDescription } from "../src/contract/description.js";
import type { Result } from "../src/contract/result.js";
import { type PlainRequest, withPaths } from "../src/engine/plain-request.js";
import { commandFor, libraryCodeFor } from "../src/output/code.js";
import { csvOf, scoreSheet, sheetsOf } from "../src/output/csv.js";
import { bibtexOf } from "../src/output/paper/bibtex.js";
import { markdownOf, paragraphsOf } from "../src/output/paper/markdown.js";
import { stemOf } from "../src/output/saved/name.js";
import { saveAnalysis } from "../src/output/saved/store.js";
import { changedOptions, readingOf, settingsOf } from "../src/panel/form.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import { counted } from "../src/wording.js";
import { replaceFile, whyUnwritten } from "../src/write-file.js";
import type { Desk } from "./desk.js";
import { inert, showNote } from "./notices.js";
import { heading, STAY_OPEN } from "./pickers.js";

interface Offer<Content> extends vscode.QuickPickItem {
  readonly make?: () => Content | Promise<Content>;
}

/** The request that gives the desk's result again. Throws a `Refusal` if none would. */
function requestOn(desk: Desk): PlainRequest {
  const { analysis, files, form, dataChanged } = desk.finished();
  if (dataChanged) throw new Refusal("The data has changed since this result. Run again first.");
  files.requireStored();
  const { test } = analysis;
  if (test.input.roles.length === 0)
    throw new Refusal(`${test.id} is not loaded. Load its plugin, and open this analysis again.`);
  const { [JOINED]: joined, ...others } = files.sideTablesOf(form);
  const sides = Object.entries(others).map(([name, { fsPath }]) => [name, fsPath] as const);
  return {
    test: test.id,
    files: files.subject.uris.map(({ fsPath }) => fsPath),
    against: files.subject.against,
    tables: Object.fromEntries(sides),
    ...(joined && { join: joined.fsPath }),
    ...settingsOf(test, form, analysis.tableCount),
    options: changedOptions(test, form),
    reading: readingOf(form),
  };
}

export async function save(desk: Desk): Promise<void> {
  const { result, home } = desk.finished();
  const { path, kept } = await saveAnalysis(requestOn(desk), result, home?.fsPath);
  showNote(`Saved as ${basename(path)}${kept ? `, since ${basename(kept)} holds something else` : ""}.`);
}

/** `moduleOf` gives the path of a loaded plugin. */
export async function copy(desk: Desk, moduleOf: (plugin: PluginOrigin) => string | undefined): Promise<void> {
  const { analysis, files, result } = desk.finished();
  const { test } = analysis;
  const citation = citationFor(test, result.provenance.options);
  // A terminal starts in the workspace's folder.
  const root = vscode.workspace.getWorkspaceFolder(files.subject.uris[0])?.uri.fsPath;
  const short = (path: string) => {
    const near = root === undefined ? path : relative(root, path);
    return near.startsWith("..") || isAbsolute(near) ? path : near;
  };
  const request = () => withPaths(requestOn(desk), short);
  const module = test.plugin && moduleOf(test.plugin);
  const plugin = module && short(module);
  const shell = /pwsh|powershell/i.test(vscode.env.shell) ? "powershell" : "posix";
  const offers: Offer<string>[] = [
    { label: "Command line", description: "gives this result again", make: () => commandFor(request(), shell, plugin) },
    { label: "Library code", description: "JavaScript", make: () => libraryCodeFor(request(), plugin) },
    {
      label: "Markdown",
      description: "the verdict, the figures and the warnings",
      make: () => markdownOf(result, test),
    },
    {
      label: "Methods sentence",
      description: citation && "with its citation and BibTeX",
      make: () => `${paragraphsOf(result, test)}\n${citation ? `\n${bibtexOf(citation)}` : ""}`,
    },
    ...(citation ? [{ label: "BibTeX", make: () => bibtexOf(citation) }] : []),
  ];
  const picked = await vscode.window.showQuickPick(offers, { ...STAY_OPEN, title: "Copy the result as" });
  if (!picked?.make) return;
  await vscode.env.clipboard.writeText(await picked.make());
  vscode.window.setStatusBarMessage(`$(check) Copied: ${picked.label}`, 5000);
}

/** entry/report.ts, which is built apart since it is large and seldom needed. */
interface ReportModule {
  readonly reportHtml: (result: Result, test: TestDescription, dist: URL) => Promise<string>;
}

export async function exportPart(desk: Desk, extensionPath: string): Promise<void> {
  const { analysis, files, result, form } = desk.finished();
  const scores = async () => {
    const waiting = { location: vscode.ProgressLocation.Notification, title: "Scoring every row", cancellable: true };
    const scored = await vscode.window.withProgress(waiting, (_, token) => {
      const job = new AbortController();
      token.onCancellationRequested(() => job.abort(new Refusal("Cancelled. Nothing was written.")));
      return analysis.withRowScores({ form, result }, { signal: job.signal });
    });
    return Buffer.from(csvOf(scoreSheet(scored)));
  };
  const { rowScores } = result;
  const report = async () => {
    const dist = pathToFileURL(join(extensionPath, "dist/"));
    const module = (await import(new URL("report.js", dist).href)) as ReportModule;
    return Buffer.from(await module.reportHtml(result, analysis.test, dist));
  };
  const charts = result.diagnostics.flatMap(({ kind, title }, index) => (kind === "table" ? [] : [{ title, index }]));
  const offers: Offer<Buffer>[] = [
    { label: "Report", description: "HTML", make: report },
    heading("Charts"),
    ...charts.flatMap(({ title, index }) => [
      { label: inert(title), description: "SVG", make: async () => Buffer.from(await desk.picture(index, "svg")) },
      {
        label: inert(title),
        description: "PNG",
        make: async () => Buffer.from(await desk.picture(index, "png"), "base64"),
      },
    ]),
    heading("Tables, and the numbers behind the charts"),
    ...(rowScores
      ? [
          {
            label: "Scores of all rows",
            description: "CSV",
            detail: inert(`${rowScores.name}, for ${counted(rowScores.count, "row")}`),
            make: scores,
          },
        ]
      : []),
    ...sheetsOf(result).map((sheet) => ({
      label: inert(sheet.title),
      description: "CSV",
      detail: sheet.note,
      make: () => Buffer.from(csvOf(sheet)),
    })),
  ];
  const picked = await vscode.window.showQuickPick(offers, { ...STAY_OPEN, title: "Export", matchOnDescription: true });
  if (!picked?.make || !picked.description) return;
  const content = await picked.make();

  const [data] = files.subject.uris;
  const ending = picked.description.toLowerCase();
  const slug = picked.label
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu)
    ?.slice(0, 6)
    .join("-");
  const name = `${stemOf(basename(data.path))}.${result.test}.${slug}.${ending}`;
  const defaultUri = data.scheme === "untitled" ? undefined : vscode.Uri.joinPath(data, "..", name);
  const target = await vscode.window.showSaveDialog({ defaultUri, filters: { [picked.description]: [ending] } });
  if (!target) return;
  if (await files.holds(target))
    throw new Refusal(`${basename(target.path)} is this analysis's data, and stays as it is. Choose another name.`);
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
