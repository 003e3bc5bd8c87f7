// The manual's commands and code are run as a reader would run them, and its links are followed.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { itInShell, linkPackage } from "../kit/system.js";

const pagesIn = (folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const manual = ["README.md", ...pagesIn("docs")];

/** Every `js` block, and every `sh` block that calls nullbench. A synopsis, or what needs the network, is `text`. */
function blocksOf(page) {
  return [...read(page).matchAll(/^```(js|sh)\n([^]*?)^```$/gm)]
    .map(([, language, code]) => ({ language, code }))
    .filter(({ language, code }) => language === "js" || /^nullbench /m.test(code));
}

describe("the manual", () => {
  for (const page of manual.filter((page) => blocksOf(page).length > 0)) {
    describe(page, () => {
      const folder = temporaryFolder();
      const needsShell = blocksOf(page).some(({ language }) => language === "sh");

      (needsShell ? itInShell : it)("has commands and code that run", async () => {
        cpSync(join(ROOT, "examples/data"), join(folder.path, "examples/data"), { recursive: true });
        linkPackage(folder.path);
        chmodSync(folder.write("bin/nullbench", `#!/bin/sh\nexec node "${ROOT}/dist/cli.js" "$@"\n`), 0o755);
        const env = { ...process.env, PATH: join(folder.path, "bin") + delimiter + process.env.PATH };
        const execute = (...command) => promisify(execFile)(...command, { cwd: folder.path, env });
        for (const { language, code } of blocksOf(page)) {
          // A block that starts with a file's name is that file, for the commands after it.
          const name = /^\/\/ (\S+\.mjs)\n/.exec(code)?.[1];
          if (name) folder.write(name, code);
          else if (language === "js") await execute(process.execPath, [folder.write("block.mjs", code)]);
          else await execute("sh", ["-ec", code]);
        }
      });
    });
  }

  it("has no link to a file or a heading that is not there", () => {
    const anchorsOf = (page) =>
      [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w\- ]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...manual, ...pagesIn("docs/tests")].flatMap((page) =>
      [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]*))?\)/g)]
        .filter(([, path, anchor]) => {
          const target = path ? join(dirname(page), path) : page;
          return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
        })
        .map(([link]) => `${page}: ${link}`),
    );
    assert.deepEqual(broken, []);
  });
});
