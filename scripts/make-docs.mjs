// Writes docs/tests from the tests' declarations, and the JSON schema of a saved analysis. Run it after a build.
import { mkdirSync, writeFileSync } from "node:fs";
import { listTests } from "nullbench";
import { testPages } from "../src/output/test-pages.ts";
import { jsonSchema } from "../src/output/saved/format.ts";

mkdirSync("docs/tests", { recursive: true });
for (const [name, page] of Object.entries(testPages(await listTests()))) writeFileSync(`docs/tests/${name}`, page);
writeFileSync("schemas/analysis.schema.json", `${JSON.stringify(jsonSchema(), null, 2)}\n`);
