// The threads of one outside plugin. They run no other test, so whatever the plugin does to them harms only itself.
import { pathToFileURL } from "node:url";
import type { TestDescription } from "../../contract/description.js";
import { Refusal } from "../../refusal.js";
import type { Engine, JobControl, Jobs } from "../jobs.js";
import { createEngine } from "../threads/pool.js";
import { Breach, loadFault, runFault } from "./fault.js";
import type { LocatedPlugin } from "./locate.js";

export interface PluginSettings {
  /** A module that serves the plugin in its `workerData`. */
  readonly workerFile: string | URL;
  /** Receives what a plugin prints, which must stay out of standard output. */
  readonly onPrint: (text: string) => void;
  /** How long a plugin may take to load. Default: 20. */
  readonly loadSeconds?: number;
}

export class PluginEngine {
  /** Rejects with a `PluginFault` if the plugin does not load. */
  readonly tests: Promise<readonly TestDescription[]>;
  private readonly engine: Engine;
  private readonly folder: string;

  constructor(
    readonly plugin: LocatedPlugin,
    { workerFile, onPrint, loadSeconds = 20 }: PluginSettings,
  ) {
    this.engine = createEngine(workerFile, { workerData: plugin, onPrint });
    this.folder = `${pathToFileURL(plugin.folder).href}/`;
    const signal = AbortSignal.timeout(1000 * loadSeconds);
    this.tests = this.engine.submit("catalogue", null, { signal }).catch((error: unknown) => {
      const late = new Breach(`it was still loading after ${loadSeconds} seconds`);
      throw loadFault(plugin.origin.name, signal.aborted ? late : error, this.folder);
    });
  }

  /** A job for the test `test`. Any failure but a refusal or a cancelling is the plugin's. */
  async submit<Kind extends keyof Jobs>(
    test: string,
    kind: Kind,
    request: Jobs[Kind]["request"],
    control?: JobControl,
  ) {
    try {
      return await this.engine.submit(kind, request, control);
    } catch (error) {
      if (error instanceof Refusal || error instanceof DOMException || control?.signal?.aborted) throw error;
      throw runFault(test, this.plugin.origin, error, this.folder);
    }
  }

  dispose(): Promise<void> {
    return this.engine.dispose();
  }
}
