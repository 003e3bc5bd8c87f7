// Runs the suites in bench/suites: all of them, or those named after `npm run bench --`.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { benchFile } from "./harness.mjs";

const suites = readdirSync(benchFile("suites")).map((file) => file.replace(/\.mjs$/, ""));
const asked = process.argv.length > 2 ? process.argv.slice(2) : suites;
const unknown = asked.find((name) => !suites.includes(name));
if (unknown) throw new Error(`There is no suite "${unknown}". There are: ${suites.join(", ")}.`);

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of asked) {
  console.log(`\n${name}`);
  await import(`./suites/${name}.mjs`);
}
