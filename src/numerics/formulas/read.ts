import { Refusal } from "../../refusal.js";
import { formatCount } from "../../wording.js";
import { type Formula, parseFormula } from "./formula.js";
import { FormulaError } from "./syntax.js";

const SHOWN_AROUND = 24;

/** The text around a place, with a mark before it. A line of carets would not line up in the editor's font. */
function excerpt(text: string, index: number): string {
  const [start, end] = [Math.max(0, index - SHOWN_AROUND), index + SHOWN_AROUND];
  const marked = `${start > 0 ? "…" : ""}${text.slice(start, index)}▸${text.slice(index, end)}${end < text.length ? "…" : ""}`;
  return marked.replace(/\p{Cc}/gu, " ");
}

/** A formula in these columns. The refusal of a mistake starts with `subject`, and shows the place. */
export function readFormula(text: string, columns: readonly string[], subject: string): Formula {
  try {
    return parseFormula(text, columns);
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const { index, message } = error;
    throw new Refusal(`${subject}, at character ${formatCount(index + 1)} (${excerpt(text, index)}): ${message}`);
  }
}
