import * as vscode from "vscode";
import type { Grid } from "./grid.js";

export interface Mark {
  readonly uri: vscode.Uri;
  /** Counted from 1. */
  readonly line: number;
  readonly why: string;
}

/** Lines of data files, tinted in every editor that shows them and marked in its scroll bar. */
export class Highlights implements vscode.Disposable {
  private marks: readonly Mark[] = [];
  private shown?: { readonly grid: Grid; readonly uri: vscode.Uri };
  private readonly look = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.findMatchHighlightBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.findMatchForeground"),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
  private readonly subscription = vscode.window.onDidChangeVisibleTextEditors(() => this.paint());

  /** A file that has no text gets its marks in the grid that shows it. */
  show(marks: readonly Mark[], shown?: { readonly grid: Grid; readonly uri: vscode.Uri }): void {
    this.marks = marks;
    this.shown?.grid.mark([]);
    this.shown = shown;
    shown?.grid.mark(marks.filter(({ uri }) => this.isInGrid(uri)));
    this.paint();
  }

  /** Returns whether there were any. */
  clear(): boolean {
    const had = this.marks.length > 0;
    if (had) this.show([]);
    return had;
  }

  dispose(): void {
    vscode.Disposable.from(this.look, this.subscription).dispose();
  }

  private isInGrid(uri: vscode.Uri): boolean {
    return uri.toString() === this.shown?.uri.toString();
  }

  private paint(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const own = this.marks.filter(
        ({ uri }) => uri.toString() === editor.document.uri.toString() && !this.isInGrid(uri),
      );
      const decorations = own.map(({ line, why }) => ({
        range: editor.document.validateRange(new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER)),
        hoverMessage: new vscode.MarkdownString().appendText(`Nullbench: ${why}`),
      }));
      editor.setDecorations(this.look, decorations);
    }
  }
}
