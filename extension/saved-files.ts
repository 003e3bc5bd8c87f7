// The saved analyses of the workspace.
import * as vscode from "vscode";
import { provenancesOf } from "../src/output/finding.js";
import { findingIn, type Saved } from "../src/output/saved/format.js";
import { SAVED_ENDING } from "../src/output/saved/name.js";
import { readKept } from "../src/output/saved/store.js";
import { questionText } from "../src/panel/question.js";
import { rolesOfSaved } from "./setups.js";

export interface SavedEntry {
  readonly home: vscode.Uri;
  readonly saved: Saved;
  /** Its name, or else its question. */
  readonly label: string;
  /** Its path in the workspace. */
  readonly description: string;
}

export async function findSaved(): Promise<vscode.Uri[]> {
  const found = await vscode.workspace.findFiles(`**/*${SAVED_ENDING}`, "**/node_modules/**");
  return found.filter(({ scheme }) => scheme === "file").sort((a, b) => a.path.localeCompare(b.path));
}

export function questionOfSaved(saved: Saved): string {
  const finding = findingIn(saved);
  const data = provenancesOf(finding)[0].files.filter(({ table, option, joined }) => !(table ?? option ?? joined));
  return questionText(
    { ...saved.request, roles: rolesOfSaved(saved) },
    data.map(({ name }) => name),
    finding,
  );
}

/** Those that can be read. */
export async function savedEntries(): Promise<SavedEntry[]> {
  const entries = (await findSaved()).map(async (home) => {
    const saved = await readKept(home.fsPath).catch(() => undefined);
    const description = vscode.workspace.asRelativePath(home);
    return saved ? [{ home, saved, label: saved.name ?? questionOfSaved(saved), description }] : [];
  });
  return (await Promise.all(entries)).flat();
}
