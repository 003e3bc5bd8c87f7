import type { Line, Lines } from "nullbench/plugin";
import { radixSorted } from "nullbench/unstable";
import type { Variable } from "../layout/variable.js";

const MOST_STEPS = 250;
const MOST_GROUPS = 10;

/** A staircase. Of many small steps only so many are drawn, each at its true height. */
function staircase(name: string, group: Float64Array): Line {
  const sorted = radixSorted(group);
  const { length } = sorted;
  const [x, y]: number[][] = [[], []];
  for (let start = 0, end = 1, drawn = -Infinity; start < length; start = end++) {
    while (end < length && sorted[end] === sorted[start]) end++;
    if (end < length && (end - drawn) * MOST_STEPS < length) continue;
    x.push(sorted[start], sorted[start]);
    y.push(start / length, end / length);
    drawn = end;
  }
  return { name, x, y };
}

/** Each group's distribution function. `gap` is a line to add. */
export function distributionChart({ name, groups, groupNames }: Variable, gap?: Line): Lines {
  const lines = groups.slice(0, MOST_GROUPS).map((group, place) => staircase(groupNames[place], group));
  return {
    kind: "lines",
    title: "The distribution functions",
    caption: `Each curve is the share of a group at or below a value, so a curve farther right means larger values.${groups.length > MOST_GROUPS ? ` Only the first ${MOST_GROUPS} groups are shown.` : ""}`,
    x: { label: name.slice(1, -1) },
    y: { label: "Share at or below", domain: [0, 1] },
    lines: gap ? [...lines, gap] : lines,
  };
}
