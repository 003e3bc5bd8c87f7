import type { TestDescription } from "../../src/contract/description.js";
import { labelOf, type OptionSpec } from "../../src/contract/option-spec.js";
import { namesIn } from "../../src/input/roles.js";
import { type Form, listItems, optionText } from "../../src/panel/form.js";
import type { TableSummary } from "../../src/table/types.js";
import { fill } from "../elements.js";
import { field, h } from "./field.js";
import type { FormAccess, FormPart } from "./form-access.js";
import { pickSeveral } from "./name-pickers.js";
import { optionField } from "./option-fields.js";

export interface LabelFields extends FormPart {
  show(tables: readonly TableSummary[] | undefined): void;
}

/** The options that name labels in the data, such as a set of nodes. They are ticked; where labels are too many, typed. */
export function labelFields(test: TestDescription, access: FormAccess): LabelFields {
  const specs = Object.entries(test.options).filter(([, spec]) => spec.labelsOf);
  const element = h("div", { class: "fields" });
  element.hidden = specs.length === 0;
  let tables: readonly TableSummary[] = [];
  let drawnFor: string | undefined;

  function labelField(name: string, spec: OptionSpec, columns: readonly string[]): HTMLElement {
    const lists = tables
      .flatMap((table) => table.columns.filter((column) => columns.includes(column.name)))
      .map(({ labels, levels }) => labels ?? levels?.map((level) => level.name));
    if (lists.length === 0 || lists.includes(undefined)) return optionField(name, spec, access);
    const chosen = listItems(access.form.options[name] ?? "");
    // What was chosen for other columns stays in sight, so that it can be unticked.
    const labels = [...new Set([...lists.flatMap((list) => list ?? []), ...chosen])];
    const choices = labels
      .sort(new Intl.Collator("en", { numeric: true }).compare)
      .map((value) => ({ value, label: value }));
    const set = (ticked: string[]) =>
      access.change({ options: { ...access.form.options, [name]: optionText(ticked) } });
    const label = labelOf(name, spec);
    return field({ key: `option:${name}`, label, help: spec.help }, pickSeveral(label, choices, chosen, set));
  }

  function refresh({ roles }: Form): void {
    const columns = specs.map(([, { labelsOf = [] }]) => labelsOf.flatMap((role) => namesIn(roles[role])));
    if (drawnFor === JSON.stringify(columns)) return;
    drawnFor = JSON.stringify(columns);
    fill(element, ...specs.map(([name, spec], at) => labelField(name, spec, columns[at])));
  }

  function show(inspected: readonly TableSummary[] = []): void {
    [tables, drawnFor] = [inspected, undefined];
    refresh(access.form);
  }
  return { element, refresh, show };
}
