import type { InputSpec, Roles } from "../input/types.js";
import type { OptionSpec, OptionValue } from "./option-spec.js";

/** The users' questions, in the order that lists show them. */
export const QUESTIONS = {
  "two-sample": "Do groups differ?",
  independence: "Are columns related?",
  "where-and-when": "Which part differs, and when?",
  "goodness-of-fit": "Does a model fit?",
  equivalence: "Are they close enough?",
  estimate: "Estimate",
} as const;

export type Question = keyof typeof QUESTIONS;

export interface Citation {
  readonly authors: string;
  readonly year: number;
  readonly title: string;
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
  /** The kind of method, such as `kernel` or `graph`. */
  readonly family: string;
  readonly question: Question;
  /** One or two sentences for the picker. */
  readonly summary: string;
  readonly citation: Citation;
  readonly guide?: Guide;
  readonly example?: Example;
}

/** A test's declaration without its code: all that a front end ever sees of it. */
export interface TestDescription extends About {
  readonly input: InputSpec;
  readonly options: Readonly<Record<string, OptionSpec>>;
}
