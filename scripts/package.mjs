// Writes nullbench.vsix from what `npm run build` left in dist. It is staged apart, under a manifest without npm's
// fields.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";

const root = fileURLToPath(new URL("..", import.meta.url));
// New Plugin hands the library and the command line on to its package, so all of dist goes in but the queue's clients.
const FILES = ["dist", "templates", "examples/data", "media", "schemas", "LICENSE"];
const NPM_ONLY = ["bin", "exports", "types", "typesVersions", "scripts", "dependencies", "devDependencies"];

/** VS Code's page for an extension follows only web addresses, so relative pictures go and relative links become text. */
function withoutRelativeLinks(markdown) {
  return markdown
    .replace(/!\[[^\]]*\]\((?!https:)[^)]*\)\n*/g, "")
    .replace(/\[([^\]]*)\]\((?!https?:|#)[^)]*\)/g, "$1");
}

const stage = mkdtempSync(join(tmpdir(), "nullbench-vsix-"));
try {
  const filter = (path) => !path.endsWith(".map") && path !== join(root, "dist", "queue");
  for (const file of FILES) cpSync(join(root, file), join(stage, file), { recursive: true, filter });
  writeFileSync(join(stage, "README.md"), withoutRelativeLinks(readFileSync(join(root, "README.md"), "utf8")));
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const key of NPM_ONLY) delete manifest[key];
  writeFileSync(join(stage, "package.json"), JSON.stringify({ ...manifest, files: FILES }, null, 2));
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
