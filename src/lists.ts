// Lists as users type them: separated by commas, with CSV quoting for an item that holds one.
import { Refusal } from "./refusal.js";
import { quoted } from "./wording.js";

export function splitList(text: string): string[] {
  const items: string[] = [];
  const item = /\s*(?:"((?:[^"]|"")*)"\s*|([^",][^,]*)?)(,|$)/y;
  for (let more = text.trim() !== ""; more;) {
    const match = item.exec(text);
    if (!match)
      throw new Refusal(`The list ${quoted(text)} has a quote that does not close. Write it like a,"b, c",d.`);
    items.push(match[1]?.replaceAll('""', '"') ?? match[2]?.trim() ?? "");
    more = match[3] === ",";
  }
  return items;
}

export function joinList(items: readonly string[]): string {
  return items.map((item) => (/[",]|^\s|\s$/.test(item) ? `"${item.replaceAll('"', '""')}"` : item)).join(",");
}

/** Text as a POSIX shell must be given it, to read it back as one argument. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_,./=:+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
