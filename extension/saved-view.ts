// The side bar's list of saved analyses, under their data files.
import { basename } from "node:path";
import * as vscode from "vscode";
import { changedFiles } from "../src/output/saved/changes.js";
import type { SavedAnalysis } from "../src/output/saved/format.js";
import { SAVED_ENDING } from "../src/output/saved/name.js";
import { readSaved } from "../src/output/saved/store.js";
import type { Source } from "../src/table/types.js";
import { stillHolds } from "../src/table/unchanged.js";
import { formatNumber, listed } from "../src/wording.js";
import { messageOf } from "./notices.js";
import { SAVED_EDITOR } from "./workbench.js";

interface Entry {
  readonly home: vscode.Uri;
  /** Or why it cannot be read. */
  readonly saved: SavedAnalysis | string;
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

  constructor() {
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

  async getChildren(node?: SavedNode): Promise<SavedNode[]> {
    if (node) return "entries" in node ? node.entries : [];
    const found = await vscode.workspace.findFiles(`**/*${SAVED_ENDING}`, "**/node_modules/**");
    const [byData, unreadable] = [new Map<string, DataNode>(), new Array<Entry>()];
    for (const home of found.filter(({ scheme }) => scheme === "file").sort((a, b) => a.path.localeCompare(b.path))) {
      const saved = await readSaved(home.fsPath).catch(messageOf);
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
    const { test, pValue, eValue, verdict } = saved.result;
    const changed = await changedFiles(saved, (source, sha256) => this.holds(source, sha256));
    const evidence =
      pValue !== undefined
        ? `p = ${formatNumber(pValue, 2)}`
        : eValue !== undefined && `e = ${formatNumber(eValue, 3)}`;
    const { against } = saved.request;
    return {
      id,
      command,
      label: test,
      description: [changed.length > 0 && "data changed", evidence, against && `against ${against}`]
        .filter(Boolean)
        .join(" · "),
      tooltip: [verdict, ...(changed.length > 0 ? [`Changed or gone since: ${listed(changed)}.`] : []), name].join(
        "\n",
      ),
      iconPath: changed.length > 0 ? icon("warning", "list.warningForeground") : icon("beaker"),
      contextValue: "analysis",
    };
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.watcher, this.changes).dispose();
  }

  private async holds(source: Source, sha256: string): Promise<boolean> {
    if (!("path" in source)) return stillHolds(source, sha256);
    // Restricted Mode runs no git, so the revision is taken to be what it was.
    if (source.revision !== undefined) return !vscode.workspace.isTrusted || stillHolds(source, sha256);
    const { fsPath } = vscode.Uri.file(source.path);
    const known = this.checks.get(fsPath) ?? new Map<string, Promise<boolean>>();
    const check = known.get(sha256) ?? stillHolds(source, sha256);
    this.checks.set(fsPath, known.set(sha256, check));
    return check;
  }

  private later(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.changes.fire(undefined), SETTLE_MILLISECONDS);
  }
}
