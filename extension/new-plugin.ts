import * as vscode from "vscode";
import type { Engine } from "../src/engine/jobs.js";
import { flawOfId, scaffoldPlugin } from "../src/engine/outside/scaffold.js";
import { Refusal } from "../src/refusal.js";
import { inert } from "./notices.js";

async function pickWorkspaceFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
  if (folders.length === 0) throw new Refusal("A new plugin is written into the workspace. Open a folder first.");
  return folders.length === 1 ? folders[0] : vscode.window.showWorkspaceFolderPick();
}

/** Writes a plugin package into the workspace, and lists it in the setting so that it loads once it is built. */
export async function newPlugin(engine: Engine, extensionRoot: string): Promise<void> {
  const workspace = await pickWorkspaceFolder();
  if (!workspace) return;
  const taken = await engine.submit("catalogue", null);
  const id = await vscode.window.showInputBox({
    title: "New Nullbench plugin",
    prompt: "The id of your test, which is also the name of its folder.",
    placeHolder: "my-test",
    validateInput: (typed) => (typed === "" ? undefined : flawOfId(typed, taken)?.replace(/^.*$/s, inert)),
  });
  if (!id) return;
  const folder = vscode.Uri.joinPath(workspace.uri, id);
  await scaffoldPlugin(folder.fsPath, extensionRoot, taken);
  await vscode.window.showTextDocument(vscode.Uri.joinPath(folder, "src", "index.ts"));

  const settings = vscode.workspace.getConfiguration("nullbench", workspace);
  const listed = [...settings.get<string[]>("plugins", []), `./${id}`];
  await settings.update("plugins", listed, vscode.ConfigurationTarget.WorkspaceFolder);

  const build = "Install and Build";
  const message = `${id} is written. Once it is built it is among the tests, and it reloads each time you save.`;
  if ((await vscode.window.showInformationMessage(message, build)) !== build) return;
  const terminal = vscode.window.createTerminal({ name: id, cwd: folder });
  terminal.show();
  terminal.sendText("npm install");
  terminal.sendText("npm run watch");
}
