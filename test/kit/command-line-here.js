// The command line's own code, in this process and on the built worker. A process for each call would take most of the time.
import { join } from "node:path";
import { mock } from "node:test";
import { createHost } from "../../entry/engines.js";
import { main } from "../../src/cli/main.js";
import { ROOT } from "./command-line.js";

const host = createHost(
  (name) => join(ROOT, "dist", name),
  () => {},
);

/** Like `nullbench`, but for one call at a time, which reads no standard input and writes no report. */
export async function nullbenchHere(args, { cwd = ROOT } = {}) {
  const [home, printed] = [process.cwd(), { stdout: "", stderr: "" }];
  for (const stream of ["stdout", "stderr"]) mock.method(process[stream], "write", (text) => (printed[stream] += text));
  for (const stream of [process.stdout, process.stderr]) mock.method(stream, "on", () => stream);
  process.chdir(cwd);
  try {
    await main(args, { host, root: ROOT });
    return { status: process.exitCode ?? 0, ...printed };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    mock.reset();
  }
}
