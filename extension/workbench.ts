// The commands that open an analysis, and the panels that show them: one for new analyses, and one for each saved one.
import { join } from "node:path";
import * as vscode from "vscode";
import { assessTests } from "../src/engine/advice/suggest.js";
import { suggestAfterSteps } from "../src/engine/advice/suggest-steps.js";
import { DRIFT } from "../src/engine/drift/description.js";
import type { Engine } from "../src/engine/jobs.js";
import { type Move, movedPath } from "../src/output/saved/moved.js";
import { type Form, formFor, readingOf, typedValues } from "../src/panel/form.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import type { Table } from "../src/table/table.js";
import { AnalysisFiles, keyOf, type Subject } from "./analysis-files.js";
import type { Grids } from "./grids.js";
import { History } from "./history.js";
import { messageOf } from "./notices.js";
import { type Opened, Panel, type PanelServices } from "./panel.js";
import { PANEL_OPTIONS, PANEL_TYPE } from "./panel-tab.js";
import { pickExample, pickFiles, pickOlder, pickRevision, pickSuggestion, pickTest } from "./pickers.js";
import { formSettings, threadsSetting } from "./settings.js";
import { exampleSetup, type Memory, rememberedSetup, savedSetup, type Setup } from "./setups.js";
import { TableCache } from "./table-cache.js";
import { uriOfTab } from "./workspace-file.js";

export const SAVED_EDITOR = "nullbench.savedAnalysis";

const titleOf = (subject: Subject) => `Nullbench: ${new AnalysisFiles(subject).names.join(", ")}`;

export class Workbench implements vscode.Disposable {
  private readonly panels = new Set<Panel>();
  private readonly services: PanelServices;
  private readonly cache: TableCache;
  private readonly histories = new Map<string, History>();
  /** The panel that new analyses open on. */
  private main?: Panel;
  /** Saved analyses that are to run as soon as they are open. */
  private readonly toRun = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly context: vscode.ExtensionContext,
    grids: Grids,
    act: PanelServices["act"],
  ) {
    const cache = (this.cache = new TableCache(engine));
    const onClose = (panel: Panel) => {
      this.panels.delete(panel);
      if (panel === this.main) this.main = undefined;
      if (this.panels.size === 0) cache.clear();
    };
    this.services = {
      engine,
      load: cache.load,
      threads: threadsSetting,
      historyOf: (subject) => this.historyOf(subject),
      grids,
      assets: vscode.Uri.joinPath(context.extensionUri, "dist", "panel"),
      act,
      onClose,
    };
  }

  /** The panel that a command from the palette means. */
  current(): Panel {
    const panels = [...this.panels];
    const panel = panels.find(({ tab }) => tab.active) ?? panels.find(({ tab }) => tab.visible) ?? this.main;
    if (!panel) throw new Refusal("There is no result yet. Run a test first.");
    return panel;
  }

  /** The Explorer passes the clicked file and the selection; a title bar its file and its group; the palette nothing. */
  async subjectOf(clicked?: unknown, selection?: unknown): Promise<Subject | undefined> {
    const selected = [Array.isArray(selection) ? selection : [], [clicked]]
      .map((given) => given.filter((uri) => uri instanceof vscode.Uri))
      .find((uris) => uris.length > 0);
    if (selected) return { uris: selected };
    const inFront = [...this.panels].find(({ tab }) => tab.active)?.opened?.files.subject;
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    const open = tab && uriOfTab(tab);
    if (inFront ?? open) return inFront ?? { uris: [open!] };
    const uris = await pickFiles("Choose a file to test, or one for each group", true);
    return uris.length > 0 ? { uris } : undefined;
  }

  /** Asks for a test, and starts it on what the file suggests. */
  async runTest(subject: Subject): Promise<void> {
    const test = await this.pickTestFor(subject, this.openedOn(subject));
    if (test) await this.open({ ...subject, test, form: this.lasting(subject) });
  }

  /** Asks for a test, and puts to it the question that the panel holds. */
  async changeTest(panel: Panel): Promise<void> {
    const { opened } = panel;
    const test = opened && (await this.pickTestFor(opened.files.subject, opened));
    if (test && opened === panel.opened) await opened.analysis.changeTest(test);
  }

  /** It starts from the file as it stands, whatever steps an earlier analysis took. */
  async analyze(subject: Subject): Promise<void> {
    const files = new AnalysisFiles(subject);
    const picked = await pickSuggestion(this.engine.submit("catalogue", null), files.names, async (signal) => {
      const tables = await this.read(subject, signal);
      const afterSteps = await suggestAfterSteps(this.engine, tables, await files.neighbours(), { signal });
      return { afterSteps, assessed: await assessTests(this.engine, tables, {}, { signal }) };
    });
    if (picked === "another") return this.runTest(subject);
    if (!picked) return;
    const lasting = { ...this.lasting(subject), steps: {}, tables: {} };
    if ("blocked" in picked) return this.open({ ...subject, test: picked.test, form: lasting });
    const { test, offer, order, ...suggestion } = picked;
    const { steps, ...form } = formFor(test, { ...suggestion, ...offer?.steps }, files.names.length);
    const join = offer?.steps.join;
    const tables = join === undefined ? {} : { [JOINED]: files.beside(join).address };
    await this.open({ ...subject, test, order, form: { ...form, ...lasting, steps, tables } });
  }

  async compareWithRevision({ uris }: Subject): Promise<void> {
    const against = await pickRevision(uris);
    if (against !== undefined) await this.checkDrift({ uris, against });
  }

  /** With one file, asks for the other. */
  async compareFiles({ uris }: Subject): Promise<void> {
    const others = uris.length === 1 ? await pickFiles("Choose the file to compare it with", false, uris[0]) : [];
    if (uris.length === 1 && others.length === 0) return;
    if (uris.length > 2) throw new Refusal("Select two files: the old version and the new one.");
    const ordered = await pickOlder([...uris, ...others]);
    if (ordered) await this.checkDrift({ uris: ordered });
  }

  /** With no `id`, asks which. */
  async openExample(id?: unknown): Promise<void> {
    const catalogue = this.engine.submit("catalogue", null);
    const test = typeof id === "string" ? await this.engine.submit("describe", id) : await pickExample(catalogue);
    if (!test?.example || test.plugin) return;
    const { extensionPath, globalStorageUri } = this.context;
    const places = [join(extensionPath, "examples", "data"), join(globalStorageUri.fsPath, "examples")] as const;
    const setup = await exampleSetup(test, test.example, ...places);
    await vscode.window.showTextDocument(setup.uris[0], { viewColumn: vscode.ViewColumn.One });
    await this.open(setup);
  }

  showSaved(view: vscode.WebviewPanel, home: vscode.Uri): Promise<void> {
    return this.load(this.addPanel(view, home), home, this.toRun.delete(home.toString()));
  }

  /** Runs what the file holds, whatever its open tab has been changed to. */
  async runSaved(home: vscode.Uri): Promise<void> {
    const open = [...this.panels].find((panel) => panel.home?.toString() === home.toString());
    if (!open) this.toRun.add(home.toString());
    await vscode.commands.executeCommand("vscode.openWith", home, SAVED_EDITOR, open?.tab.column);
    if (open) await this.load(open, home, true);
  }

  /** Has each panel, with its results, follow data files that were renamed or moved. */
  async follow(moves: readonly Move[]): Promise<void> {
    const moved = (uri: vscode.Uri) => (uri.scheme === "file" ? vscode.Uri.file(movedPath(uri.fsPath, moves)) : uri);
    for (const panel of this.panels) {
      if (!panel.opened) continue;
      const [before, { test, form, known, shown }] = [panel.opened.files.subject, panel.opened.analysis.state];
      const subject = { ...before, uris: before.uris.map(moved) };
      if (keyOf(subject) === keyOf(before)) continue;
      this.histories.set(keyOf(subject), this.historyOf(before));
      if (panel === this.main) panel.tab.title = titleOf(subject);
      await panel.open({ ...subject, test, form, known, answer: shown, idle: true });
    }
  }

  /** Fills the panel that VS Code brings back after a reload. Nothing runs: it shows the result that it had. */
  async restore(view: vscode.WebviewPanel, memory: Memory | undefined): Promise<void> {
    if (!memory || this.main) return void view.dispose();
    const panel = (this.main = this.addPanel(view));
    const setup = await rememberedSetup(this.engine, memory);
    if (!panel.opened && this.panels.has(panel)) await panel.open(setup);
  }

  async reloadPlugins(): Promise<void> {
    await Promise.all([...this.panels].map((panel) => panel.reloadPlugin()));
  }

  dispose(): void {
    // The panels themselves stay, for VS Code to bring back.
    for (const { opened } of this.panels) opened?.analysis.dispose();
  }

  private checkDrift(subject: Subject): Promise<void> {
    return this.open({ ...subject, test: DRIFT, form: { ...this.lasting(subject), steps: {}, tables: {} } });
  }

  private async read(subject: Subject, signal: AbortSignal): Promise<Table[]> {
    const sources = await Promise.all(new AnalysisFiles(subject).data.map((file) => file.source()));
    const reading = readingOf({ reading: {}, ...this.lasting(subject) });
    return this.cache.load(sources, reading, { signal });
  }

  private async load(panel: Panel, home: vscode.Uri, run: boolean): Promise<void> {
    const setup = await savedSetup(this.engine, home).catch((error: unknown) => panel.fail(messageOf(error)));
    if (setup && this.panels.has(panel)) await panel.open(run ? { ...setup, answer: undefined } : setup);
  }

  /** The tests are weighed on the tables that they would get: prepared as they are for the open analysis, if there is one. */
  private pickTestFor(subject: Subject, opened: Opened | undefined) {
    const tablesOf = (signal: AbortSignal) => {
      if (!opened) return this.read(subject, signal);
      const { requests, asked } = opened.analysis;
      return requests.preparedTables({ ...asked, form: { ...asked.form, where: undefined } }, { signal });
    };
    const assess = async (signal: AbortSignal) => assessTests(this.engine, await tablesOf(signal), {}, { signal });
    return pickTest(this.engine.submit("catalogue", null), new AnalysisFiles(subject).names, assess);
  }

  private openedOn({ uris }: Subject): Opened | undefined {
    return [...this.panels].findLast(({ opened }) => opened?.files.subject.uris.join("\n") === uris.join("\n"))?.opened;
  }

  /** How the files are read and prepared, which a new analysis of them takes over. A sheet on show in a grid is taken. */
  private lasting(subject: Subject): Partial<Form> {
    const earlier: Partial<Form> = this.openedOn(subject)?.analysis.state.form ?? formSettings();
    const { steps, seed = "", alpha = "", tables } = earlier;
    const reading = { ...earlier.reading, ...typedValues(this.services.grids.readingOf(subject.uris[0])) };
    return { reading, steps, seed, alpha, tables: { [JOINED]: tables?.[JOINED] } };
  }

  private historyOf(subject: Subject): History {
    const history = this.histories.get(keyOf(subject)) ?? new History();
    this.histories.set(keyOf(subject), history);
    return history;
  }

  private addPanel(view: vscode.WebviewPanel, home?: vscode.Uri): Panel {
    view.iconPath = vscode.Uri.joinPath(this.context.extensionUri, "media", "icon.png");
    const panel = new Panel(view, this.services, home);
    this.panels.add(panel);
    return panel;
  }

  private async open(setup: Setup): Promise<void> {
    const create = () =>
      vscode.window.createWebviewPanel(PANEL_TYPE, "Nullbench", vscode.ViewColumn.Beside, PANEL_OPTIONS);
    this.main ??= this.addPanel(create());
    this.main.tab.title = titleOf(setup);
    this.main.tab.show();
    await this.main.open(setup);
  }
}
