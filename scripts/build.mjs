// Builds dist/. With --engine, only what the library and the command line need to run.
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildEditor } from "./build-editor.mjs";
import { buildSimd } from "./build-simd.mjs";
import { buildTypes } from "./build-types.mjs";
import { writeNotices } from "./notices.mjs";

const FOR_NODE = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // Names stay, so that a stack trace in a report of a fault can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  // The CommonJS dependencies call require for Node's own modules.
  banner: {
    js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
  },
  metafile: true,
  logLevel: "warning",
};

// The command line and the worker are each built alone. Sharing code with the others would cut them into dozens of files,
// and loading those is a quarter of a small run.
const ENGINE_ENTRIES = {
  cli: { cli: "entry/cli.ts" },
  worker: { worker: "entry/worker.ts" },
  shared: {
    library: "entry/library.ts",
    "plugin-worker": "entry/plugin-worker.ts",
    report: "entry/report.ts",
    testing: "entry/testing.ts",
    plugin: "src/sdk/index.ts",
    unstable: "src/sdk/unstable.ts",
  },
};

function buildEngine() {
  const builds = Object.entries(ENGINE_ENTRIES).map(([part, entryPoints]) =>
    build({ entryPoints, outdir: "dist", chunkNames: `chunks/${part}-[hash]`, splitting: true, ...FOR_NODE }),
  );
  return Promise.all(builds);
}

/** Apart from all else, so that the VSIX can leave it out. BullMQ asks for the externals only with other back ends. */
function buildQueueClients() {
  return build({
    entryPoints: ["entry/queue-clients.ts"],
    outfile: "dist/queue/clients.js",
    external: ["pg", "@valkey/valkey-glide", "msgpackr-extract"],
    ...FOR_NODE,
  });
}

const engineOnly = process.argv.includes("--engine");
rmSync(engineOnly ? "dist/chunks" : "dist", { recursive: true, force: true });
await buildSimd();
const [queueClients, ...bundles] = await Promise.all([
  buildQueueClients(),
  buildEngine(),
  engineOnly ? [] : buildEditor(),
]);
chmodSync("dist/cli.js", 0o755);
if (!engineOnly) {
  writeNotices(bundles.flat(), "dist/THIRD-PARTY-NOTICES.txt");
  writeNotices([queueClients], "dist/queue/THIRD-PARTY-NOTICES.txt");
  buildTypes();
}
