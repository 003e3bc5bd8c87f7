import type { TestDescription } from "../../src/contract/description.js";
import { optionsUnder } from "../../src/contract/designs.js";
import type { OptionSpec } from "../../src/contract/option-spec.js";
import { describeValues } from "../../src/contract/resolve-options.js";
import { applicableOptions, changedOptions, type Form, listItems, optionText } from "../../src/panel/form.js";
import { fill } from "../elements.js";
import { field, fold, h } from "./field.js";
import type { FormAccess, FormPart } from "./form-access.js";
import { pickSeveral } from "./name-pickers.js";
import { checkbox, dropdown, textField } from "./toolkit.js";

/** The test's options, the level and the seed. */
export function optionFields(test: TestDescription, access: FormAccess): FormPart {
  const folded = Object.entries(test.options).filter(([, spec]) => !spec.labelsOf);
  const fields = new Map(folded.map(([name]) => [name, h("div", { class: "contents" })]));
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
      ...fields.values(),
      setting("alpha", "Level", "0.05", "The chance of a false alarm that you accept. Choose it before you look."),
      setting("seed", "Seed", "1", "Fixes the random draws: the same seed gives the same result."),
    ),
  );
  element.open = folded.some(([, spec]) => spec.required ?? spec.mustChoose);
  const refresh = (form: Form) => {
    const applicable = applicableOptions(test, form);
    const specs = optionsUnder(test, form.roles);
    for (const [name, place] of fields) {
      // A design changes some defaults, and the engine's guess some choices. A text field is left to its typist.
      const state =
        specs[name].type === "choice" ? String(form.options[name] || specs[name].default) : String(specs[name].default);
      if (drawn.get(name) !== state && !place.contains(document.activeElement))
        fill(place, optionField(name, specs[name], access));
      drawn.set(name, state);
      (place.firstElementChild as HTMLElement).hidden = !applicable.includes(name);
    }
    const changed = Object.entries({ ...changedOptions(test, form), level: form.alpha.trim(), seed: form.seed.trim() });
    note.textContent = changed.flatMap(([name, text]) => (text ? `${name} = ${text}` : [])).join("; ") || "defaults";
  };
  return { element, refresh };
}

export function optionField(name: string, spec: OptionSpec, access: FormAccess): HTMLElement {
  const standard = optionText(spec.default);
  const typed = access.form.options[name] ?? "";
  const current = typed || standard;
  const set = (text: string) => access.change({ options: { ...access.form.options, [name]: text } });
  const about = { key: `option:${name}`, label: name, help: spec.help };
  const words = (spec.words ?? []).map((value) => ({ value, label: value }));

  if (spec.type === "boolean" && !spec.list) {
    const control = checkbox(name, current === "true", (checked) => set(String(checked)));
    const shown = field(about, control);
    shown.classList.add("self-labelled");
    return shown;
  }
  if (spec.type === "choice" && !spec.list) {
    const choices = spec.required ? [{ value: "", label: "Choose…" }, ...words] : words;
    return field(about, dropdown(name, choices, current, set));
  }
  if (spec.type === "choice" && !spec.list?.sequence) {
    const setTicked = (ticked: string[]) =>
      set(optionText(words.map(({ value }) => value).filter((word) => ticked.includes(word))));
    const help = `${spec.help} With none ticked: ${standard || "none"}.`;
    return field({ ...about, help }, pickSeveral(name, words, listItems(current), setTicked));
  }
  const control = textField(name, typed, set, {
    placeholder: spec.mustChoose ? "Choose…" : standard,
    onEnter: access.run,
  });
  return field({ ...about, help: `${spec.help} Takes ${describeValues(spec)}.` }, control);
}
