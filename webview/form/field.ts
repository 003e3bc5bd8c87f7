import { splitHelp } from "../../src/panel/words.js";
import { builderFor, type Child } from "../elements.js";
import { prose } from "../result/prose.js";

/** The form lives only in the panel, so unlike the result it can count on a global document. */
export const h = builderFor(document);

export interface FieldAbout {
  /** Such as `role:group`: how a script finds the field. */
  readonly key: string;
  readonly label: string;
  readonly help?: string;
  /** Whether it takes a whole row of the form. */
  readonly wide?: boolean;
}

/** The first sentence, and the rest on request. */
function helpView(help: string): HTMLElement {
  const [line, rest] = splitHelp(help);
  if (!rest) return h("span", { class: "help" }, ...prose(h, line));
  const summary = h("summary", {}, ...prose(h, line), " ", h("span", { class: "more" }, "More"));
  return h("details", { class: "help" }, summary, ...prose(h, rest));
}

/** A label, some controls and their help. */
export function field({ key, label, help, wide }: FieldAbout, ...controls: Child[]): HTMLElement {
  return h(
    "div",
    {
      class: wide ? "field wide" : "field",
      role: "group",
      "aria-label": label,
      "data-field": key,
    },
    h("span", { class: "label", "aria-hidden": "true" }, label),
    ...controls,
    help && helpView(help),
  );
}

/** A part of the form that is folded away. `note` stays in sight beside its title. */
export function fold(title: string, note: HTMLElement, ...content: Child[]): HTMLDetailsElement {
  return h("details", { class: "fold" }, h("summary", {}, title, note), h("div", {}, ...content));
}
