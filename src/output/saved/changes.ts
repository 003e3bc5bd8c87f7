import { dirname, resolve } from "node:path";
import type { FileProvenance } from "../../contract/result.js";
import { dataSources, type PlainRequest } from "../../engine/plain-request.js";
import { nameOf } from "../../table/bytes.js";
import type { Source } from "../../table/types.js";
import { stillHolds } from "../../table/unchanged.js";
import { provenancesOf } from "../finding.js";
import { findingIn, type Saved } from "./format.js";

/** Where each of a result's files is read from. */
export function sourcesOf(request: PlainRequest, files: readonly FileProvenance[]): (Source | undefined)[] {
  const data = dataSources(request);
  return files.map(({ table, option, joined }, index) => {
    if (joined) return { path: request.join ?? "" };
    if (option) return { path: resolve(dirname(request.files[0]), String(request.options?.[option])) };
    return table ? { path: request.tables?.[table] ?? "" } : data.at(index);
  });
}

/** The names of the files that no longer hold what was tested, or are gone. `holds` may answer from memory. */
export async function changedFiles(saved: Saved, holds = stillHolds): Promise<string[]> {
  const [{ files }] = provenancesOf(findingIn(saved));
  const changed: string[] = [];
  for (const [index, source] of sourcesOf(saved.request, files).entries()) {
    const { name, sha256 } = files[index];
    if (!source || !(await holds(source, sha256))) changed.push(source ? nameOf(source) : name);
  }
  return changed;
}
