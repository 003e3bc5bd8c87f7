// Short ways to read a piece of text and look at what came of it.
import assert from "node:assert/strict";
import { readSource } from "../../src/table/read.js";

export function read(content, options, name = "t.csv") {
  return readSource({ bytes: typeof content === "string" ? Buffer.from(content) : content, name }, options);
}

export const namesOf = (table) => table.columns.map(({ name }) => name);
export const valuesOf = (table, name) => Array.from(table.columns.find((column) => column.name === name).values);
export const warningsOf = (table) => table.warnings.join("\n");

/** Reads these cells as the column `x` of a file. */
export async function readColumn(cells, options, delimiter = ",") {
  const rows = cells.map((cell) => `a${delimiter}"${cell}"\n`);
  return (await read(`g${delimiter}x\n${rows.join("")}`, { skip: 0, header: true, ...options })).columns[1];
}

/** For `assert.throws` and `assert.rejects`. With `line`, both the message and the place must name it. */
export function refusal(pattern, line) {
  return (error) => {
    assert.equal(error.name, "Refusal", error.stack);
    assert.match(error.message, pattern);
    if (line !== undefined) {
      assert.equal(error.place?.line, line);
      assert.match(error.message, new RegExp(`, line ${line}:`));
    }
    return true;
  };
}
