// Numbers such as -99 and 9999, which stand for "not recorded" in many files. They could be real, so they are only warned of.

const NINES = /^-?9{2,}(?:\.9+)?$|^-9(?:\.9+)?$/;
// Surveys tell "refused" from "does not know" by a second code.
const NEIGHBOURS = /^-?9+[78]$|^-?(?:7{3,}|8{3,})$|^-(?:66|77|88|7|8)$/;
const FEWEST_OTHERS = 5;
const MOST_CODES = 4;

const isCode = (value: number) => NINES.test(String(value)) || NEIGHBOURS.test(String(value));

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

/** The usual codes among a column's extremes that lie apart from its other values, and the extent of those. */
export function suspectedCodes(values: Float64Array): { codes: number[]; low: number; high: number } | undefined {
  const peeled: number[] = [];
  let rest = othersThan(values, peeled);
  while (peeled.length < MOST_CODES && (isCode(rest.low) || isCode(rest.high))) {
    peeled.push(isCode(rest.low) ? rest.low : rest.high);
    rest = othersThan(values, peeled);
  }
  const { low, high, count, coded } = rest;
  if (count < FEWEST_OTHERS || low === high) return undefined;
  const codes = peeled.filter((code) => {
    const gap = Math.max(low - code, code - high);
    // One value alone has to lie further out, and one that is merely near a code further still.
    if (!NINES.test(String(code))) return gap > (coded > 1 ? 1 : 3) * (high - low);
    return gap > (coded > 1 ? 0.5 : 1) * (high - low) || (code < 0 && low >= 0 && (coded > 1 || code <= -99));
  });
  return codes.length > 0 ? { codes, low, high } : undefined;
}
