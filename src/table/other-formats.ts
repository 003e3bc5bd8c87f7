// Names a file that is no delimited text, so that it is not read as a table of nonsense.
import type { Buffer } from "node:buffer";
import { Refusal } from "../refusal.js";

const SAVE_SHEET = 'In the spreadsheet program, save the sheet as "CSV UTF-8", and use that file.';
const EXPORT = "Export the table as CSV, and use that file.";
const UNPACK = "Unpack it, and use the CSV file inside. Only gzip is read directly.";

// How each kind of file starts, with one character for each byte.
const BINARY: readonly (readonly [start: string, what: string, advice: string])[] = [
  ["\xd0\xcf\x11\xe0", "an Excel workbook or another Office file", SAVE_SHEET],
  ["PK\x03\x04", "a zip archive", UNPACK],
  ["%PDF-", "a PDF document", EXPORT],
  ["PAR1\x15", "a Parquet file", EXPORT],
  ["ARROW1\0", "an Arrow or Feather file", EXPORT],
  ["SQLite format 3\0", "an SQLite database", EXPORT],
  ["$FL2", "an SPSS file", EXPORT],
  ["$FL3", "an SPSS file", EXPORT],
  ["<stata_dta>", "a Stata file", EXPORT],
  ["MATLAB 5.0 MAT", "a MATLAB file", EXPORT],
  ["\x89HDF", "an HDF5 file", EXPORT],
  ["\x93NUMPY", "a NumPy array", EXPORT],
  ["RDX3\n", "an R data file", EXPORT],
  ["X\n\0\0\0", "an R data file", EXPORT],
  ["\x89PNG", "an image", EXPORT],
  ["\xff\xd8\xff", "an image", EXPORT],
  ["BZh91AY", "a bzip2 archive", UNPACK],
  ["\xfd7zXZ", "an xz archive", UNPACK],
  ["\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK],
  ["7z\xbc\xaf", "a 7-Zip archive", UNPACK],
];

const TEXT: readonly (readonly [start: RegExp, what: string, advice: string])[] = [
  [/^\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:|^\s*\[\s*\[/, "JSON", EXPORT],
  [/^\s*<(?:!doctype html|html|table|head)[\s>]/i, "a web page", "Download the data itself, as CSV."],
  [/^\s*<\?xml\s/, "XML", EXPORT],
  [/^\{\\rtf/, "rich text", "Save it as plain text."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Fetch its content with git lfs pull."],
];

export function refuseBinaryFormats(head: Buffer, name: string): void {
  const text = head.toString("latin1");
  const isWorkbook =
    text.startsWith("PK\x03\x04") &&
    (/xl\/|\[Content_Types]|opendocument|\.iwa/.test(text) || /\.(?:xls[xmb]|ods)$/i.test(name));
  if (isWorkbook) throw notTable(name, "a spreadsheet workbook, such as Excel's .xlsx", SAVE_SHEET);
  if (text.startsWith("ustar", 257) && text[0xff] === "\0") throw notTable(name, "a tar archive", UNPACK);
  for (const [start, what, advice] of BINARY) if (text.startsWith(start)) throw notTable(name, what, advice);
}

/** `head` is the start of the file, decoded. */
export function refuseOtherText(head: string, name: string): void {
  for (const [start, what, advice] of TEXT) if (start.test(head)) throw notTable(name, what, advice);
  let [controls, zeros] = [0, 0];
  const length = Math.min(head.length, 4096);
  for (let i = 0; i < length; i++) {
    const code = head.charCodeAt(i);
    if (code === 0) zeros++;
    else if (code < 9 || (code > 13 && code < 26) || (code > 27 && code < 32)) controls++;
  }
  // Fixed-width exports pad text with zeros, so only a great many of those count.
  if (controls > 1 + length * 0.03 || zeros > length * 0.6) {
    throw notTable(name, "a binary file", `${EXPORT} If it is text, name its --encoding.`);
  }
}

function notTable(name: string, what: string, advice: string): Refusal {
  return new Refusal(`${name} is ${what}, not CSV text. ${advice}`);
}
