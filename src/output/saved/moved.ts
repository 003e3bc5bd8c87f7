// A saved analysis follows a data file that was given another name.
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { dirname, extname, join, sep } from "node:path";
import { withPaths } from "../../engine/plain-request.js";
import { stillHolds } from "../../table/unchanged.js";
import { provenancesOf } from "../finding.js";
import { sourcesOf } from "./changes.js";
import { findingIn, type Saved } from "./format.js";

const MOST_CANDIDATES = 50;

/** A file's or a folder's path, before and after. */
export type Move = readonly [from: string, to: string];

export function movedPath(path: string, moves: readonly Move[]): string {
  const move = moves.find(([from]) => path === from || path.startsWith(from + sep));
  return move ? move[1] + path.slice(move[0].length) : path;
}

export const afterMoves = (saved: Saved, moves: readonly Move[]): Saved => ({
  ...saved,
  request: withPaths(saved.request, (path) => movedPath(path, moves)),
});

/** For each file that is gone, one of its kind in the same folder that holds exactly what was tested. */
export async function withFilesFound(saved: Saved, holds = stillHolds): Promise<Saved> {
  const [{ files }] = provenancesOf(findingIn(saved));
  const moves: Move[] = [];
  for (const [index, source] of sourcesOf(saved.request, files).entries()) {
    if (!source || !("path" in source) || source.revision !== undefined || existsSync(source.path)) continue;
    const folder = dirname(source.path);
    const names = (await readdir(folder).catch(() => [])).filter((name) => extname(name) === extname(source.path));
    for (const name of names.slice(0, MOST_CANDIDATES)) {
      if (!(await holds({ path: join(folder, name) }, files[index].sha256))) continue;
      moves.push([source.path, join(folder, name)]);
      break;
    }
  }
  return afterMoves(saved, moves);
}
