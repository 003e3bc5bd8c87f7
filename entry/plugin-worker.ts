// The worker of one outside plugin.
import { workerData } from "node:worker_threads";
import { loadPlugin } from "../src/engine/outside/load.js";
import type { LocatedPlugin } from "../src/engine/outside/locate.js";
import { forwardPrinting } from "../src/engine/outside/printing.js";
import { Registry } from "../src/engine/registry.js";
import { serve } from "../src/engine/threads/serve.js";
import { withStandIn } from "./stand-ins.js";

forwardPrinting();
const tests = await loadPlugin(workerData as LocatedPlugin, new URL("plugin.js", import.meta.url));
serve(new Registry(tests.map(withStandIn)));
