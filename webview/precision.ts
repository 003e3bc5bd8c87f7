import { formatNumber } from "../src/wording.js";

const USUAL_DIGITS = 4;
const MOST_DIGITS = 15;

/** The least and the greatest value; for no values, infinities in the wrong order. */
export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

/** A format with enough digits to tell these values apart, even when they lie far from zero as timestamps do. */
export function formatAmong(values: Iterable<number>): (value: number) => string {
  const [low, high] = extent(values);
  const sharedDigits = high > low ? Math.floor(Math.log10(Math.max(-low, high) / (high - low))) : 0;
  const digits = Math.min(MOST_DIGITS, USUAL_DIGITS + Math.max(0, sharedDigits));
  // With that many digits an exponent would only make the number longer.
  return (value) => (digits >= 10 ? String(Number(value.toPrecision(digits))) : formatNumber(value, digits));
}

/** Like `formatAmong`, with the same number of decimals throughout where that is few, so that a column lines up. */
export function formatColumn(values: readonly number[]): (value: number) => string {
  const format = formatAmong(values);
  const texts = values.map(format);
  const [, decimals] = extent(texts.map((text) => text.split(".")[1]?.length ?? 0));
  return decimals > 6 || texts.some((text) => text.includes("e")) ? format : (value) => value.toFixed(decimals);
}

/** A value that is compared with a threshold. Rounding never puts it on the threshold or across it. */
export function formatAgainst(value: number, threshold: number): string {
  for (let digits = USUAL_DIGITS; digits <= MOST_DIGITS; digits++) {
    const text = formatNumber(value, digits);
    if (Math.sign(Number(text) - threshold) === Math.sign(value - threshold)) return text;
  }
  return String(value);
}
