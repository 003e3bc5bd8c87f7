// The steps of preparing and the rows left out, as sentences of a Methods paragraph.
import type { Provenance } from "../../contract/result.js";
import { counted, listed, listedInQuotes, quoted, whereText } from "../../wording.js";
import { TRANSFORMED } from "../steps-text.js";

export function preparationSentences({ steps = {}, where, rowsDropped }: Provenance): string[] {
  const { transpose, join, stack, derive = {}, conditions = [], cut = {}, transform } = steps;
  const filters = [...conditions, ...(where ? [whereText(where)] : [])];
  const sentences = [
    transpose && "The table was transposed, so that each sample was a row.",
    join && `Further columns were joined from ${quoted(join)}.`,
    stack && `The columns ${listedInQuotes(stack)} were stacked into one variable.`,
    ...Object.entries(derive).map(([name, formula]) => `The variable ${quoted(name)} was computed as ${formula}.`),
    filters.length > 0 && `Only observations for which ${listed(filters)} were included.`,
    ...Object.entries(cut).map(
      ([name, bounds]) => `Groups were formed by cutting ${quoted(name)} at ${listed(bounds.map(String))}.`,
    ),
    transform && `The variables were analysed as ${TRANSFORMED[transform]}.`,
    rowsDropped > 0 && `We excluded ${counted(rowsDropped, "observation")} with a missing value.`,
  ];
  return sentences.filter((sentence) => typeof sentence === "string");
}
