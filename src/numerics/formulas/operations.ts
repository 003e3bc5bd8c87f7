// All that a formula can compute. Maps, so that `constructor` or `__proto__` is an unknown name like any other.

/** Returns the value for the first `count` of `inputs`, and writes its derivative in each of them to `slopes`. */
export type Operation = (inputs: Float64Array, slopes: Float64Array, count: number) => number;

function ofOne(value: (a: number) => number, slope: (a: number, value: number) => number): Operation {
  return (inputs, slopes) => {
    const result = value(inputs[0]);
    slopes[0] = slope(inputs[0], result);
    return result;
  };
}

const logSumExp: Operation = (inputs, slopes, count) => {
  let largest = -Infinity;
  for (let i = 0; i < count; i++) largest = Math.max(largest, inputs[i]);
  let total = 0;
  for (let i = 0; i < count; i++) total += slopes[i] = Math.exp(inputs[i] - largest);
  for (let i = 0; i < count; i++) slopes[i] /= total;
  return largest + Math.log(total);
};

/** The one function that takes any number of arguments. */
export const VARIADIC = "logsumexp";

// prettier-ignore
export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map([
  ["exp", ofOne(Math.exp, (_, value) => value)],
  ["log", ofOne(Math.log, (a) => 1 / a)],
  ["log1p", ofOne(Math.log1p, (a) => 1 / (1 + a))],
  ["sqrt", ofOne(Math.sqrt, (_, value) => 0.5 / value)],
  ["abs", ofOne(Math.abs, Math.sign)],
  ["sin", ofOne(Math.sin, Math.cos)],
  ["cos", ofOne(Math.cos, (a) => -Math.sin(a))],
  ["tanh", ofOne(Math.tanh, (a) => Math.cosh(a) ** -2)],
  ["cosh", ofOne(Math.cosh, Math.sinh)],
  [VARIADIC, logSumExp],
]);

function ofTwo(value: number, slopes: Float64Array, first: number, second: number): number {
  slopes[0] = first;
  slopes[1] = second;
  return value;
}

const power: Operation = (inputs, slopes) => {
  const base = inputs[0];
  const exponent = inputs[1];
  const value = base ** exponent;
  // The second slope is NaN for a negative base. It is used only if the exponent holds a variable.
  return ofTwo(value, slopes, exponent === 0 ? 0 : exponent * base ** (exponent - 1), value * Math.log(base));
};

export const NEGATION = "negation";

export const OPERATORS: ReadonlyMap<string, Operation> = new Map<string, Operation>([
  ["+", (inputs, slopes) => ofTwo(inputs[0] + inputs[1], slopes, 1, 1)],
  ["-", (inputs, slopes) => ofTwo(inputs[0] - inputs[1], slopes, 1, -1)],
  ["*", (inputs, slopes) => ofTwo(inputs[0] * inputs[1], slopes, inputs[1], inputs[0])],
  ["/", (inputs, slopes) => ofTwo(inputs[0] / inputs[1], slopes, 1 / inputs[1], -inputs[0] / inputs[1] / inputs[1])],
  ["^", power],
  [NEGATION, (inputs, slopes) => ofTwo(-inputs[0], slopes, -1, 0)],
]);
