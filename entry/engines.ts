import { PluginHost } from "../src/engine/outside/plugin-host.js";
import { createEngine } from "../src/engine/threads/pool.js";

/** The built-in tests, and room for plugins. `built` gives the place of a file in dist. */
export function createHost(
  built: (name: string) => string | URL,
  onPrint: (text: string) => void,
  eager = false,
): PluginHost {
  return new PluginHost(createEngine(built("worker.js"), { eager }), {
    workerFile: built("plugin-worker.js"),
    onPrint,
  });
}
