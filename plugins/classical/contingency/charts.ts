import { type Bars, type HeatMap, sum } from "nullbench/plugin";
import { type Counts, expectedOf } from "./table.js";

const MOST_BARS = 36;
const MOST_NAMES = 40;

export interface Labelled {
  readonly counts: Counts;
  readonly groups: readonly string[];
  readonly categories: readonly string[];
  readonly column: string;
}

export const sharesOf = (counts: Counts): Counts => counts.map((row) => row.map((count) => count / sum(row)));

export function shareChart({ counts, groups, categories, column }: Labelled): Bars {
  const shares = sharesOf(counts);
  const bars = categories.flatMap((category, j) =>
    groups.map((group, i) => ({ label: `${category}: ${group}`, value: 100 * shares[i][j], group })),
  );
  return {
    kind: "bars",
    title: "Each group's shares",
    caption: `The share of each group that falls in each category. With no relation, the bars of one category are about equally long.${bars.length > MOST_BARS ? ` Only the first ${MOST_BARS} are shown.` : ""}`,
    x: { label: "Share of the group (%)" },
    y: { label: column },
    bars: bars.slice(0, MOST_BARS),
  };
}

/** `isPooled` says that the table adds up strata or subjects. */
export function residualMap({ counts, groups, categories, column }: Labelled, isPooled: boolean): HeatMap {
  const residuals = expectedOf(counts).map((row, i) =>
    row.map((expected, j) => (counts[i][j] - expected) / Math.sqrt(expected)),
  );
  const sentences = [
    "Each cell is its count less the expected one, over the square root of that. Beyond about 2 either way, a cell stands out.",
    isPooled && "This picture pools the strata or subjects, which the test keeps apart.",
    Math.max(groups.length, categories.length) > MOST_NAMES && `Only the first ${MOST_NAMES} labels are shown.`,
  ];
  return {
    kind: "heatmap",
    title: "Where the counts depart",
    caption: sentences.filter(Boolean).join(" "),
    x: { label: column, names: categories.slice(0, MOST_NAMES) },
    y: { label: "Group", names: groups.slice(0, MOST_NAMES) },
    values: residuals.slice(0, MOST_NAMES).map((row) => row.slice(0, MOST_NAMES)),
    color: { label: "Pearson residual", scheme: "diverging" },
  };
}
