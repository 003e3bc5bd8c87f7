// Keeps the rows that lie in a range, or that lack a label.
import { range } from "../../numerics/random.js";
import { Refusal } from "../../refusal.js";
import type { Warn } from "../../warn.js";
import { counted, didYouMean, listed, listedInQuotes, quoted } from "../../wording.js";
import { columnNamed, findColumn, NameIndex } from "../find-column.js";
import { readLabels } from "../read-labels.js";
import { tidy } from "../spelling.js";
import type { Table } from "../table.js";
import { takeTableRows } from "../take-rows.js";
import { boundIn } from "./bounds.js";
import { valuesFor } from "./columns.js";
import { type Condition, parseCondition } from "./steps.js";

type RowTest = (row: number) => boolean;

const DAY_SECONDS = 86_400;

const COMPARISONS = {
  "<": (value: number, bound: number) => value < bound,
  "<=": (value: number, bound: number) => value <= bound,
  ">": (value: number, bound: number) => value > bound,
  ">=": (value: number, bound: number) => value >= bound,
};

/** Throws a `Refusal` if the text is no condition. `x>=1` is an equality if the table has a column `x>` and no `x`. */
export function readCondition(table: Table, text: string): Condition {
  const condition = parseCondition(text);
  if (!condition || condition.value.trim() === "")
    throw new Refusal(`${quoted(text)} is no condition. Write one such as site=north, site!=pilot or age>=30.`);
  const longer = condition.column + condition.operator.slice(0, -1);
  const isEquality = !columnNamed(table, condition.column) && columnNamed(table, longer);
  return isEquality ? { ...condition, column: longer, operator: "=" } : condition;
}

/** A row with no label does not have this one, so it stays. A label that no table has is most likely misspelt. */
function lacksLabel(tables: readonly Table[], { column: name, value }: Condition): RowTest[] {
  const found = tables.map((table) => {
    const column = findColumn(table, name);
    const labels = readLabels(table, column, [tidy(value)]);
    const [code] = new NameIndex(labels.levels).matches(value);
    const numbers = column.type === "number" && !/^0\d/.test(value) ? column.values : undefined;
    const has = (row: number) => labels.codes[row] === code || numbers?.[row] === Number(value);
    return { levels: labels.levels, has, occurs: labels.codes.some((_, row) => has(row)) };
  });
  if (found.some(({ occurs }) => occurs))
    return found.map(
      ({ has }) =>
        (row) =>
          !has(row),
    );
  const { levels } = found[0];
  throw new Refusal(
    `No row has ${quoted(value)} in column ${quoted(name)}, so --where would leave none out.${didYouMean(value, levels.slice(0, 1000))} It has ${listedInQuotes(levels, "and", 12)}.`,
  );
}

function liesInRange(table: Table, { column: name, operator, value }: Condition, warn: Warn): RowTest {
  const column = findColumn(table, name);
  const values = valuesFor(table, column, `compared with ${operator}`);
  const bound = boundIn(table, column, value, "--where");
  if (column.missing > 0)
    warn(`${table.name}: --where left out ${counted(column.missing, "row")} with no value in ${quoted(column.name)}.`);
  const splitsDay = column.type === "date" && bound % DAY_SECONDS === 0 && (operator === "<=" || operator === ">");
  if (splitsDay && values.some((time) => time > bound && time < bound + DAY_SECONDS))
    warn(`In --where, ${value} means the start of that day, so the rows from later on that day count as after it.`);
  const compare = COMPARISONS[operator as keyof typeof COMPARISONS];
  return (row) => compare(values[row], bound);
}

/** The rows of each table that meet every condition. None of them is an equality. */
export function keepRows(tables: readonly Table[], conditions: readonly Condition[], warn: Warn): readonly Table[] {
  if (conditions.length === 0) return tables;
  const tests = conditions.map((condition) =>
    condition.operator === "!="
      ? lacksLabel(tables, condition)
      : tables.map((table) => liesInRange(table, condition, warn)),
  );
  return tables.map((table, file) => {
    const rows = range(table.rows).filter((row) => tests.every((test) => test[file](row)));
    if (rows.length > 0) return takeTableRows(table, rows);
    const texts = conditions.map(({ column, operator, value }) => `${column}${operator}${value}`);
    throw new Refusal(`No row of ${table.name} has ${listed(texts)}. Loosen --where.`);
  });
}
