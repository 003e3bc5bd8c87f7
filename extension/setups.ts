// The ways to a desk's set-up, other than choosing a test: an example, a saved analysis, a reloaded window.
import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import type { Example, TestDescription } from "../src/contract/description.js";
import type { Result } from "../src/contract/result.js";
import type { Engine } from "../src/engine/jobs.js";
import type { PlainRequest } from "../src/engine/plain-request.js";
import { readSaved } from "../src/output/saved/store.js";
import { exampleRequest } from "../src/output/usage.js";
import { formFor } from "../src/panel/form.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import { createFile, whyUnwritten } from "../src/write-file.js";
import type { Memory, Setup } from "./desk.js";

const mapValues = <From, To>(record: Readonly<Record<string, From>>, change: (value: From) => To) =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));

function setupOf(test: TestDescription, request: PlainRequest): Setup {
  const file = (path: string) => vscode.Uri.file(path);
  return {
    test,
    uris: request.files.map(file),
    against: request.against,
    sideTables: mapValues({ ...request.tables, ...(request.join !== undefined && { [JOINED]: request.join }) }, file),
    form: formFor(test, request, request.files.length + Number(request.against !== undefined)),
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

/** Enough of a test that is not loaded to show its result. A run then says that it is missing. */
function standIn({ test, verdict, provenance: { plugin } }: Result): TestDescription {
  return {
    id: test,
    title: test,
    family: "",
    question: / within (a|the) margin/.test(verdict) ? "equivalence" : "two-sample",
    summary: "This test is not loaded, so the result can be read but not run again.",
    input: { summary: "", roles: [], tables: [], filePerGroup: true },
    options: {},
    plugin,
  };
}

export async function savedSetup(engine: Engine, home: vscode.Uri): Promise<Setup> {
  if (home.scheme !== "file")
    throw new Refusal("A saved analysis opens only from a folder on disk. Reopen it as text.");
  const { request, result } = await readSaved(home.fsPath);
  const test = await engine.submit("describe", request.test).catch(() => standIn(result));
  // The form shows what the defaults stood for.
  return { ...setupOf(test, { ...request, roles: result.provenance.roles }), result, home };
}

export async function rememberedSetup(engine: Engine, memory: Memory): Promise<Setup> {
  const parse = (uri: string) => vscode.Uri.parse(uri);
  const test = await engine.submit("describe", memory.test.id).catch(() => memory.test);
  return { ...memory, test, uris: memory.uris.map(parse), sideTables: mapValues(memory.sideTables, parse) };
}
