import assert from "node:assert/strict";
import { chmodSync, readdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { cellsOf, readTable } from "nullbench";
import { commitsOf } from "../../src/table/git.js";
import { assertRefused } from "../kit/assertions.js";
import { nullbench } from "../kit/command-line.js";
import { temporaryFolder } from "../kit/folder.js";
import { commitAll, git } from "../kit/git.js";
import { itInShell, itWithLinks } from "../kit/system.js";

// Windows allows no star in a name, and brackets are a pattern to git too.
const NAME = "-odd $(name) [a].csv";
const version = (shift) => `x\n${Array.from({ length: 20 }, (_, row) => Math.sin(row) + shift).join("\n")}\n`;

describe("--against", () => {
  const folder = temporaryFolder();
  const against = (revision, file = `repository/data/${NAME}`) =>
    nullbench(["run", "energy", file, `--against=${revision}`, "--json", "--fail-on-reject"], { cwd: folder.path });
  before(() => {
    for (const shift of [0, 5]) {
      folder.write(`repository/data/${NAME}`, version(shift));
      commitAll(join(folder.path, "repository"), `Shift by ${shift}`);
    }
  });

  it("takes the revision as the first group, and fails a pipeline only on drift", async () => {
    const [drifted, same] = [await against("HEAD~1"), await against("HEAD")];
    assert.deepEqual([drifted.status, same.status], [3, 0]);
    const { provenance, statistic } = JSON.parse(drifted.stdout);
    assert.deepEqual(
      provenance.files.map(({ name }) => name),
      [`${NAME}@HEAD~1`, NAME],
    );
    const files = [folder.write("old.csv", version(0)), folder.write("new.csv", version(5))];
    assert.equal(statistic, JSON.parse((await nullbench(["run", "energy", ...files, "--json"])).stdout).statistic);
  });

  it("takes no revision for an option or a command", async () => {
    for (const revision of [
      "--output=made",
      "HEAD; touch made",
      "$(touch made)",
      "",
      "^HEAD",
      "HEAD:data",
      "nowhere",
    ]) {
      const { status, stderr } = await against(revision);
      assert.equal(status, 2);
      assert.match(stderr, /is no revision of the repository/);
    }
    assert.deepEqual(readdirSync(join(folder.path, "repository/data")), [NAME]);
  });

  it("says when the file is not in the revision, or in no repository", async () => {
    assert.match(
      (await against("HEAD", folder.write("repository/new.csv", version(1)))).stderr,
      /new\.csv is not in the revision "HEAD"/,
    );
    assert.match((await against("HEAD", folder.write("loose.csv", version(1)))).stderr, /not in a git repository/);
  });

  it("lists the commits that changed the file, for the editor", async () => {
    const commits = await commitsOf(join(folder.path, "repository/data", NAME));
    assert.deepEqual(
      commits.map(({ subject }) => subject),
      ["Shift by 5", "Shift by 0"],
    );
  });
});

describe("a file at a git revision", () => {
  const folder = temporaryFolder();
  const at = (...names) => join(folder.path, ...names);
  const commit = (repository, files) => {
    for (const [name, text] of Object.entries(files)) folder.write(`${repository}/${name}`, text);
    commitAll(at(repository), Object.keys(files).join() || "Move");
  };
  const read = (path, revision = "HEAD") => readTable({ path: at(path), revision });
  // A version's first cell is its shift.
  const shiftOf = async (...source) => Number(cellsOf((await read(...source)).columns[0])[0]);
  const compare = (path, env) =>
    nullbench(["run", "energy", path, "--against", "HEAD", "--json"], { cwd: folder.path, env });
  async function assertSameAsNow(path, env) {
    const { status, stdout, stderr } = await compare(path, env);
    assert.equal(status, 0, stderr);
    const [then, now] = JSON.parse(stdout).provenance.files;
    assert.equal(then.sha256, now.sha256);
  }

  it("comes from the file's own repository, whichever a hook's environment names", async () => {
    commit("hook", { "data.csv": version(1), "inner/data.csv": version(2) });
    commit("hook/nested", { "data.csv": version(3) });
    await assertSameAsNow("hook/inner/data.csv", { GIT_DIR: at("hook/.git") });
    await assertSameAsNow("hook/nested/data.csv", { GIT_DIR: at("hook/.git"), GIT_WORK_TREE: at("hook") });
  });

  it("comes from a repository that is kept apart from its work tree", async () => {
    commit("apart", { "inner/data.csv": version(1) });
    renameSync(at("apart/.git"), at("apart.git"));
    await assertSameAsNow("apart/inner/data.csv", { GIT_DIR: at("apart.git"), GIT_WORK_TREE: at("apart") });
  });

  itInShell("is not read by a program named git beside the data", async () => {
    commit("beside", { "data.csv": version(1) });
    chmodSync(folder.write("beside/git", "#!/bin/sh\nexit 1\n"), 0o755);
    // This makes any system search as Windows does.
    await assertSameAsNow("beside/data.csv", { PATH: `.${delimiter}${process.env.PATH}` });
  });

  it("is found under its earlier names, and the table says so", async () => {
    commit("renamed", { "old/first.csv": version(1) });
    git(at("renamed"), "mv", "old/first.csv", "second.csv");
    commit("renamed", {});
    commit("renamed", { "second.csv": version(2) });
    git(at("renamed"), "mv", "second.csv", "third.csv");
    assert.deepEqual([await shiftOf("renamed/third.csv"), await shiftOf("renamed/third.csv", "HEAD~2")], [2, 1]);
    assert.match((await read("renamed/third.csv", "HEAD~2")).warnings.join(), /renamed since, so old\/first\.csv/);
    commit("renamed", {});
    commit("renamed", { "copy.csv": version(2).replace("x", "y") });
    assert.equal((await commitsOf(at("renamed/third.csv"))).length, 4);
    await assertRefused(read("renamed/copy.csv", "HEAD~1"), /is not in the revision/);
  });

  itWithLinks("is what a link led to then, or leads to now if git did not have the link", async () => {
    folder.write("linked/2024/data.csv", version(1));
    symlinkSync("2024/data.csv", at("linked/latest.csv"));
    symlinkSync("circle.csv", at("linked/circle.csv"));
    commit("linked", {});
    for (const name of ["latest.csv", "2024"]) rmSync(at("linked", name), { recursive: true });
    symlinkSync("2025.csv", at("linked/latest.csv"));
    commit("linked", { "2025.csv": version(2) });
    symlinkSync(at("linked/2025.csv"), at("outside.csv"));
    assert.deepEqual([await shiftOf("linked/latest.csv", "HEAD~1"), await shiftOf("outside.csv")], [1, 2]);
    await assertRefused(read("linked/circle.csv"), /leads in a circle/);
  });

  it("is fetched by the filter of LFS, and is refused if there is none or it fails", async () => {
    const pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n";
    commit("large", { "inner/data.csv": pointer });
    folder.write("large/inner/.gitattributes", "*.csv filter=store\n");
    await assertRefused(read("large/inner/data.csv"), /is kept in Git LFS.*git lfs install/);
    commit("large", { stored: version(7) });
    git(at("large"), "config", "filter.store.smudge", "git cat-file blob HEAD:stored");
    assert.equal(await shiftOf("large/inner/data.csv"), 7);
    git(at("large"), "config", "filter.store.smudge", "git cat-file blob HEAD:lost");
    git(at("large"), "config", "filter.store.required", "true");
    await assertRefused(read("large/inner/data.csv"), /cannot be read.*Git says: .*lost/);
  });

  it("has the line ends of the checkout", async () => {
    commit("windows", { "data.csv": version(1) });
    git(at("windows"), "config", "core.autocrlf", "true");
    folder.write("windows/data.csv", version(1).replaceAll("\n", "\r\n"));
    await assertSameAsNow("windows/data.csv");
  });
});
