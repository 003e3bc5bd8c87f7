import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

const SUBPATHS = "dist/types/subpaths";

/** With `module: commonjs` TypeScript ignores `exports`, and `typesVersions` sends it to these files instead. */
function writeSubpaths() {
  mkdirSync(SUBPATHS, { recursive: true });
  for (const [subpath, { types }] of Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)) {
    if (subpath === "." || !types) continue;
    const module = posix.relative(SUBPATHS, types).replace(/\.d\.ts$/, ".js");
    writeFileSync(`${SUBPATHS}/${subpath}.d.ts`, `export * from "${module}";\n`);
  }
}

/** Writes dist/types, without the members that are marked as internal. */
export function buildTypes() {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"], {
    stdio: "inherit",
  });
  writeSubpaths();
}
