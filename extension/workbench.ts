// The commands that open an analysis, and the panels that show them: one for new analyses, and one for each saved one.
import { join } from "node:path";
import * as vscode from "vscode";
import { assessTests } from "../src/engine/advice/suggest.js";
import { suggestAfterSteps } from "../src/engine/advice/suggest-steps.js";
import type { Engine } from "../src/engine/jobs.js";
import { formFor, readingOf, typedValues } from "../src/panel/form.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import type { Table } from "../src/table/table.js";
import { AnalysisFiles, type Subject } from "./analysis-files.js";
import { Desk, type DeskServices, type Memory, type Setup, type Shown } from "./desk.js";
import type { Grids } from "./grids.js";
import { messageOf } from "./notices.js";
import { PANEL_OPTIONS, PANEL_TYPE } from "./panel.js";
import { pickExample, pickFiles, pickRevision, pickSuggestion, pickTest } from "./pickers.js";
import { formSettings } from "./settings.js";
import { exampleSetup, rememberedSetup, savedSetup } from "./setups.js";
import { TableCache } from "./table-cache.js";
import { uriOfTab } from "./workspace-file.js";

export const SAVED_EDITOR = "nullbench.savedAnalysis";

export class Workbench implements vscode.Disposable {
  private readonly desks = new Set<Desk>();
  private readonly services: DeskServices;
  /** The desk that new analyses open on. */
  private main?: Desk;
  /** Saved analyses that are to run as soon as they are open. */
  private readonly toRun = new Set<string>();

  constructor(
    private readonly engine: Engine,
    private readonly context: vscode.ExtensionContext,
    grids: Grids,
    act: DeskServices["act"],
  ) {
    const cache = new TableCache(engine);
    const onClose = (desk: Desk) => {
      this.desks.delete(desk);
      if (desk === this.main) this.main = undefined;
      if (this.desks.size === 0) cache.clear();
    };
    this.services = {
      engine,
      cache,
      grids,
      assets: vscode.Uri.joinPath(context.extensionUri, "dist", "panel"),
      act,
      onClose,
    };
  }

  /** The desk that a command from the palette means. */
  current(): Desk {
    const desks = [...this.desks];
    const desk = desks.find(({ panel }) => panel.active) ?? desks.find(({ panel }) => panel.visible) ?? this.main;
    if (!desk) throw new Refusal("There is no result yet. Run a test first.");
    return desk;
  }

  /** The Explorer passes the clicked file and the selection; a title bar its file and its group; the palette nothing. */
  async subjectOf(clicked?: unknown, selection?: unknown): Promise<Subject | undefined> {
    const selected = [Array.isArray(selection) ? selection : [], [clicked]]
      .map((given) => given.filter((uri) => uri instanceof vscode.Uri))
      .find((uris) => uris.length > 0);
    if (selected) return { uris: selected };
    const inFront = [...this.desks].find(({ panel }) => panel.active)?.shown?.files.subject;
    const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
    const open = tab && uriOfTab(tab);
    if (inFront ?? open) return inFront ?? { uris: [open!] };
    const uris = await pickFiles("Choose a file to test, or one for each group", true);
    return uris.length > 0 ? { uris } : undefined;
  }

  async runTest(subject: Subject): Promise<void> {
    const { names } = new AnalysisFiles(subject);
    const assess = async (signal: AbortSignal) =>
      assessTests(this.engine, await this.tablesOf(subject, signal), {}, { signal });
    const test = await pickTest(this.engine.submit("catalogue", null), names, assess);
    if (test) await this.open({ ...subject, test, ...this.lasting(subject) });
  }

  /** It starts from the file as it stands, whatever steps an earlier analysis took. */
  async analyze(subject: Subject): Promise<void> {
    const files = new AnalysisFiles(subject);
    const picked = await pickSuggestion(files.names, async (signal) => {
      const tables = await this.read(subject, signal);
      const afterSteps = await suggestAfterSteps(this.engine, tables, await files.neighbours(), { signal });
      return { afterSteps, assessed: await assessTests(this.engine, tables, {}, { signal }) };
    });
    if (picked === "another") return this.runTest(subject);
    if (!picked) return;
    const { test, offer, ...suggestion } = picked;
    const { steps, ...form } = formFor(test, { ...suggestion, ...offer?.steps }, files.names.length);
    const join = offer?.steps.join;
    await this.open({
      ...subject,
      test,
      form: { ...form, ...this.lasting(subject).form, steps },
      sideTables: join === undefined ? {} : { [JOINED]: files.beside(join).uri },
    });
  }

  async compareWithRevision({ uris }: Subject): Promise<void> {
    const against = await pickRevision(uris);
    if (against !== undefined) await this.analyze({ uris, against });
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

  async showSaved(view: vscode.WebviewPanel, home: vscode.Uri): Promise<void> {
    const desk = this.addDesk(view);
    const run = this.toRun.delete(home.toString());
    const setup = await savedSetup(this.engine, home).catch((error: unknown) => desk.fail(messageOf(error)));
    if (setup && this.desks.has(desk)) await desk.open(run ? { ...setup, result: undefined } : setup);
  }

  async runSaved(home: vscode.Uri): Promise<void> {
    const open = [...this.desks].find(({ shown }) => shown?.home?.toString() === home.toString());
    if (!open) this.toRun.add(home.toString());
    await vscode.commands.executeCommand("vscode.openWith", home, SAVED_EDITOR, open?.panel.column);
    await open?.shown?.analysis.run();
  }

  /** Fills the panel that VS Code brings back after a reload. Nothing runs: it shows the result that it had. */
  async restore(view: vscode.WebviewPanel, memory: Memory | undefined): Promise<void> {
    if (!memory || this.main) return void view.dispose();
    const desk = (this.main = this.addDesk(view));
    const setup = await rememberedSetup(this.engine, memory);
    if (!desk.shown && this.desks.has(desk)) await desk.open({ ...setup, idle: true });
  }

  async reloadPlugins(): Promise<void> {
    await Promise.all([...this.desks].map((desk) => desk.reloadPlugin()));
  }

  dispose(): void {
    // The panels themselves stay, for VS Code to bring back.
    for (const { shown } of this.desks) shown?.analysis.dispose();
  }

  private async read(subject: Subject, signal: AbortSignal): Promise<Table[]> {
    const sources = await Promise.all(new AnalysisFiles(subject).data.map((file) => file.source()));
    const reading = readingOf({ reading: {}, ...this.lasting(subject).form });
    return this.services.cache.load(sources, reading, { signal });
  }

  /** The tables that another test would get: prepared as they are for the analysis of the same files, if there is one. */
  private tablesOf(subject: Subject, signal: AbortSignal): Promise<readonly Table[]> {
    const analysis = this.shownOf(subject)?.analysis;
    return analysis?.preparedTables({ ...analysis.form, where: undefined }, { signal }) ?? this.read(subject, signal);
  }

  private shownOf({ uris }: Subject): Shown | undefined {
    return [...this.desks].findLast(({ shown }) => shown?.files.subject.uris.join("\n") === uris.join("\n"))?.shown;
  }

  /** The choices that still hold when another test is picked for the same files. A sheet on show in a grid is taken. */
  private lasting(subject: Subject): Pick<Setup, "form" | "sideTables"> {
    const shown = this.shownOf(subject);
    const form: Setup["form"] = shown?.analysis.lastingChoices ?? formSettings();
    const reading = { ...form.reading, ...typedValues(this.services.grids.readingOf(subject.uris[0])) };
    const joined = shown?.files.sideTablesOf(shown.analysis.form)[JOINED];
    return { form: { ...form, reading }, sideTables: joined && { [JOINED]: joined } };
  }

  private addDesk(view: vscode.WebviewPanel): Desk {
    view.iconPath = vscode.Uri.joinPath(this.context.extensionUri, "media", "icon.png");
    const desk = new Desk(view, this.services);
    this.desks.add(desk);
    return desk;
  }

  private async open(setup: Setup): Promise<void> {
    const create = () =>
      vscode.window.createWebviewPanel(PANEL_TYPE, "Nullbench", vscode.ViewColumn.Beside, PANEL_OPTIONS);
    this.main ??= this.addDesk(create());
    this.main.panel.show(`Nullbench: ${new AnalysisFiles(setup).names.join(", ")}`);
    await this.main.open(setup);
  }
}
