// Writes nullbench.vsix from what `npm run build` left in dist. It is staged apart from the npm package, which also
// holds the command line, the library and their types.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const NPM_ONLY = ["bin", "exports", "types", "scripts", "dependencies", "devDependencies"];

/** The worker and the chunks that it can import. */
async function workerFiles() {
  const entryPoints = ["dist/worker.js"];
  const options = { bundle: true, platform: "node", format: "esm", write: false, metafile: true, logLevel: "error" };
  const { metafile } = await build({ absWorkingDir: root, entryPoints, ...options });
  return Object.keys(metafile.inputs);
}

/** VS Code's page for an extension follows only web addresses, so relative pictures go and relative links become text. */
function withoutRelativeLinks(markdown) {
  return markdown
    .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g, "")
    .replace(/\[([^\]]*)\]\((?!https?:|#)[^)]*\)/g, "$1");
}

const stage = mkdtempSync(join(tmpdir(), "nullbench-vsix-"));
try {
  const files = [
    "LICENSE",
    "dist/THIRD-PARTY-NOTICES.txt",
    "dist/extension.cjs",
    "dist/panel",
    ...(await workerFiles()),
  ];
  for (const file of files) cpSync(join(root, file), join(stage, file), { recursive: true });
  writeFileSync(join(stage, "README.md"), withoutRelativeLinks(readFileSync(join(root, "README.md"), "utf8")));
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const key of NPM_ONLY) delete manifest[key];
  writeFileSync(join(stage, "package.json"), JSON.stringify({ ...manifest, files: ["dist", "LICENSE"] }, null, 2));
  await createVSIX({
    cwd: stage,
    packagePath: join(root, "nullbench.vsix"),
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
} finally {
  rmSync(stage, { recursive: true, force: true });
}
