// Saved analyses on disk.
import { randomUUID } from "node:crypto";
import { lstat, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Result } from "../../contract/result.js";
import { type PlainRequest, withPaths } from "../../engine/plain-request.js";
import { locateOptionFile } from "../../engine/run/option-files.js";
import { Refusal } from "../../refusal.js";
import { FORMAT, parseSaved, type SavedAnalysis } from "./format.js";
import { savedName } from "./name.js";

/** The request's paths come back as they are from where `path` is. Throws a `Refusal` if it cannot be read. */
export async function readSaved(path: string): Promise<SavedAnalysis> {
  const content = await readFile(path, "utf8").catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === "ENOENT" ? `There is no file ${path}` : `${path} cannot be read (${code})`;
    throw new Refusal(`${cause}. Check its name and its folder.`);
  });
  const saved = parseSaved(content, basename(path));
  return {
    ...saved,
    request: withPaths(saved.request, (file) => (isAbsolute(file) ? file : join(dirname(path), file))),
  };
}

/** With paths from the data's folder, and without what says nothing. */
function portable(request: PlainRequest, { provenance }: Result): PlainRequest {
  const folder = dirname(resolve(request.files[0]));
  const fromFolder = (path: string) => relative(folder, resolve(path)).replaceAll(sep, "/");
  const options = { ...request.options };
  for (const { option } of provenance.files)
    if (option) options[option] = fromFolder(locateOptionFile(option, String(options[option]).trim(), folder));
  const entries = Object.entries({ ...withPaths(request, fromFolder), options });
  const given = entries.filter(([, value]) => typeof value !== "object" || Object.keys(value).length > 0);
  return JSON.parse(JSON.stringify(Object.fromEntries(given))) as PlainRequest;
}

/** Whether they are one analysis: asked for alike, or asked for differently and understood alike. */
function areOne(first: SavedAnalysis, second: SavedAnalysis): boolean {
  const understood = ({ request, result: { alpha, provenance } }: SavedAnalysis) => {
    const { seed, options, roles } = provenance;
    return { ...request, alpha, seed, options, roles };
  };
  return isDeepStrictEqual(first.request, second.request) || isDeepStrictEqual(understood(first), understood(second));
}

async function mayWriteTo(path: string, saved: SavedAnalysis): Promise<boolean> {
  if (!(await lstat(path).catch(() => undefined))) return true;
  return readFile(path, "utf8")
    .then((content) => areOne(parseSaved(content, path), saved))
    .catch(() => false);
}

/** A reader sees the old file or the new one, never a part, even if the disk fills or the power fails. */
async function writeAtomically(path: string, content: string): Promise<void> {
  const draft = join(dirname(path), `.nullbench-${randomUUID()}.tmp`);
  try {
    await writeFile(draft, content, { flag: "wx", flush: true });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    const { code } = error as NodeJS.ErrnoException;
    throw new Refusal(
      `The analysis cannot be saved as ${path} (${code}). Check the folder's permissions and free space.`,
    );
  }
}

export interface Saving {
  readonly path: string;
  /** The file that it would have been, had that not held something else. */
  readonly kept?: string;
}

/**
 * Saves beside the first data file. It replaces only an earlier result of the same analysis; anything else keeps its
 * file, and this one gets a number. `home` is the file that the analysis was opened from.
 */
export async function saveAnalysis(request: PlainRequest, result: Result, home?: string): Promise<Saving> {
  const saved: SavedAnalysis = { format: FORMAT, request: portable(request, result), result };
  const [data] = request.files;
  const pathFor = (count: number) => join(dirname(data), savedName(basename(data), request.test, count));
  const atHome =
    home !== undefined && resolve(dirname(home)) === resolve(dirname(data)) && (await mayWriteTo(home, saved));
  let count = 1;
  while (!atHome && !(await mayWriteTo(pathFor(count), saved))) count++;
  const path = atHome ? home : pathFor(count);
  await writeAtomically(path, `${JSON.stringify(saved, null, 2)}\n`);
  return { path, ...(count > 1 && { kept: pathFor(1) }) };
}
