import * as vscode from "vscode";

/** Faults in data files, as entries in the Problems view. Lines are counted from 1. */
export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("nullbench");

  show(uri: vscode.Uri, line: number, message: string): void {
    const problem = new vscode.Diagnostic(wholeLine(line), message, vscode.DiagnosticSeverity.Error);
    problem.source = "Nullbench";
    this.collection.set(uri, [problem]);
  }

  clear(uri?: vscode.Uri): void {
    if (uri) this.collection.delete(uri);
    else this.collection.clear();
  }

  dispose(): void {
    this.collection.dispose();
  }
}

/** An editor group that does not hide the panel. */
export const columnBeside = (panelColumn?: vscode.ViewColumn): vscode.ViewColumn =>
  panelColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;

/** Opens a file at a line, in the group that has it already, or else in one that does not hide the panel. */
export async function revealLine(uri: vscode.Uri, line: number, panelColumn?: vscode.ViewColumn): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  const viewColumn = editor?.viewColumn ?? columnBeside(panelColumn);
  // The command, unlike showTextDocument, also opens files too large to be shared with extensions.
  await vscode.commands.executeCommand("vscode.open", uri, {
    viewColumn,
    selection: new vscode.Range(line - 1, 0, line - 1, 0),
  });
}

function wholeLine(line: number): vscode.Range {
  // VS Code cuts a range at the end of its line.
  return new vscode.Range(line - 1, 0, line - 1, 1_000_000);
}
