// Names a file of a kind that has no reader, so that it is not read as a table of nonsense.
import type { Buffer } from "node:buffer";
import { Refusal } from "../refusal.js";

export const SAVE_SHEET = 'In the spreadsheet program, save it as .xlsx with no password, or as "CSV UTF-8".';
const EXPORT = "Export the table as CSV, and use that file.";
export const UNPACK = "Unpack it, and use the file inside. Only gzip is read directly.";

// How each kind of file starts, with one character for each byte.
const BINARY: readonly (readonly [start: string, what: string, advice: string])[] = [
  [
    "\xd0\xcf\x11\xe0",
    "an Excel workbook that is encrypted or of the old kind (.xls), or another Office file",
    SAVE_SHEET,
  ],
  ["%PDF-", "a PDF document", EXPORT],
  ["FEA1\0", "a Feather file of version 1", "Save it as version 2, which is the default today."],
  ["PARE\x15", "an encrypted Parquet file", "Save it without encryption."],
  ["\x1c\0\0\0\0\0\0\0ENCRYPTED", "an encrypted SPSS file", "Save it without a password."],
  ["SQLite format 3\0", "an SQLite database", EXPORT],
  ["<stata_dta>", "a Stata file", EXPORT],
  ["MATLAB 5.0 MAT", "a MATLAB file", EXPORT],
  ["\x89HDF", "an HDF5 file", EXPORT],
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
  [/^\s*\[\s*\[/, "JSON that holds lists and no records", 'Write each row as {"name": value, ...}, or export CSV.'],
  [/^\s*<(?:!doctype html|html|table|head)[\s>]/i, "a web page", "Download the data itself, as CSV."],
  [/^\s*<\?xml\s/, "XML", EXPORT],
  [/^\{\\rtf/, "rich text", "Save it as plain text."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer", "Fetch its content with git lfs pull."],
];

export function refuseBinaryFormats(head: Buffer, name: string): void {
  const text = head.toString("latin1");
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

export function notTable(name: string, what: string, advice: string): Refusal {
  return new Refusal(`${name} is ${what}, which cannot be read as a table. ${advice}`);
}
