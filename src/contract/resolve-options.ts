// From what the user typed or passed to the checked values that a test receives.
import { splitList } from "../lists.js";
import { Refusal } from "../refusal.js";
import { didYouMean, formatCount, listed, quoted } from "../wording.js";
import { asksToStopEarly } from "./auto-resamples.js";
import { applies, type OptionScalar, type OptionSpec, type OptionValue } from "./option-spec.js";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const TRUTH = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

function describeBounds({ min, max, above, below }: OptionSpec): string {
  if (min !== undefined && max !== undefined) return ` from ${formatCount(min)} to ${formatCount(max)}`;
  const limits = Object.entries({ "of at least": min, above, "at most": max, below });
  const stated = limits.filter(([, limit]) => limit !== undefined).map(([words, limit]) => `${words} ${limit}`);
  return stated.length === 0 ? "" : ` ${stated.join(" and ")}`;
}

/** The values that an option takes, in words: `a number above 0, or median`. */
export function describeValues(spec: OptionSpec): string {
  if (spec.list?.sequence)
    return `${describeValues({ ...spec, list: undefined })}; or a list of such, separated by commas`;
  const words = listed(spec.words ?? [], "or", Infinity);
  if (spec.type === "boolean") return "true or false";
  if (spec.type === "file") return "a file's path, relative to the data";
  if (spec.type === "text") return spec.list ? "texts, separated by commas" : "text";
  if (spec.type === "choice") return spec.list ? `one or more of ${words}, separated by commas` : words;
  const noun = spec.type === "integer" ? "whole number" : "number";
  const numbers = spec.list
    ? `${spec.list.max ? `up to ${spec.list.max}` : "one or more"} ${noun}s${describeBounds(spec)}, separated by commas`
    : `a ${noun}${describeBounds(spec)}`;
  return words ? `${numbers}, or ${words}` : numbers;
}

/** `kernel is gaussian or laplace`, or nothing for an option that always matters. */
export function describeCondition({ when = {} }: Pick<OptionSpec, "when">): string {
  const conditions = Object.entries(when).map(([name, values]) => `${name} is ${listed(values.map(String), "or")}`);
  return conditions.join(" and ");
}

function parseNumber(text: string, spec: OptionSpec): number | undefined {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = spec;
  const whole = spec.type !== "integer" || Number.isSafeInteger(value);
  return whole && value >= min && value <= max && value > above && value < below ? value : undefined;
}

const wordFor = (text: string, { words }: OptionSpec) =>
  words?.find((word) => word.toLowerCase() === text.toLowerCase());

function parseScalar(text: string, spec: OptionSpec): OptionScalar | undefined {
  if (spec.type === "boolean") return TRUTH.get(text.toLowerCase());
  if (spec.type === "choice") return wordFor(text, spec);
  return spec.type === "text" || spec.type === "file" ? text : parseNumber(text, spec);
}

function parse(given: unknown, spec: OptionSpec): OptionValue | undefined {
  const parts: unknown[] = Array.isArray(given)
    ? given
    : spec.list && typeof given === "string"
      ? splitList(given)
      : [given];
  if (!parts.every((part) => ["string", "number", "boolean"].includes(typeof part))) return undefined;
  const texts = parts.map((part) => String(part).trim());
  if (spec.list?.sequence) {
    const items = texts.map((text) => wordFor(text, spec) ?? parseScalar(text, spec));
    return items.length > 0 && items.every((item) => item !== undefined) ? items : undefined;
  }
  const word = texts.length === 1 && spec.type !== "choice" ? wordFor(texts[0], spec) : undefined;
  if (word) return word;
  const values = texts.map((text) => parseScalar(text, spec)).filter((value) => value !== undefined);
  if (values.length < texts.length || values.length > (spec.list ? (spec.list.max ?? Infinity) : 1)) return undefined;
  if (values.length === 0 && spec.type !== "text") return undefined;
  if (spec.type === "choice" && new Set(values).size < values.length) return undefined;
  return spec.list ? values : values[0];
}

/** A checked value, or a `Refusal` that says what `name` takes. */
export function resolveValue(name: string, given: unknown, spec: OptionSpec): OptionValue {
  if (given === undefined) return spec.default;
  const value = parse(given, spec);
  if (value !== undefined) return value;
  const typed =
    typeof given === "string" ? given : typeof given === "number" ? String(given) : String(JSON.stringify(given));
  throw new Refusal(`${name} cannot be ${quoted(typed)}. It takes ${describeValues(spec)}.`);
}

export function resolveOptions(
  test: { readonly id: string; readonly options: Readonly<Record<string, OptionSpec>> },
  given: Readonly<Record<string, unknown>>,
  warn: (message: string) => void,
): Record<string, OptionValue> {
  const names = Object.keys(test.options);
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const known = names.length === 0 ? "It has none." : `Its options are ${listed(names, "and", Infinity)}.`;
    throw new Refusal(`${test.id} has no option ${quoted(unknown)}.${didYouMean(unknown, names)} ${known}`);
  }
  const specs = Object.entries(test.options);
  const values = Object.fromEntries(
    specs.map(([name, spec]) => [name, resolveValue(`The option ${name}`, given[name], spec)]),
  );
  for (const [name, spec] of specs) {
    if (spec.required && given[name] === undefined)
      throw new Refusal(`${test.id} needs the option ${name}. Give it with --set: ${describeValues(spec)}.`);
  }
  for (const [name, spec] of specs.filter(([, spec]) => !applies(spec, values))) {
    if (spec.strict && given[name] !== undefined && values[name] !== "") {
      throw new Refusal(`The option ${name} can be given only when ${describeCondition(spec)}. Leave it out.`);
    }
    if (String(values[name]) !== String(spec.default)) {
      warn(`The option ${name} has no effect here: it matters only when ${describeCondition(spec)}.`);
    }
  }
  const { resamples } = test.options;
  if (asksToStopEarly(test.options, values) && applies(resamples, values) && !applies(resamples.stops!, values))
    throw new Refusal(
      `resamples can be ${String(values.resamples)} only when ${describeCondition(resamples.stops!)}. Give it a number.`,
    );
  return values;
}

/** The values for the provenance, which can be given again as they are. */
export function recordedOptions(
  specs: Readonly<Record<string, OptionSpec>>,
  values: Readonly<Record<string, OptionValue>>,
): Record<string, OptionValue> {
  return Object.fromEntries(
    Object.entries(values).filter(([name]) => !specs[name].strict || applies(specs[name], values)),
  );
}
