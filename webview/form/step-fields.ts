import type { Form } from "../../src/panel/form.js";
import type { Post } from "../../src/panel/messages.js";
import type { Inspected } from "../../src/panel/state.js";
import { filledSteps, JOINED, type TypedSteps } from "../../src/panel/steps.js";
import { isByRow, STEP_HELP, type Transform } from "../../src/table/prepare/steps.js";
import type { TableSummary } from "../../src/table/types.js";
import { counted, formatCount } from "../../src/wording.js";
import { fill } from "../elements.js";
import { tool } from "../panel/tools.js";
import { field, fold, h } from "./field.js";
import type { FormAccess, FormPart } from "./form-access.js";
import { sideTableFields } from "./side-table-fields.js";
import { checkbox, dropdown, textField } from "./toolkit.js";

type Name = keyof TypedSteps;

export interface StepFields extends FormPart {
  show(inspected: Inspected): void;
}

const TRANSFORMS: Readonly<Record<Transform | "", string>> = {
  "": "None",
  log: "Logarithm",
  log1p: "Logarithm of 1 + x, for counts",
  sqrt: "Square root",
  rank: "Ranks",
  proportion: "Share of the row",
  clr: "Centred log-ratio",
};

const rowsOf = (tables: readonly TableSummary[]) => tables.reduce((total, { rows }) => total + rows, 0);

/** The folded part of the form for the steps of preparing, with the rows that they leave beside its title. */
export function stepFields(access: FormAccess, post: Post): StepFields {
  const typed = (name: Name) => access.form.steps?.[name] ?? [];
  const set = (name: Name, texts: readonly string[]) =>
    access.change({ steps: { ...access.form.steps, [name]: texts } });
  const stepField = (name: Name, control: HTMLElement) =>
    field({ key: `step:${name}`, ...STEP_HELP[name], help: access.words(STEP_HELP[name].help) }, control);
  const line = (name: Name, place: number, placeholder: string, onChange?: () => void) => {
    const change = (text: string) => {
      set(
        name,
        Array.from({ length: Math.max(typed(name).length, place + 1) }, (_, at) =>
          at === place ? text : (typed(name)[at] ?? ""),
        ),
      );
      onChange?.();
    };
    return textField(STEP_HELP[name].label, typed(name)[place] ?? "", change, { placeholder, reportOn: "commit" });
  };
  const oneLine = (name: Name, placeholder: string) => stepField(name, line(name, 0, placeholder));

  /** There is always one empty line more. */
  function manyLines(name: Name, placeholder: string): HTMLElement {
    const lines = h("div", { class: "stack" });
    const grow = () => {
      const wanted = typed(name).findLastIndex((text) => text.trim() !== "") + 2;
      while (lines.children.length < wanted)
        lines.append(line(name, lines.children.length, lines.children.length > 0 ? "Another" : placeholder, grow));
    };
    grow();
    return stepField(name, lines);
  }

  const transposing = checkbox("Transpose", typed("transpose").length > 0, (on) =>
    set("transpose", on ? ["true"] : []),
  );
  const transpose = stepField("transpose", transposing);
  transpose.classList.add("self-labelled");
  const joined = { ...STEP_HELP.join, name: JOINED, required: false };
  const join = sideTableFields([joined], access, (name) => post({ type: "pickSideTable", name }));
  join.element.className = "contents";
  const choices = Object.entries(TRANSFORMS).map(([value, label]) => ({ value, label }));
  const transform = dropdown("Transform", choices, typed("transform")[0] ?? "", (name) =>
    access.change({
      steps: { ...access.form.steps, transform: [name], whole: isByRow(name as Transform) ? typed("whole") : [] },
    }),
  );
  const [key, whole] = [oneLine("on", "First columns"), oneLine("whole", "The variables")];
  const fields = [
    transpose,
    join.element,
    key,
    oneLine("stack", "Such as before, after"),
    manyLines("derive", "Such as change = after - before"),
    manyLines("conditions", "Such as age >= 30"),
    manyLines("cut", "Such as age = 30, 60"),
    oneLine("exclude", "Such as *_blank"),
    field({ key: "step:transform", label: "Transform", help: "Applied to the variables." }, transform),
    whole,
  ];
  const [note, notes] = [h("span", { class: "note" }), h("div")];
  const element = fold(
    "Preparing",
    note,
    h("div", { class: "fields" }, ...fields),
    notes,
    h("div", { class: "row tools" }, tool("showTable", post)),
  );

  const isPrepared = ({ steps, tables }: Form) => filledSteps(steps).length > 0 || tables[JOINED] !== undefined;
  return {
    element,
    refresh(form) {
      join.refresh(form);
      key.hidden = form.tables[JOINED] === undefined;
      whole.hidden = !isByRow(typed("transform")[0] as Transform);
      if (!isPrepared(form)) note.textContent = "the file as it stands";
    },
    show({ tables, prepared }) {
      fill(notes, ...(prepared?.notes ?? []).map((text) => h("p", { class: "notice warning" }, access.words(text))));
      if (!isPrepared(access.form)) return;
      element.open ||= !tables;
      const steps = [
        ...filledSteps(access.form.steps).map(([name]) => name),
        ...(key.hidden ? [] : (["join"] as const)),
      ];
      const names = steps
        .filter((name) => name !== "on" && name !== "whole")
        .map((name) => STEP_HELP[name].label.toLowerCase());
      const count =
        tables && prepared ? `${counted(rowsOf(tables), "row")} from ${formatCount(rowsOf(prepared.read))}` : "failed";
      note.textContent = `${count}; ${names.join(", ")}`;
    },
  };
}
