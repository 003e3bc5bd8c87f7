// Writes docs/tests from the tests' declarations. Run it after a build.
import { mkdirSync, writeFileSync } from "node:fs";
import { listTests } from "nullbench";
import { testPages } from "../src/report/test-pages.ts";

mkdirSync("docs/tests", { recursive: true });
for (const [name, page] of Object.entries(testPages(await listTests()))) writeFileSync(`docs/tests/${name}`, page);
