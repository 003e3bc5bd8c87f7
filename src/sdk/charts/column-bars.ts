import type { Bars } from "../../contract/diagnostics.js";
import { largestIndices } from "../../numerics/vectors.js";
import { formatCount } from "../../wording.js";

const MOST_BARS = 30;

/** A value for each column, largest first; with `signed`, farthest from 0 first. */
export function columnBars(
  columns: readonly string[],
  values: ArrayLike<number>,
  {
    title,
    caption,
    label,
    signed,
  }: { readonly title: string; readonly caption: string; readonly label: string; readonly signed?: boolean },
): Bars {
  const note =
    columns.length > MOST_BARS ? ` These are the largest ${MOST_BARS} of ${formatCount(columns.length)}.` : "";
  const sizes = signed ? Float64Array.from(values, Math.abs) : values;
  return {
    kind: "bars",
    ranksColumns: true,
    title,
    caption: caption + note,
    x: { label },
    y: { label: "Column" },
    bars: largestIndices(sizes, MOST_BARS).map((column) => ({ label: columns[column], value: values[column] })),
  };
}
