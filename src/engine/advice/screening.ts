// What a screen is best run with.
import { mayStopEarly } from "../../contract/auto-resamples.js";
import type { TestDescription } from "../../contract/description.js";
import type { OptionValue } from "../../contract/option-spec.js";
import type { Roles } from "../../input/types.js";

type Options = Readonly<Record<string, OptionValue>>;

// With so many variables, which of them differ is a question of its own.
const FEWEST_TO_SCREEN = 20;

/** One test for each variable, with the roles of the suggestion that has it, and these options in place of its own. */
export interface SuggestedScreen {
  readonly each: "column";
  readonly adjust: "bh";
  readonly options: Options;
}

/**
 * Drawing until each p-value is settled, unless a number of resamples was chosen. A fixed number gives every strong
 * effect the same p-value, which the adjustment for many tests may then not let pass.
 */
export function settlingOptions({ options: specs }: TestDescription, chosen: Options): Options {
  const defaults = Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, spec.default]));
  const settles = chosen.resamples === undefined && mayStopEarly(specs, { ...defaults, ...chosen });
  return settles ? { resamples: specs.resamples.stops!.word } : {};
}

/** For a wide table, and a test of groups whose p-values can reach as far into the tail as a screen needs. */
export function screenFor(test: TestDescription, roles: Roles): SuggestedScreen | undefined {
  const options = settlingOptions(test, {});
  const isWide = test.question === "two-sample" && (roles.columns?.length ?? 0) >= FEWEST_TO_SCREEN;
  return isWide && options.resamples ? { each: "column", adjust: "bh", options } : undefined;
}

export const SCREEN_REASON =
  "One test for each column finds those that differ, and keeps the share of false findings at the level.";
