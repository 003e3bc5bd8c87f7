// The side bar's list of saved analyses, under their data files.
import { basename } from "node:path";
import * as vscode from "vscode";
import type { Engine } from "../src/engine/jobs.js";
import { changedFiles } from "../src/output/saved/changes.js";
import { testOfSaved } from "../src/output/saved/describe.js";
import { expectationsOf, EXPECTED } from "../src/output/saved/expectation.js";
import { findingIn, type Saved } from "../src/output/saved/format.js";
import { afterMoves, type Move, withFilesFound } from "../src/output/saved/moved.js";
import { SAVED_ENDING } from "../src/output/saved/name.js";
import { readKept, reviseSaved } from "../src/output/saved/store.js";
import { outcomeText } from "../src/panel/question.js";
import { Refusal } from "../src/refusal.js";
import type { Source } from "../src/table/types.js";
import { stillHolds } from "../src/table/unchanged.js";
import { listed } from "../src/wording.js";
import { messageOf } from "./notices.js";
import { findSaved, questionOfSaved } from "./saved-files.js";
import { SAVED_EDITOR } from "./workbench.js";

interface Entry {
  readonly home: vscode.Uri;
  /** Or why it cannot be read. */
  readonly saved: Saved | string;
}

interface DataNode {
  readonly data: vscode.Uri;
  readonly entries: Entry[];
}

export type SavedNode = Entry | DataNode;

const SETTLE_MILLISECONDS = 300;
const icon = (name: string, color?: string) =>
  new vscode.ThemeIcon(name, color ? new vscode.ThemeColor(color) : undefined);

export class SavedView implements vscode.TreeDataProvider<SavedNode>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly watcher = vscode.workspace.createFileSystemWatcher("**/*");
  /** Whether a file holds what was tested: by its path and the hash, until that file is written to. */
  private readonly checks = new Map<string, Map<string, Promise<boolean>>>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly engine: Engine) {
    const { onDidChange, onDidCreate, onDidDelete } = this.watcher;
    const written = ({ fsPath }: vscode.Uri) =>
      (this.checks.delete(fsPath) || fsPath.endsWith(SAVED_ENDING)) && this.later();
    onDidChange(written);
    // A folder that is moved or deleted comes as one event, under its own name.
    for (const on of [onDidCreate, onDidDelete]) on((uri) => (/\.\w+$/.test(uri.path) ? written(uri) : this.later()));
  }

  refresh(): void {
    this.checks.clear();
    this.changes.fire(undefined);
  }

  /** Asks what a saved analysis is to be called. */
  async rename(home: vscode.Uri | undefined): Promise<void> {
    if (!home) throw new Refusal("Only a saved analysis has a name. Save this one, and name it in the side bar.");
    const saved = await readKept(home.fsPath);
    const prompt = "What to call this analysis. Leave it empty to show its question.";
    const typed = await vscode.window.showInputBox({
      prompt,
      value: saved.name,
      placeHolder: questionOfSaved(saved),
      ignoreFocusOut: true,
    });
    if (typed === undefined) return;
    await reviseSaved(home.fsPath, (now) => ({ ...now, name: typed.trim() || undefined }));
    this.refresh();
  }

  /** Asks what a saved analysis is to expect of a new run. */
  async setExpectation(home: vscode.Uri | undefined): Promise<void> {
    if (!home) throw new Refusal("Only a saved analysis can be a check. Save this one, and use the side bar.");
    const saved = await readKept(home.fsPath);
    const possible = expectationsOf(findingIn(saved), await testOfSaved(this.engine, saved));
    if (possible.length === 0)
      throw new Refusal("This analysis gives no answer of yes or no, so it cannot be a check.");
    const items = [...possible, undefined].map((expect) => ({
      expect,
      label: expect ? `Expect ${EXPECTED[expect]}` : "Expect nothing",
      description: expect === saved.expect ? "as it is now" : undefined,
    }));
    const title = "What must a new run find? The analysis then appears in the Testing view.";
    const picked = await vscode.window.showQuickPick(items, { title, ignoreFocusOut: true });
    if (picked) await reviseSaved(home.fsPath, (now) => ({ ...now, expect: picked.expect }));
    this.refresh();
  }

  /** Writes the new paths of renamed files into the analyses that read them. */
  async follow(moves: readonly Move[]): Promise<void> {
    for (const { fsPath } of await findSaved()) {
      const saved = await readKept(fsPath).catch(() => undefined);
      if (saved && JSON.stringify(afterMoves(saved, moves).request) !== JSON.stringify(saved.request))
        await reviseSaved(fsPath, (now) => afterMoves(now, moves));
    }
  }

  async getChildren(node?: SavedNode): Promise<SavedNode[]> {
    if (node) return "entries" in node ? node.entries : [];
    const [byData, unreadable] = [new Map<string, DataNode>(), new Array<Entry>()];
    for (const home of await findSaved()) {
      const saved = await readKept(home.fsPath)
        .then((kept) => withFilesFound(kept, this.holds))
        .catch(messageOf);
      if (typeof saved === "string") unreadable.push({ home, saved });
      else {
        const [path] = saved.request.files;
        if (!byData.has(path)) byData.set(path, { data: vscode.Uri.file(path), entries: [] });
        byData.get(path)?.entries.push({ home, saved });
      }
    }
    return [...byData.values(), ...unreadable];
  }

  async getTreeItem(node: SavedNode): Promise<vscode.TreeItem> {
    if ("data" in node) {
      const collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
      return { resourceUri: node.data, iconPath: vscode.ThemeIcon.File, description: true, collapsibleState };
    }
    const { home, saved } = node;
    const [id, name] = [home.toString(), basename(home.fsPath)];
    const command = { title: "Open", command: "vscode.openWith", arguments: [home, SAVED_EDITOR] };
    if (typeof saved === "string")
      return {
        id,
        command,
        label: name,
        description: "cannot be read",
        tooltip: saved,
        iconPath: icon("error", "errorForeground"),
      };
    const [finding, question] = [findingIn(saved), questionOfSaved(saved)];
    const { title } = saved.about ?? (await testOfSaved(this.engine, saved));
    const changed = await changedFiles(saved, this.holds);
    const changes = changed.length > 0 ? [`Changed or gone since: ${listed(changed)}.`] : [];
    return {
      id,
      command,
      label: saved.name ?? question,
      description: `${changed.length > 0 ? "data changed · " : ""}${outcomeText(title, finding)}`,
      tooltip: [question, finding.result.verdict, ...changes, name].join("\n"),
      iconPath: changed.length > 0 ? icon("warning", "list.warningForeground") : icon("beaker"),
      contextValue: "analysis",
    };
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.watcher, this.changes).dispose();
  }

  private readonly holds = async (source: Source, sha256: string): Promise<boolean> => {
    if (!("path" in source)) return stillHolds(source, sha256);
    // Restricted Mode runs no git, so the revision is taken to be what it was.
    if (source.revision !== undefined) return !vscode.workspace.isTrusted || stillHolds(source, sha256);
    const { fsPath } = vscode.Uri.file(source.path);
    const known = this.checks.get(fsPath) ?? new Map<string, Promise<boolean>>();
    const check = known.get(sha256) ?? stillHolds(source, sha256);
    this.checks.set(fsPath, known.set(sha256, check));
    return check;
  };

  private later(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.changes.fire(undefined), SETTLE_MILLISECONDS);
  }
}
