// Numbers such as -99 and 9999, which stand for "not recorded" in many files. They could be real, so they are only warned of.
import { extent } from "../numerics/vectors.js";

const NINES = /^-?9{2,}(?:\.9+)?$|^-9(?:\.9+)?$/;
// Surveys tell "refused" from "does not know" by a second code.
const NEIGHBOURS = /^-?9+[78]$|^-?(?:7{3,}|8{3,})$|^-(?:66|77|88|7|8)$/;
const FEWEST_OTHERS = 5;
const MOST_CODES = 4;

const isCode = (value: number) =>
  value === -1 || value === 9 || NINES.test(String(value)) || NEIGHBOURS.test(String(value));

/** The extent and the number of the values that are not among `codes`. */
function othersThan(values: Float64Array, codes: readonly number[]) {
  let [low, high, count, coded] = [Infinity, -Infinity, 0, 0];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (codes.length > 0 && codes.includes(value)) coded++;
    else if (!Number.isNaN(value)) {
      count++;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return { low, high, count, coded };
}

/** One cell alone has to lie further out than several, and a rarer code further than a row of nines. */
function liesApart(code: number, { low, high, coded }: ReturnType<typeof othersThan>): boolean {
  // These two are common values too, so they count only on a scale that they do not fit.
  if (code === -1) return coded > 1 && low >= 1;
  if (code === 9) return coded > 1 && low >= 0 && high <= 5;
  const gap = Math.max(low - code, code - high);
  if (!NINES.test(String(code))) return gap > (coded > 1 ? 1 : 3) * (high - low);
  return gap > (coded > 1 ? 0.5 : 1) * (high - low) || (code < 0 && low >= 0 && (coded > 1 || code <= -99));
}

/** The usual codes among a column's extremes that lie apart from its other values, and the extent of those. */
export function suspectedCodes(values: Float64Array): { codes: number[]; low: number; high: number } | undefined {
  if (!extent(values).some(isCode)) return undefined;
  const peeled: number[] = [];
  let rest = othersThan(values, peeled);
  while (peeled.length < MOST_CODES && (isCode(rest.low) || isCode(rest.high))) {
    peeled.push(isCode(rest.low) ? rest.low : rest.high);
    rest = othersThan(values, peeled);
  }
  // A value that proves to be no code widens the others, and so may clear further ones.
  for (let codes = peeled; codes.length > 0;) {
    const others = othersThan(values, codes);
    if (others.count < FEWEST_OTHERS || others.low === others.high) return undefined;
    const apart = codes.filter((code) => liesApart(code, others));
    if (apart.length === codes.length) return { codes, low: others.low, high: others.high };
    codes = apart;
  }
  return undefined;
}
