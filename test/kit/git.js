import { execFileSync } from "node:child_process";

const IDENTITY = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];

export const git = (cwd, ...args) => execFileSync("git", [...IDENTITY, ...args], { cwd, stdio: "pipe" });

/** Commits all that is in the folder, making it a repository first if it is none. */
export function commitAll(cwd, message) {
  for (const args of [["init"], ["add", "-A"], ["commit", "-m", message]]) git(cwd, ...args);
}
