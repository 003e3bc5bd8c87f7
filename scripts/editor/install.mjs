// Installs a real VS Code from npm alone: the package code-server holds the workbench and the Node extension host.
// It is no dependency of the project, because `npm test` and an install from git would pay 370 MB for it.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const OLDEST_SUPPORTED = "1.100";
const platform = `${process.platform}-${process.arch}`;

const RECIPES = {
  "1.100": {
    packages: ["code-server@4.100.3", "@vscode/ripgrep-universal@1.18.0"],
    nativeModules: ["@vscode/spdlog", "native-watchdog"],
    node: () => realpathSync(process.execPath),
    finish(home, workbench, npm) {
      npm(home, ["rebuild", "argon2"]);
      // The package's own script would download ripgrep, without which no file can be searched for.
      const bin = join(workbench, "node_modules/@vscode/ripgrep/bin");
      mkdirSync(bin, { recursive: true });
      symlinkSync(join(home, "node_modules/@vscode/ripgrep-universal/bin", platform, "rg"), join(bin, "rg"));
      symlinkSync("node_modules", join(workbench, "node_modules.asar"));
    },
  },
  1.139: {
    packages: ["code-server@4.139.1", `node-${platform}@24.21.0`],
    nativeModules: ["@vscode/spdlog", "@vscode/native-watchdog"],
    node: (home) => join(home, `node_modules/node-${platform}/bin/node`),
  },
};

/**
 * Installs the version named by NULLBENCH_EDITOR_VERSION under NULLBENCH_EDITOR_HOME, unless it is there already.
 * Returns the Node binary that it runs on and its entry script.
 */
export function installEditor() {
  const version = process.env.NULLBENCH_EDITOR_VERSION ?? OLDEST_SUPPORTED;
  const recipe = RECIPES[version];
  if (!recipe) throw new Error(`NULLBENCH_EDITOR_VERSION must be ${Object.keys(RECIPES).join(" or ")}.`);
  const root = process.env.NULLBENCH_EDITOR_HOME ?? fileURLToPath(new URL("../../.editor", import.meta.url));
  const home = resolve(root, version);
  const finished = join(home, "installed");
  if (!existsSync(finished)) {
    console.error(`Installing VS Code ${version} into ${home}. This takes a minute or two, once.`);
    install(home, recipe);
    writeFileSync(finished, "");
  }
  // The terminal's module is only compiled: its own script would also fetch a tool, to write a file for C++ editors.
  if (!existsSync(join(workbenchIn(home), "node_modules/node-pty/build/Release/pty.node")))
    npmFor(home, recipe)(workbenchIn(home), ["explore", "node-pty", "--", "node-gyp", "rebuild"]);
  return { node: recipe.node(home), entry: join(home, "node_modules/code-server/out/node/entry.js") };
}

const workbenchIn = (home) => join(home, "node_modules/code-server/lib/vscode");

function npmFor(home, recipe) {
  const node = recipe.node(home);
  const env = {
    ...process.env,
    PATH: dirname(node) + delimiter + process.env.PATH,
    // Native modules are compiled against the headers that came with Node, so nothing but packages is downloaded.
    npm_config_nodedir: dirname(dirname(node)),
    npm_config_build_from_source: "true",
  };
  // Standard output belongs to the test reporter.
  return (cwd, args) => execFileSync("npm", ["--no-audit", "--no-fund", ...args], { cwd, env, stdio: [0, 2, 2] });
}

function install(home, recipe) {
  const [npm, workbench] = [npmFor(home, recipe), workbenchIn(home)];
  rmSync(home, { recursive: true, force: true });
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, "package.json"), '{ "private": true }\n');
  npm(home, ["install", "--save-exact", "--ignore-scripts", ...recipe.packages]);
  npm(workbench, ["install", "--omit=dev", "--ignore-scripts"]);
  npm(workbench, ["rebuild", ...recipe.nativeModules]);
  npm(join(workbench, "extensions"), ["install", "--omit=dev", "--ignore-scripts"]);
  recipe.finish?.(home, workbench, npm);
}
