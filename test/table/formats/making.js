// Small files of each format, made on the spot or kept in ./files.
import { readFileSync } from "node:fs";
import { tableFromArrays, tableToIPC } from "@uwdata/flechette";
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { cellsOf } from "../../../src/table/table.js";

// Imported as the readers are. Mocha's require would give them a second copy of every module, Refusal among them.
export const { readSource } = await import("../../../src/table/read.js");

export const read = (content, options, name = "t.csv") => readSource({ bytes: Buffer.from(content), name }, options);

export const fixture = (name) => readFileSync(new URL(`files/${name}`, import.meta.url));
export const columnOf = (table, name) => table.columns.find((column) => column.name === name);
export const textOf = (table, name) => cellsOf(columnOf(table, name));

export function parquet(columns, options) {
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data }));
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }));
}

export const arrow = (columns, format = "file", options = {}) =>
  Buffer.from(tableToIPC(tableFromArrays(columns, options), { format }));

export function npy(descr, shape, data, order = "False") {
  const header = `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': (${shape},), }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1");
  return Buffer.concat([start, new Uint8Array(data.buffer, data.byteOffset, data.byteLength)]);
}

export const zip = (parts) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)])), {
      mtime: "2024-01-01",
    }),
  );

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/**
 * `sheets` maps a name to rows, or to `{ rows, merges, hidden }`. A cell is a number, text, null, `{ value, format }`, or
 * `{ xml }` with all that follows the cell's reference.
 */
export function workbook(sheets, { date1904 = false } = {}) {
  const [strings, formats] = [[], []];
  const cellXml = (cell) => {
    if (typeof cell === "string") return ` t="s"><v>${strings.push(cell) - 1}</v>`;
    if (typeof cell === "number") return `><v>${cell}</v>`;
    return cell.xml ?? ` s="${formats.push(cell.format)}"><v>${cell.value}</v>`;
  };
  const rowXml = (cells, row) =>
    cells
      .map((cell, at) => (cell === null ? "" : `<c r="${String.fromCharCode(65 + at)}${row}"${cellXml(cell)}</c>`))
      .join("");
  const sheetXml = (sheet) => {
    const { rows, merges = [], hidden } = Array.isArray(sheet) ? { rows: sheet } : sheet;
    const data = rows.map(
      (cells, at) => `<row r="${at + 1}" hidden="${at + 1 === hidden}">${rowXml(cells, at + 1)}</row>`,
    );
    const merged = merges.map((range) => `<mergeCell ref="${range}"/>`);
    return `<?xml version="1.0"?><worksheet><sheetData>${data.join("")}</sheetData>${merged.join("")}</worksheet>`;
  };
  const links = (targets) =>
    `<Relationships>${targets.map(([kind, path], id) => `<Relationship Id="r${id}" Type="a/${kind}" Target="${path}"/>`).join("")}</Relationships>`;
  const names = Object.keys(sheets);
  const listed = names.map((name, id) => `<sheet name="${name}" r:id="r${id}"/>`);
  return zip({
    "_rels/.rels": links([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<workbook><workbookPr date1904="${date1904}"/><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": links([
      ...names.map((_, id) => ["worksheet", `${id}.xml`]),
      ["sharedStrings", "strings.xml"],
      ["styles", "/xl/styles.xml"],
    ]),
    ...Object.fromEntries(names.map((name, id) => [`xl/${id}.xml`, sheetXml(sheets[name])])),
    "xl/strings.xml": `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
    "xl/styles.xml":
      `<styleSheet><numFmts>${formats.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${escaped(code)}"/>`).join("")}</numFmts>` +
      `<cellXfs><xf numFmtId="0"/>${formats.map((_, at) => `<xf numFmtId="${164 + at}"/>`).join("")}</cellXfs></styleSheet>`,
  });
}
