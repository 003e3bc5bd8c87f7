// The steps of preparing, as flags and in words.
import { joinList } from "../lists.js";
import { STEP_HELP, type StepName, type Steps, stepsIn, type Transform } from "../table/prepare/steps.js";
import { listed, listedInQuotes, quoted } from "../wording.js";

/** What follows a step's flag, each time that it is given. A switch has nothing. */
export function stepValues(name: StepName, steps: Steps): string[] {
  const value = stepsIn(steps)[name];
  if (value === undefined || value === true) return [];
  if (typeof value === "string") return [value];
  if (Array.isArray(value)) return STEP_HELP[name].shape === "list" ? [joinList(value)] : (value as string[]);
  const entries = Object.entries(value) as [string, string | readonly (string | number)[]][];
  return entries.map(([key, own]) => `${key}=${typeof own === "string" ? own : joinList(own.map(String))}`);
}

export const TRANSFORMED: Readonly<Record<Transform, string>> = {
  log: "natural logarithms",
  log1p: "log(1 + x)",
  sqrt: "square roots",
  rank: "ranks",
  proportion: "shares of their row's sum",
  clr: "centred log-ratios",
};

/** `transposed; "age" cut at 30 and 60`, for a summary or a methods sentence. */
export function stepsText(steps: Steps): string {
  const { transpose, join, on, stack, derive = {}, conditions, cut = {}, exclude, transform, whole } = steps;
  const parts = [
    transpose && "transposed",
    join && `joined with ${join}${on ? ` on ${on}` : ""}`,
    stack && `${listedInQuotes(stack)} stacked`,
    ...Object.entries(derive).map(([name, formula]) => `${name} = ${formula}`),
    conditions && `only rows with ${listed(conditions)}`,
    ...Object.entries(cut).map(([name, bounds]) => `${quoted(name)} cut at ${listed(bounds.map(String))}`),
    exclude && `without ${listedInQuotes(exclude)}`,
    transform && `variables as ${TRANSFORMED[transform]}${whole ? ` over ${listedInQuotes(whole)}` : ""}`,
  ];
  return parts.filter(Boolean).join("; ");
}
