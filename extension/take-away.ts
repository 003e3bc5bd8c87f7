// Saving and copying the result on a panel.
import { basename, isAbsolute, relative } from "node:path";
import * as vscode from "vscode";
import { citationFor, type PluginOrigin, type TestDescription } from "../src/contract/description.js";
import type { Result } from "../src/contract/result.js";
import { type PlainRequest, withPaths } from "../src/engine/plain-request.js";
import { commandFor, libraryCodeFor } from "../src/output/code.js";
import { rolesFor } from "../src/output/conduct.js";
import type { Sheet } from "../src/output/csv.js";
import { bibtexOf } from "../src/output/paper/bibtex.js";
import { markdownOf, paragraphsOf } from "../src/output/paper/markdown.js";
import { htmlTable, latexTable, tabbedTable } from "../src/output/paper/tables.js";
import { paperTablesOf, reported } from "../src/output/report.js";
import { saveFinding } from "../src/output/saved/store.js";
import { changedOptions, filled, readingOf } from "../src/panel/form.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import { inert, showNote } from "./notices.js";
import type { Panel } from "./panel.js";
import { STAY_OPEN } from "./pickers.js";
import { settingsFor, takenBy } from "./requests.js";

export interface Offer<Content> extends vscode.QuickPickItem {
  readonly make?: () => Content | Promise<Content>;
}

/** The request that gives the panel's result again. Throws a `Refusal` if none would. */
function requestOn(panel: Panel): PlainRequest {
  const { answer, files } = panel.finished();
  const { test, form, dataChanged } = answer;
  if (dataChanged) throw new Refusal("The data has changed since this result. Run again first.");
  files.requireStored();
  if (test.input.roles.length === 0)
    throw new Refusal(`${test.title} is not loaded. Load its plugin, and open this analysis again.`);
  const sides = filled(form.tables).map(([name, address]) => [name, vscode.Uri.parse(address).fsPath] as const);
  const { [JOINED]: join, ...tables } = Object.fromEntries(sides);
  const { uris, against } = files.subject;
  return {
    test: test.id,
    files: (against === undefined ? takenBy(answer, uris) : uris).map(({ fsPath }) => fsPath),
    against,
    tables,
    ...(join && { join }),
    ...settingsFor(answer),
    options: { ...changedOptions(test, form), ...answer.row?.request.options },
    reading: readingOf(form),
  };
}

export async function save(panel: Panel): Promise<void> {
  const { finding, test, groups } = panel.finished().answer;
  const notes = { about: { title: test.title, question: test.question }, groups };
  const { path, kept } = await saveFinding(requestOn(panel), finding, notes, panel.home?.fsPath);
  showNote(`Saved as ${basename(path)}${kept ? `, since ${basename(kept)} holds something else` : ""}.`);
}

/** It gives the text to copy, or nothing if it has seen to the clipboard itself or was cancelled. */
type Copy = Offer<string | undefined>;

function textsOfRun(result: Result, test: TestDescription): Copy[] {
  const citation = citationFor(test, result.provenance.options, result.method);
  return [
    { label: "Methods and Results", description: "two paragraphs for a paper", make: () => paragraphsOf(result, test) },
    ...(citation ? [{ label: "BibTeX", description: "the paper to cite", make: () => bibtexOf(citation) }] : []),
  ];
}

function tableCopies(panel: Panel, tables: readonly Sheet[]): Copy[] {
  const items = tables.map(({ title, rows }) => ({ label: inert(title), rows }));
  const chosen = async () =>
    items.length > 1 ? await vscode.window.showQuickPick(items, { ...STAY_OPEN, title: "Which table?" }) : items[0];
  const forWord = async () => {
    const table = await chosen();
    if (!table) return undefined;
    await panel.copyRichText(htmlTable(table.rows), tabbedTable(table.rows));
    tellCopied(table.label);
    return undefined;
  };
  const forLatex = () => chosen().then((table) => table && latexTable(table.rows));
  return tables.length === 0
    ? []
    : [
        { label: "Table for Word", description: "rich text", make: forWord },
        { label: "Table for LaTeX", description: "it needs the package booktabs", make: forLatex },
      ];
}

const tellCopied = (what: string) => vscode.window.setStatusBarMessage(`$(check) Copied: ${what}`, 5000);

/** `moduleOf` gives the path of a loaded plugin. */
export async function copy(panel: Panel, moduleOf: (plugin: PluginOrigin) => string | undefined): Promise<void> {
  const { answer, files, analysis } = panel.finished();
  const { test, finding } = answer;
  // A terminal starts in the workspace's folder.
  const root = vscode.workspace.getWorkspaceFolder(files.subject.uris[0])?.uri.fsPath;
  const short = (path: string) => {
    const near = root === undefined ? path : relative(root, path);
    return near.startsWith("..") || isAbsolute(near) ? path : near;
  };
  const request = () => withPaths(requestOn(panel), short);
  const module = test.plugin && moduleOf(test.plugin);
  const plugin = module && short(module);
  const shell = /pwsh|powershell/i.test(vscode.env.shell) ? "powershell" : "posix";
  const command = () => {
    const asked = request();
    return commandFor({ ...asked, roles: rolesFor(finding.order, asked.roles) }, shell, plugin, finding.order);
  };
  const report = await reported(analysis.requests.engine, finding.result, test);
  const offers: Copy[] = [
    ...(finding.kind === "run" ? textsOfRun(finding.result, test) : []),
    { label: "Markdown", description: "the whole write-up, with its warnings", make: () => markdownOf(report) },
    ...tableCopies(panel, paperTablesOf(report)),
    { label: "Command line", description: "gives this result again", make: command },
    ...(finding.kind === "run"
      ? [{ label: "Library code", description: "JavaScript", make: () => libraryCodeFor(request(), plugin) }]
      : []),
  ];
  const picked = await vscode.window.showQuickPick(offers, { ...STAY_OPEN, title: "Copy the result as" });
  const text = await picked?.make?.();
  if (!picked || text === undefined) return;
  await vscode.env.clipboard.writeText(text);
  tellCopied(picked.label);
}
