import type { TestDescription } from "../../src/contract/description.js";
import { namesIn } from "../../src/input/roles.js";
import { offersAlign } from "../../src/panel/form.js";
import type { RoleChoice } from "../../src/panel/roles.js";
import { listed } from "../../src/wording.js";
import { fill } from "../elements.js";
import { field, fold, h } from "./field.js";
import { checkbox } from "./toolkit.js";

export interface DesignFold {
  readonly element: HTMLElement;
  /** Takes in the fields of the design's roles. */
  hold(fields: readonly HTMLElement[], choice: RoleChoice): void;
  refresh(choice: RoleChoice): void;
}

const ALIGN = {
  key: "align",
  label: "Align",
  help: "First takes each stratum's or paired subject's own mean off the variables, so that differences between them do not drown the effect.",
};

/** The folded part of the form for subjects, strata and series. What is chosen stays in sight beside its title. */
export function designFold(test: TestDescription, setAlign: (align: boolean) => void): DesignFold {
  const roles = test.input.roles.filter(({ design }) => design);
  const [note, places, alignPlace] = [
    h("span", { class: "note" }),
    h("div", { class: "contents" }),
    h("div", { class: "contents" }),
  ];
  const element = fold("Study design", note, h("div", { class: "fields roles" }, places, alignPlace));
  element.hidden = roles.length === 0;

  function refresh(choice: RoleChoice): void {
    const chosen = roles.flatMap(({ name, label }) => {
      const columns = namesIn(choice.roles[name]);
      return columns.length > 0 ? `${label.toLowerCase()}: ${listed(columns)}` : [];
    });
    const offered = offersAlign(test, choice);
    note.textContent = [...chosen, ...(offered && choice.align ? ["aligned"] : [])].join("; ") || "independent rows";
    if (offered === alignPlace.hasChildNodes()) return;
    const shown = offered && field(ALIGN, checkbox(ALIGN.label, choice.align === true, setAlign));
    if (shown) shown.classList.add("self-labelled");
    fill(alignPlace, shown);
  }
  return {
    element,
    refresh,
    hold(fields, choice) {
      fill(places, ...fields);
      refresh(choice);
    },
  };
}
