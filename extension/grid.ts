// A read-only grid that shows one table. However long that is, only the cells in view travel to the page.
import * as vscode from "vscode";
import { type FromGrid, type Tabs, TILE, type Tile, type ToGrid } from "../src/panel/grid-messages.js";
import { previewCells } from "../src/table/summary.js";
import { lineOf, type Table } from "../src/table/table.js";
import { takeTableRows } from "../src/table/take-rows.js";
import { loadPage } from "./webview-page.js";

function tileOf(table: Table, row: number, column: number): Tile {
  const rows = Int32Array.from({ length: Math.max(0, Math.min(TILE.rows, table.rows - row)) }, (_, at) => row + at);
  const part = takeTableRows(table, rows, table.columns.slice(column, column + TILE.columns));
  const cells = part.columns.map((own) => previewCells(part, own, rows.length));
  return { row, column, lines: Array.from(rows, (at) => lineOf(table, at)), cells };
}

const NO_TABS: Tabs = { names: [], current: 0 };

export class Grid {
  private table?: Table;
  private version = 0;
  /** What the page shows, for when it loads or is brought back. */
  private readonly sent = new Map<string, ToGrid>();
  private loaded = false;

  /** `pickTab` must show that tab's table. */
  constructor(
    readonly view: vscode.WebviewPanel,
    assets: vscode.Uri,
    private readonly pickTab: (tab: number) => void,
  ) {
    const subscription = view.webview.onDidReceiveMessage((message: FromGrid) => this.receive(message));
    view.onDidDispose(() => {
      this.loaded = false;
      subscription.dispose();
    });
    loadPage(view.webview, assets);
  }

  show(table: Table, tabs = NO_TABS): void {
    const { rows, warnings } = (this.table = table);
    const columns = table.columns.map(({ name, type }) => ({ name, type }));
    this.sent.clear();
    this.send({ type: "table", version: ++this.version, rows, columns, warnings, tabs });
  }

  /** Shows a message in place of a table. */
  say(message: string, tabs = NO_TABS): void {
    this.table = undefined;
    this.sent.clear();
    this.send({ type: "notice", message, tabs });
  }

  /** Goes to the row from this line, which with `tab` lies in that tab's table. */
  reveal(line: number, tab?: number): void {
    if (tab !== undefined) this.pickTab(tab);
    const row = this.table?.lines ? this.table.lines.indexOf(line) : line - 1;
    if (this.table && row >= 0) this.send({ type: "reveal", row });
  }

  mark(marks: readonly { readonly line: number; readonly why: string }[]): void {
    this.send({ type: "marks", marks: marks.map(({ line, why }) => [line, why]) });
  }

  private send(message: ToGrid): void {
    this.sent.set(message.type, message);
    this.post(message);
  }

  private post(message: ToGrid): void {
    if (this.loaded) void this.view.webview.postMessage(message);
  }

  private receive(message: FromGrid): void {
    if (message.type === "pickTab") return this.pickTab(message.tab);
    if (message.type === "ready") {
      this.loaded = true;
      return this.sent.forEach((sent) => this.post(sent));
    }
    if (this.table)
      this.post({ type: "tile", version: this.version, tile: tileOf(this.table, message.row, message.column) });
  }
}
