// The form. Its fields keep what is being typed, so they are made once for an edition, and then only refreshed.
import { originText } from "../../src/contract/description.js";
import { besideMatrix } from "../../src/contract/distances.js";
import { DRIFT } from "../../src/engine/drift/description.js";
import { reworded, wordsFor } from "../../src/panel/words.js";
import { whereText } from "../../src/wording.js";
import { fill } from "../elements.js";
import type { Actions, Page } from "../panel/page-state.js";
import { composed, region, type View, watching } from "../panel/region.js";
import { prose } from "../result/prose.js";
import { h } from "./field.js";
import type { FormAccess } from "./form-access.js";
import { labelFields } from "./label-fields.js";
import { optionFields } from "./option-fields.js";
import { readingFields } from "./reading-fields.js";
import { RoleFields } from "./role-fields.js";
import { sideTableFields } from "./side-table-fields.js";
import { stepFields } from "./step-fields.js";
import { button } from "./toolkit.js";

function editionView(first: Page, { post, edit, run }: Actions): View<Page> {
  const words = wordsFor(first.test, first.titles);
  const test = reworded(first.test, words);
  const access = { form: first.form, change: edit, run, words } satisfies FormAccess;
  const sides = sideTableFields(test.input.tables, access, (name) => post({ type: "pickSideTable", name }));
  const [labels, options] = [labelFields(test, access), optionFields(test, access)];
  const [steps, reading] = [stepFields(access, post), readingFields(access)];
  const [rolesPlace, designPlace] = [h("div"), h("div")];
  const filter = region<Page>(
    h("div", { class: "row filter" }),
    ({ form }) => [form.where],
    ({ form: { where } }) =>
      where
        ? [`Only the rows where ${whereText(where)}.`, button("Use all rows", () => edit({ where: undefined }))]
        : [],
  );
  const showTables = watching<Page>(
    ({ inspected, form }) => [inspected, besideMatrix(test, form.tables) === test],
    ({ inspected, form: { roles, alternative, align, tables: picked } }) => {
      if (!inspected) return;
      const { tables, prepared } = inspected;
      const fields = tables && new RoleFields(besideMatrix(test, picked), tables, { roles, alternative, align }, edit);
      fill(rolesPlace, fields?.element);
      fill(designPlace, fields?.design.element);
      labels.show(tables);
      steps.show(inspected);
      reading.show(prepared?.read ?? tables);
    },
  );
  const refresh = watching<Page>(
    ({ form }) => [form],
    ({ form }) => {
      access.form = form;
      for (const part of [labels, sides, options, steps]) part.refresh(form);
    },
  );
  const origin = test.plugin && h("span", { class: "origin" }, ` From ${originText(test.plugin)}.`);
  const element = h(
    "div",
    {},
    h("p", { class: "help summary" }, h("span", {}, ...prose(h, test.summary)), origin),
    filter.element,
    rolesPlace,
    labels.element,
    sides.element,
    options.essentials,
    designPlace,
    options.element,
    test.id !== DRIFT.id && steps.element,
    reading.element,
  );
  return composed(element, refresh, showTables, filter);
}

export function formView(actions: Actions): View<Page> {
  let fields: View<Page>;
  const place = region<Page>(
    h("section", { class: "form", "aria-label": "Set-up" }),
    ({ edition }) => [edition],
    (page) => [(fields = editionView(page, actions)).element],
  );
  return composed(place.element, place, (page) => fields.update(page));
}
