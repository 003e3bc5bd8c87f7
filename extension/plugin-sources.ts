// Finds the outside plugins: those that other extensions declare and, in a trusted workspace, the workspace's own.
import { isAbsolute, resolve } from "node:path";
import * as vscode from "vscode";
import type { PluginSource } from "../src/engine/outside/locate.js";

const FOLDER = ".nullbench/plugins";
const SETTING = "nullbench.plugins";

// A build writes several files, one after another.
const SETTLE_MILLISECONDS = 300;

interface Manifest {
  readonly version?: string;
  readonly contributes?: { readonly nullbenchPlugins?: unknown };
}

const textsIn = (list: unknown) =>
  [list].flat().filter((item): item is string => typeof item === "string" && item !== "");

/** Only manifests are read, so the other extension is never activated, and the order of activation cannot matter. */
function fromExtensions(): PluginSource[] {
  return vscode.extensions.all.flatMap(({ id, extensionPath, packageJSON }) => {
    const { version, contributes } = packageJSON as Manifest;
    const extension = { name: id, version };
    return textsIn(contributes?.nullbenchPlugins).map((specifier) => ({ specifier, base: extensionPath, extension }));
  });
}

function localFolders(): readonly vscode.WorkspaceFolder[] {
  return (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
}

const setIn = (folder?: vscode.Uri) => textsIn(vscode.workspace.getConfiguration(undefined, folder).get(SETTING));

async function fromFolder({ uri }: vscode.WorkspaceFolder): Promise<PluginSource[]> {
  const entries = await vscode.workspace.fs.readDirectory(vscode.Uri.joinPath(uri, FOLDER)).then(undefined, () => []);
  const found = entries
    .filter(([name, type]) =>
      type & vscode.FileType.Directory ? !/^(\.|node_modules$)/.test(name) : /\.[cm]?js$/.test(name),
    )
    .map(([name]) => `${FOLDER}/${name}`);
  return [...setIn(uri), ...found.sort()].map((specifier) => ({ specifier, base: uri.fsPath }));
}

async function fromWorkspace(): Promise<PluginSource[]> {
  // Even the user's own setting may name a path inside the workspace.
  if (!vscode.workspace.isTrusted) return [];
  const folders = localFolders();
  if (folders.length > 0) return (await Promise.all(folders.map(fromFolder))).flat();
  return setIn()
    .filter(isAbsolute)
    .map((specifier) => ({ specifier, base: specifier }));
}

export class PluginSources implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  /** The list has changed, or the code of a plugin on it. */
  readonly onDidChange = this.changes.event;
  private readonly subscriptions: vscode.Disposable;
  private watchers: vscode.Disposable[] = [];
  private found?: Promise<readonly PluginSource[]>;
  private timer?: NodeJS.Timeout;

  constructor() {
    const { workspace, extensions } = vscode;
    const changed = () => this.changed();
    this.subscriptions = vscode.Disposable.from(
      extensions.onDidChange(changed),
      workspace.onDidGrantWorkspaceTrust(changed),
      workspace.onDidChangeWorkspaceFolders(changed),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SETTING) && changed()),
    );
  }

  list(): Promise<readonly PluginSource[]> {
    return (this.found ??= fromWorkspace().then((own) => {
      this.watch(own);
      return [...fromExtensions(), ...own];
    }));
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.subscriptions, this.changes, ...this.watchers).dispose();
  }

  private watch(sources: readonly PluginSource[]): void {
    for (const watcher of this.watchers) watcher.dispose();
    const patterns = [
      ...localFolders().map((folder) => new vscode.RelativePattern(folder, `{.nullbench,${FOLDER},${FOLDER}/*}`)),
      ...sources.map(({ specifier, base }) => {
        const path = resolve(base, specifier);
        return /\.[cm]?js$/.test(path)
          ? new vscode.RelativePattern(resolve(path, ".."), "*.{js,mjs,cjs}")
          : new vscode.RelativePattern(path, "**/{*.js,*.mjs,*.cjs,package.json}");
      }),
    ];
    const onEvent = ({ path }: vscode.Uri) => !path.includes("/node_modules/") && this.changed();
    this.watchers = patterns.map((pattern) => {
      const watcher = vscode.workspace.createFileSystemWatcher(pattern);
      for (const on of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) on(onEvent);
      return watcher;
    });
  }

  private changed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.found = undefined;
      this.changes.fire();
    }, SETTLE_MILLISECONDS);
  }
}
