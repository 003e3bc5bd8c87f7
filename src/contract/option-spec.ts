export type OptionScalar = boolean | number | string;
/** An option's value, as plain data. */
export type OptionValue = OptionScalar | readonly OptionScalar[];

/** Limits on a number: `min` and `max` are allowed themselves, `above` and `below` are not. */
export interface Bounds {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

/** One option, as plain data. The form, `--set`, `describe` and the docs are all made from this. */
export interface OptionSpec extends Bounds {
  readonly type: "boolean" | "choice" | "number" | "integer" | "text" | "file";
  /** The values of a choice; for a number, the words allowed in its place, such as `median`. */
  readonly words?: readonly string[];
  /**
   * Present when several values may be given, separated by commas. A word then stands alone, and a choice is
   * made at most once, unless the list is a `sequence` of values that are each read on their own.
   */
  readonly list?: { readonly max?: number; readonly sequence?: boolean };
  /** For a list of texts: they are labels from the columns that these roles name, which the form offers to pick from. */
  readonly labelsOf?: readonly string[];
  readonly default: OptionValue;
  /** The user must give it. Its `default` is then an empty text, which no run ever receives. */
  readonly required?: boolean;
  /** Its default is for scripts alone: the form does not run on it unless it is typed, and it is never suggested. */
  readonly mustChoose?: boolean;
  /** With `mustChoose`: a side table that may be given in its place. */
  readonly orTable?: string;
  /** What the form calls it, in the user's words: "Standard deviation". Default: its name, spelt as words. */
  readonly label?: string;
  readonly help: string;
  /** The option matters only while each option named here has one of the listed values. The form hides it otherwise. */
  readonly when?: Readonly<Record<string, readonly OptionScalar[]>>;
  /** For `resamples`: the word for drawing until the p-value is settled, and the options under which the test can do that. */
  readonly stops?: { readonly word: string; readonly when?: Readonly<Record<string, readonly OptionScalar[]>> };
  /** Giving it where it does not matter is refused, not just warned of, and there the provenance leaves it out. */
  readonly strict?: boolean;
  /** It is a number of landmarks, and this many suit data for which all pairs of rows would take long. */
  readonly forManyRows?: number;
  /** It is `options.distance`, which the engine reads to settle the geometry. */
  readonly choosesDistance?: boolean;
}

/** Whether an option matters, given the values of the others. */
export function applies(spec: Pick<OptionSpec, "when">, values: Readonly<Record<string, OptionValue>>): boolean {
  return Object.entries(spec.when ?? {}).every(([name, wanted]) =>
    [values[name]].flat().some((value) => wanted.includes(value)),
  );
}

/** The option's label, or else its name spelt as words. */
export function labelOf(name: string, spec?: Pick<OptionSpec, "label">): string {
  const words = name.replace(/(?<=[a-z])(?=[A-Z\d])|[-_]/g, " ").toLowerCase();
  return spec?.label ?? words.charAt(0).toUpperCase() + words.slice(1);
}
