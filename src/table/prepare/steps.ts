// The steps that make the table that a test needs out of the file that people have. They are plain data.
import { Refusal } from "../../refusal.js";
import { didYouMean, listed, quoted } from "../../wording.js";

export const TRANSFORMS = ["log", "log1p", "sqrt", "rank", "proportion", "clr"] as const;

export type Transform = (typeof TRANSFORMS)[number];

/** They apply in the order in which they stand here. `File` is what names the joined table. */
export interface Steps<File = string> {
  /** The rows are variables and the columns are samples. The old names become the column `sample`. */
  readonly transpose?: boolean;
  /** A table whose columns are added by a key. */
  readonly join?: File;
  /** The key: `COL`, or `COL=COL` if the joined table calls it differently. Default: the first column of each. */
  readonly on?: string;
  /** Turns these columns into rows, with the new columns `name`, `value` and `row`. */
  readonly stack?: readonly string[];
  /** New numeric columns, by their names, such as `{ change: "after - before" }`. */
  readonly derive?: Readonly<Record<string, string>>;
  /** Takes only the rows that meet each of these, such as `["age>=30", "site!=pilot"]`. */
  readonly conditions?: readonly string[];
  /** Turns numbers or dates into labels, such as `{ age: [30, 60] }` or `{ age: ["median"] }`. */
  readonly cut?: Readonly<Record<string, readonly (string | number)[]>>;
  /** Columns to leave out of the variables. A `*` matches any text. */
  readonly exclude?: readonly string[];
  /** Applied to the variables: `log`, `log1p`, `sqrt` or `rank` by column, and `proportion` or `clr` by row. */
  readonly transform?: Transform;
  /** The columns that make up a row's whole, for `proportion` and `clr`. Default: the variables. */
  readonly whole?: readonly string[];
}

export type StepName = keyof Steps;

interface StepHelp {
  /** As typed on the command line, with a name for its value if it takes one. */
  readonly flag: string;
  readonly label: string;
  readonly help: string;
  readonly shape: keyof typeof SHAPES;
}

const isText = (value: unknown): value is string => typeof value === "string" && value.trim() !== "";
const isListOf = (value: unknown, fits: (item: unknown) => boolean) => Array.isArray(value) && value.every(fits);
const isRecordOf = (value: unknown, fits: (item: unknown) => boolean) =>
  typeof value === "object" && !Array.isArray(value) && Object.values(value!).every(fits);
const areBounds = (value: unknown) => isListOf(value, (bound) => isText(bound) || Number.isFinite(bound));

const SHAPES = {
  switch: { fits: (value: unknown) => value === true, words: "true or false" },
  file: { fits: (value: unknown) => typeof value === "object" || isText(value), words: "a table" },
  text: { fits: isText, words: "text" },
  list: { fits: (value: unknown) => isListOf(value, isText), words: "a list of names, none of them empty" },
  conditions: { fits: (value: unknown) => isListOf(value, isText), words: 'a list such as ["age>=30"]' },
  formulas: { fits: (value: unknown) => isRecordOf(value, isText), words: "a formula for each new name" },
  bounds: { fits: (value: unknown) => isRecordOf(value, areBounds), words: "a list of bounds for each column" },
};

/** What the command line's help and the form say of each step, in the order in which they apply. */
export const STEP_HELP: Readonly<Record<StepName, StepHelp>> = {
  transpose: {
    flag: "--transpose",
    label: "Transpose",
    help: "The rows are variables and the columns are samples. The first column's cells become the names.",
    shape: "switch",
  },
  join: {
    flag: "--join <FILE>",
    label: "Join",
    help: "Adds the columns of another table, such as a sample sheet, by a key.",
    shape: "file",
  },
  on: {
    flag: "--on <COL[=COL]>",
    label: "Key",
    help: "The column by which the rows are matched, here and there. Default: the first column of each.",
    shape: "text",
  },
  stack: {
    flag: "--stack <A,B>",
    label: "Stack",
    help: "Turns a column for each group, such as before and after, into the columns name, value and row.",
    shape: "list",
  },
  derive: {
    flag: "--derive <NAME=FORMULA>",
    label: "New columns",
    help: "Computes a numeric column, such as change=after-before.",
    shape: "formulas",
  },
  conditions: {
    flag: "--where <CONDITION>",
    label: "Keep rows where",
    help: "Takes only the rows that meet a condition, such as site=north, site!=pilot, age>=30 or day<2024-03-01.",
    shape: "conditions",
  },
  cut: {
    flag: "--cut <COL=A,B>",
    label: "Cut into groups",
    help: "Turns a number or a date into labels at these bounds, such as age=30,60 or age=median.",
    shape: "bounds",
  },
  exclude: {
    flag: "--exclude <A,B>",
    label: "Exclude",
    help: "Leaves these columns out of the variables. A * matches any text.",
    shape: "list",
  },
  transform: {
    flag: "--transform <NAME>",
    label: "Transform",
    help: "Applied to the variables: log, log1p, sqrt or rank by column, and proportion or clr by row.",
    shape: "text",
  },
  whole: {
    flag: "--whole <A,B>",
    label: "Whole",
    help: "The columns that make up a row's whole, for proportion and clr. Default: the variables.",
    shape: "list",
  },
};

export const STEP_NAMES = Object.keys(STEP_HELP) as StepName[];

export const flagOfStep = (name: StepName): string => STEP_HELP[name].flag.split(" ")[0];

export const isByRow = (transform?: Transform): boolean => transform === "proportion" || transform === "clr";

const saysNothing = (value: unknown) =>
  value === undefined ||
  value === null ||
  value === false ||
  (typeof value === "object" && Object.keys(value).length === 0);

/** Of a request's settings, the steps that do something, in their order. */
export function stepsIn<File>(request: Steps<File>): Steps<File> {
  return Object.fromEntries(STEP_NAMES.flatMap((name) => (saysNothing(request[name]) ? [] : [[name, request[name]]])));
}

/** `stepsIn`, for a request from outside. Scripts in plain JavaScript can pass anything. */
export function checkSteps<File>(request: Steps<File>): Steps<File> {
  const steps = stepsIn(request);
  for (const name of Object.keys(steps) as StepName[]) {
    const { fits, words } = SHAPES[STEP_HELP[name].shape];
    if (!fits(steps[name])) throw new Refusal(`The setting ${quoted(name)} (${flagOfStep(name)}) takes ${words}.`);
  }
  const { on, join, transform, whole } = steps;
  if (on && !join) throw new Refusal("--on names the key of a join. Give the other table with --join.");
  if (transform && !TRANSFORMS.includes(transform)) {
    const offer = `${didYouMean(transform, TRANSFORMS)} It takes ${listed(TRANSFORMS, "or")}.`;
    throw new Refusal(`There is no transform ${quoted(transform)}.${offer}`);
  }
  if (whole && !isByRow(transform))
    throw new Refusal("--whole goes with --transform proportion or clr. Give one of those, or leave it out.");
  return steps;
}

export const OPERATORS = ["!=", "<=", ">=", "<", ">", "="] as const;

export interface Condition {
  readonly column: string;
  readonly operator: (typeof OPERATORS)[number];
  readonly value: string;
}

/** The first = ends the name, so that a column may be called `age>65`. Nothing, if the text is no condition. */
export function parseCondition(text: string): Condition | undefined {
  const [, column, operator, value] = /^([^=]+?)([!<>]?=)(.*)$/s.exec(text) ?? /^(.+)([<>])(.*)$/s.exec(text) ?? [];
  return column?.trim() ? { column: column.trim(), operator: operator as Condition["operator"], value } : undefined;
}
