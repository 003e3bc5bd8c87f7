// The grids that are open: one for each file that is viewed as a table, and one for the prepared table of an analysis.
import * as vscode from "vscode";
import type { Engine } from "../src/engine/jobs.js";
import type { Table } from "../src/table/table.js";
import type { ReadOptions } from "../src/table/types.js";
import { Grid } from "./grid.js";
import { messageOf } from "./notices.js";
import { WorkspaceFile } from "./workspace-file.js";

export const GRID_EDITOR = "nullbench.grid";

// The context keeps the scroll position while another tab is in front.
export const GRID_OPTIONS: vscode.WebviewPanelOptions = { retainContextWhenHidden: true };

/** A file in a grid. It is read again when it changes, or when it is to be read in another way. */
class FileGrid {
  readonly grid: Grid;
  /** Settles once the latest reading is on show. */
  shown: Promise<void>;
  private readonly file: WorkspaceFile;
  private sheets: readonly string[] = [];
  private job?: AbortController;

  constructor(
    private readonly engine: Engine,
    view: vscode.WebviewPanel,
    assets: vscode.Uri,
    uri: vscode.Uri,
    public reading: ReadOptions,
  ) {
    this.file = new WorkspaceFile(uri, []);
    this.grid = new Grid(view, assets, (tab) => this.readAs({ ...this.reading, sheet: this.sheets[tab] }));
    const watcher = this.file.watch({ changed() {}, saved: () => void (this.shown = this.read()) });
    view.onDidDispose(() => {
      watcher.dispose();
      this.job?.abort();
    });
    this.shown = this.read();
  }

  readAs(reading: ReadOptions): void {
    if (JSON.stringify(reading) === JSON.stringify(this.reading)) return;
    this.reading = reading;
    this.shown = this.read();
  }

  private async read(): Promise<void> {
    this.job?.abort();
    const { signal } = (this.job = new AbortController());
    const tabsAt = (sheet: ReadOptions["sheet"]) => ({
      names: this.sheets,
      current: this.sheets.indexOf(String(sheet)),
    });
    const { reading, file, grid } = this;
    grid.say(`Reading ${file.name}…`, tabsAt(reading.sheet));
    try {
      const [table] = await this.engine.submit("read", { data: [await file.source()], reading }, { signal });
      this.sheets = table.sheets ?? [];
      if (!signal.aborted) grid.show(table, tabsAt(table.reading?.sheet));
    } catch (error) {
      if (!signal.aborted) grid.say(messageOf(error), tabsAt(reading.sheet));
    }
  }
}

export class Grids {
  private readonly files = new Map<string, FileGrid>();
  /** How the files that are being opened are to be read. */
  private readonly pending = new Map<string, ReadOptions>();
  private prepared?: { readonly grid: Grid; tables: readonly Table[] };

  /** `assets` is the folder of the grid's script and style. */
  constructor(
    private readonly engine: Engine,
    private readonly assets: vscode.Uri,
  ) {}

  /** Fills an editor that VS Code has opened for this file. */
  attach(view: vscode.WebviewPanel, uri: vscode.Uri): void {
    const key = uri.toString();
    const file = new FileGrid(this.engine, view, this.assets, uri, this.pending.get(key) ?? {});
    this.files.set(key, file);
    view.onDidDispose(() => this.files.get(key) === file && this.files.delete(key));
  }

  /** The sheet that the user has turned to, if the file's grid is in front. */
  readingOf(uri: vscode.Uri): ReadOptions {
    const file = this.files.get(uri.toString());
    const sheet = file?.grid.view.active ? file.reading.sheet : undefined;
    return sheet === undefined ? {} : { sheet };
  }

  /** In the group that has it already, or else in `column`. */
  async showFile(uri: vscode.Uri, reading: ReadOptions, column: vscode.ViewColumn): Promise<Grid | undefined> {
    const key = uri.toString();
    this.pending.set(key, reading);
    await vscode.commands.executeCommand(
      "vscode.openWith",
      uri,
      GRID_EDITOR,
      this.files.get(key)?.grid.view.viewColumn ?? column,
    );
    this.pending.delete(key);
    const file = this.files.get(key);
    file?.readAs(reading);
    await file?.shown;
    return file?.grid;
  }

  showPrepared(tables: readonly Table[], column: vscode.ViewColumn): Grid {
    const names = tables.map(({ name }) => name);
    if (!this.prepared) {
      const view = vscode.window.createWebviewPanel("nullbench.preparedTable", "", column, GRID_OPTIONS);
      this.prepared = { grid: new Grid(view, this.assets, (tab) => this.turnTo(tab)), tables };
      view.onDidDispose(() => (this.prepared = undefined));
    }
    const { grid } = Object.assign(this.prepared, { tables });
    grid.view.title = `Prepared: ${names.join(", ")}`;
    grid.view.reveal();
    this.turnTo(0);
    return grid;
  }

  private turnTo(current: number): void {
    const { grid, tables } = this.prepared!;
    grid.show(tables[current], { names: tables.map(({ name }) => name), current });
  }
}
