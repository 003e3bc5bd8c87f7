import { clamp, standardDeviation, thinRows } from "nullbench/plugin";

const TELLING_DIGITS = 3;
const READ_VALUES = 200;

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return (digits.split(".")[1]?.length ?? 0) - Number(exponent);
}

/** A place along a column, with no more decimals than its values have, nor than it takes to tell places among them apart. */
export function formatPlace(place: number, column: Float64Array): string {
  const written = Math.max(...Array.from(thinRows(column.length, READ_VALUES), (row) => decimalsOf(column[row])));
  const spread = standardDeviation(column) || Math.abs(place) || 1;
  // A positive column may span many powers of ten, where its spread says nothing of its small values.
  const size = place > 0 && column.every((value) => value > 0) ? Math.min(spread, place) : spread;
  const decimals = Math.min(Math.max(0, written), TELLING_DIGITS - 1 - Math.floor(Math.log10(size)));
  if (decimals <= 8 && Math.abs(place) < 1e15) return place.toFixed(Math.max(0, decimals)).replace(/^-(?=[0.]*$)/, "");
  return place.toExponential(clamp(Math.floor(Math.log10(Math.abs(place))) + decimals, 0, 16));
}
