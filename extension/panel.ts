// One panel: it joins an analysis to its tab, to its files, and to the marks that it leaves in them.
import * as vscode from "vscode";
import { BLANK_FORM } from "../src/panel/form.js";
import type { Action, Errand, PanelMessage, PictureFormat } from "../src/panel/messages.js";
import type { Answer, PanelState } from "../src/panel/state.js";
import { JOINED } from "../src/panel/steps.js";
import { wordsFor } from "../src/panel/words.js";
import { Refusal } from "../src/refusal.js";
import { hasTextLines } from "../src/table/table.js";
import { Analysis } from "./analysis.js";
import { AnalysisFiles, keyOf, type Subject } from "./analysis-files.js";
import type { Grids } from "./grids.js";
import { Highlights } from "./highlights.js";
import type { History } from "./history.js";
import { showFault } from "./notices.js";
import { PanelTab } from "./panel-tab.js";
import { pickFiles } from "./pickers.js";
import { Problems } from "./problems.js";
import { type Computing, Requests } from "./requests.js";
import { RowFinder } from "./row-finder.js";
import { memoryOf, type Setup } from "./setups.js";
import { reopenIn } from "./workspace-file.js";

export interface PanelServices extends Computing {
  readonly grids: Grids;
  /** The folder of the panel's script and style. */
  readonly assets: vscode.Uri;
  historyOf(subject: Subject): History;
  /** A button that stands for a command was pressed. `chart` is the one that the button belongs to, if any. */
  act(action: Action, panel: Panel, chart?: number): Promise<void>;
  onClose(panel: Panel): void;
}

export interface Opened {
  readonly analysis: Analysis;
  readonly files: AnalysisFiles;
  readonly rows: RowFinder;
}

export class Panel implements vscode.Disposable {
  readonly tab: PanelTab;
  opened?: Opened;
  private readonly problems = new Problems();
  private readonly highlights = new Highlights();
  private failure?: string;
  /** Counts the times that it was opened, failed or closed. */
  private turn = 0;
  private takeReply?: (content: string | undefined) => void;

  /** `home` is the saved analysis that the tab is an editor of. */
  constructor(
    view: vscode.WebviewPanel,
    private readonly services: PanelServices,
    readonly home?: vscode.Uri,
  ) {
    this.tab = new PanelTab(view, services.assets, {
      onMessage: (message) => void this.receive(message).catch(showFault),
      onClose: () => this.dispose(),
    });
  }

  async open({ test, form, answer, known, idle, order, ...subject }: Setup): Promise<void> {
    const [{ services }, turn] = [this, ++this.turn];
    const tests = await services.engine.submit("catalogue", null);
    if (turn !== this.turn) return;
    const [titles, before] = [Object.fromEntries(tests.map(({ id, title }) => [id, title])), this.opened];
    // Until the new result is there, the last one of the same files stays.
    const shown = before && keyOf(before.files.subject) === keyOf(subject) ? before.analysis.state.shown : undefined;
    this.end();
    const files = new AnalysisFiles(subject);
    const requests = new Requests(files, services);
    const start = { test, form: { ...BLANK_FORM, ...form }, known, shown, titles };
    const analysis = new Analysis(requests, services.historyOf(subject), start, (...states) => this.reflect(...states));
    this.opened = { analysis, files, rows: new RowFinder(files, requests, services.grids, this.tab) };
    files.watch({
      changed: (uri) => {
        // After an edit, an entry or a highlight could point at another line.
        this.problems.clear(uri);
        this.highlights.clear();
        analysis.noteDataChange();
      },
      saved: () => void (analysis.state.form.follow && analysis.repeat()),
    });
    await (answer ? analysis.resume(answer) : analysis.start({ idle, order }));
  }

  /** Shows a message in place of an analysis. */
  fail(message: string): void {
    this.end();
    this.failure = message;
    this.tab.post({ type: "failed", message });
  }

  /** If the test on show is a plugin's, runs it again on the code as it is now. */
  async reloadPlugin(): Promise<void> {
    const analysis = this.opened?.analysis;
    // Opening a saved analysis runs nothing, whatever else happens.
    if (!analysis?.state.test.plugin || this.home) return;
    const { test } = analysis.state;
    analysis.dispose();
    // If the plugin no longer loads, the run says why.
    const renewed = await this.services.engine.submit("describe", test.id).catch(() => test);
    if (this.opened?.analysis === analysis && analysis.state.test === test) await analysis.renew(renewed);
  }

  /** The result on show, with all that made it. Throws a `Refusal` if there is none. */
  finished(): Opened & { readonly answer: Answer } {
    const answer = this.opened?.analysis.state.shown;
    if (!this.opened || !answer) throw new Refusal("There is no result yet. Run a test first.");
    return { ...this.opened, answer };
  }

  async toggleHighlights(): Promise<void> {
    const { rows, answer } = this.finished();
    if (!this.highlights.clear()) await rows.highlight(answer, this.highlights);
  }

  /** A chart of the result on show, on white: SVG's text, or PNG's bytes in base 64. */
  async picture(chart: number, format: PictureFormat): Promise<string> {
    const content = await this.send({ type: "drawPicture", chart, format });
    if (content === undefined)
      throw new Refusal("The chart is not on show. Bring its panel to the front, and try again.");
    return content;
  }

  /** `text` is for a program that takes no rich text. */
  async copyRichText(html: string, text: string): Promise<void> {
    this.tab.show();
    if (!(await this.send({ type: "copyRichText", html, text })))
      throw new Refusal("The clipboard did not take the table. Export the report, and copy the table from there.");
  }

  dispose(): void {
    this.tab.dispose();
    this.end();
    for (const part of [this.problems, this.highlights]) part.dispose();
    this.services.onClose(this);
  }

  /** Brings the page, the Problems view and what a reload would restore up to date with the state. */
  private reflect(state: PanelState, before: PanelState): void {
    if (this.opened?.analysis.state !== state) return;
    const { status, shown, form, inspected, test } = state;
    this.tab.send(state);
    if (shown?.id !== before.shown?.id) this.highlights.clear();
    if (status.kind !== before.status.kind) this.problems.clear();
    if (status !== before.status && status.kind === "refused" && status.place) {
      const { place, message } = status;
      const [uri, table] = [this.opened.rows.uriOf(place), inspected?.tables?.find(({ name }) => name === place.file)];
      if (uri && hasTextLines(table ?? {})) this.problems.show(uri, place.line, wordsFor(test)(message));
    }
    if (shown !== before.shown || form !== before.form) this.remember();
  }

  private send(errand: Errand): Promise<string | undefined> {
    return new Promise((resolve) => {
      this.takeReply = resolve;
      this.tab.post(errand);
    });
  }

  private remember(): void {
    if (this.opened)
      this.tab.post({ type: "remember", memory: memoryOf(this.opened.files.subject, this.opened.analysis.state) });
  }

  private async receive(message: PanelMessage): Promise<void> {
    if (!this.opened) return this.failure === undefined ? undefined : this.fail(this.failure);
    const { analysis, files, rows } = this.opened;
    switch (message.type) {
      case "ready":
        this.tab.send(analysis.state);
        return this.remember();
      case "edited":
        return message.edition === analysis.state.edition ? analysis.edit(message.form) : undefined;
      case "amend":
        return analysis.amend(message.change);
      case "remedy":
        return analysis.remedy(message.change);
      case "run":
        return analysis.run();
      case "repeat":
        return analysis.repeat();
      case "cancel":
        return analysis.cancel();
      case "goBack":
        return analysis.goBack(message.answer);
      case "openScreenRow":
        return analysis.openRow(message.row);
      case "takeOffer":
        return analysis.takeOffer(message.offer);
      case "action":
        return this.services.act(message.action, this);
      case "exportChart":
        return this.services.act("export", this, message.chart);
      case "reply":
        return this.takeReply?.(message.content);
      case "pickSideTable": {
        const title = message.name === JOINED ? "Choose the table to join" : `Choose the table "${message.name}"`;
        const [uri] = await pickFiles(title, false, files.subject.uris[0]);
        const { form } = analysis.state;
        if (!uri || analysis !== this.opened?.analysis) return;
        return analysis.edit({ ...form, tables: { ...form.tables, [message.name]: uri.toString() } });
      }
      case "reopen": {
        const uri = files.uriOf(message.file);
        if (uri) await reopenIn(uri, message.encoding);
        const { inspected } = analysis.state;
        return analysis.update({
          inspected: { ...inspected, misread: inspected?.misread?.filter(({ file }) => file !== message.file) },
        });
      }
      case "revealPlace":
        return void (await rows.revealPlace(message.place, analysis.state.form));
      case "revealRow":
        return void (await rows.revealRow(this.finished().answer, message.row));
    }
  }

  private end(): void {
    this.turn++;
    this.opened?.analysis.dispose();
    this.opened?.files.dispose();
    this.opened = this.failure = undefined;
    this.problems.clear();
    this.highlights.clear();
  }
}
