// Saved analyses on disk.
import { readFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Result } from "../../contract/result.js";
import { type PlainRequest, withPaths } from "../../engine/plain-request.js";
import { locateOptionFile } from "../../engine/run/option-files.js";
import { Refusal } from "../../refusal.js";
import { createFile, replaceFile, whyUnwritten } from "../../write-file.js";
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

/** Writes there unless the name is taken by something other than this analysis, and tells whether it did. */
async function saveAs(path: string, saved: SavedAnalysis): Promise<boolean> {
  const content = `${JSON.stringify(saved, null, 2)}\n`;
  try {
    if (await createFile(path, content)) return true;
    const isEarlierResult = await readFile(path, "utf8")
      .then((earlier) => areOne(parseSaved(earlier, path), saved))
      .catch(() => false);
    if (isEarlierResult) await replaceFile(path, content);
    return isEarlierResult;
  } catch (error) {
    throw new Refusal(
      `The analysis cannot be saved as ${path}: ${whyUnwritten(error)}. Check the folder's permissions and free space.`,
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
  const isBesideData = home !== undefined && resolve(dirname(home)) === resolve(dirname(data));
  if (isBesideData && (await saveAs(home, saved))) return { path: home };
  let count = 1;
  while (!(await saveAs(pathFor(count), saved))) count++;
  return { path: pathFor(count), ...(count > 1 && { kept: pathFor(1) }) };
}
