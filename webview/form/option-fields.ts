import type { TestDescription } from "../../src/contract/description.js";
import { optionsUnder } from "../../src/contract/designs.js";
import { labelOf, type OptionSpec } from "../../src/contract/option-spec.js";
import { describeValues } from "../../src/contract/resolve-options.js";
import {
  applicableOptions,
  changedOptions,
  type Form,
  isEssential,
  listItems,
  optionText,
} from "../../src/panel/form.js";
import { fill } from "../elements.js";
import { field, fold, h } from "./field.js";
import type { FormAccess, FormPart } from "./form-access.js";
import { pickSeveral } from "./name-pickers.js";
import { checkbox, dropdown, textField } from "./toolkit.js";

const SWITCHED: Partial<Record<string, string>> = { true: "on", false: "off" };

export interface OptionFields extends FormPart {
  /** What the test cannot run without, and all that depends on it, such as a model and its parameters. */
  readonly essentials: HTMLElement;
}

/** The test's options, the level and the seed. */
export function optionFields(test: TestDescription, access: FormAccess): OptionFields {
  const names = Object.keys(test.options).filter((name) => !test.options[name].labelsOf);
  const fields = new Map(names.map((name) => [name, h("div", { class: "contents" })]));
  const conditionsOf = (name: string) => Object.keys(test.options[name].when ?? {});
  const needed = Object.keys(test.options).filter((name) => isEssential(test.options[name]));
  // An option that can take the place of a needed one, as a shift does of a margin, stands beside it.
  const standsOut = (name: string) =>
    [name, ...conditionsOf(name)].some((own) => needed.includes(own)) || needed.flatMap(conditionsOf).includes(name);
  const placed = (out: boolean) => [...fields].flatMap(([name, place]) => (standsOut(name) === out ? place : []));
  const essentials = h("div", { class: "fields", hidden: placed(true).length === 0 }, ...placed(true));
  const drawn = new Map<string, string>();
  const setting = (key: "alpha" | "seed", label: string, placeholder: string, help: string) =>
    field(
      { key, label, help },
      textField(label, access.form[key], (text) => access.change({ [key]: text }), {
        placeholder,
        onEnter: access.run,
      }),
    );
  const note = h("span", { class: "note" });
  const element = fold(
    "Options",
    note,
    h(
      "div",
      { class: "fields" },
      ...placed(false),
      setting("alpha", "Level", "0.05", "The chance of a false alarm that you accept. Choose it before you look."),
      setting("seed", "Seed", "1", "Fixes the random draws: the same seed gives the same result."),
    ),
  );
  const refresh = (form: Form) => {
    const applicable = applicableOptions(test, form);
    const specs = optionsUnder(test, form.roles);
    for (const [name, place] of fields) {
      // A design changes some defaults, and the engine's guess some values. A field in use is left to its user.
      const state = JSON.stringify([form.options[name], specs[name].default]);
      if (drawn.get(name) !== state && !place.contains(document.activeElement))
        fill(place, optionField(name, specs[name], access));
      drawn.set(name, state);
      (place.firstElementChild as HTMLElement).hidden = !applicable.includes(name);
    }
    const changed = Object.entries(changedOptions(test, form))
      .filter(([name]) => fields.has(name) && !standsOut(name))
      .map(([name, text]) => [
        labelOf(name, specs[name]),
        specs[name].type === "boolean" ? (SWITCHED[text] ?? text) : text,
      ]);
    const all = [...changed, ["Level", form.alpha.trim()], ["Seed", form.seed.trim()]];
    note.textContent = all.flatMap(([label, text]) => (text ? `${label}: ${text}` : [])).join("; ") || "defaults";
  };
  return { element, essentials, refresh };
}

export function optionField(name: string, spec: OptionSpec, access: FormAccess): HTMLElement {
  const standard = optionText(spec.default);
  const typed = access.form.options[name] ?? "";
  const current = typed || standard;
  const set = (text: string) => access.change({ options: { ...access.form.options, [name]: text } });
  const label = labelOf(name, spec);
  const about = { key: `option:${name}`, label, help: spec.help };
  const words = (spec.words ?? []).map((value) => ({ value, label: value }));

  if (spec.type === "boolean" && !spec.list) {
    const control = checkbox(label, current === "true", (checked) => set(String(checked)));
    const shown = field(about, control);
    shown.classList.add("self-labelled");
    return shown;
  }
  if (spec.type === "choice" && !spec.list) {
    const choices = spec.required ? [{ value: "", label: "Choose…" }, ...words] : words;
    return field(about, dropdown(label, choices, current, set));
  }
  if (spec.type === "choice" && !spec.list?.sequence) {
    const setTicked = (ticked: string[]) =>
      set(optionText(words.map(({ value }) => value).filter((word) => ticked.includes(word))));
    const help = `${spec.help} With none ticked: ${standard || "none"}.`;
    return field({ ...about, help }, pickSeveral(label, words, listItems(current), setTicked));
  }
  const control = textField(label, typed, set, {
    placeholder: spec.mustChoose ? "Choose…" : standard,
    onEnter: access.run,
  });
  return field({ ...about, help: `${spec.help} Takes ${describeValues(spec)}.` }, control);
}
