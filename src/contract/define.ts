import type { Message } from "../message.js";

import type { Design } from "../design/design.js";
import type { Draws } from "../design/draws.js";
import type { Stopping } from "../design/stopping.js";
import type { Geometry } from "../geometry/geometry.js";
import type { Input, InputSize, NullData } from "../input/types.js";
import type { Random } from "../numerics/random.js";
import type { Threads } from "../numerics/threads.js";
import type { Advice, Profile } from "./advice.js";
import { withAutoOptions } from "./auto-resamples.js";
import type { About } from "./description.js";
import type { Diagnostic } from "./diagnostics.js";
import type { OptionSpec } from "./option-spec.js";
import type { OptionValues } from "./options.js";
import type { Effect } from "./result.js";

/**
 * The version of this API. A plugin states the one that it was written for, as `export const apiVersion = 1`, and is
 * loaded only by a Nullbench that has it. Additions to the API leave it as it is.
 */
export const API_VERSION = 1;

/** What the host lends to a run. */
export interface Context {
  /** The only source of chance. Fork it for each purpose. */
  readonly random: Random;
  readonly threads: Threads;
  readonly alpha: number;
  /** Adds a sentence to the result's warnings. Pass it to `warnWithRemedy` if a change of the request is the way out. */
  readonly warn: (message: string) => void;
  /** For a long loop of your own; tasks report by themselves. `fraction` goes from 0 to 1 within each stage. */
  readonly progress: (stage: string, fraction: number) => void;
}

/** What a test's `run` receives: what the host lends, and the two things that it has settled. */
export interface RunContext extends Context {
  /** Which rows may change places under the null hypothesis. */
  readonly design: Design;
  /** How far apart two rows are. */
  readonly geometry: Geometry;
  /** @internal */
  readonly stopping?: Stopping;
}

/** What a run will take, so that the host can refuse one that cannot fit, and leave a small one on one thread. */
export interface Cost {
  /** Roughly, in multiply-adds of the fast loops: about 20 billion pass in a second. One in plain code counts as 10. */
  readonly operations: number;
  /** Peak memory, beyond the input itself. */
  readonly bytes: number;
  /** Peak memory that each thread needs for itself, where that is more than a few megabytes. */
  readonly bytesPerThread?: number;
  /** What to do instead if it does not fit, such as `waysOut({ options: { landmarks: 200 } })` or a sentence. */
  readonly advice?: Message;
}

/** JSON, in which a typed array may stand for a list, and an undefined entry is left out. Every number is finite. */
export type Detail =
  | null
  | undefined
  | boolean
  | number
  | string
  | Float64Array
  | Int32Array
  | readonly Detail[]
  | { readonly [key: string]: Detail };

/** A smaller p-value is reported as this one, since 0 would claim certainty. Use it for those in `details` too. */
export const SMALLEST_P_VALUE = 1e-300;

/** What a run found. A test gives `pValue` or `eValue`; an estimator gives neither. */
export interface Outcome {
  /** Null only where the guide says what its absence means, such as a threshold that was never reached. */
  readonly statistic: number | null;
  readonly pValue?: number;
  readonly eValue?: number;
  /** The draws that the p-value was counted from. A test that takes designs must give them, for the result's `design`. */
  readonly draws?: Draws;
  /** In place of `draws`, for a test that allows for the design by formula: the design of the rows that it kept. */
  readonly designUsed?: Pick<Draws, "design" | "enumerated">;
  /** Give it only if it is not `pValue ≤ alpha`, or `eValue ≥ 1 / alpha`. */
  readonly reject?: boolean;
  readonly effect?: Effect;
  /** What a Methods paragraph calls the test as it was run, if the options or the design decide that: `the paired t-test`. */
  readonly method?: string;
  /** What the null hypothesis denies, if it is narrower than the question: "the means differ". */
  readonly claim?: string;
  /** The same as a whole clause, to which the verdict adds no names: `the mean is higher in "new" than in "old"`. */
  readonly fullClaim?: string;
  /** For a test of equivalence: the margin, which the verdict states. With one, any test's verdict is one of equivalence. */
  readonly margin?: number;
  /** A clause that follows the margin, and says what it amounts to: "which is as much as a shift of 2 mm". */
  readonly marginMeaning?: string;
  /** A sentence to follow the verdict, saying what differs or where. For an estimator it is the whole verdict. */
  readonly finding?: string;
  readonly details: Readonly<Record<string, Detail>>;
  /** A function, so that a simulation need not pay for charts. */
  readonly diagnostics?: () => readonly Diagnostic[];
}

/** @internal */
export type DriftUse = "numbers" | "labels" | "means" | "rows";

/** A whole test: what it says about itself, what it takes, what it costs and how it runs. */
export interface Test<Data = unknown, Options = Readonly<Record<string, OptionSpec>>> extends About {
  readonly input: Input<Data>;
  readonly options: Options;
  /** Whether `nullbench suggest` should offer this test for such data. Return nothing if it should not. */
  advice?(profile: Profile): Advice | undefined;
  cost(size: InputSize, options: OptionValues<Options>): Cost;
  /** Runs in a worker thread, which is stopped to cancel it. Throw a `Refusal` if the data or the options do not fit. */
  run(data: Data, options: OptionValues<Options>, context: RunContext): Outcome;
  /**
   * How `nullbench calibrate` makes the null hypothesis true. Leave it out, or return nothing, if the input's own way
   * is right: shuffling rows between groups, or blocks against one another. Throw a `Refusal` if no way is sound.
   */
  nullData?(data: Data, options: OptionValues<Options>, context: RunContext): NullData<Data> | undefined;
  /** It sees only the order of values or of distances, so the host need not warn of a few rows that lie far out. */
  readonly usesRanks?: boolean;
  /**
   * What `nullbench drift` compares with it.
   * @internal
   */
  readonly checksDrift?: DriftUse;
  /** The places of the groups that `nullbench power` leaves whole, such as simulations. It draws from the others. */
  readonly wholeGroups?: readonly number[];
}

/** Declares a test. The palette entry, the form, the flags, the validation and the docs page all come from it. */
export function defineTest<Data, Options extends Readonly<Record<string, OptionSpec>>>(
  test: Test<Data, Options>,
): Test {
  return test.options?.resamples?.stops ? { ...(test as Test), options: withAutoOptions(test.options) } : test;
}

/** The cost of several steps. Memory adds up too, since the collector may not have run between them. */
export function addCosts(...costs: readonly Partial<Cost>[]): Cost {
  const total = (key: "operations" | "bytes" | "bytesPerThread") =>
    costs.reduce((sum, cost) => sum + (cost[key] ?? 0), 0);
  const advice = costs.findLast((cost) => cost.advice)?.advice;
  return { operations: total("operations"), bytes: total("bytes"), bytesPerThread: total("bytesPerThread"), advice };
}
