#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { relay } from "../src/cli/terminal.js";
import { createHost } from "./engines.js";

const built = (name: string) => new URL(name, import.meta.url);

const args = process.argv.slice(2);

// The worker loads on another core while this thread loads the commands. --help and --version need none.
const host = createHost(built, relay, /^\w/.test(args[0] ?? ""));
const { main } = await import("../src/cli/main.js");

await main(args, {
  host,
  built,
  root: fileURLToPath(new URL("..", import.meta.url)),
  // The renderer is large, and most runs write no report.
  reportHtml: async (parts) => (await import("./report.js")).reportHtml(parts, built(".")),
});
