// What the panel's form holds, and what that means as a request. The host and the panel share these rules.
import type { TestDescription } from "../contract/description.js";
import { designRolesIn, optionsUnder, takesAlign } from "../contract/designs.js";
import { besideMatrix } from "../contract/distances.js";
import { applies, labelOf, type OptionScalar, type OptionSpec, type OptionValue } from "../contract/option-spec.js";
import type { PlainRequest } from "../engine/plain-request.js";
import type { Settings } from "../engine/requests.js";
import type { Roles, Where } from "../input/types.js";
import { joinList, splitList } from "../lists.js";
import { Refusal } from "../refusal.js";
import type { ReadOptions } from "../table/types.js";
import { quoted } from "../wording.js";
import { ungrouped } from "./counts.js";
import { choiceFromGuess, missingRole, rolesToSend } from "./roles.js";
import { filledSteps, JOINED, stepsOf, type TypedSteps, typedSteps } from "./steps.js";

/** Values are kept as typed, so that a slip is refused in words and never becomes a default. Blank means default. */
export interface Form {
  /** Which of the input's alternatives is chosen, if it has any. */
  readonly alternative?: string;
  readonly roles: Roles;
  /** It counts only while the roles give a design, in a test that takes it. */
  readonly align?: boolean;
  readonly options: Readonly<Partial<Record<string, string>>>;
  readonly seed: string;
  readonly alpha: string;
  readonly reading: Readonly<Partial<Record<keyof ReadOptions, string>>>;
  readonly steps?: TypedSteps;
  /** For each side table that was picked, and for the joined table, the address of its file. */
  readonly tables: Readonly<Partial<Record<string, string>>>;
  /** Set by a saved analysis. */
  readonly where?: Where;
  /** Run again whenever a file is saved. */
  readonly follow?: boolean;
}

/** A change to a form. Of its roles, options, reading and steps, those that it does not name stay. */
export type Amendment = Partial<Form>;

export function amended(form: Form, change: Amendment): Form {
  return {
    ...form,
    ...change,
    roles: { ...form.roles, ...change.roles },
    options: { ...form.options, ...change.options },
    reading: { ...form.reading, ...change.reading },
    steps: { ...form.steps, ...change.steps },
    tables: { ...form.tables, ...change.tables },
  };
}

export const BLANK_FORM: Form = { roles: {}, options: {}, seed: "", alpha: "", reading: {}, tables: {} };

/** An option's value as it would be typed. */
export function optionText(value: OptionValue): string {
  if (typeof value !== "object") return String(value);
  return value.map((item) => joinList([String(item)])).join(", ");
}

export const typedValues = (values: object): Record<string, string> =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, optionText(value as OptionValue)]));

/** The form that asks for this. */
export function formFor(
  { input }: TestDescription,
  request: Omit<PlainRequest, "test" | "files">,
  fileCount: number,
): Form {
  const { roles = {}, options = {}, reading = {}, seed = "", alpha = "" } = request;
  return {
    ...BLANK_FORM,
    ...choiceFromGuess(input, roles, fileCount),
    align: request.align,
    where: request.where,
    steps: typedSteps(request),
    options: typedValues(options),
    reading: typedValues(reading),
    seed: String(seed),
    alpha: String(alpha),
  };
}

/** The items of a list that may be only half typed. With a quote still open it is one item, which a run refuses. */
export function listItems(text: string): string[] {
  try {
    return splitList(text).filter((item) => item !== "");
  } catch {
    return [text];
  }
}

/** The names of the options that matter, given the values of the others. */
export function applicableOptions(test: TestDescription, form: Form): string[] {
  const specs = Object.entries(optionsUnder(besideMatrix(test, form.tables), form.roles));
  const values = Object.fromEntries(specs.map(([name, spec]) => [name, roughValue(spec, form.options[name])]));
  // A hidden option is not sent, so what was once typed into it must not hide or show others.
  for (const [name, spec] of specs) if (!applies(spec, values)) values[name] = spec.default;
  return specs.filter(([, spec]) => applies(spec, values)).map(([name]) => name);
}

/** Whether a test cannot run until the user has given this option. */
export const isEssential = ({ required, mustChoose }: OptionSpec): boolean => required ?? mustChoose ?? false;

/** What the form says while an option that matters is still to be chosen. */
export function missingOption(test: TestDescription, form: Form): string | undefined {
  const name = applicableOptions(test, form).find(
    (name) =>
      isEssential(test.options[name]) && !form.options[name]?.trim() && !form.tables[test.options[name].orTable ?? ""],
  );
  return name && `${labelOf(name, test.options[name])}: choose one.`;
}

/** What the user still has to choose, in a sentence; nothing if the form is complete. */
export function stillToChoose(test: TestDescription, form: Form, tableCount: number): string | undefined {
  const table = test.input.tables.find(({ name, required }) => required && !form.tables[name]);
  return (
    missingRole(besideMatrix(test, form.tables).input, form, tableCount) ??
    (table && `${labelOf(table.name)}: choose a file.`) ??
    missingOption(test, form)
  );
}

/** The options that matter and are not at their default, as typed. The engine checks them. */
export function changedOptions(test: TestDescription, form: Form): Record<string, string> {
  const specs = optionsUnder(test, form.roles);
  const typed = applicableOptions(test, form).map((name) => {
    const text = form.options[name]?.trim() ?? "";
    return [name, specs[name].type === "integer" && !specs[name].list ? ungrouped(text) : text] as const;
  });
  return Object.fromEntries(typed.filter(([name, text]) => text && text !== optionText(specs[name].default)));
}

/** Whether the form's `align` has anything to act on. */
export const offersAlign = (test: TestDescription, { roles }: Pick<Form, "roles">): boolean =>
  takesAlign(test) && designRolesIn(test.input, roles).some((role) => role !== "series");

const alignOf = (test: TestDescription, form: Form) => (form.align && offersAlign(test, form) ? { align: true } : {});

export const stepsOfForm = ({ steps, tables }: Form) => stepsOf(steps, tables[JOINED] !== undefined);

/** Throws a `Refusal` if the seed or the level is no number. */
export function settingsOf(test: TestDescription, form: Form, fileCount: number): Settings {
  return {
    roles: rolesToSend(besideMatrix(test, form.tables).input, form, fileCount),
    ...alignOf(test, form),
    ...stepsOfForm(form),
    ...(form.where && { where: form.where }),
    options: changedOptions(test, form),
    seed: numberIn("Seed", ungrouped(form.seed), "1"),
    alpha: numberIn("Level", form.alpha, "0.05"),
  };
}

/** Throws a `Refusal` if the lines to skip are no number. */
export function readingOf({ reading }: Pick<Form, "reading">): ReadOptions {
  const { delimiter, decimal, encoding, dateFormat, censored, sheet, skip = "", header, missing = "" } = reading;
  const all: ReadOptions = {
    delimiter,
    decimal,
    encoding: encoding?.trim(),
    dateFormat,
    censored: censored?.trim(),
    sheet,
    skip: numberIn("Lines to skip", ungrouped(skip), "2"),
    header: header ? header === "true" : undefined,
    missing: missing.trim() ? splitList(missing) : undefined,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined && value !== ""));
}

/** Whether two forms ask for the same run. A hidden option, or a default typed out, makes no difference. */
export function askTheSame(test: TestDescription, fileCount: number, first: Form, second: Form): boolean {
  const [a, b] = [first, second].map((form) =>
    JSON.stringify([
      rolesToSend(besideMatrix(test, form.tables).input, form, fileCount),
      alignOf(test, form),
      changedOptions(test, form),
      form.where ?? {},
      filledSteps(form.steps),
      form.seed.trim(),
      form.alpha.trim(),
      filled(form.reading),
      filled(form.tables),
    ]),
  );
  return a === b;
}

/** The entries that are not blank, in a fixed order. */
export function filled(record: Readonly<Partial<Record<string, string>>>): [string, string][] {
  return Object.entries(record)
    .filter((entry): entry is [string, string] => Boolean(entry[1]?.trim()))
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

function numberIn(field: string, text: string, example: string): number | undefined {
  if (text.trim() === "") return undefined;
  if (/^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text)) return Number(text);
  throw new Refusal(
    `${field}: ${quoted(text)} is not a number. Type one such as ${example}, or leave the field empty.`,
  );
}

/** Good enough to decide which other options to show; the engine does the strict reading. */
function roughValue(spec: OptionSpec, text = ""): OptionValue {
  if (text.trim() === "") return spec.default;
  const scalar = (item: string): OptionScalar => {
    if (spec.type === "boolean") return item === "true";
    if (spec.type !== "number" && spec.type !== "integer") return item;
    return Number.isNaN(Number(item)) ? item.toLowerCase() : Number(item);
  };
  return spec.list ? listItems(text).map(scalar) : scalar(text.trim());
}
