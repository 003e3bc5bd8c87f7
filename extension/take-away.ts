// Saving and copying the result on a panel.
import { basename, isAbsolute, relative } from "node:path";
import * as vscode from "vscode";
import { citationFor, type PluginOrigin, type TestDescription } from "../src/contract/description.js";
import type { Result } from "../src/contract/result.js";
import { type PlainRequest, withPaths } from "../src/engine/plain-request.js";
import { commandFor, libraryCodeFor } from "../src/output/code.js";
import { bibtexOf } from "../src/output/paper/bibtex.js";
import { markdownOf, paragraphsOf, studyMarkdownOf } from "../src/output/paper/markdown.js";
import { saveFinding } from "../src/output/saved/store.js";
import { changedOptions, filled, readingOf } from "../src/panel/form.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import { showNote } from "./notices.js";
import type { Panel } from "./panel.js";
import { STAY_OPEN } from "./pickers.js";
import { settingsFor, takenBy } from "./requests.js";
import { rolesFor, studyReport } from "./study.js";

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
    options: changedOptions(test, form),
    reading: readingOf(form),
  };
}

export async function save(panel: Panel): Promise<void> {
  const { finding, test, groups } = panel.finished().answer;
  const notes = { about: { title: test.title, question: test.question }, groups };
  const { path, kept } = await saveFinding(requestOn(panel), finding, notes, panel.home?.fsPath);
  showNote(`Saved as ${basename(path)}${kept ? `, since ${basename(kept)} holds something else` : ""}.`);
}

function textsOfRun(result: Result, test: TestDescription): Offer<string>[] {
  const citation = citationFor(test, result.provenance.options);
  return [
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
}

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
  const offers: Offer<string>[] = [
    { label: "Command line", description: "gives this result again", make: command },
    ...(finding.kind === "run"
      ? [
          { label: "Library code", description: "JavaScript", make: () => libraryCodeFor(request(), plugin) },
          ...textsOfRun(finding.result, test),
        ]
      : [
          {
            label: "Markdown",
            description: "the verdict and the table",
            make: async () => studyMarkdownOf(await studyReport(analysis.requests.engine, finding, test)),
          },
        ]),
  ];
  const picked = await vscode.window.showQuickPick(offers, { ...STAY_OPEN, title: "Copy the result as" });
  if (!picked?.make) return;
  await vscode.env.clipboard.writeText(await picked.make());
  vscode.window.setStatusBarMessage(`$(check) Copied: ${picked.label}`, 5000);
}
