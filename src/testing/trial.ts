// Runs one test on made-up data, for the checks.
import type { TestDescription } from "../contract/description.js";
import type { Result } from "../contract/result.js";
import type { Engine, JobControl } from "../engine/jobs.js";
import { PluginFault } from "../engine/outside/fault.js";
import type { RunRequest } from "../engine/requests.js";
import { Random } from "../numerics/random.js";
import { Refusal } from "../refusal.js";
import { makeUp, type Recipe } from "./made-up-data.js";

/** A check does not hold. The message is a clause about the test. */
export class Failure extends Error {}

export interface TrialSettings {
  /** Set in every run, over those of the test's `simulation`. */
  readonly options?: Readonly<Record<string, unknown>>;
  /** How long one run may take. Default: 60. */
  readonly seconds?: number;
  readonly signal?: AbortSignal;
}

type Variation = Pick<RunRequest, "seed" | "rehearse" | "diagnostics"> & JobControl;

export class Trial {
  constructor(
    readonly engine: Engine,
    readonly test: TestDescription,
    private readonly settings: TrialSettings,
  ) {}

  /** The seed makes the data too. A refusal is returned, since it is a sound answer to hard data; a fault is a `Failure`. */
  async attempt(recipe: Recipe, { seed = 1, signal, onProgress, ...rest }: Variation = {}): Promise<Result | Refusal> {
    const { id, input, simulation } = this.test;
    const { options, seconds = 60 } = this.settings;
    const { table, roles } = makeUp(input, recipe, Random.fromSeed(seed).fork("made-up data"));
    const request = {
      test: id,
      data: [table],
      roles,
      options: { ...simulation, ...options },
      seed,
      threads: 1,
      ...rest,
    };
    const late = AbortSignal.timeout(1000 * seconds);
    const stop = AbortSignal.any([late, signal ?? [], this.settings.signal ?? []].flat());
    try {
      return await this.engine.submit("run", request, { signal: stop, onProgress });
    } catch (error) {
      if (late.aborted) throw new Failure(`it had not finished after ${seconds} seconds, on ${table.rows} rows`);
      if (error instanceof PluginFault) throw new Failure(error.reason);
      if (error instanceof Refusal) return error;
      throw error;
    }
  }

  /** For data that any test should take. */
  async run(recipe: Recipe, variation?: Variation): Promise<Result> {
    const answer = await this.attempt(recipe, variation);
    if (!(answer instanceof Refusal)) return answer;
    throw new Failure(
      `it refused ordinary data: "${answer.message}" If it needs options, give them as \`simulation\` in its declaration`,
    );
  }
}
