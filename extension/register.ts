import * as vscode from "vscode";
import { DRIFT } from "../src/engine/drift/description.js";
import type { PluginHost } from "../src/engine/outside/plugin-host.js";
import type { StudyOrder } from "../src/output/finding.js";
import { SAVED_ENDING } from "../src/output/saved/name.js";
import type { Action } from "../src/panel/messages.js";
import type { PanelState } from "../src/panel/state.js";
import { Refusal } from "../src/refusal.js";
import type { Subject } from "./analysis-files.js";
import { ChecksView } from "./checks-view.js";
import { exportPart, exportSaved } from "./export.js";
import { GRID_EDITOR, GRID_OPTIONS, Grids } from "./grids.js";
import { newPlugin } from "./new-plugin.js";
import { showFault, showWarning } from "./notices.js";
import type { Panel } from "./panel.js";
import { PANEL_OPTIONS, PANEL_TYPE } from "./panel-tab.js";
import { PluginSources } from "./plugin-sources.js";
import { savedEntries } from "./saved-files.js";
import { SavedView } from "./saved-view.js";
import type { Memory } from "./setups.js";
import { askForScreen, askForStudy } from "./study-orders.js";
import { copy, save } from "./take-away.js";
import { SAVED_EDITOR, Workbench } from "./workbench.js";

export type Context = vscode.ExtensionContext;

type Command = (...args: unknown[]) => void | Promise<void>;

/** The saved analysis that a command was given: by the Explorer, the side bar or the Testing view. */
function homeOf(node: unknown): vscode.Uri | undefined {
  const { home: own, uri } = (node ?? {}) as { home?: vscode.Uri; uri?: vscode.Uri };
  const home = node instanceof vscode.Uri ? node : (own ?? uri);
  return home?.path.endsWith(SAVED_ENDING) ? home : undefined;
}

/** Registers all that package.json declares. `createHost` is told where a plugin's printing goes. */
export function register(context: Context, createHost: (onPrint: (text: string) => void) => PluginHost): void {
  const output = vscode.window.createOutputChannel("Nullbench");
  const host = createHost((text) => output.append(text));
  const sources = new PluginSources();
  const engine = host.with(() => sources.list(), showWarning, { quickCatalogue: true });
  const grids = new Grids(engine, vscode.Uri.joinPath(context.extensionUri, "dist", "grid"));
  const savedView = new SavedView(engine);

  const study = (ask: (state: PanelState) => Promise<StudyOrder | undefined>) => async (panel: Panel) => {
    const analysis = panel.opened?.analysis;
    if (analysis?.state.test.id === DRIFT.id)
      throw new Refusal("This takes a single test. Choose one with Change test.");
    const order = analysis && (await ask(analysis.state));
    if (order && analysis === panel.opened?.analysis) await analysis.startStudy(order);
  };
  const rates = (kind: "calibrate" | "power") =>
    study(async (state) => askForStudy(kind, state, await engine.submit("catalogue", null)));
  /** Each is a button in the panel, and a command for the panel in front. */
  const actions: Record<Action, (panel: Panel, chart?: number) => Promise<void>> = {
    changeTest: (panel) => workbench.changeTest(panel),
    save,
    copy: (panel) => copy(panel, (plugin) => host.moduleOf(plugin)),
    export: (panel, chart) => exportPart(panel, context.extensionPath, chart),
    highlightRows: (panel) => panel.toggleHighlights(),
    showTable: async ({ opened }) => void (await opened?.rows.showTable(opened.analysis.asked)),
    screen: study(askForScreen),
    calibrate: rates("calibrate"),
    power: rates("power"),
  };
  const workbench: Workbench = new Workbench(engine, context, grids, (action, ...on) => actions[action](...on));
  const checks = new ChecksView(engine, (home) => workbench.runSaved(home));
  const onFiles =
    (act: (subject: Subject) => Promise<void>): Command =>
    async (clicked, selection) => {
      const subject = await workbench.subjectOf(clicked, selection);
      if (subject) await act(subject);
    };
  const commands: Record<string, Command> = {
    ...Object.fromEntries(Object.entries(actions).map(([name, act]) => [name, () => act(workbench.current())])),
    analyze: onFiles((subject) => workbench.analyze(subject)),
    runTest: onFiles((subject) => workbench.runTest(subject)),
    compareWithRevision: onFiles((subject) => workbench.compareWithRevision(subject)),
    compareFiles: onFiles((subject) => workbench.compareFiles(subject)),
    openAsTable: onFiles(
      async ({ uris: [uri] }) => void (await vscode.commands.executeCommand("vscode.openWith", uri, GRID_EDITOR)),
    ),
    openExample: (id) => workbench.openExample(id),
    runAgain(node) {
      const home = homeOf(node);
      return home ? workbench.runSaved(home) : workbench.current().opened?.analysis.repeat();
    },
    nameAnalysis: (node) => savedView.rename(homeOf(node) ?? workbench.current().home),
    setExpectation: (node) => savedView.setExpectation(homeOf(node) ?? workbench.current().home),
    reportSaved: async () => exportSaved(engine, await savedEntries(), context.extensionPath),
    refreshSaved: () => savedView.refresh(),
    newPlugin: () => newPlugin(engine, context.extensionPath),
  };

  context.subscriptions.push(
    ...Object.entries(commands).map(([name, act]) =>
      vscode.commands.registerCommand(`nullbench.${name}`, (...args: unknown[]) =>
        Promise.resolve()
          .then(() => act(...args))
          .catch(showFault),
      ),
    ),
    // Neither waits for the reading, since VS Code shows a page only once these have returned.
    vscode.window.registerCustomEditorProvider(
      SAVED_EDITOR,
      {
        openCustomDocument: (uri) => ({ uri, dispose() {} }),
        resolveCustomEditor: ({ uri }, view) => void workbench.showSaved(view, uri).catch(showFault),
      },
      { webviewOptions: PANEL_OPTIONS },
    ),
    vscode.window.registerCustomEditorProvider(
      GRID_EDITOR,
      {
        openCustomDocument: (uri) => ({ uri, dispose() {} }),
        resolveCustomEditor: ({ uri }, view) => grids.attach(view, uri),
      },
      { webviewOptions: GRID_OPTIONS },
    ),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: (view, memory: Memory | undefined) =>
        Promise.resolve(void workbench.restore(view, memory).catch(showFault)),
    }),
    vscode.window.registerTreeDataProvider("nullbench.saved", savedView),
    vscode.workspace.onDidRenameFiles(({ files }) => {
      const moves = files.map(({ oldUri, newUri }) => [oldUri.fsPath, newUri.fsPath] as const);
      Promise.all([savedView.follow(moves), workbench.follow(moves)]).catch(showFault);
    }),
    sources.onDidChange(() => {
      void host.unload();
      workbench.reloadPlugins().catch(showFault);
    }),
    savedView.onDidChangeTreeData(() => void checks.refresh().catch(showFault)),
    checks,
    workbench,
    savedView,
    sources,
    host,
    output,
  );
}
