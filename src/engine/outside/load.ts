// Loads one outside plugin, in a worker thread that serves nothing else.
import modules from "node:module";
import { pathToFileURL } from "node:url";
import { API_VERSION, type Test } from "../../contract/define.js";
import { quoted } from "../../wording.js";
import { Breach } from "./fault.js";
import { guardTest } from "./guard.js";
import type { LocatedPlugin } from "./locate.js";

type Resolve = (specifier: string, context: unknown, next: (specifier: string, context: unknown) => unknown) => unknown;

/**
 * A plugin gets the API from the Nullbench that runs it, as an extension gets `vscode`. So a lone file needs no
 * node_modules, and a package shares in later fixes to the numerics.
 */
function provideApi(api: URL): void {
  const urls: Partial<Record<string, string>> = {
    "nullbench/plugin": api.href,
    "nullbench/unstable": new URL("unstable.js", api).href,
  };
  const { registerHooks } = modules as { registerHooks?: (hooks: { resolve: Resolve }) => void };
  if (registerHooks) {
    return registerHooks({
      resolve: (specifier, context, next) =>
        Object.hasOwn(urls, specifier) ? { url: urls[specifier], shortCircuit: true } : next(specifier, context),
    });
  }
  // Before Node 22.15 a hook can only be a module of its own.
  const hook = `let urls;
    export const initialize = (given) => { urls = given; };
    export const resolve = (name, context, next) => Object.hasOwn(urls, name) ? { url: urls[name], shortCircuit: true } : next(name, context);`;
  modules.register(`data:text/javascript,${encodeURIComponent(hook)}`, { data: urls });
}

interface Exports {
  readonly apiVersion?: unknown;
  readonly default?: unknown;
}

async function importPlugin(entry: string): Promise<Exports> {
  try {
    const module = (await import(pathToFileURL(entry).href)) as Exports;
    // What a bundler makes of these exports for CommonJS arrives one level down.
    const inner = module.default as Exports | undefined;
    return inner?.apiVersion === undefined ? module : inner;
  } catch (error) {
    const missing = /'nullbench\/plugin' does not provide an export named '(\w+)'/.exec(String(error))?.[1];
    if (!missing) throw error;
    throw new Breach(
      `it imports ${missing}, which version ${API_VERSION} of the plugin API does not have here. Update Nullbench, or the plugin`,
    );
  }
}

function checkVersion(stated: unknown): void {
  if (stated === API_VERSION) return;
  if (typeof stated !== "number")
    throw new Breach(`it does not state its version of the plugin API. Add: export const apiVersion = ${API_VERSION}`);
  const older = stated > API_VERSION ? "Nullbench" : "the plugin";
  throw new Breach(
    `it was written for version ${stated} of the plugin API, and this Nullbench has version ${API_VERSION}. Update ${older}`,
  );
}

/** `api` is the module that stands for "nullbench/plugin". */
export async function loadPlugin({ entry, origin }: LocatedPlugin, api: URL): Promise<Test[]> {
  provideApi(api);
  // So that an error in a compiled plugin names the line of its source.
  process.setSourceMapsEnabled(true);
  const exported = await importPlugin(entry);
  checkVersion(exported.apiVersion);
  const tests = [exported.default ?? []].flat().map((test) => guardTest(test, origin));
  if (tests.length === 0) throw new Breach("it exports no test. Its default export must be a test, or a list of them");
  const twin = tests.find(({ id }, index) => tests.findIndex((other) => other.id === id) < index);
  if (twin) throw new Breach(`two of its tests have the id ${quoted(twin.id)}`);
  return tests;
}
