// The files of one analysis: its data, and the side tables and options' files that join them.
import { stat } from "node:fs/promises";
import { isAbsolute } from "node:path";
import * as vscode from "vscode";
import { Refusal } from "../src/refusal.js";
import { neighboursOf } from "../src/table/neighbours.js";
import type { Source } from "../src/table/types.js";
import type { DataFile, Files } from "./requests.js";
import { type FileListener, WorkspaceFile } from "./workspace-file.js";

/** What is tested. With `against`, the one file at that git revision is the first group. */
export interface Subject {
  readonly uris: readonly vscode.Uri[];
  readonly against?: string;
}

export const keyOf = ({ uris, against }: Subject): string => JSON.stringify([uris.map(String), against]);

/** A repository's own settings can make git run a program. */
export function requireTrustForGit(): void {
  if (vscode.workspace.isTrusted) return;
  throw new Refusal(
    "Comparing with a git revision runs git, which Restricted Mode does not allow. Trust this folder first.",
  );
}

function revisionOf({ uri, name }: WorkspaceFile, revision: string): DataFile {
  const source = { path: uri.fsPath, revision, name: `${name}@${revision}` };
  return {
    name: source.name,
    source: () =>
      Promise.resolve()
        .then(requireTrustForGit)
        .then(() => source),
  };
}

export class AnalysisFiles implements Files, vscode.Disposable {
  /** In the order of the groups. */
  readonly data: readonly DataFile[];
  private readonly known: WorkspaceFile[];
  private readonly watchers: vscode.Disposable[] = [];
  private listener?: FileListener;

  constructor(readonly subject: Subject) {
    const { uris, against } = subject;
    this.known = uris.map((uri) => new WorkspaceFile(uri, uris));
    this.data = against === undefined ? [...this.known] : [revisionOf(this.known[0], against), this.known[0]];
  }

  get names(): string[] {
    return this.data.map(({ name }) => name);
  }

  /** Tells of changes to every file, also to those that are added later. */
  watch(listener: FileListener): void {
    this.listener = listener;
    this.watchers.push(...this.known.map((file) => file.watch(listener)));
  }

  uriOf(name: string | undefined): vscode.Uri | undefined {
    return this.known.find((file) => file.name === name)?.uri;
  }

  at(address: string): WorkspaceFile {
    return this.add(vscode.Uri.parse(address));
  }

  private add(uri: vscode.Uri): WorkspaceFile {
    const earlier = this.known.find((file) => file.is(uri));
    if (earlier) return earlier;
    const others = this.known.map((file) => file.uri);
    const file = new WorkspaceFile(uri, others);
    this.known.push(file);
    if (this.listener) this.watchers.push(file.watch(this.listener));
    return file;
  }

  /** The file at a path that was typed into an option. */
  beside(path: string): WorkspaceFile {
    const [data] = this.subject.uris;
    if (isAbsolute(path)) return this.add(vscode.Uri.file(path));
    if (data.scheme === "untitled")
      throw new Refusal(`${path} is looked for beside the data, which are not saved. Save them, or give a full path.`);
    return this.add(vscode.Uri.joinPath(data, "..", path));
  }

  /** The small tables beside the one data file, any of which could be joined to it. */
  async neighbours(): Promise<Source[]> {
    const [{ scheme, fsPath }] = this.subject.uris;
    return this.data.length === 1 && scheme === "file" ? neighboursOf(fsPath) : [];
  }

  /** Whether writing there would change one of the files, also by way of a link or another spelling. */
  async holds(target: vscode.Uri): Promise<boolean> {
    const identity = ({ scheme, fsPath }: vscode.Uri) =>
      stat(fsPath, { bigint: true }).then(
        ({ dev, ino }) => `${scheme} ${dev} ${ino}`,
        () => `${scheme} ${fsPath}`,
      );
    const [wanted, ...own] = await Promise.all([target, ...this.known.map(({ uri }) => uri)].map(identity));
    return own.includes(wanted);
  }

  /** Throws a `Refusal` unless a command line would find in the files what the editor shows. */
  requireStored(): void {
    const loose = this.known.find((file) => !file.isStored());
    if (loose)
      throw new Refusal(`${loose.name} must be saved to disk first, so that it can be read again. Save it, then run.`);
  }

  dispose(): void {
    for (const watcher of this.watchers) watcher.dispose();
  }
}
