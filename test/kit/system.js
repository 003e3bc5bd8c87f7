// What not every system has. Windows comes without a POSIX shell, and lets few users make symbolic links to files.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./command-line.js";

const hasShell = () => spawnSync("sh", ["-c", ":"]).status === 0;

function canLink() {
  const folder = mkdtempSync(join(tmpdir(), "nullbench-"));
  try {
    symlinkSync("target", join(folder, "link"), "file");
    return true;
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const itIf = (isPossible) => (title, test) => (isPossible() ? it : it.skip)(title, test);

export const itInShell = itIf(hasShell);
export const itWithLinks = itIf(canLink);
/** For signals, `ulimit` and /dev/full. */
export const itOnLinux = itIf(() => process.platform === "linux" && hasShell());

/** Lets scripts in the folder import "nullbench". On Windows the link is a junction, which anyone may make. */
export function linkPackage(folder) {
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/nullbench"), "junction");
}

/** Runs a script, in which `nullbench` is the built command line. */
export const inShell = (script, cwd) =>
  spawnSync("sh", ["-c", `nullbench() { "$NODE" "$CLI" "$@"; }; ${script}`], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, NODE: process.execPath, CLI: join(ROOT, "dist/cli.js") },
  });
