// One panel, and the analysis that it shows.
import * as vscode from "vscode";
import type { TestDescription } from "../src/contract/description.js";
import type { Result } from "../src/contract/result.js";
import type { Engine } from "../src/engine/jobs.js";
import type { RowOrigin } from "../src/input/types.js";
import { singledOutRows } from "../src/output/singled-out.js";
import { type Form, readingOf } from "../src/panel/form.js";
import type { Action, PanelMessage, PictureFormat } from "../src/panel/messages.js";
import { choiceFromGuess } from "../src/panel/roles.js";
import { JOINED, typedSteps } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import { forSideTables } from "../src/table/read-options.js";
import { hasTextLines } from "../src/table/table.js";
import { Analysis, type AnalysisHost } from "./analysis.js";
import { AnalysisFiles, type Subject } from "./analysis-files.js";
import type { Grid } from "./grid.js";
import type { Grids } from "./grids.js";
import { Highlights } from "./highlights.js";
import { showFault, showNote } from "./notices.js";
import { Panel } from "./panel.js";
import { pickFiles } from "./pickers.js";
import { columnBeside, Problems, revealLine } from "./problems.js";
import { threadsSetting } from "./settings.js";
import { type Order, StudyRunner } from "./study.js";
import type { TableCache } from "./table-cache.js";
import { hasText } from "./workspace-file.js";

/** What a desk starts from. */
export interface Setup extends Subject {
  readonly test: TestDescription;
  readonly form: Partial<Form>;
  readonly sideTables?: Readonly<Record<string, vscode.Uri>>;
  /** A result of this very set-up, to show in place of running it. */
  readonly result?: Result;
  /** Without a result, wait for the user to press Run. */
  readonly idle?: boolean;
  /** The saved analysis that it was opened from. */
  readonly home?: vscode.Uri;
}

/** What the panel keeps over a reload of the window: a `Setup` as JSON. */
export interface Memory extends Pick<Setup, "against" | "test" | "form" | "result"> {
  readonly uris: readonly string[];
  readonly sideTables: Readonly<Record<string, string>>;
}

export interface DeskServices {
  readonly engine: Engine;
  readonly cache: TableCache;
  readonly grids: Grids;
  /** The folder of the panel's script and style. */
  readonly assets: vscode.Uri;
  /** A button that stands for a command was pressed. */
  act(action: Action, desk: Desk): Promise<void>;
  onClose(desk: Desk): void;
}

export interface Shown {
  readonly analysis: Analysis;
  readonly files: AnalysisFiles;
  readonly home?: vscode.Uri;
}

export class Desk implements vscode.Disposable {
  readonly panel: Panel;
  shown?: Shown;
  private readonly problems = new Problems();
  private readonly highlights = new Highlights();
  private readonly studies: StudyRunner;
  /** What the last study was started from. */
  private studied?: Setup;
  private failure?: string;
  private takePicture?: (content: string | undefined) => void;

  constructor(
    view: vscode.WebviewPanel,
    private readonly services: DeskServices,
  ) {
    this.panel = new Panel(view, services.assets, {
      onMessage: (message) => void this.receive(message).catch(showFault),
      onClose: () => this.dispose(),
    });
    this.studies = new StudyRunner(services.engine, (study) => this.panel.post({ type: "study", study }));
  }

  open(setup: Setup): Promise<void> {
    this.studies.close();
    return this.setUp(setup);
  }

  /** `ask` finds out from the user what is to be done. */
  async study(ask: (analysis: Analysis) => Promise<Order | undefined>): Promise<void> {
    const { shown } = this;
    const order = shown && (await ask(shown.analysis));
    if (!order || shown !== this.shown) return;
    const { analysis, files } = shown;
    const { test, form } = analysis;
    this.studied = { ...files.subject, test, form, sideTables: files.sideTablesOf(form) };
    await this.studies.start(order, (control) => analysis.requestOf(form, control));
  }

  private async openScreenRow(index: number): Promise<void> {
    const state = this.studies.study?.state;
    if (state?.kind !== "screen" || !this.studied) return;
    const { roles, where, files, ...steps } = state.result.rows[index].request;
    const { test, form, uris, against } = this.studied;
    const chosen = files && against === undefined ? files.map((file) => uris[file]) : uris;
    const choice = choiceFromGuess(test.input, roles, against === undefined ? chosen.length : 2);
    await this.setUp({
      ...this.studied,
      uris: chosen,
      form: { ...form, ...choice, where, steps: { ...form.steps, ...typedSteps(steps) } },
    });
  }

  private async setUp({ test, form, sideTables = {}, result, home, idle, uris, against }: Setup): Promise<void> {
    this.end();
    const files = new AnalysisFiles({ uris, against });
    const sides = Object.entries(sideTables).map(([name, uri]) => [name, files.add(uri)] as const);
    const analysis = new Analysis(this.hostFor(files), test, files.data, form, new Map(sides));
    this.shown = { analysis, files, home };
    files.watch({
      changed: (uri) => {
        // After an edit, an entry or a highlight could point at another line.
        this.problems.clear(uri);
        this.highlights.clear();
        this.studies.noteDataChange();
        analysis.noteDataChange();
      },
      saved: () => void analysis.noteSave(),
    });
    await (result ? analysis.resume(result) : analysis.start({ idle }));
  }

  /** Shows a message in place of an analysis. */
  fail(message: string): void {
    this.end();
    this.failure = message;
    this.panel.post({ type: "failed", message });
  }

  /** If the test on show is a plugin's, runs it again on the code as it is now. */
  async reloadPlugin(): Promise<void> {
    const analysis = this.shown?.analysis;
    // Opening a saved analysis runs nothing, whatever else happens.
    if (!analysis?.test.plugin || this.shown?.home) return;
    analysis.dispose();
    // If the plugin no longer loads, the run says why.
    const test = await this.services.engine.submit("describe", analysis.test.id).catch(() => analysis.test);
    if (this.shown?.analysis === analysis) await analysis.renew(test);
  }

  /** The result on show, with all that made it. Throws a `Refusal` if there is none. */
  finished() {
    const done = this.shown?.analysis.finished;
    if (!this.shown || !done) throw new Refusal("There is no result yet. Run a test first.");
    return { ...this.shown, ...done };
  }

  async toggleHighlights(): Promise<void> {
    const { result, dataChanged } = this.finished();
    if (this.highlights.clear()) return;
    if (dataChanged) throw new Refusal("The data has changed, so its lines may have moved. Run again first.");
    const marks = singledOutRows(result).flatMap(({ file, line, why }) => {
      const uri = this.uriOfFile(file);
      return uri ? [{ uri, line, why }] : [];
    });
    if (marks.length === 0) return showNote("This result singles out no rows of a file that can be opened.");
    const [first] = singledOutRows(result).filter(({ file }) => this.uriOfFile(file));
    const grid = await this.revealRow(first);
    this.highlights.show(marks, grid && { grid, uri: marks[0].uri });
  }

  /** Opens the table as the form prepares it, in a grid. */
  async showTable(form = this.shown?.analysis.form): Promise<Grid | undefined> {
    const analysis = this.shown?.analysis;
    if (!analysis || !form) return undefined;
    const tables = await analysis.preparedTables(form, {});
    return this.services.grids.showPrepared(tables, columnBeside(this.panel.column));
  }

  /** In the file's text if it has any, and otherwise in a grid, which is then returned. */
  private async revealLine(uri: vscode.Uri, line: number, form: Form): Promise<Grid | undefined> {
    if (await hasText(uri)) return void (await revealLine(uri, line, this.panel.column));
    const isData = this.shown?.files.subject.uris.some((own) => own.toString() === uri.toString());
    const reading = isData ? readingOf(form) : (forSideTables(readingOf(form)) ?? {});
    const grid = await this.services.grids.showFile(uri, reading, columnBeside(this.panel.column));
    grid?.reveal(line);
    return grid;
  }

  private async revealRow({ file, line }: RowOrigin): Promise<Grid | undefined> {
    const { files, form, result } = this.finished();
    // The rows of a transposed table are no lines of its file.
    if (result.provenance.steps?.transpose && file < files.data.length) {
      const grid = await this.showTable(form);
      grid?.reveal(line, file);
      return grid;
    }
    const uri = this.uriOfFile(file);
    if (uri) return this.revealLine(uri, line, form);
    showNote(`That row is line ${line} of ${files.names[file]}, an earlier version of the file.`);
    return undefined;
  }

  /** A chart as the panel draws it: SVG's text, or PNG's bytes in base 64. */
  async picture(chart: number, format: PictureFormat): Promise<string> {
    const content = await new Promise<string | undefined>((resolve) => {
      this.takePicture = resolve;
      this.panel.post({ type: "drawPicture", chart, format });
    });
    if (content === undefined)
      throw new Refusal("The chart is not on show. Bring its panel to the front, and try again.");
    return content;
  }

  dispose(): void {
    this.panel.dispose();
    this.studies.close();
    this.end();
    for (const part of [this.problems, this.highlights]) part.dispose();
    this.services.onClose(this);
  }

  private hostFor(files: AnalysisFiles): AnalysisHost {
    const { engine, cache } = this.services;
    return {
      engine,
      load: cache.load,
      threads: threadsSetting,
      fileBeside: (path) => files.beside(path),
      neighbours: () => files.neighbours(),
      post: (message) => {
        this.panel.post(message);
        if (message.type === "status" && message.status.kind !== "working") this.remember();
      },
      showProblem: (message, place) => {
        const uri = files.uriOf(place.file);
        const summary = this.shown?.analysis.tables?.find(({ name }) => name === place.file);
        if (uri && hasTextLines(summary ?? {})) this.problems.show(uri, place.line, message);
      },
      clearProblems: () => {
        this.problems.clear();
        this.highlights.clear();
      },
    };
  }

  private remember(): void {
    if (!this.shown) return;
    const { analysis, files } = this.shown;
    const { form, result } = analysis.finished ?? { form: analysis.form };
    const sides = Object.entries(files.sideTablesOf(form)).map(([name, uri]) => [name, uri.toString()] as const);
    const { uris, against } = files.subject;
    const kept = { against, test: analysis.test, form: { ...form, follow: analysis.form.follow }, result };
    const memory: Memory = { ...kept, uris: uris.map(String), sideTables: Object.fromEntries(sides) };
    this.panel.post({ type: "remember", memory });
  }

  /** For an index into the result's files. A git revision has no file to open. */
  private uriOfFile(index: number): vscode.Uri | undefined {
    const { files, result, form } = this.finished();
    const side = result.provenance.files[index]?.table;
    return files.uriOf(side ? form.tables[side] : files.data[index]?.name);
  }

  private async receive(message: PanelMessage): Promise<void> {
    if (!this.shown) return this.failure === undefined ? undefined : this.fail(this.failure);
    const { analysis, files } = this.shown;
    switch (message.type) {
      case "ready":
        analysis.redraw();
        return this.panel.post({ type: "study", study: this.studies.study });
      case "closeStudy":
        return this.studies.close();
      case "openScreenRow":
        return this.openScreenRow(message.row);
      case "edited":
        await analysis.edit(message.form);
        return this.remember();
      case "run":
        // A rate of false alarms or a power belongs to the settings that it was found with.
        if (this.studies.study?.kind !== "screen") this.studies.close();
        return analysis.run();
      case "cancel":
        return analysis.cancel();
      case "action":
        return this.services.act(message.action, this);
      case "picture":
        return this.takePicture?.(message.content);
      case "pickSideTable": {
        const [uri] = await pickFiles(
          message.name === JOINED ? "Choose the table to join" : `Choose the table "${message.name}"`,
          false,
          files.subject.uris[0],
        );
        return uri && analysis === this.shown?.analysis
          ? analysis.setSideTable(message.name, files.add(uri))
          : undefined;
      }
      case "takeOffer":
        return analysis.takeOffer(message.offer);
      case "revealPlace": {
        const uri = files.uriOf(message.place.file);
        return void (uri && (await this.revealLine(uri, message.place.line, analysis.form)));
      }
      case "revealRow":
        return void (await this.revealRow(message.row));
    }
  }

  private end(): void {
    this.shown?.analysis.dispose();
    this.shown?.files.dispose();
    this.shown = this.failure = undefined;
    this.problems.clear();
    this.highlights.clear();
  }
}
