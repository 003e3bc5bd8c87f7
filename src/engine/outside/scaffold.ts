// Writes a new plugin package.
import { mkdir, readdir, readFile } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { createTar } from "nanotar";
import { bin, devDependencies, exports, license, types, typesVersions, version } from "../../../package.json";
import { type About, TEST_ID } from "../../contract/description.js";
import { Refusal } from "../../refusal.js";
import { quoted } from "../../wording.js";
import { createFile, whyUnwritten } from "../../write-file.js";

const ARCHIVE = `vendor/nullbench-${version}.tgz`;

// What the templates call the test.
const PLACEHOLDER_ID = "my-test";
const PLACEHOLDER_TITLE = "My test";

const asJson = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;

const manifestOf = (id: string) => ({
  name: id,
  version: "0.1.0",
  description: "A statistical test for Nullbench.",
  keywords: ["nullbench-plugin"],
  type: "module",
  exports: "./dist/index.js",
  files: ["dist"],
  scripts: { build: "tsc", watch: "tsc --watch", test: "tsc && node --test test/plugin.test.js" },
  // Not needed at run time, where the Nullbench that loads the plugin supplies the API.
  devDependencies: { nullbench: `file:${ARCHIVE}`, typescript: devDependencies.typescript },
});

const COMPILER = {
  compilerOptions: {
    strict: true,
    target: "es2023",
    module: "nodenext",
    rootDir: "src",
    outDir: "dist",
    sourceMap: true,
  },
  include: ["src"],
};

/** By path from `root`, with forward slashes. */
async function filesUnder(root: string, folder: string): Promise<[string, Buffer][]> {
  const entries = await readdir(join(root, folder), { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return Promise.all(
    paths.sort().map(async (path) => [relative(root, path).replaceAll(sep, "/"), await readFile(path)]),
  );
}

/**
 * This copy of Nullbench as an npm archive. A package named "nullbench" on a registry could be anybody's, and a link to
 * this folder would break when the extension is updated or the plugin is moved.
 */
async function archiveOf(root: string): Promise<Buffer> {
  const manifest = asJson({ name: "nullbench", version, license, type: "module", bin, types, typesVersions, exports });
  const built = [...(await filesUnder(root, "dist")), ...(await filesUnder(root, "templates"))];
  const files = [
    ...built.filter(([path]) => !/^dist\/(extension|panel|queue)\b/.test(path)),
    ["package.json", manifest],
  ];
  return gzipSync(createTar(files.map(([path, data]) => ({ name: `package/${String(path)}`, data }))));
}

/** Why a name cannot be a new test's id, if it cannot. */
export function flawOfId(id: string, taken: readonly Pick<About, "id">[]): string | undefined {
  if (id === "nullbench" || taken.some((test) => test.id === id)) return `${quoted(id)} is taken. Choose another name.`;
  if (TEST_ID.test(id)) return undefined;
  return `${quoted(id)} cannot be a test's id. Use lower-case words joined by hyphens, such as my-test.`;
}

/** `root` is the folder of this copy of Nullbench. The test's id is the name of `folder`, which must be new or empty. */
export async function scaffoldPlugin(folder: string, root: string, taken: readonly About[]): Promise<string> {
  const id = basename(resolve(folder));
  const flaw = flawOfId(id, taken);
  if (flaw) throw new Refusal(`The folder's name becomes the test's id, and ${flaw}`);
  if ((await readdir(folder).catch(() => [])).length > 0)
    throw new Refusal(`${folder} is not empty, and nothing in it will be replaced. Name a new folder.`);

  const title = id[0].toUpperCase() + id.slice(1).replaceAll("-", " ");
  const named = (text: Buffer) => String(text).replaceAll(PLACEHOLDER_ID, id).replaceAll(PLACEHOLDER_TITLE, title);
  const files: (readonly [string, string | Buffer])[] = [
    ...(await filesUnder(join(root, "templates/plugin"), ".")).map(([path, text]) => [path, named(text)] as const),
    ["package.json", asJson(manifestOf(id))],
    ["tsconfig.json", asJson(COMPILER)],
    [".gitignore", "node_modules\ndist\n"],
    [ARCHIVE, await archiveOf(root)],
  ];
  try {
    for (const [path, content] of files) {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      if (!(await createFile(join(folder, path), content))) throw new Error(`something else has written ${path}`);
    }
  } catch (error) {
    throw new Refusal(`The plugin cannot be written to ${folder}: ${whyUnwritten(error)}. Name another folder.`);
  }
  return id;
}
