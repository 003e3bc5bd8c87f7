import { resolveValue } from "../contract/resolve-options.js";
import type { Progress } from "../engine/jobs.js";
import type { PluginSource } from "../engine/outside/locate.js";
import type { PluginHost } from "../engine/outside/plugin-host.js";
import { CHECKS } from "./checks.js";
import { Failure, Trial, type TrialSettings } from "./trial.js";

export interface CheckSettings extends TrialSettings {
  /** How many runs to simulate for each kind of data. The default, 500, catches a test that rejects twice too often. */
  readonly runs?: number;
  /** The ids of the tests to check. Default: all of the plugin's. */
  readonly tests?: readonly string[];
  readonly onProgress?: (progress: Progress) => void;
}

export interface CheckResult {
  /** The test's id; absent for a fault of the plugin as a whole. */
  readonly test?: string;
  /** The check's name, such as `false-alarm rate`. */
  readonly check: string;
  readonly passed: boolean;
  /** What is broken; or, for a check that passed, a remark. */
  readonly message?: string;
}

export interface PluginReport {
  readonly passed: boolean;
  readonly checks: readonly CheckResult[];
}

const DECLARATION = "declaration";

async function checkTest(trial: Trial, host: PluginHost, runs: number, { onProgress }: CheckSettings) {
  const test = trial.test.id;
  const results: CheckResult[] = [{ test, check: DECLARATION, passed: true }];
  for (const [check, holds] of Object.entries(CHECKS)) {
    const progress = (fraction: number) => onProgress?.({ stage: `${test}: ${check}`, fraction });
    progress(0);
    try {
      const remark = await holds(trial, { runs, progress, unload: () => host.unload() });
      results.push({ test, check, passed: true, ...(remark && { message: remark }) });
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      results.push({ test, check, passed: false, message: error.message });
      if (results.length === 2) break;
    }
  }
  return results;
}

/** The host's plugins are unloaded on the way, so give it one of its own. */
export async function checkPluginOn(
  host: PluginHost,
  source: PluginSource,
  settings: CheckSettings,
): Promise<PluginReport> {
  const runs = resolveValue("runs", settings.runs, { type: "integer", min: 1, default: 500, help: "" }) as number;
  const checks: CheckResult[] = [];
  const engine = host.with(
    () => Promise.resolve([source]),
    (message) => checks.push({ check: DECLARATION, passed: false, message }),
  );
  const own = (await engine.submit("catalogue", null, { signal: settings.signal })).filter(({ plugin }) => plugin);
  for (const id of settings.tests ?? own.map((test) => test.id)) {
    const test = own.find((candidate) => candidate.id === id);
    if (test) checks.push(...(await checkTest(new Trial(engine, test, settings), host, runs, settings)));
    else checks.push({ test: id, check: DECLARATION, passed: false, message: "the plugin has no such test" });
  }
  return { passed: checks.every(({ passed }) => passed), checks };
}

/** `my-test, ties: it returned NaN.` */
export function failureLines({ checks }: PluginReport): string[] {
  return checks
    .filter(({ passed }) => !passed)
    .map(
      ({ test, check, message = "" }) => `${test ? `${test}, ` : ""}${check}: ${message.replace(/(?<![.]"?)$/, ".")}`,
    );
}
