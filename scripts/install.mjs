// Installs the locked dependencies unless they are already in place, so that one command works in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const versionAt = (folder) => JSON.parse(readFileSync(`${folder}/package.json`, "utf8")).version;
const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
const installed = Object.entries(packages).every(
  ([folder, { version, optional }]) =>
    folder === "" || optional || (existsSync(`${folder}/package.json`) && versionAt(folder) === version),
);

if (!installed) execSync("npm ci --ignore-scripts --include=dev --no-audit --no-fund", { stdio: "inherit" });
