// A file as it was at a git revision. No revision or name can pass for one of git's options.
import { existsSync } from "node:fs";
import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { Refusal } from "../refusal.js";
import type { Warn } from "../warn.js";
import { quoted } from "../wording.js";
import { gitBytes, GitFailure, gitText } from "./git-process.js";

const LINK_MODE = "120000";
const MOST_LINKS = 20;
const LFS_POINTER = "version https://git-lfs";

/** A file's place in a repository. */
interface Tracked {
  readonly root: string;
  /** From the root, with forward slashes. */
  readonly name: string;
}

interface Version extends Tracked {
  readonly blob: string;
  readonly isLink: boolean;
}

/** Throws a `GitFailure` as a `Refusal` that starts with `problem`. */
const refusing =
  (problem: string) =>
  (error: unknown): never => {
    throw error instanceof GitFailure
      ? new Refusal(`${problem}${error.message && ` Git says: ${error.message}`}`)
      : error;
  };

const outsideGit = (path: string) =>
  new Refusal(`${basename(path)} is not in a git repository. Give its earlier version as a second file instead.`);

async function placeOf(path: string): Promise<Tracked | undefined> {
  // What a link once led to may be gone, and its folder too.
  let folder = dirname(path);
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  try {
    const [root, prefix] = (await gitText(folder, ["rev-parse", "--show-toplevel", "--show-prefix"])).split("\n");
    return { root: resolve(root), name: prefix + relative(folder, path).replaceAll(sep, "/") };
  } catch (error) {
    if (error instanceof GitFailure && error.message.startsWith("not a git repository")) return undefined;
    return refusing(`The repository of ${basename(path)} cannot be read.`)(error);
  }
}

async function commitOf(root: string, revision: string): Promise<string> {
  const unknown = `${quoted(revision)} is no revision of the repository. Name a commit, a branch or a tag, such as HEAD~1.`;
  if (/^-|^$|\0/.test(revision)) throw new Refusal(unknown);
  const verify = ["rev-parse", "--quiet", "--verify", `${revision}^{commit}`];
  const commit = await gitText(root, verify).catch(refusing(unknown));
  if (!/^[\da-f]+$/.test(commit)) throw new Refusal(unknown);
  return commit;
}

/** The short hash of the commit that a revision names now. HEAD and branches move on, and a hash does not. */
export async function pinnedRevision(path: string, revision: string): Promise<string> {
  const place = await placeOf(await realpath(path).catch(() => resolve(path)));
  if (!place) throw outsideGit(path);
  return gitText(place.root, ["rev-parse", "--short", await commitOf(place.root, revision)]);
}

async function versionIn(commit: string, { root, name }: Tracked): Promise<Version | undefined> {
  const [mode, kind, blob] = (await gitText(root, ["ls-tree", commit, "--", name])).split(/\s/);
  return kind === "blob" ? { root, name, blob, isLink: mode === LINK_MODE } : undefined;
}

/** The file's name before the renames since that commit: one that is staged, and those that are committed. */
async function nameIn(commit: string, { root, name }: Tracked): Promise<string> {
  const renames = ["-M", "--diff-filter=R", "--name-status", "-z"];
  const undo = (listing: string) => {
    for (const [, from, to] of listing.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g)) if (to === name) name = from;
  };
  undo(await gitText(root, ["diff-index", "--cached", ...renames, "HEAD", "--"]));
  undo(
    await gitText(root, [
      "log",
      "--no-show-signature",
      "--follow",
      "--format=",
      ...renames,
      `${commit}..HEAD`,
      "--",
      name,
    ]),
  );
  return name;
}

/** A link leads where it led at the revision, or, if git did not have it then, where it leads now. */
async function findVersion(path: string, revision: string, warn?: Warn, linksLeft = MOST_LINKS): Promise<Version> {
  const follow = async (target: string) => {
    if (linksLeft === 0) throw new Refusal(`The link ${basename(path)} leads in a circle. Name the file itself.`);
    const folder = await realpath(dirname(path)).catch(() => dirname(path));
    return findVersion(resolve(folder, target), revision, warn, linksLeft - 1);
  };
  const targetNow = await readlink(path).catch(() => undefined);
  const place = await placeOf(path);
  if (!place) return targetNow ? follow(targetNow) : Promise.reject(outsideGit(path));

  const commit = await commitOf(place.root, revision);
  const version = await versionIn(commit, place);
  if (version) return version.isLink ? follow(await gitText(place.root, ["cat-file", "blob", version.blob])) : version;
  if (targetNow) return follow(targetNow);

  const name = await nameIn(commit, place);
  if (name === place.name || !(await versionIn(commit, { ...place, name })))
    throw new Refusal(`${basename(path)} is not in the revision ${quoted(revision)}. Name one that has it.`);
  // Git infers a rename from likeness, so the user should see what it found.
  warn?.(`git finds that the file was renamed since, so ${name} was read.`);
  return findVersion(join(place.root, name), revision, warn, linksLeft);
}

/** The bytes that a checkout would write: with this machine's line ends, and through any filter such as LFS. */
export async function* revisionBytes(path: string, revision: string, warn?: Warn): AsyncGenerator<Uint8Array> {
  const file = `${basename(path)} at ${quoted(revision)}`;
  try {
    const { root, name, blob } = await findVersion(resolve(path), revision, warn);
    let isFirst = true;
    for await (const chunk of gitBytes(root, ["cat-file", "--filters", `--path=${name}`, blob])) {
      if (isFirst && chunk.toString("latin1", 0, LFS_POINTER.length) === LFS_POINTER) {
        throw new Refusal(
          `${file} is kept in Git LFS, and git gave only its pointer. Run "git lfs install" and "git lfs fetch --all", or give that version as a second file.`,
        );
      }
      isFirst = false;
      yield chunk;
    }
  } catch (error) {
    refusing(`${file} cannot be read. Give that version as a second file instead.`)(error);
  }
}

export interface Commit {
  readonly hash: string;
  readonly date: string;
  readonly subject: string;
}

/** The latest commits that changed the file, under this name or an earlier one, newest first. */
export async function commitsOf(path: string): Promise<Commit[]> {
  const place = await placeOf(await realpath(path).catch(() => resolve(path)));
  if (!place) throw outsideGit(path);
  const log = ["log", "--no-show-signature", "--follow", "-n", "100", "--format=%h %as %s", "--", place.name];
  const text = await gitText(place.root, log).catch(refusing(`The history of ${basename(path)} cannot be read.`));
  return [...text.matchAll(/^(\S+) (\S+) ?(.*)$/gm)].map(([, hash, date, subject]) => ({ hash, date, subject }));
}
