// One numbering for the items, whichever column or file names them.
import { lookalikesAmong } from "../../table/read-labels.js";

// JavaScript compares UTF-16 units, which puts emoji before some letters. UTF-8 bytes sort as code points do.
function sortedByCodePoint(names: readonly string[]): string[] {
  if (!names.some((name) => /[\u{10000}-\u{10ffff}]/u.test(name))) return names.toSorted();
  return names.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
}

/** Numbers items as they are met, and in the end by name, so that the order of the rows does not matter. */
export class ItemNumbers {
  readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) this.numbers.set(name, (number = this.names.push(name) - 1));
    return number;
  }

  /** The names in order. It renumbers `lists` to match, in place, and warns of an item that is spelt in two ways. */
  finish(lists: readonly Int32Array[], warn: (message: string) => void): string[] {
    const items = sortedByCodePoint(this.names);
    const placeOf = new Int32Array(items.length);
    items.forEach((name, place) => (placeOf[this.numberOf(name)] = place));
    for (const list of lists) for (let i = 0; i < list.length; i++) list[i] = placeOf[list[i]];
    const lookalikes = lookalikesAmong("Some items", items);
    if (lookalikes) warn(lookalikes);
    return items;
  }
}
