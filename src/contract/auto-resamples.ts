// The options that go with resamples=auto. A test that takes that word gets them by itself.
import { applies, type OptionSpec, type OptionValue } from "./option-spec.js";

const AUTO = "auto";

type Specs = Readonly<Record<string, OptionSpec>>;

const ONLY_WITH_AUTO = { type: "integer", default: AUTO, words: [AUTO], min: 1, strict: true } as const;

const COMPANIONS: Specs = {
  exceedances: {
    ...ONLY_WITH_AUTO,
    max: 100_000,
    label: "Extreme resamples to wait for",
    help: "Drawing stops once so many resamples are at least as extreme as the data. The p-value's relative error is about one over its square root. auto is 50, or 5 in a screen.",
  },
  maxResamples: {
    ...ONLY_WITH_AUTO,
    max: 10_000_000,
    label: "Most resamples",
    help: "Drawing stops after so many resamples in any case. auto is 99,999, or fewer for large data; in a screen it is enough for a lone finding to pass the adjustment.",
  },
};

/**
 * Lets an option of resamples take a word for drawing until the p-value is settled, while `when` holds. That word is
 * `auto`, or `settle` where `auto` already stands for the test's usual number.
 */
export function stoppable<Spec extends OptionSpec>(spec: Spec, when?: OptionSpec["when"]): Spec {
  const { words = [], help } = spec;
  const word = words.includes(AUTO) ? "settle" : AUTO;
  return {
    ...spec,
    words: [...words, word],
    stops: { word, ...(when && { when }) },
    help: `${help} ${word} draws until the p-value is settled.`,
  };
}

export const asksToStopEarly = ({ resamples }: Specs, options: Readonly<Record<string, unknown>>): boolean =>
  resamples?.stops !== undefined && options.resamples === resamples.stops.word;

export function withAutoOptions(specs: Specs): Specs {
  if (!specs.resamples?.stops) return specs;
  const when = { resamples: [specs.resamples.stops.word] };
  const companions = Object.entries(COMPANIONS).map(([name, spec]) => [name, { ...spec, when }] as const);
  const entries = Object.entries(specs);
  return Object.fromEntries(entries.flatMap((entry) => (entry[0] === "resamples" ? [entry, ...companions] : [entry])));
}

/** Whether the test, with these options, counts its p-value from draws that can be stopped early. */
export function mayStopEarly({ resamples }: Specs, options: Readonly<Record<string, unknown>>): boolean {
  const values = options as Readonly<Record<string, OptionValue>>;
  return resamples?.stops !== undefined && applies(resamples, values) && applies(resamples.stops, values);
}
