// A short way to build an input from pieces of text.
import { read } from "../table/reading.js";

export async function build(input, texts, roles = {}, sideTexts = {}) {
  const tables = await Promise.all([texts].flat().map((text, index) => read(text, {}, `${"abc"[index]}.csv`)));
  const sideTables = {};
  for (const [name, text] of Object.entries(sideTexts)) sideTables[name] = await read(text, {}, `${name}.csv`);
  const warnings = [];
  const built = input.build({ tables, sideTables, roles, warn: (message) => warnings.push(message) });
  return { ...built, said: () => warnings.join("\n") };
}

/** A file from its columns. */
export function csv(columns) {
  const cells = Object.values(columns);
  return [Object.keys(columns), ...cells[0].map((_, row) => cells.map((column) => column[row]))].join("\n");
}
