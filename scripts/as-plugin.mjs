import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const outsideId = (id) => `outside-${id}`;

/**
 * Writes the built-in tests as one outside plugin, under other ids. It can reach nothing but the public API.
 * `simulations` holds further options for the checks, by a test's id.
 */
export function bundleBuiltInTests(outfile, simulations = {}) {
  const contents = `
    import { builtInTests } from "./entry/built-in-tests.ts";
    export const apiVersion = 1;
    const simulations = ${JSON.stringify(simulations)};
    export default builtInTests.map((test) => ({
      ...test,
      id: "${outsideId("")}" + test.id,
      simulation: { ...test.simulation, ...simulations[test.id] },
    }));`;
  const resolveDir = fileURLToPath(new URL("..", import.meta.url));
  return build({
    stdin: { contents, resolveDir },
    outfile,
    bundle: true,
    format: "esm",
    external: ["nullbench/plugin", "nullbench/unstable"],
  });
}
