// Running git. It gets its arguments one by one, with no shell.
import { spawn } from "node:child_process";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { Refusal } from "../refusal.js";

// What git sets for a hook, to describe the hook's repository. Inherited, they would outrank the folder of the data.
const OF_ONE_REPOSITORY =
  /^GIT_(DIR|COMMON_DIR|(IMPLICIT_)?WORK_TREE|(INDEX|GRAFT|SHALLOW)_FILE|OBJECT_DIRECTORY|ALTERNATE_OBJECT_DIRECTORIES|QUARANTINE_PATH|PREFIX|\w+_PATHSPECS)$/i;

/** Git ran and failed. The message is its first line that is no mere warning. */
export class GitFailure extends Error {}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Given a bare name, Windows looks in the working folder first, as any system does for a relative entry of PATH. */
function findGit(): string {
  const name = process.platform === "win32" ? "git.exe" : "git";
  // In a worker thread the names of variables are case-sensitive on Windows too, which spells this one "Path".
  const variable = process.env.PATH ?? process.env.Path ?? "/usr/bin";
  const folders = variable.replaceAll('"', "").split(delimiter).filter(isAbsolute);
  const path = folders.map((folder) => join(folder, name)).find(isProgram);
  if (!path) throw new Refusal("git is not on the PATH. Install it, or give the earlier version as a second file.");
  return path;
}

/** The repository that the environment names, if it also names a work tree and `folder` belongs to that. */
function namedRepository(folder: string): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE } = process.env;
  if (!GIT_DIR || !GIT_WORK_TREE) return {};
  for (let above = folder; relative(GIT_WORK_TREE, above) !== ""; above = dirname(above))
    if (existsSync(join(above, ".git")) || above === dirname(above)) return {};
  return { GIT_DIR: resolve(GIT_DIR), GIT_WORK_TREE: resolve(GIT_WORK_TREE) };
}

/** What git prints, in the repository that holds `folder`. */
export async function* gitBytes(folder: string, args: readonly string[]): AsyncGenerator<Buffer> {
  const inherited = Object.entries(process.env).filter(([name]) => !OF_ONE_REPOSITORY.test(name));
  const env = { ...Object.fromEntries(inherited), ...namedRepository(folder), LC_ALL: "C", GIT_TERMINAL_PROMPT: "0" };
  const child = spawn(findGit(), args, { cwd: folder, env, stdio: ["ignore", "pipe", "pipe"], windowsHide: true });
  let said = "";
  child.stderr.on("data", (text) => (said += String(text)));
  const ended = new Promise((settle) => child.on("error", settle).on("close", settle));
  try {
    yield* child.stdout;
    const status = await ended;
    if (status instanceof Error) throw new Refusal(`git cannot be run in ${folder}. Check that the folder exists.`);
    if (status !== 0) throw new GitFailure(/^(?!warning:)(?:fatal: )?(.+)/m.exec(said)?.[1]);
  } finally {
    child.kill();
  }
}

/** Without its last line feed. A path among the arguments is never a pattern. */
export async function gitText(folder: string, args: readonly string[]): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of gitBytes(folder, ["--literal-pathspecs", ...args])) chunks.push(chunk);
  return Buffer.concat(chunks).toString().replace(/\n$/, "");
}
