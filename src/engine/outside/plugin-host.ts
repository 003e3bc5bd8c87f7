// Joins outside plugins to the built-in tests, behind the interface of one engine.
import { byQuestion, noSuchTest, type PluginOrigin, type TestDescription } from "../../contract/description.js";
import type { Result } from "../../contract/result.js";
import { Refusal } from "../../refusal.js";
import { quoted } from "../../wording.js";
import { type Engine, type JobControl, type Jobs, testOf } from "../jobs.js";
import { loadFault } from "./fault.js";
import { locatePlugin, type PluginSource } from "./locate.js";
import { PluginEngine, type PluginSettings } from "./plugin-engine.js";

interface Roster {
  readonly tests: TestDescription[];
  readonly owners: Map<string, PluginEngine>;
  /** A sentence for each plugin or test that is left out. */
  readonly problems: string[];
  /** Those of the problems that are about a used id, by that id. */
  readonly clashes: Map<string, string>;
}

interface Loaded {
  readonly engine: PluginEngine;
  readonly tests: readonly TestDescription[];
}

/** Settles as `work` does, or at once when the signal is aborted. */
function unlessAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason as Error);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

export class PluginHost {
  /** By the path of the plugin's module. */
  private readonly loaded = new Map<string, PluginEngine>();
  private builtInTests?: Promise<TestDescription[]>;
  private disposed = false;

  constructor(
    private readonly builtIn: Engine,
    private readonly settings: PluginSettings,
  ) {}

  /**
   * An engine that also runs the tests of these plugins. They are named here and never in a request, so no file that a
   * request comes from can make code load. `onProblem` hears once of each plugin or test that is left out. With
   * `quickCatalogue`, for a front end that asks again and again, the catalogue does not wait for a slow plugin.
   */
  with(
    sources: () => Promise<readonly PluginSource[]>,
    onProblem: (message: string) => void,
    { quickCatalogue = false } = {},
  ): Engine {
    const told = new Set<string>();
    const submit = async <Kind extends keyof Jobs>(
      kind: Kind,
      request: Jobs[Kind]["request"],
      control?: JobControl,
    ) => {
      const id = testOf(kind, request);
      const plugins = id === undefined && kind !== "catalogue" ? [] : await sources();
      if (plugins.length === 0) return this.builtIn.submit(kind, request, control);

      const suffice = (known: TestDescription[]) =>
        id === undefined ? quickCatalogue : known.some((test) => test.id === id);
      const { tests, owners, problems, clashes } = await unlessAborted(this.roster(plugins, suffice), control?.signal);
      if (id !== undefined && !tests.some((test) => test.id === id)) {
        const unknown = problems.length === 0 ? noSuchTest(id, tests) : `There is no test ${quoted(id)}.`;
        throw new Refusal([unknown, ...problems].join(" "));
      }
      for (const problem of problems) if (!told.has(problem)) onProblem(problem);
      problems.forEach((problem) => told.add(problem));
      if (id === undefined) return tests as Jobs[Kind]["answer"];

      const answer = await (owners.get(id)?.submit(id, kind, request, control) ??
        this.builtIn.submit(kind, request, control));
      // The user may believe that the other test of this name has run.
      const clash = clashes.get(id);
      if (clash && kind === "run") (answer as Result & { warnings: string[] }).warnings.push(clash);
      return answer;
    };
    return { submit, dispose: () => this.dispose() };
  }

  /** The path of a loaded plugin's module. */
  moduleOf({ sha256 }: PluginOrigin): string | undefined {
    return [...this.loaded.values()].find(({ plugin }) => plugin.origin.sha256 === sha256)?.plugin.entry;
  }

  /** Ends every plugin's threads, so that the next job loads its code afresh. */
  async unload(): Promise<void> {
    const engines = [...this.loaded.values()];
    this.loaded.clear();
    await Promise.all(engines.map((engine) => engine.dispose()));
  }

  async dispose(): Promise<void> {
    this.disposed = true;
    await Promise.all([this.unload(), this.builtIn.dispose()]);
  }

  /** The plugin's engine, which may still be loading. */
  private async start(source: PluginSource): Promise<PluginEngine> {
    const plugin = await locatePlugin(source).catch((error: unknown) => {
      throw loadFault(source.extension?.name ?? source.specifier, error);
    });
    let engine = this.loaded.get(plugin.entry);
    // Threads that start later would load the changed code, and must not work beside those that hold the old.
    if (!engine || JSON.stringify(engine.plugin) !== JSON.stringify(plugin)) {
      void engine?.dispose();
      this.loaded.set(plugin.entry, (engine = new PluginEngine(plugin, this.settings)));
    }
    return engine;
  }

  private async load(source: PluginSource, engine: PluginEngine, needed: boolean): Promise<Loaded> {
    const [outcome] = await Promise.allSettled([engine.tests({ needed })]);
    const { entry, origin } = engine.plugin;
    // It was unloaded meanwhile, which is no fault of its own.
    if (this.loaded.get(entry) !== engine && !this.disposed) return this.load(source, await this.start(source), needed);
    if (outcome.status === "rejected") throw outcome.reason;
    if (outcome.value) return { engine, tests: outcome.value };
    throw new Error(
      `The plugin ${quoted(origin.name, 200)} is still loading, and its tests are left out until it is done.`,
    );
  }

  /** The first to claim an id keeps it, so once the tests so far `suffice`, no later plugin has to be waited for. */
  private async roster(
    sources: readonly PluginSource[],
    suffice: (tests: TestDescription[]) => boolean,
  ): Promise<Roster> {
    this.builtInTests ??= this.builtIn.submit("catalogue", null);
    const [builtIn, starts] = await Promise.all([
      this.builtInTests,
      Promise.allSettled(sources.map((source) => this.start(source))),
    ]);
    const roster: Roster = { tests: [...builtIn], owners: new Map(), problems: [], clashes: new Map() };
    for (const [index, start] of starts.entries()) {
      try {
        if (start.status === "rejected") throw start.reason;
        const { engine, tests } = await this.load(sources[index], start.value, !suffice(roster.tests));
        for (const test of tests) enrol(roster, test, engine);
      } catch (error) {
        roster.problems.push((error as Error).message);
      }
    }
    return { ...roster, tests: byQuestion(roster.tests) };
  }
}

function enrol({ tests, owners, problems, clashes }: Roster, test: TestDescription, engine: PluginEngine): void {
  // A plugin may be named twice.
  if (owners.get(test.id) === engine) return;
  const holder = tests.find(({ id }) => id === test.id);
  if (!holder) {
    tests.push(test);
    owners.set(test.id, engine);
    return;
  }
  const other = holder.plugin ? `a test of the plugin ${quoted(holder.plugin.name)}` : "a built-in test";
  const problem = `The test ${quoted(test.id)} of the plugin ${quoted(engine.plugin.origin.name)} is left out: ${other} has that id, and runs in its place. Give it another id.`;
  problems.push(problem);
  clashes.set(test.id, problem);
}
