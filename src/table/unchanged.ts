// Whether a file still holds what was tested. Git rewrites line ends on checkout (core.autocrlf), which changes no data.
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { givenBytes, nameOf, sha256Of } from "./bytes.js";
import type { Source } from "./types.js";

/** The hashes of the source with every line ending in LF, and in CR LF. */
async function hashesByLineEnd(source: Source): Promise<string[]> {
  const [unix, windows] = [createHash("sha256"), createHash("sha256")];
  let heldReturn = "";
  for await (const chunk of givenBytes(source, nameOf(source))) {
    const text = heldReturn + Buffer.from(chunk).toString("latin1");
    heldReturn = text.endsWith("\r") ? "\r" : "";
    const lines = text.slice(0, text.length - heldReturn.length).replaceAll("\r\n", "\n");
    unix.update(lines, "latin1");
    windows.update(lines.replaceAll("\n", "\r\n"), "latin1");
  }
  return [unix, windows].map((hash) => hash.update(heldReturn).digest("hex"));
}

/** Whether the source has this hash, as it is or with the other kind of line end. One that cannot be read has not. */
export async function stillHolds(source: Source, sha256: string): Promise<boolean> {
  try {
    return (await sha256Of(source)) === sha256 || (await hashesByLineEnd(source)).includes(sha256);
  } catch {
    return false;
  }
}
