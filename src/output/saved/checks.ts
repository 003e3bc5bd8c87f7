// Saved analyses as checks: each one that states what it expects is run again, on the data as they are now.
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import type { Engine, JobControl } from "../../engine/jobs.js";
import { runRequestOf } from "../../engine/plain-request.js";
import { Refusal } from "../../refusal.js";
import { conduct } from "../conduct.js";
import { testOfSaved } from "./describe.js";
import { EXPECTED, meets, requireExpectable } from "./expectation.js";
import type { Saved } from "./format.js";
import { SAVED_ENDING } from "./name.js";
import { readKept } from "./store.js";
import type { Checked, Expectation } from "./types.js";

/** The saved analyses in a folder and below it, but for hidden folders and node_modules. A file stands for itself. */
export async function savedIn(path: string): Promise<string[]> {
  const found = await stat(path).catch(() => {
    throw new Refusal(`There is no folder or file ${path}. Check its name.`);
  });
  if (!found.isDirectory()) return [path];
  const entries = (await readdir(path, { withFileTypes: true })).filter((entry) =>
    entry.isDirectory() ? !/^\.|^node_modules$/.test(entry.name) : entry.name.endsWith(SAVED_ENDING),
  );
  const names = entries.map(({ name }) => name).sort();
  return (await Promise.all(names.map((name) => savedIn(join(path, name))))).flat();
}

async function runAgain(engine: Engine, saved: Saved, expect: Expectation, control: JobControl) {
  const request = { ...runRequestOf(saved.request), diagnostics: false, estimates: true };
  const finding = await conduct(engine, request, saved.study?.order, control);
  requireExpectable(expect, finding, await testOfSaved(engine, saved));
  const { verdict, warnings } = finding.result;
  if (meets(expect, finding)) return { status: "passed", message: verdict, warnings } as const;
  return { status: "failed", message: `Expected ${EXPECTED[expect]}. ${verdict}`, warnings } as const;
}

/** `vet` may throw a `Refusal` to keep an analysis from running. The saved file is not changed. */
export async function checkSaved(
  engine: Engine,
  path: string,
  control: JobControl = {},
  vet?: (saved: Saved) => void,
): Promise<Checked> {
  const started = performance.now();
  let saved: Saved | undefined;
  const checked = (outcome: Pick<Checked, "status" | "message"> & Partial<Checked>): Checked => {
    const seconds = (performance.now() - started) / 1000;
    return { path, name: saved?.name, expect: saved?.expect, warnings: [], ...outcome, seconds };
  };
  try {
    saved = await readKept(path);
    if (!saved.expect) return checked({ status: "skipped", message: "It does not say what it expects." });
    vet?.(saved);
    return checked(await runAgain(engine, saved, saved.expect, control));
  } catch (error) {
    if (!(error instanceof Refusal) || control.signal?.aborted) throw error;
    return checked({ status: "error", message: error.message });
  }
}

/** Throws a `Refusal` if there is nothing to check, since such a gate would pass anything. */
export async function checkAll(engine: Engine, places: readonly string[], control: JobControl): Promise<Checked[]> {
  const paths = new Set((await Promise.all(places.map(savedIn))).flat());
  const all: Checked[] = [];
  for (const path of paths) all.push(await checkSaved(engine, path, control));
  if (all.some(({ status }) => status !== "skipped")) return all;
  throw new Refusal(
    `No saved analysis in ${places.join(", ")} says what it expects, so there is nothing to check. Save one with --save --expect.`,
  );
}
