// From a result's rows, and from a message's line, to their place in a file's text or in a grid.
import { isAbsolute } from "node:path";
import * as vscode from "vscode";
import type { RowOrigin } from "../src/input/types.js";
import { provenancesOf } from "../src/output/finding.js";
import { singledOutRows } from "../src/output/singled-out.js";
import { type Form, readingOf } from "../src/panel/form.js";
import type { Answer, Asked } from "../src/panel/state.js";
import { type Place, Refusal } from "../src/refusal.js";
import { forSideTables } from "../src/table/read-options.js";
import type { AnalysisFiles } from "./analysis-files.js";
import type { Grid } from "./grid.js";
import type { Grids } from "./grids.js";
import type { Highlights } from "./highlights.js";
import { showNote } from "./notices.js";
import type { PanelTab } from "./panel-tab.js";
import { columnBeside, revealLine } from "./problems.js";
import { type Requests, takenBy } from "./requests.js";
import { hasText } from "./workspace-file.js";

export class RowFinder {
  constructor(
    private readonly files: AnalysisFiles,
    private readonly requests: Requests,
    private readonly grids: Grids,
    private readonly tab: PanelTab,
  ) {}

  /** A data file is known by its name, and a plugin's source by its path. */
  uriOf({ file }: Place): vscode.Uri | undefined {
    return this.files.uriOf(file) ?? (isAbsolute(file) ? vscode.Uri.file(file) : undefined);
  }

  /** Opens the table as the form prepares it, in a grid. */
  async showTable(asked: Asked): Promise<Grid | undefined> {
    return this.grids.showPrepared(await this.requests.preparedTables(asked, {}), columnBeside(this.tab.column));
  }

  /** In the file's text if it has any, and otherwise in a grid, which is then returned. */
  async revealPlace(place: Place, form: Form): Promise<Grid | undefined> {
    const uri = this.uriOf(place);
    if (!uri) return void showNote(`That is line ${place.line} of ${place.file}, an earlier version of the file.`);
    if (await hasText(uri)) return void (await revealLine(uri, place.line, this.tab.column));
    const reading = this.files.names.includes(place.file) ? readingOf(form) : (forSideTables(readingOf(form)) ?? {});
    const grid = await this.grids.showFile(uri, reading, columnBeside(this.tab.column));
    grid?.reveal(place.line);
    return grid;
  }

  async revealRow(answer: Answer, row: RowOrigin): Promise<Grid | undefined> {
    if (answer.dataChanged) throw new Refusal("The data has changed, so its lines may have moved. Run again first.");
    // The rows of a transposed table are no lines of its file.
    if (provenancesOf(answer.finding)[0].steps?.transpose && row.file < takenBy(answer, this.files.data).length) {
      const grid = await this.showTable(answer);
      grid?.reveal(row.line, row.file);
      return grid;
    }
    return this.revealPlace({ file: this.requests.filesOf(answer)[row.file]?.name ?? "", line: row.line }, answer.form);
  }

  async highlight(answer: Answer, highlights: Highlights): Promise<void> {
    const uris = this.requests.filesOf(answer).map((file) => this.files.uriOf(file?.name));
    const marks = singledOutRows(answer.finding.result).flatMap((row) => {
      const uri = uris[row.file];
      return uri ? [{ ...row, uri }] : [];
    });
    if (marks.length === 0) return showNote("This result singles out no rows of a file that can be opened.");
    const grid = await this.revealRow(answer, marks[0]);
    highlights.show(marks, grid && { grid, uri: marks[0].uri });
  }
}
