import { open } from "node:fs/promises";
import { posix } from "node:path";
import * as vscode from "vscode";
import { Refusal } from "../src/refusal.js";
import type { Source } from "../src/table/types.js";
import type { DataFile } from "./requests.js";

export interface FileListener {
  /** The content may differ from what was last read, in the editor or behind its back. */
  changed(uri: vscode.Uri): void;
  /** The changed content is on disk now. */
  saved(): void;
}

/** VS Code spells `windows-1252` as `windows1252`. */
const editorEncoding = (encoding: string) => encoding.toLowerCase().replace(/[^a-z\d]/g, "");

/** A data file as the user sees it: the editor's text while that is unsaved, and otherwise what is stored. */
export class WorkspaceFile implements DataFile {
  readonly name: string;
  /** When the stored file was last handed to the engine; absent if the editor's text was, or nothing yet. */
  private stored?: vscode.FileStat;

  /** `others` are the analysis's other files: the name grows by folders until none of them would have it too. */
  constructor(
    readonly uri: vscode.Uri,
    others: readonly vscode.Uri[],
  ) {
    const tail = ({ path }: vscode.Uri, parts: number) => path.split("/").slice(-parts).join("/");
    const clashes = (parts: number) =>
      others.some((other) => !this.is(other) && tail(other, parts) === tail(uri, parts));
    let parts = 1;
    while (clashes(parts) && tail(uri, parts) !== uri.path) parts++;
    this.name = clashes(parts) ? `${uri.scheme}:${uri.path}` : tail(uri, parts);
  }

  get address(): string {
    return this.uri.toString();
  }

  isMisread(encoding: string): boolean {
    const document = vscode.workspace.textDocuments.find((open) => this.is(open.uri));
    const used = document?.encoding ?? vscode.workspace.getConfiguration("files", this.uri).get<string>("encoding");
    return !this.uri.path.endsWith(".gz") && used !== editorEncoding(encoding);
  }

  is(uri: vscode.Uri | undefined): boolean {
    return uri?.toString() === this.uri.toString();
  }

  async source(): Promise<Source> {
    const { uri, name } = this;
    this.stored = undefined;
    const document = vscode.workspace.textDocuments.find((open) => this.is(open.uri));
    if (document && (document.isDirty || document.isUntitled)) return { text: document.getText(), name };
    if (uri.scheme === "untitled") throw new Refusal(`${name} was closed. Open the data, and run the test from there.`);
    // VS Code keeps from extensions the text of a very large file, and the edits made in another extension's editor.
    if (!document && this.hasUnsavedTab()) {
      throw new Refusal(`${name} has unsaved changes that Nullbench cannot see. Save it, then run again.`);
    }
    this.stored = await this.stat();
    if (uri.scheme === "file") return { path: uri.fsPath, name };
    try {
      return { bytes: await vscode.workspace.fs.readFile(uri), name };
    } catch (error) {
      // Some schemes have text for an editor to show, but no file system behind it.
      if (document) return { text: document.getText(), name };
      throw new Refusal(`${name} could not be read: ${error instanceof Error ? error.message : String(error)}`);
    }
  }

  /** Whether it is on disk as the editor shows it. */
  isStored(): boolean {
    return this.uri.scheme === "file" && !this.hasUnsavedTab();
  }

  watch(listener: FileListener): vscode.Disposable {
    const changed = () => listener.changed(this.uri);
    const edits = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (!this.is(document.uri) || contentChanges.length === 0) return;
      // An editor that only catches up with the disk, after that was read, brings no news.
      if (document.isDirty || !this.stored) changed();
      else void this.stat().then((now) => (this.isAsRead(now) && !document.isDirty) || changed());
    });
    if (this.uri.scheme === "untitled") return edits;
    // The whole folder, since a file's name could be taken for a glob.
    const folder = this.uri.with({ path: posix.dirname(this.uri.path) });
    const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, "*"));
    const check = async (uri: vscode.Uri) => {
      const { stored } = this;
      if (!this.is(uri) || (!stored && this.hasUnsavedTab())) return;
      // Events come late. One for a write that came before the reading is no news.
      const now = await this.stat();
      if (this.isAsRead(now)) return;
      // Where the editor's text was tested, the write is most likely its saving, and any edit has been told of.
      if (stored) changed();
      if (now) listener.saved();
    };
    // Closing an editor without saving throws away the text that was tested.
    const closing = vscode.workspace.onDidCloseTextDocument(({ uri }) => {
      if (this.is(uri) && !this.stored) changed();
    });
    // The only sign of an edit whose text is kept from extensions.
    const tabs = vscode.window.tabGroups.onDidChangeTabs(() => {
      if (this.stored && this.hasUnsavedTab()) changed();
    });
    const events = [watcher.onDidChange(check), watcher.onDidCreate(check), watcher.onDidDelete(check)];
    return vscode.Disposable.from(edits, closing, tabs, watcher, ...events);
  }

  private isAsRead(now: vscode.FileStat | undefined): boolean {
    return now !== undefined && now.mtime === this.stored?.mtime && now.size === this.stored.size;
  }

  private async stat(): Promise<vscode.FileStat | undefined> {
    // The engine explains a file that is not there.
    return vscode.workspace.fs.stat(this.uri).then(undefined, () => undefined);
  }

  private hasUnsavedTab(): boolean {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    return tabs.some((tab) => tab.isDirty && this.is(uriOfTab(tab)));
  }
}

export async function reopenIn(uri: vscode.Uri, encoding: string): Promise<void> {
  const open = vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
  if (open?.isDirty)
    throw new Refusal(
      `${posix.basename(uri.path)} has unsaved edits, and saving them would spoil it. Revert the file first.`,
    );
  const document = await vscode.workspace.openTextDocument(uri, { encoding: editorEncoding(encoding) });
  // The encoding lasts only while an editor has the file.
  if (!vscode.window.visibleTextEditors.some((editor) => editor.document === document))
    await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
}

/** Whether VS Code would show the file as text. Like it, this looks for a zero byte near the start. */
export async function hasText(uri: vscode.Uri): Promise<boolean> {
  if (vscode.workspace.textDocuments.some((document) => document.uri.toString() === uri.toString())) return true;
  const head = Buffer.alloc(512, " ");
  if (uri.scheme === "file") {
    const file = await open(uri.fsPath);
    await file.read(head).finally(() => file.close());
  } else head.set((await vscode.workspace.fs.readFile(uri)).subarray(0, head.length));
  const isUtf16 = [0xfffe, 0xfeff].includes(head.readUInt16BE());
  return isUtf16 || !head.includes(0);
}

/** The file that a tab shows, as text or in some other editor. */
export function uriOfTab({ input }: vscode.Tab): vscode.Uri | undefined {
  if (input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom) return input.uri;
  return input instanceof vscode.TabInputTextDiff ? input.modified : undefined;
}
