// What a panel starts from, and the ways to it other than choosing a test: an example, a saved analysis, a reloaded window.
import { randomUUID } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import type { Example, TestDescription } from "../src/contract/description.js";
import type { Engine } from "../src/engine/jobs.js";
import type { PlainRequest } from "../src/engine/plain-request.js";
import type { Roles } from "../src/input/types.js";
import { provenancesOf, type StudyOrder } from "../src/output/finding.js";
import { testOfSaved } from "../src/output/saved/describe.js";
import { findingIn, type Saved } from "../src/output/saved/format.js";
import { withFilesFound } from "../src/output/saved/moved.js";
import { readKept } from "../src/output/saved/store.js";
import { exampleRequest } from "../src/output/usage.js";
import { type Form, formFor } from "../src/panel/form.js";
import type { Answer, PanelState } from "../src/panel/state.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import { createFile, whyUnwritten } from "../src/write-file.js";
import type { Subject } from "./analysis-files.js";

export interface Setup extends Subject, Pick<PanelState, "test" | "known"> {
  readonly form: Partial<Form>;
  /** An answer to show in place of running. */
  readonly answer?: Answer;
  /** Without an answer, wait for the user to press Run. */
  readonly idle?: boolean;
  /** What is run is this study. */
  readonly order?: StudyOrder;
}

/** What the panel keeps over a reload of the window: a `Setup` as JSON. */
export type Memory = Omit<Setup, "uris"> & { readonly uris: readonly string[] };

export function memoryOf({ uris, against }: Subject, { test, form, shown, known }: PanelState): Memory {
  return { uris: uris.map(String), against, test, form, known, answer: shown, idle: true };
}

const fileCountOf = ({ files, against }: PlainRequest) => files.length + Number(against !== undefined);

function setupOf(test: TestDescription, request: PlainRequest): Setup & { readonly form: Form } {
  const sides = Object.entries({ ...request.tables, ...(request.join !== undefined && { [JOINED]: request.join }) });
  const tables = Object.fromEntries(sides.map(([name, path]) => [name, vscode.Uri.file(path).toString()]));
  return {
    test,
    uris: request.files.map((path) => vscode.Uri.file(path)),
    against: request.against,
    form: { ...formFor(test, request, fileCountOf(request)), tables },
  };
}

/** The data are copied from `bundled` to `folder`, where the user may edit them and save analyses. A copy is never replaced. */
export async function exampleSetup(test: TestDescription, example: Example, bundled: string, folder: string) {
  try {
    await mkdir(folder, { recursive: true });
    for (const name of [...example.files, ...Object.values(example.tables ?? {})])
      await createFile(join(folder, name), await readFile(join(bundled, name)));
  } catch (error) {
    throw new Refusal(
      `The example cannot be copied to ${folder}: ${whyUnwritten(error)}. Check the folder's permissions and free space.`,
    );
  }
  return setupOf(test, exampleRequest(test.id, example, folder));
}

/** What the request's defaults stood for. A screen or a check for drift has only its request to tell. */
export function rolesOfSaved(saved: Saved): Roles {
  return ["screen", "drift"].includes(findingIn(saved).kind)
    ? (saved.request.roles ?? {})
    : provenancesOf(findingIn(saved))[0].roles;
}

export async function savedSetup(engine: Engine, home: vscode.Uri): Promise<Setup> {
  if (home.scheme !== "file")
    throw new Refusal("A saved analysis opens only from a folder on disk. Reopen it as text.");
  const saved = await withFilesFound(await readKept(home.fsPath));
  const [{ request }, finding, roles] = [saved, findingIn(saved), rolesOfSaved(saved)];
  const test = await testOfSaved(engine, saved);
  const setup = setupOf(test, { ...request, roles });
  // A request that names no groups took all that there were.
  const groups = saved.groups ?? (request.roles?.levels ? undefined : roles.levels);
  const tableCount = roles.group ? 1 : fileCountOf(request);
  return {
    ...setup,
    order: finding.order,
    known: roles.group !== undefined && groups ? { column: roles.group, groups } : undefined,
    answer: { id: randomUUID(), test, form: setup.form, tableCount, finding, groups, dataChanged: false },
  };
}

export async function rememberedSetup(engine: Engine, memory: Memory): Promise<Setup> {
  const test = await engine.submit("describe", memory.test.id).catch(() => memory.test);
  const answer = memory.answer?.test.id === test.id ? { ...memory.answer, test } : memory.answer;
  return { ...memory, test, answer, uris: memory.uris.map((uri) => vscode.Uri.parse(uri)) };
}
