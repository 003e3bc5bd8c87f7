import * as vscode from "vscode";
import type { HostMessage, PanelMessage } from "../src/panel/messages.js";
import { loadPage } from "./webview-page.js";

export interface PanelListener {
  onMessage(message: PanelMessage): void;
  onClose(): void;
}

export const PANEL_TYPE = "nullbench.panel";

// The context keeps the scroll position, open folds and half-typed values while another tab is in front.
export const PANEL_OPTIONS: vscode.WebviewPanelOptions = { enableFindWidget: true, retainContextWhenHidden: true };

/** The webview of an analysis. */
export class Panel implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  private loaded = false;

  /** `assets` is the folder of the panel's script and style. */
  constructor(
    private readonly view: vscode.WebviewPanel,
    assets: vscode.Uri,
    listener: PanelListener,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.view.webview.onDidReceiveMessage((message: PanelMessage) => {
        this.loaded = true;
        listener.onMessage(message);
      }),
      this.view.onDidDispose(() => listener.onClose()),
    );
    loadPage(view.webview, assets);
  }

  get active(): boolean {
    return this.view.active;
  }

  get visible(): boolean {
    return this.view.visible;
  }

  get column(): vscode.ViewColumn | undefined {
    return this.view.viewColumn;
  }

  /** Brings the panel to the front, but never in front of the file that is being worked on. */
  show(title: string): void {
    this.view.title = title;
    const covers = !this.active && this.column === vscode.window.tabGroups.activeTabGroup.viewColumn;
    this.view.reveal(covers ? vscode.ViewColumn.Beside : this.column);
  }

  /** What is posted before the page has loaded is dropped: its `ready` asks for everything. */
  post(message: HostMessage): void {
    if (this.loaded) void this.view.webview.postMessage(message);
  }

  dispose(): void {
    this.loaded = false;
    this.subscriptions.dispose();
  }
}
