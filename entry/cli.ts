#!/usr/bin/env node
import { main } from "../src/cli/main.js";
import { createEngine } from "../src/runner/engine.js";

const engine = createEngine(new URL("worker.js", import.meta.url));

// The renderer is large, and most runs write no report.
await main(process.argv.slice(2), engine, async (result, test) =>
  (await import("./report.js")).reportHtml(result, test),
);
