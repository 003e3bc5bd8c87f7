import type { InputSpec, Roles } from "../input/types.js";
import { didYouMean, listedInQuotes, quoted } from "../wording.js";
import type { DesignSupport } from "./designs.js";
import { applies, type OptionSpec, type OptionValue } from "./option-spec.js";

/** The users' questions, in the order that lists show them. */
export const QUESTIONS = {
  "two-sample": "Do groups differ?",
  independence: "Are columns related?",
  "where-and-when": "Which part differs, and when?",
  "goodness-of-fit": "Does a model fit?",
  equivalence: "Are they close enough?",
  estimate: "Estimate",
} as const;

/** What a test answers. It decides where the test is listed, and how its verdict is worded. */
export type Question = keyof typeof QUESTIONS;

export const TEST_ID = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;

/** The paper that a user of the test should cite. */
export interface Citation {
  readonly authors: string;
  readonly year: number;
  readonly title: string;
  /** Without it, the BibTeX entry has only the three fields above. */
  readonly publication?: Publication;
}

/** Where a paper appeared, in BibTeX's terms. */
export interface Publication {
  /** Such as `article` or `inproceedings`. */
  readonly type: string;
  /** In full, each as `Surname, Given names`. */
  readonly authors: readonly string[];
  /** Such as `journal`, `volume`, `pages` and `doi`. */
  readonly fields: Readonly<Record<string, string | undefined>>;
}

/** The prose of a test's page in the docs. */
export interface Guide {
  /** When to pick this test, and when another. */
  readonly use: string;
  /** What must hold for the answer to be right. */
  readonly assumptions: readonly string[];
  /** What `statistic` is. */
  readonly statistic: string;
  /** What each key of `details` holds. */
  readonly details: Readonly<Record<string, string>>;
  /** How to read the charts, one entry for each. */
  readonly charts: readonly string[];
}

/** A request on bundled data, on which the test shows something. */
export interface Example {
  /** Names of files in examples/data. */
  readonly files: readonly string[];
  readonly roles: Roles;
  readonly options?: Readonly<Record<string, OptionValue>>;
  /** Side tables: name to file. */
  readonly tables?: Readonly<Record<string, string>>;
  /** What the data are, and what to look for in the result. */
  readonly shows: string;
}

/** What a test says about itself in words. */
export interface About {
  /** Lower-case words joined by hyphens: `nullbench run <id>`. */
  readonly id: string;
  readonly title: string;
  /** What a Methods paragraph calls it, after "with": `the energy distance test`. */
  readonly method?: string;
  /** For a test with no option of this name: how it finds its p-value, such as `wild-bootstrap`. Default: by permutations, if it reports `resamples`. */
  readonly calibration?: string;
  /** The kind of method, such as `kernel` or `graph`. */
  readonly family: string;
  readonly question: Question;
  /** One or two sentences for the picker. */
  readonly summary: string;
  /** What else people call it or search for, such as `Mann-Whitney`. The picker finds it by these too. */
  readonly otherNames?: readonly string[];
  readonly citation?: Citation;
  /** For a form from another paper: that paper, and the options' values that pick it, or else the outcome's `method`. */
  readonly variants?: readonly {
    readonly when: NonNullable<OptionSpec["when"]>;
    readonly method?: string;
    readonly citation: Citation;
  }[];
  readonly guide?: Guide;
  readonly example?: Example;
  /** The designs that the test takes. Without this it refuses `--subject`, `--strata` and `--series`. */
  readonly designs?: DesignSupport;
  /** Options that `check-plugin` must set to run the test on its made-up data, whose columns are standard normal. */
  readonly simulation?: Readonly<Record<string, OptionValue>>;
}

/** Where a test that is not built in comes from. */
export interface PluginOrigin {
  /** The name of its package or file, or the id of its VS Code extension. */
  readonly name: string;
  readonly version?: string;
  readonly kind: "package" | "file" | "extension";
  /** Of the module that was loaded, but not of those that it imports. */
  readonly sha256: string;
}

/** A test's declaration without its code: all that a front end ever sees of it. */
export interface TestDescription extends About {
  readonly input: InputSpec;
  readonly options: Readonly<Record<string, OptionSpec>>;
  /** Absent for a built-in test. */
  readonly plugin?: PluginOrigin;
}

/** By question, and within a question in the order given. */
export function byQuestion<Item extends About>(tests: readonly Item[]): Item[] {
  const questions = Object.keys(QUESTIONS);
  return tests.toSorted((a, b) => questions.indexOf(a.question) - questions.indexOf(b.question));
}

/** Given a margin, any test is one of equivalence. */
export const questionAsked = (question: Question, options: Readonly<Record<string, OptionValue>>): Question =>
  question !== "estimate" && typeof options.margin === "number" ? "equivalence" : question;

/** The paper to cite for a run with these options. */
export function citationFor(
  { citation, variants }: About,
  options: Readonly<Record<string, OptionValue>>,
  method?: string,
): Citation | undefined {
  return (
    variants?.find((variant) => applies(variant, options) && (variant.method ?? method) === method)?.citation ??
    citation
  );
}

const letters = (name: string) => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** The ids of the tests that have this among their other names, or else a name that starts with it. */
function testsCalled(typed: string, tests: readonly About[]): string[] {
  const wanted = letters(typed).replace(/test$/, "");
  const having = (fits: (name: string) => boolean) =>
    tests.filter(({ otherNames }) => otherNames?.map(letters).some(fits)).map(({ id }) => id);
  const exactly = having((name) => name.replace(/test$/, "") === wanted);
  return exactly.length > 0 || wanted.length < 4 ? exactly : having((name) => name.startsWith(wanted));
}

export function noSuchTest(id: string, tests: readonly About[]): string {
  const ids = tests.map((test) => test.id);
  const known = testsCalled(id, tests);
  const hint = known.length > 0 ? ` Did you mean ${listedInQuotes(known, "or")}?` : didYouMean(id, ids);
  return `There is no test ${quoted(id)}.${hint} "nullbench list" shows them all.`;
}

/** `the plugin my-test 0.1.0`. */
export function originText({ name, version, kind }: PluginOrigin): string {
  return `the ${kind === "extension" ? "extension" : "plugin"} ${name}${version === undefined ? "" : ` ${version}`}`;
}
