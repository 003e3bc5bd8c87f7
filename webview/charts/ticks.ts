export interface Tick {
  readonly value: number;
  readonly label: string;
}

export type Domain = readonly [number, number];

/** About `count` round values in the domain, labelled with just the digits that tell them apart. */
export function linearTicks([low, high]: Domain, count: number, wholeNumbers = false): Tick[] {
  const rough = Math.max((high - low) / count, wholeNumbers ? 1 : 0);
  let exponent = Math.floor(Math.log10(rough));
  let multiple = [1, 2, 5, 10].find((candidate) => candidate * Math.SQRT2 >= rough / 10 ** exponent) ?? 10;
  if (multiple === 10) [multiple, exponent] = [1, exponent + 1];
  const step = Number(`${multiple}e${exponent}`);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  // Parsed from decimal text, since 3 * 0.1 is not 0.3.
  const values = Array.from({ length }, (_, i) => Number(`${(first + i) * multiple}e${exponent}`));
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))));
  const short = magnitude - exponent < 4;
  const exponential = magnitude < -4 || magnitude >= 15 || (magnitude >= 7 && short);
  return values.map((value) => ({ value, label: exponential ? inExponentForm(value) : inFull(value, -exponent) }));
}

/** At most about `count` powers of ten; over a short range also 2 and 5 times them, or even steps. */
export function logTicks([low, high]: Domain, count: number): Tick[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 1) return linearTicks([low, high], count);
  const stride = Math.ceil(decades / count);
  const multiples = decades * 3 <= count + 1 ? [1, 2, 5] : decades < 2 ? [1, 3] : [1];
  const exponents = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((e) => e % stride === 0);
  const values = exponents
    .flatMap((exponent) => multiples.map((multiple) => Number(`${multiple}e${exponent}`)))
    .filter((value) => value >= low && value <= high);
  const exponential = values.some((value) => value < 1e-4 || value >= 1e7);
  return values.map((value) => ({
    value,
    label: exponential && value !== 1 ? inExponentForm(value) : inFull(value, -Math.floor(Math.log10(value))),
  }));
}

function inExponentForm(value: number): string {
  return value === 0 ? "0" : value.toExponential().replace("e+", "e").replace(/^-/, "−");
}

function inFull(value: number, decimals: number): string {
  if (value === 0) return "0";
  const [whole, fraction] = Math.abs(value).toFixed(Math.max(0, decimals)).split(".");
  // Four digits stay together, or a year would read "2,024".
  const grouped = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole;
  return `${value < 0 ? "−" : ""}${grouped}${fraction ? `.${fraction}` : ""}`;
}
