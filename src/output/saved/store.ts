// Saved analyses on disk.
import { readFile } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type PlainRequest, withPaths } from "../../engine/plain-request.js";
import { locateOptionFile } from "../../engine/run/option-files.js";
import { Refusal } from "../../refusal.js";
import { createFile, replaceFile, whyUnwritten } from "../../write-file.js";
import { type Finding, provenancesOf } from "../finding.js";
import { findingIn, FORMAT, type Notes, parseSaved, type Saved } from "./format.js";
import { savedName } from "./name.js";

/** The request's paths come back as they are from where `path` is. Throws a `Refusal` if it cannot be read. */
export async function readKept(path: string): Promise<Saved> {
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

const textOf = (saved: Saved) => `${JSON.stringify(saved, null, 2)}\n`;

/** Changes a saved file in place. `change` gets the paths of `readKept`. */
export async function reviseSaved(path: string, change: (saved: Saved) => Saved): Promise<void> {
  const saved = change(await readKept(path));
  const request = withPaths(saved.request, (file) => relative(dirname(path), file).replaceAll(sep, "/"));
  await replaceFile(path, textOf({ ...saved, request })).catch((error: unknown) =>
    Promise.reject(unsaved(path, error)),
  );
}

const unsaved = (path: string, error: unknown) =>
  new Refusal(
    `The analysis cannot be saved as ${path}: ${whyUnwritten(error)}. Check the folder's permissions and free space.`,
  );

/** With paths from the data's folder, and without what says nothing. */
function portable(request: PlainRequest, finding: Finding): PlainRequest {
  const [provenance] = provenancesOf(finding);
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
function areOne(first: Saved, second: Saved): boolean {
  const understood = (saved: Saved) => {
    const finding = findingIn(saved);
    const [{ seed, options, roles }] = provenancesOf(finding);
    return { ...saved.request, alpha: finding.result.alpha, seed, options, ...(!saved.study && { roles }) };
  };
  if (JSON.stringify(first.study?.order) !== JSON.stringify(second.study?.order)) return false;
  return isDeepStrictEqual(first.request, second.request) || isDeepStrictEqual(understood(first), understood(second));
}

/** Writes there unless the name is taken by something other than this analysis, and tells whether it did. */
async function saveAs(path: string, saved: Saved): Promise<boolean> {
  try {
    if (await createFile(path, textOf(saved))) return true;
    const earlier = await readFile(path, "utf8")
      .then((content) => parseSaved(content, path))
      .catch(() => undefined);
    if (!earlier || !areOne(earlier, saved)) return false;
    await replaceFile(path, textOf({ ...saved, name: earlier.name, expect: saved.expect ?? earlier.expect }));
    return true;
  } catch (error) {
    throw unsaved(path, error);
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
export async function saveFinding(
  request: PlainRequest,
  finding: Finding,
  notes: Notes,
  home?: string,
): Promise<Saving> {
  const found = finding.kind === "run" ? { result: finding.result } : { study: finding };
  const saved: Saved = { format: FORMAT, ...notes, request: portable(request, finding), ...found };
  const kind = finding.order ? `${request.test}.${finding.kind}` : request.test;
  const [data] = request.files;
  const pathFor = (count: number) => join(dirname(data), savedName(basename(data), kind, count));
  const isBesideData = home !== undefined && resolve(dirname(home)) === resolve(dirname(data));
  if (isBesideData && (await saveAs(home, saved))) return { path: home };
  let count = 1;
  while (!(await saveAs(pathFor(count), saved))) count++;
  return { path: pathFor(count), ...(count > 1 && { kept: pathFor(1) }) };
}
