// The command line on a system that fails it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { temporaryFolder } from "../kit/folder.js";
import { inShell, itOnLinux } from "../kit/system.js";

const DATA = readFileSync("test/saved/formats/doses.csv", "utf8");
const RUN = "nullbench run mmd trial.csv --group arm";
const OLD_REPORT = "<!doctype html>old";
const SAVED = "trial.mmd.nullbench.json";

// Sends Ctrl-C in the middle of writing the report.
const INTERRUPTER = `
const fs = require("node:fs/promises");
const { writeFile } = fs;
fs.writeFile = async (path, content, options) => {
  await writeFile(path, content.slice(0, 100), options);
  process.kill(process.pid, "SIGINT");
  await new Promise((done) => setTimeout(done, 50));
  await writeFile(path, content);
};
require("node:module").syncBuiltinESMExports();`;

describe("the command line", () => {
  const folder = temporaryFolder();
  let count = 0;
  function attempt(script) {
    const cwd = dirname(folder.write(`${++count}/trial.csv`, DATA));
    folder.write(`${count}/report.html`, OLD_REPORT);
    const outcome = inShell(script, cwd);
    const made = readdirSync(cwd).filter((name) => !["trial.csv", "report.html"].includes(name));
    return { ...outcome, made, report: readFileSync(join(cwd, "report.html"), "utf8") };
  }

  itOnLinux("writes its files when nobody reads its output any more", () => {
    const { made, report } = attempt(`${RUN} --report report.html --save 2>&1 | true`);
    assert.deepEqual(made, [SAVED]);
    assert.match(report, /<\/html>\s*$/);
  });

  itOnLinux("keeps the old report if the new one does not fit, and still saves", () => {
    const { status, stderr, made, report } = attempt(`ulimit -f 200; ${RUN} --report report.html --save`);
    assert.deepEqual([status, made, report], [2, [SAVED], OLD_REPORT]);
    assert.match(stderr, /report cannot be written to report\.html: it would pass the limit/);
  });

  itOnLinux("finishes a report that is interrupted, and then ends", () => {
    const interrupter = folder.write("interrupter.cjs", INTERRUPTER);
    const { stdout, made, report } = attempt(
      `export NODE_OPTIONS='--require "${interrupter}"'; ${RUN} --report report.html; echo $?`,
    );
    assert.match(stdout, /\n130\n$/);
    assert.deepEqual(made, []);
    assert.match(report, /<\/html>\s*$/);
  });

  itOnLinux("writes a report into a pipe", () => {
    assert.match(attempt(`${RUN} --report /dev/stdout | cat`).stdout, /<\/html>\s*$/);
  });

  itOnLinux("says in one line that standard output is full, from the start or midway", () => {
    for (const script of [
      `${RUN} --fail-unless-reject --alpha 1e-9 > /dev/full`,
      `ulimit -f 1; ${RUN} --json > out.json`,
    ]) {
      const { status, stderr } = attempt(script);
      assert.equal(status, 2);
      assert.match(stderr, /^Standard output cannot be written: .*\n$/m);
      assert.doesNotMatch(stderr, /\n +at /);
    }
  });

  itOnLinux("names a limit on its address space, and a way out that works", () => {
    const { status, stderr } = attempt(`ulimit -v 6000000; ${RUN}`);
    assert.equal(status, 2);
    assert.match(stderr, /^The system limits .*ulimit -v.*\n$/);
    assert.equal(attempt(`ulimit -v 6000000; export ${/NODE_OPTIONS=\S+/.exec(stderr)[0]}; ${RUN}`).status, 0);
  });
});
