// From a path or a package's name to the module that holds the plugin. No code is loaded here.
import { createHash } from "node:crypto";
import { readFile, realpath, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { exports as exportsOf } from "resolve.exports";
import type { PluginOrigin } from "../../contract/description.js";
import { Breach } from "./fault.js";

/** Where to find a plugin. */
export interface PluginSource {
  /** A JavaScript module, the folder of a package, or the name of an installed one. */
  readonly specifier: string;
  /** The folder that the specifier is relative to. */
  readonly base: string;
  /** The VS Code extension that declared it. */
  readonly extension?: { readonly name: string; readonly version?: string };
}

export interface LocatedPlugin {
  readonly entry: string;
  readonly folder: string;
  readonly origin: PluginOrigin;
}

interface Manifest {
  readonly name?: unknown;
  readonly version?: unknown;
  readonly main?: unknown;
}

const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.-]*$/;

async function findPath({ specifier, base }: PluginSource) {
  const installed = PACKAGE_NAME.test(specifier) ? createRequire(join(base, "_")).resolve.paths(`${specifier}/`) : [];
  for (const folder of [base, ...(installed ?? [])]) {
    const found = await stat(resolve(folder, specifier)).catch(() => undefined);
    if (found) return { path: await realpath(resolve(folder, specifier)), isFolder: found.isDirectory() };
  }
  throw new Breach("there is no such file, folder or installed package. Check the path, or install the package");
}

async function readManifest(folder: string): Promise<Manifest> {
  const text = await readFile(join(folder, "package.json"), "utf8").catch(() => {
    throw new Breach("its folder has no package.json. Name the package's own folder, or the JavaScript file itself");
  });
  try {
    return { ...(JSON.parse(text) as Manifest) };
  } catch (error) {
    throw new Breach(`its package.json is not JSON (${(error as Error).message})`);
  }
}

function entryOf(manifest: Manifest): string {
  const exported = exportsOf({ name: "plugin", ...manifest }, ".")?.[0];
  return exported ?? (typeof manifest.main === "string" ? manifest.main : "index.js");
}

/** Throws a `Breach` if there is nothing to load. */
export async function locatePlugin(source: PluginSource): Promise<LocatedPlugin> {
  const { path, isFolder } = await findPath(source);
  const manifest = isFolder ? await readManifest(path) : {};
  const entry = isFolder ? resolve(path, entryOf(manifest)) : path;
  if (!/\.[cm]?js$/.test(entry)) {
    const advice = /\.[cm]?ts$/.test(entry) ? "Compile it, and name the result" : "Name a .js or .mjs file";
    throw new Breach(`${basename(entry)} is not a JavaScript module. ${advice}`);
  }
  const code = await readFile(entry).catch(() => {
    throw new Breach(`its module ${isFolder ? entryOf(manifest) : basename(entry)} cannot be read. Build it first`);
  });
  const { name, version } = source.extension ?? manifest;
  return {
    entry,
    folder: isFolder ? path : dirname(path),
    origin: {
      name: typeof name === "string" ? name : basename(path),
      ...(typeof version === "string" && { version }),
      kind: source.extension ? "extension" : isFolder ? "package" : "file",
      sha256: createHash("sha256").update(code).digest("hex"),
    },
  };
}
