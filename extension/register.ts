import * as vscode from "vscode";
import type { Engine } from "../src/runner/jobs.js";
import { Workbench } from "./workbench.js";

export type Context = vscode.ExtensionContext;

/** Registers the commands that package.json declares. */
export function register(context: Context, engine: Engine): void {
  const workbench = new Workbench(engine, vscode.Uri.joinPath(context.extensionUri, "dist", "panel"));
  context.subscriptions.push(
    vscode.commands.registerCommand("nullbench.runTest", (clicked, selection) => workbench.runTest(clicked, selection)),
    workbench,
    engine,
  );
}
