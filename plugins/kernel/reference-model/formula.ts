import { Refusal } from "nullbench/plugin";
import { type Formula, readFormula } from "nullbench/unstable";

/** The option `logDensity` as a formula in these columns. */
export function readLogDensity(text: string, columns: readonly string[]): Formula {
  if (text === "") throw new Refusal("model=expression needs the option logDensity, such as -x^2/2 for a column x.");
  const formula = readFormula(text, columns, "logDensity");
  if (formula.used.length > 0) return formula;
  throw new Refusal("logDensity names no column, so it describes no law. Write it in the columns' names.");
}
