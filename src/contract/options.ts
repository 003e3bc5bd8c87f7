import { DISTANCE_NAMES, type DistanceName } from "../geometry/distance-names.js";
import { stoppable } from "./auto-resamples.js";
import type { Bounds, OptionScalar, OptionSpec } from "./option-spec.js";

declare const valueType: unique symbol;

/** An option whose resolved value has the type `Value`. */
export type Option<Value> = OptionSpec & { readonly [valueType]?: Value };

/** The values that `run` receives for a set of options. */
export type OptionValues<Options> = {
  readonly [Name in keyof Options]: Options[Name] extends Option<infer Value> ? Value : never;
};

interface Basics<Default> {
  readonly default: Default;
  /** What the form calls it, in the user's words. Default: its name, spelt as words. */
  readonly label?: string;
  /** What it does and when to change it. The first sentence is one short line, which the form shows without the rest. */
  readonly help: string;
  /** The option matters only while each option named here has one of the listed values. */
  readonly when?: Readonly<Record<string, readonly OptionScalar[]>>;
  /** Refuse the option where `when` does not hold. Without this, it is ignored with a warning. */
  readonly strict?: boolean;
  /** The default is for scripts alone: the form does not run on it unless it is typed, and it is never suggested. */
  readonly mustChoose?: boolean;
}

/** The file that an option names, as the host read it. */
export interface OptionFile {
  /** What messages should call it. */
  readonly name: string;
  readonly text: string;
}

interface NumberSettings<Word extends string, Default> extends Basics<Default>, Bounds {
  /** Words allowed in place of a number, such as `auto`. */
  readonly words?: readonly Word[];
}

type When = Pick<Basics<never>, "when">;

const KERNEL_HELP: Readonly<Record<string, string>> = {
  gaussian: "gaussian is smooth and the usual choice",
  laplace: "laplace reacts more to fine detail",
  "laplace-l1": "laplace-l1 is laplace on the city-block distance",
  imq: "imq has heavy tails, so far rows still count",
  linear: "linear sees only means and straight-line relations",
  quadratic: "quadratic also sees variances and parabolas",
  polynomial: "polynomial sees moments up to its degree",
};

const DISTANCE: Option<DistanceName> = {
  type: "choice",
  words: DISTANCE_NAMES,
  default: "euclidean",
  label: "Distance between rows",
  help:
    "How far apart two rows are. euclidean and manhattan suit measurements; bray-curtis and hellinger, counts by species; " +
    "jaccard, presence and absence; cosine, embeddings; correlation, profiles; gower, a mix of numbers and text.",
  choosesDistance: true,
};

/** Declares a test's options. Those from `kernel` on mean the same in every test that has them. */
export const options = {
  boolean: (settings: Basics<boolean>): Option<boolean> => ({ type: "boolean", ...settings }),

  text: (settings: Basics<string>): Option<string> => ({ type: "text", ...settings }),

  /** The path of a text file, relative to the data. The host reads it, and puts its hash in the provenance. */
  file: (settings: Omit<Basics<never>, "default">): Option<OptionFile | undefined> => ({
    type: "file",
    default: "",
    ...settings,
  }),

  /** A list of texts, such as names. */
  texts: (
    settings: Basics<readonly string[]> & Pick<OptionSpec, "labelsOf" | "orTable">,
  ): Option<readonly string[]> => ({
    type: "text",
    list: {},
    ...settings,
  }),

  /** One of these words. */
  choice: <const Word extends string>(words: readonly Word[], settings: Basics<NoInfer<Word>>): Option<Word> => ({
    type: "choice",
    words,
    ...settings,
  }),

  /** One of these words, where no default would be safe. */
  requiredChoice: <const Word extends string>(words: readonly Word[], help: string, label?: string): Option<Word> => ({
    type: "choice",
    words,
    default: "",
    required: true,
    ...(label && { label }),
    help,
  }),

  /** One or more of these words, each at most once. */
  choices: <const Word extends string>(
    words: readonly Word[],
    settings: Basics<readonly NoInfer<Word>[]>,
  ): Option<readonly Word[]> => ({ type: "choice", words, list: {}, ...settings }),

  number: <const Word extends string = never>(
    settings: NumberSettings<Word, number | NoInfer<Word>>,
  ): Option<number | NoInfer<Word>> => ({ type: "number", ...settings }),

  integer: <const Word extends string = never>(
    settings: NumberSettings<Word, number | NoInfer<Word>>,
  ): Option<number | NoInfer<Word>> => ({ type: "integer", ...settings }),

  /** A list of numbers, of at most `most`; or one of the `words`. */
  numbers: <const Word extends string = never>({
    most,
    ...settings
  }: NumberSettings<Word, readonly number[] | NoInfer<Word>> & { readonly most?: number }): Option<
    readonly number[] | NoInfer<Word>
  > => ({ type: "number", list: most === undefined ? {} : { max: most }, ...settings }),

  /** One or more values of another option, in order. They may repeat. */
  sequence: <Value>(item: Option<Value>, defaults = [item.default as Value]): Option<readonly Value[]> =>
    ({ ...item, list: { sequence: true }, default: defaults }) as Option<readonly Value[]>,

  /** The first name is the default. */
  kernel<const Name extends string>(names: readonly Name[], settings: When = {}): Option<Name> {
    const notes = names.flatMap((name) => KERNEL_HELP[name] ?? []);
    const help = `How the likeness of two rows is measured. ${notes.join("; ")}.`;
    return options.choice(names, { default: names[0], label: "Measure of likeness", help, ...settings });
  },

  bandwidth: (settings: When & { readonly label?: string; readonly help?: string } = {}): Option<number | "median"> =>
    options.number({
      default: "median",
      words: ["median"],
      above: 0,
      label: "Scale of likeness",
      help: "The distance at which rows stop looking alike. It is in the columns' units (after standardizing, if that is on). median takes the median distance between rows.",
      ...settings,
    }),

  resamples: (settings: When & { readonly default?: number; readonly help?: string } = {}): Option<number> =>
    options.integer({
      default: 999,
      min: 1,
      max: 10_000_000,
      label: "Number of resamples",
      help: "How many random resamples the p-value is counted from. It cannot go below 1 / (resamples + 1).",
      ...settings,
    }),

  /**
   * `resamples` that may also be `auto`, for which the host runs the test in rounds of more and more resamples. The test
   * always receives a number. Its `pValue` must be that of `permutationPValue` or `countedPValue`, called once with the
   * run's context, and no draw's value may depend on how many there are. `autoWhen` names the options under which that holds.
   */
  resamplesOrAuto: ({
    autoWhen,
    ...settings
  }: When & {
    readonly default?: number;
    readonly help?: string;
    readonly autoWhen?: When["when"];
  } = {}): Option<number> => stoppable(options.resamples(settings), autoWhen),

  /** The ways of finding the p-value. `help` tells them apart, after a first line that all tests share. */
  calibration: <const Word extends string>(words: readonly Word[], settings: Basics<NoInfer<Word>>): Option<Word> =>
    options.choice(words, {
      label: "How the p-value is found",
      ...settings,
      help: `The way to work out how often chance alone would give such a result. ${settings.help}`,
    }),

  /** The `calibration` of a test that has no other. */
  permutationOnly: (): Option<"permutation"> =>
    options.calibration(["permutation"], {
      default: "permutation",
      help: "Permuting is exact at any size.",
    }),

  standardize: (settings: When & { readonly help?: string } = {}): Option<boolean> =>
    options.boolean({
      default: false,
      label: "Put the columns on one scale",
      help: "Turn it on when the columns have different units. It first scales each to mean 0 and standard deviation 1.",
      ...settings,
    }),

  /** Name it `distance`. The test then also takes `--table distances`, and must compare rows only through `context.geometry`. */
  distance: (): Option<DistanceName> => DISTANCE,

  /** `distance` for a test of blocks: one name for all of them, or one for each. */
  blockDistances: (): Option<readonly DistanceName[]> => ({
    ...options.sequence(DISTANCE),
    help: `${DISTANCE.help} Two names give one to each block.`,
  }),

  shuffle: (settings: When & { readonly default?: boolean; readonly help?: string } = {}): Option<boolean> =>
    options.boolean({
      default: true,
      label: "Shuffle the rows first",
      help: "First put the rows in a random order, fixed by the seed. Without it, a sorted file can hide or fake a difference.",
      ...settings,
    }),
};
