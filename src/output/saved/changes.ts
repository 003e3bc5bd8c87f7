import { dirname, resolve } from "node:path";
import type { FileProvenance } from "../../contract/result.js";
import { dataSources } from "../../engine/plain-request.js";
import { nameOf, sha256Of } from "../../table/bytes.js";
import type { Source } from "../../table/types.js";
import type { SavedAnalysis } from "./format.js";

/** The names of the files that no longer hold what was tested, or are gone. `hashOf` may answer from memory. */
export async function changedFiles({ request, result }: SavedAnalysis, hashOf = sha256Of): Promise<string[]> {
  const data = dataSources(request);
  const sourceOf = ({ table, option }: FileProvenance, index: number): Source | undefined => {
    if (option) return { path: resolve(dirname(request.files[0]), String(request.options?.[option])) };
    return table ? { path: request.tables?.[table] ?? "" } : data.at(index);
  };
  const changed: string[] = [];
  for (const [index, file] of result.provenance.files.entries()) {
    const source = sourceOf(file, index);
    const hash = source && (await hashOf(source).catch(() => undefined));
    if (hash !== file.sha256) changed.push(source ? nameOf(source) : file.name);
  }
  return changed;
}
