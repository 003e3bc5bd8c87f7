import type { SideTableSpec } from "../../src/input/types.js";
import type { Form } from "../../src/panel/form.js";
import { spelt } from "../../src/panel/words.js";
import { field, h } from "./field.js";
import type { FormAccess, FormPart } from "./form-access.js";
import { button } from "./toolkit.js";

const nameAt = (address?: string) => address && decodeURIComponent(address.slice(address.lastIndexOf("/") + 1));

/** The further files that a test reads. `pick` asks the host for one, as a panel cannot open a file dialog. */
export function sideTableFields(
  specs: readonly (Pick<SideTableSpec, "name" | "help" | "required"> & { readonly label?: string })[],
  access: FormAccess,
  pick: (name: string) => void,
): FormPart {
  const rows = specs.map(({ name, label = spelt(name), help, required }) => {
    const file = h("span", { class: "file-name" });
    const choose = button("Choose…", () => pick(name), { label: `Choose a file for ${name}` });
    const forget = () => {
      access.change({ tables: { ...access.form.tables, [name]: undefined } });
      choose.focus();
    };
    const remove = button("Remove", forget, { label: `Remove the file for ${name}` });
    return {
      element: field({ key: `table:${name}`, label, help }, h("div", { class: "row" }, choose, file, remove)),
      refresh({ tables }: Form) {
        file.textContent = nameAt(tables[name]) ?? (required ? "No file yet" : "None");
        remove.hidden = tables[name] === undefined;
      },
    };
  });
  return {
    element: h("div", { class: "fields", hidden: rows.length === 0 }, ...rows.map(({ element }) => element)),
    refresh: (form) => rows.forEach((row) => row.refresh(form)),
  };
}
