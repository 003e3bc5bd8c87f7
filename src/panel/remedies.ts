// A message's remedies as the panel offers them, and what each does to the form.
import type { TestDescription } from "../contract/description.js";
import { takesAlign } from "../contract/designs.js";
import { labelOf, type OptionValue } from "../contract/option-spec.js";
import { namesIn } from "../input/roles.js";
import { joinList } from "../lists.js";
import { type Change, type Message, textOf } from "../message.js";
import { listed } from "../wording.js";
import { type Amendment, type Form, listItems, optionText, typedValues } from "./form.js";
import { alignedOnceNeeded, blocksIn } from "./roles.js";
import { READING_LABELS, spelt, type Words, wordsFor } from "./words.js";

type Titles = Readonly<Record<string, string>>;

export interface ShownMessage {
  readonly text: string;
  readonly buttons: readonly { readonly label: string; readonly change: Change }[];
}

/** A shared message may offer what this test does not have, and a button for that would do nothing. */
function isPossible(change: Change, test: TestDescription, titles: Titles): boolean {
  if (change.test !== undefined) return Object.hasOwn(titles, change.test);
  return (
    Object.keys(change.options ?? {}).every((name) => Object.hasOwn(test.options, name)) &&
    Object.keys(change.roles ?? {}).every((name) => test.input.roles.some((role) => role.name === name)) &&
    Object.keys(change.reading ?? {}).every((name) => Object.hasOwn(READING_LABELS, name)) &&
    (!change.align || takesAlign(test))
  );
}

/** For a remedy that has no label of its own. */
function describeChange(change: Change, test: TestDescription, titles: Titles): string {
  if (change.test !== undefined) return `Switch to “${titles[change.test]}”`;
  const setting = (label: string, value: OptionValue | null) =>
    value === null
      ? `clear “${label}”`
      : typeof value === "boolean"
        ? `turn ${value ? "on" : "off"} “${label}”`
        : `set “${label}” to ${optionText(value)}`;
  const roleLabel = (name: string) => test.input.roles.find((role) => role.name === name)!.label;
  const others = Object.entries<OptionValue | undefined>({ align: change.align, ...change.reading, ...change.steps });
  const text = listed([
    ...Object.entries(change.options ?? {}).map(([name, value]) => setting(labelOf(name, test.options[name]), value)),
    ...Object.entries(change.roles ?? {}).map(([name, value]) => setting(roleLabel(name), value)),
    ...others.flatMap(([name, value]) =>
      value === undefined ? [] : setting(READING_LABELS[name as keyof typeof READING_LABELS] ?? spelt(name), value),
    ),
  ]);
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** With no remedy to press, it is the whole message. `words` rewords what is left of flags and ids. */
export function shownMessage(
  message: Message,
  test: TestDescription,
  titles: Titles,
  words: Words = wordsFor(test, titles),
): ShownMessage {
  const possible =
    typeof message === "string" ? [] : message.remedies.filter(({ change }) => isPossible(change, test, titles));
  const buttons = possible.map(({ label, change }) => ({
    label: `${label ?? describeChange(change, test, titles)} and run again`,
    change,
  }));
  return {
    text: words(typeof message === "string" || buttons.length === 0 ? textOf(message) : message.cause),
    buttons,
  };
}

/** The roles with the change made. A column that gets another role, or is excluded, stops being a variable. */
function rolesAfter({ roles }: Form, change: Change): Form["roles"] {
  const given = Object.entries(change.roles ?? {}).map(([name, value]) => [name, value ?? undefined] as const);
  const taken = [
    ...given.flatMap(([name, value]) => (name === "levels" ? [] : namesIn(value))),
    ...(change.steps?.exclude ?? []),
  ];
  const without = (names: readonly string[]) => names.filter((name) => !taken.includes(name));
  return {
    ...roles,
    ...(roles.columns && { columns: without(roles.columns) }),
    ...(roles.blocks && { blocks: blocksIn(roles.blocks).map(without) }),
    ...Object.fromEntries(given),
  };
}

export function amendmentFor(form: Form, change: Change): Amendment {
  const { missing, ...reading } = change.reading ?? {};
  const { exclude, transform, transpose } = change.steps ?? {};
  const { roles, align } = alignedOnceNeeded(form, { ...form, roles: rolesAfter(form, change) });
  const allMissing = [...listItems(form.reading.missing ?? ""), ...[missing ?? []].flat().map(String)];
  return {
    roles,
    align: change.align ?? align,
    options: typedValues(change.options ?? {}),
    reading: { ...typedValues(reading), ...(missing !== undefined && { missing: optionText(allMissing) }) },
    steps: {
      ...(exclude && { exclude: [joinList([...(form.steps?.exclude ?? []).flatMap(listItems), ...exclude])] }),
      ...(transform && { transform: [transform] }),
      ...(transpose !== undefined && { transpose: transpose ? ["true"] : [] }),
    },
  };
}
