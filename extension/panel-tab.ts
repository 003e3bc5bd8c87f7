import * as vscode from "vscode";
import type { HostMessage, PanelMessage } from "../src/panel/messages.js";
import type { PanelState } from "../src/panel/state.js";
import { loadPage } from "./webview-page.js";

export interface TabListener {
  onMessage(message: PanelMessage): void;
  onClose(): void;
}

export const PANEL_TYPE = "nullbench.panel";

// The context keeps the scroll position, open folds and half-typed values while another tab is in front.
export const PANEL_OPTIONS: vscode.WebviewPanelOptions = { enableFindWidget: true, retainContextWhenHidden: true };

/** The editor tab that holds a panel's webview. */
export class PanelTab implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  private loaded = false;
  /** The state that the page has. */
  private sent: Partial<PanelState> = {};

  /** `assets` is the folder of the panel's script and style. */
  constructor(
    private readonly view: vscode.WebviewPanel,
    assets: vscode.Uri,
    listener: TabListener,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.view.webview.onDidReceiveMessage((message: PanelMessage) => {
        if (!this.loaded) this.keepGroup();
        this.loaded = true;
        if (message.type === "ready") this.sent = {};
        if (message.type === "edited" && message.edition === this.sent.edition)
          this.sent = { ...this.sent, form: message.form };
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

  set title(title: string) {
    this.view.title = title;
  }

  /** Brings it to the front where it is. Moving it would add a column, and turn it into a preview. */
  show(): void {
    this.view.reveal(this.column);
  }

  /** What is posted before the page has loaded is dropped: its `ready` asks for everything. */
  post(message: HostMessage): void {
    if (this.loaded) void this.view.webview.postMessage(message);
  }

  /** Only the parts that are new are sent: the columns of a wide table must not travel with every step of progress. */
  send(state: PanelState): void {
    const parts = Object.keys({ ...this.sent, ...state }) as (keyof PanelState)[];
    const differing = parts.filter((part) => state[part] !== this.sent[part] || state.edition !== this.sent.edition);
    this.sent = state;
    if (differing.length === 0) return;
    const changed = Object.fromEntries(differing.map((part) => [part, state[part]]));
    this.post({ type: "state", changed, gone: differing.filter((part) => state[part] === undefined) });
  }

  dispose(): void {
    this.loaded = false;
    this.subscriptions.dispose();
  }

  /** A file that is clicked opens in the group with the focus, unless that is locked. There it would cover the panel. */
  private keepGroup(): void {
    const { all, activeTabGroup } = vscode.window.tabGroups;
    if (this.view.viewType === PANEL_TYPE && this.active && all.length > 1 && activeTabGroup.tabs.length === 1)
      void vscode.commands.executeCommand("workbench.action.lockEditorGroup");
  }
}
