import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

// Whether a run lasts long enough to say this depends on how busy the machine is.
const TIME_LEFT = /^.*about \d+ (?:second|minute)s? left\.\n/gm;

/** Runs the built command line. */
export function nullbench(args, { cwd = ROOT, input = "", env } = {}) {
  return new Promise((resolve) => {
    const child = execFile(
      process.execPath,
      [`${ROOT}/dist/cli.js`, ...args],
      { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr: stderr.replace(TIME_LEFT, "") }),
    );
    child.stdin.on("error", () => {}).end(input);
  });
}
