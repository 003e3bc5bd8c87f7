// Writes the reports of the public surface in api/, and the plugin reference in docs/. With --check, fails if one is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { pluginReference } from "./api/reference.mjs";
import { surfaceReports } from "./api/reports.mjs";
import { buildTypes } from "./build-types.mjs";

buildTypes();
const files = surfaceReports();
for (const [path, page] of Object.entries(pluginReference()))
  files[path] = await format(page, { ...(await resolveConfig(path)), filepath: path });

for (const [path, text] of Object.entries(files)) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) continue;
  if (process.argv.includes("--check")) {
    console.error(
      `${path} is out of date. If the change to the API is meant, run "npm run api" and commit the result.`,
    );
    process.exitCode = 1;
  } else {
    writeFileSync(path, text);
    console.log(`Wrote ${path}.`);
  }
}
