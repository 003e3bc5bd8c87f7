// A module of the source that the library does not export.
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { benchFile } from "./harness.mjs";

/** `path` is from the project's root. */
export async function bundled(path) {
  const outfile = benchFile(`../out/bench/${basename(path, ".ts")}.mjs`);
  await build({
    entryPoints: [benchFile(`../${path}`)],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  return import(pathToFileURL(outfile));
}
