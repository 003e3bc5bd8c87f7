import assert from "node:assert/strict";
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
} from "node:fs";
import fs from "node:fs/promises";
import { syncBuiltinESMExports } from "node:module";
import { dirname, join } from "node:path";
import { mock } from "node:test";
import { createFile, replaceFile } from "../src/write-file.js";
import { temporaryFolder } from "./kit/folder.js";
import { itOnLinux } from "./kit/system.js";

describe("writing a file", () => {
  const folder = temporaryFolder();
  const read = (path) => readFileSync(path, "utf8");
  const failing = (name, code) => {
    mock.method(fs, name, () => Promise.reject(Object.assign(new Error(code), { code })));
    syncBuiltinESMExports();
  };
  afterEach(() => {
    mock.reset();
    syncBuiltinESMExports();
  });

  for (const hasLinks of [true, false]) {
    it(`gives a new name to one of several writers, ${hasLinks ? "with" : "without"} hard links`, async () => {
      if (!hasLinks) failing("link", "EPERM");
      const path = join(dirname(folder.write(`${hasLinks}/other`, "")), "new");
      const written = await Promise.all(["0", "1", "2"].map((text) => createFile(path, text)));
      assert.deepEqual(written.toSorted(), [false, false, true]);
      assert.equal(read(path), String(written.indexOf(true)));
      assert.deepEqual(readdirSync(dirname(path)), ["new", "other"]);
    });
  }

  itOnLinux("keeps a link to it, and its permissions", async () => {
    const [path, link] = ["target", "link"].map((name) => join(folder.path, name));
    symlinkSync("target", link);
    await replaceFile(link, "first");
    chmodSync(path, 0o600);
    await replaceFile(link, "second");
    assert.deepEqual(
      [read(path), statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()],
      ["second", 0o600, true],
    );
  });

  it("writes in place one that cannot be renamed over", async () => {
    const path = folder.write("mounted/file", "old");
    failing("rename", "EBUSY");
    await replaceFile(path, "new");
    assert.deepEqual([read(path), readdirSync(dirname(path))], ["new", ["file"]]);
  });

  it("clears away the draft of a killed process, but not one that may be in use", async () => {
    const [old, fresh] = ["0", "1"].map((digit) => folder.write(`drafts/.nullbench-${digit.repeat(36)}.tmp`, ""));
    utimesSync(old, 0, 0);
    await replaceFile(join(dirname(old), "file"), "");
    assert.deepEqual([old, fresh].map(existsSync), [false, true]);
  });
});
