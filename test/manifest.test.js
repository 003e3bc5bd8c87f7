// What package.json promises to TypeScript, to Node and to VS Code.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { temporaryFolder } from "./kit/folder.js";
import { linkPackage } from "./kit/system.js";

const { name, exports, engines, capabilities } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.keys(exports)
  .filter((subpath) => exports[subpath].types)
  .map((subpath) => posix.join(name, subpath));

describe("the package", () => {
  const folder = temporaryFolder();
  before(() => linkPackage(folder.path));

  it("has the types of every entry under module: commonjs", () => {
    const source = entries.map((entry, index) => `export * as entry${index} from "${entry}";`).join("\n");
    const path = folder.write("script.ts", source);
    const options = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, noLib: true, types: [] };
    const program = ts.createProgram([path], options);
    const checker = program.getTypeChecker();
    for (const { moduleSpecifier } of program.getSourceFile(path).statements) {
      const module = checker.getSymbolAtLocation(moduleSpecifier);
      assert.ok(module && checker.getExportsOfModule(module).length > 0, moduleSpecifier.text);
    }
  });

  it("can be required, which Node allows from the version that it asks for", () => {
    const script = folder.write("script.cjs", entries.map((entry) => `require("${entry}");`).join("\n"));
    execFileSync(process.execPath, [script], { stdio: "pipe" });
    assert.equal(engines.node, ">=20.19");
  });

  it("tells VS Code what a virtual workspace lacks", () => {
    assert.equal(capabilities.virtualWorkspaces.supported, "limited");
    assert.match(capabilities.virtualWorkspaces.description, /Saved analyses.*on disk/);
  });
});
