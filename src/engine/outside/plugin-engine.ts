// The threads of one outside plugin. They run no other test, so whatever the plugin does to them harms only itself.
import { setTimeout as sleep } from "node:timers/promises";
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

// Ample for a sound plugin to load, and short enough to bear once if one hangs.
const GRACE_MILLISECONDS = 2000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Keeps the process alive until `work` has settled. */
function awaited<Value>(work: Promise<Value>): Promise<Value> {
  const timer = setInterval(() => {}, LONGEST_TIMER);
  return work.finally(() => clearInterval(timer));
}

export class PluginEngine {
  private readonly loading: Promise<readonly TestDescription[]>;
  private readonly graceOver = sleep(GRACE_MILLISECONDS, undefined, { ref: false });
  private readonly engine: Engine;

  constructor(
    readonly plugin: LocatedPlugin,
    { workerFile, onPrint, loadSeconds = 20 }: PluginSettings,
  ) {
    // A plugin that is still loading, and that nobody needs, must not hold up the end of a command.
    this.engine = createEngine(workerFile, { workerData: plugin, onPrint, detached: true });
    const signal = AbortSignal.timeout(1000 * loadSeconds);
    this.loading = this.engine.submit("catalogue", null, { signal }).catch((error: unknown) => {
      const late = new Breach(`it was still loading after ${loadSeconds} seconds`);
      throw loadFault(plugin.origin.name, signal.aborted ? late : error, plugin.folder);
    });
    // The failure is told to whoever asks for the tests, which may be later or never.
    this.loading.catch(() => {});
  }

  /**
   * Rejects with a `PluginFault` if the plugin does not load. Unless it is `needed`, one that is slow to load is not
   * waited for, and gives nothing.
   */
  tests({ needed }: { needed: boolean }): Promise<readonly TestDescription[] | undefined> {
    return awaited(needed ? this.loading : Promise.race([this.loading, this.graceOver]));
  }

  /** A job for the test `test`. Any failure but a refusal or a cancelling is the plugin's. */
  async submit<Kind extends keyof Jobs>(
    test: string,
    kind: Kind,
    request: Jobs[Kind]["request"],
    control?: JobControl,
  ) {
    try {
      return await awaited(this.engine.submit(kind, request, control));
    } catch (error) {
      if (error instanceof Refusal || error instanceof DOMException || control?.signal?.aborted) throw error;
      throw runFault(test, this.plugin.origin, error, this.plugin.folder);
    }
  }

  dispose(): Promise<void> {
    return this.engine.dispose();
  }
}
