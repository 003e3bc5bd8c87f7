// Whole numbers as people type them.

const GROUPED = /^\s*[1-9]\d{0,2}([, ]\d{3})+\s*$/;

/** `10000` for `10,000`. It is for whole numbers alone: in any other, `1,500` could be one and a half. */
export const ungrouped = (text: string): string => (GROUPED.test(text) ? text.replace(/[, ]/g, "") : text);

/** Whole numbers above 0, or nothing if there is anything else. `50,100` is two of them, and `1,500` and `10,000` are one. */
export function countsIn(text: string): number[] | undefined {
  const items = text
    .split(/,?\s+/)
    .flatMap((word) => (/^\d,|,0/.test(word) ? ungrouped(word) : word).split(","))
    .filter(Boolean);
  return items.every((item) => /^[1-9]\d*$/.test(item)) ? items.map(Number) : undefined;
}
