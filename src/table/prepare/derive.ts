// A new numeric column, from a formula in the others.
import { textOf } from "../../message.js";
import { differentiate } from "../../numerics/formulas/formula.js";
import { readFormula } from "../../numerics/formulas/read.js";
import { Refusal } from "../../refusal.js";
import { quoted } from "../../wording.js";
import { notesOn } from "../column-notes.js";
import { tidy } from "../spelling.js";
import type { Table } from "../table.js";
import { computedColumn, valuesFor, withReplaced } from "./columns.js";

/** It takes the place of a column of the same name. Where a cell in the formula is missing, so is the result. */
export function deriveColumn(table: Table, typedName: string, text: string): Table {
  const name = tidy(typedName);
  if (name === "") throw new Refusal("--derive needs a name for the new column, such as change=after-before.");
  const subject = `The formula for ${quoted(name)}`;
  const names = table.columns.map((column) => column.name);
  const formula = readFormula(text, names, subject);
  const used = formula.used.map((place) => table.columns[place]);
  const inputs = used.map((column) => valuesFor(table, column, "used in a formula"));

  // The formula is given only the columns that it names, however many the table has.
  const steps = formula.steps.map((step) =>
    "variable" in step ? { variable: formula.used.indexOf(step.variable) } : step,
  );
  const valueAt = differentiate({ ...formula, steps });
  const [point, gradient] = [new Float64Array(used.length), new Float64Array(used.length)];
  const computed = computedColumn(
    name,
    table.rows,
    (row) => {
      for (let place = 0; place < inputs.length; place++) if (Number.isNaN((point[place] = inputs[place][row]))) return;
      return valueAt(point, gradient);
    },
    `the formula for ${quoted(name)} has no finite value in this row, as after a division by 0 or the logarithm of 0. ` +
      "Change the formula, or leave such rows out with --where.",
  );
  const notes = used.flatMap((column) => [
    ...notesOn(table, column).map(textOf),
    ...(column.type === "date"
      ? [`${subject} takes the dates of ${quoted(column.name)} in seconds. A day has 86400.`]
      : []),
  ]);
  const [made, old] = [{ ...computed, notes }, table.columns[names.indexOf(name)]];
  return old ? withReplaced(table, new Map([[old, made]])) : { ...table, columns: [...table.columns, made] };
}
