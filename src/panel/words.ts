// The form's names for what the engine and the guides call by flags, options' names and tests' ids.
import type { TestDescription } from "../contract/description.js";
import { labelOf } from "../contract/option-spec.js";
import { DRIFT } from "../engine/drift/description.js";
import { flagOf } from "../input/role-flags.js";
import { flagOfStep, STEP_HELP, STEP_NAMES } from "../table/prepare/steps.js";
import type { ReadOptions } from "../table/types.js";

/** `Log density` for `logDensity`. */
export function spelt(name: string): string {
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])|[-_]/g, " ").toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** The first sentence, and the rest. */
export function splitHelp(help: string): [line: string, rest: string] {
  const end = /(?<!\b(?:e\.g|i\.e|al|vs))[.?!](?=\s)/.exec(help);
  return end ? [help.slice(0, end.index + 1), help.slice(end.index + 1).trim()] : [help, ""];
}

export const READING_LABELS: Readonly<Record<keyof ReadOptions, string>> = {
  delimiter: "Delimiter",
  decimal: "Decimal mark",
  header: "First row",
  dateFormat: "Dates",
  encoding: "Encoding",
  sheet: "Sheet",
  skip: "Lines to skip",
  missing: "Also missing",
  censored: "Cells like <0.05",
};

/** Rewords a text for a reader who has the form, and no command line. */
export type Words = (text: string) => string;

function labelsByFlag({ id, input }: TestDescription): Map<string, string> {
  const flagged = (name: string) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
  return new Map([
    ...Object.entries(READING_LABELS).map(([name, label]) => [flagged(name), label] as const),
    ...STEP_NAMES.map((name) => [flagOfStep(name), STEP_HELP[name].label] as const),
    ...input.roles.map(({ name, label }) => [flagOf(name).replace(/=COLUMN$/, ""), label] as const),
    ...Object.entries({ "--no-header": "First row", "--alpha": "Level", "--set": "Options" }),
    ...(id === DRIFT.id
      ? [
          ["--columns", DRIFT.options.columns.label!] as const,
          ["--min-effect", DRIFT.options.minEffect.label!] as const,
        ]
      : []),
  ]);
}

/** What stands in double quotes is the user's own, and stays as it is. `titles` are the tests', by their ids, and `studied` the ids that a study speaks of. */
export function wordsFor(
  test: TestDescription,
  titles: Readonly<Record<string, string>> = {},
  studied: readonly string[] = [],
): Words {
  const flags = labelsByFlag(test);
  const named = new Map(Object.entries({ ...titles, [test.id]: test.title }));
  const option = (name: string) =>
    Object.hasOwn(test.options, name) ? `“${labelOf(name, test.options[name])}”` : undefined;
  const flag = (text: string) => `“${flags.get(text) ?? spelt(text.replace(/^--(\w+ )?/, ""))}”`;
  const title = (id: string) => (named.has(id) ? `“${named.get(id)}”` : undefined);
  const isOnlyAnId = (id: string) => id.includes("-") && !named.get(id)?.includes(id);
  const reword = (text: string) =>
    text
      .replace(
        /`([^`]+)`/g,
        (all, code: string) => option(code) ?? title(code) ?? (/^--|^\w+=/.test(code) ? code : all),
      )
      .replace(/--(?:role|table) \w+(?:=[A-Z]+\b)?|(?<![\w-])--(?!set \w+=)[a-z][a-z-]*/g, (all) =>
        flag(all.replace(/=.*/, "")),
      )
      .replace(
        /\b([Pp]ass|[Gg]ive) (“[^”]+”) (?!or\b|and\b|if\b|in\b|a\b|an\b|for\b)(?=\S)/g,
        (_, verb: string, label: string) => `${/^[A-Z]/.test(verb) ? "Set" : "set"} ${label} to `,
      )
      .replace(/(?:--set )?\b(\w+)=(?=[\w.-])/g, (all, name: string) => (option(name) ? `${option(name)} = ` : all))
      .replace(/\b([Tt]he option )(\w+)/g, (all, start: string, name: string) =>
        option(name) ? start + option(name) : all,
      )
      // An id such as energy or t-test may be plain English, so it is taken for a test only in a study or at a message's start.
      .replace(
        /(?<![\w.“-])[a-z][a-z\d]*(?:-[a-z\d]+)*(?![\w-]|\.\w)/g,
        (id) => ((isOnlyAnId(id) || studied.includes(id)) && title(id)) || id,
      );
  return (text) =>
    (studied.length === 0 && text.startsWith(`${test.id} `) ? `This test${text.slice(test.id.length)}` : text)
      .split(/("[^"]*")/)
      .map((part, place) => (place % 2 === 1 ? part : reword(part)))
      .join("");
}

/** A test's declaration with all its prose reworded. */
export function reworded(test: TestDescription, words: Words): TestDescription {
  const helped = <Part extends { readonly help: string }>(part: Part) => ({ ...part, help: words(part.help) });
  const each = <Value>(record: Readonly<Record<string, Value>>, change: (value: Value) => Value) =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
  const { summary, input, options, guide } = test;
  return {
    ...test,
    summary: words(summary),
    input: { ...input, roles: input.roles.map(helped), tables: input.tables.map(helped) },
    options: each(options, helped),
    guide: guide && {
      ...guide,
      use: words(guide.use),
      assumptions: guide.assumptions.map(words),
      statistic: words(guide.statistic),
      details: each(guide.details, words),
    },
  };
}
