// What a test's own `cost` predicts. The library keeps that from its callers, so the tests are bundled apart for it.
import { mkdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { bundleBuiltInTests, outsideId } from "../scripts/as-plugin.mjs";
import { benchFile } from "./harness.mjs";

// Inside the checkout, where "nullbench/plugin" can be found.
const bundle = benchFile("../out/declarations.mjs");
mkdirSync(benchFile("../out"), { recursive: true });
await bundleBuiltInTests(bundle);
const { default: tests } = await import(pathToFileURL(bundle));

/** For a workload with `times` as many rows. The memory is what the host reckons with, less that of the thread itself. */
export function predict(id, { table, roles, options: given }, times = 1) {
  const { input, cost, options: specs } = tests.find((test) => test.id === outsideId(id));
  const defaults = Object.entries(specs).map(([name, spec]) => [name, spec.type === "file" ? undefined : spec.default]);
  const options = { ...Object.fromEntries(defaults), ...given };
  const small = input.build({ tables: [table], sideTables: {}, roles, options, warn() {} }).size;
  const size = {
    ...small,
    rows: times * small.rows,
    groups: small.groups.map((rows) => times * rows),
    items: small.items && { ...small.items, pairs: times * small.items.pairs },
  };
  const { operations, bytes, bytesPerThread = 0 } = cost(size, options);
  return {
    seconds: operations / 2e10,
    megabytes: (bytes + (8 * size.rows + 4000) * size.columns + bytesPerThread) / 1e6,
  };
}
