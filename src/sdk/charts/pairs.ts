// Which of several groups, or columns, differ from which: one table, one heat map and one sentence for all who compare pairs.
import type { HeatMap, RowTable } from "../../contract/diagnostics.js";
import type { Interval } from "../../contract/result.js";
import { formatCount, listed, quoted } from "../../wording.js";

const MOST_NAMES = 40;
const MOST_TABLE_ROWS = 30;

/** How two groups compare. */
export interface ComparedPair {
  readonly a: string;
  readonly b: string;
  readonly value: number;
  readonly interval?: Interval;
  readonly pValue?: number;
  readonly pAdjusted: number;
}

export interface PairSettings {
  /** All the groups, in their order. */
  readonly names: readonly string[];
  /** What `value` is, such as `Energy distance`. */
  readonly measure: string;
  readonly alpha: number;
  /** What the names are. Default: `Group`. */
  readonly label?: string;
  /** Default: `Which groups differ`. */
  readonly title?: string;
  /** The value of b against a, from that of a against b, if it has a direction: `(value) => -value` for a difference. */
  readonly reversed?: (value: number) => number;
}

export function pairMap(pairs: readonly ComparedPair[], settings: PairSettings): HeatMap {
  const { measure, alpha, reversed, label = "Group", title = "Which groups differ" } = settings;
  const names = settings.names.slice(0, MOST_NAMES);
  const places = new Map(names.map((name, place) => [name, place]));
  const values = names.map(() => names.map((): number | null => null));
  const marked: [number, number][] = [];
  for (const { a, b, value, pAdjusted } of pairs) {
    const [i, j] = [places.get(a), places.get(b)];
    if (i === undefined || j === undefined) continue;
    [values[i][j], values[j][i]] = [value, reversed ? reversed(value) : value];
    if (pAdjusted <= alpha) marked.push([i, j], [j, i]);
  }
  const sentences = [
    reversed && "Each cell sets the name on the left against the name below.",
    "An outlined pair passes its own test, after the adjustment for the number of pairs.",
    settings.names.length > names.length && `Only the first ${MOST_NAMES} are shown.`,
  ];
  const isSigned = values.some((row) => row.some((value) => value !== null && value < 0));
  return {
    kind: "heatmap",
    title,
    caption: sentences.filter(Boolean).join(" "),
    x: { label, names },
    y: { label, names },
    values,
    marked,
    color: { label: measure, scheme: isSigned ? "diverging" : "sequential" },
  };
}

export function pairTable(pairs: readonly ComparedPair[], { measure }: Pick<PairSettings, "measure">): RowTable {
  const hasIntervals = pairs.some(({ interval }) => interval);
  const hasPValues = pairs.some(({ pValue }) => pValue !== undefined);
  const shown = pairs
    .toSorted((one, other) => one.pAdjusted - other.pAdjusted || Math.abs(other.value) - Math.abs(one.value))
    .slice(0, MOST_TABLE_ROWS);
  const rest =
    pairs.length > shown.length ? ` These are the first ${shown.length} of ${formatCount(pairs.length)}.` : "";
  return {
    kind: "table",
    title: "The pairs",
    caption: `The strongest evidence comes first. Judge a pair by its adjusted p-value.${rest}`,
    columns: [
      "Pair",
      measure,
      ...(hasIntervals ? ["From", "To"] : []),
      ...(hasPValues ? ["p-value"] : []),
      "Adjusted p-value",
    ],
    rows: shown.map(({ a, b, value, interval = [null, null], pValue = null, pAdjusted }) => ({
      cells: [`${a} vs ${b}`, value, ...(hasIntervals ? interval : []), ...(hasPValues ? [pValue] : []), pAdjusted],
    })),
  };
}

export const pairCharts = (pairs: readonly ComparedPair[], settings: PairSettings): [HeatMap, RowTable] => [
  pairMap(pairs, settings),
  pairTable(pairs, settings),
];

/** The sentence that follows a verdict on several groups. `couldPass` is false if no pair could have passed, whatever its rows. */
export function describePairs(
  pairs: readonly Pick<ComparedPair, "a" | "b" | "pAdjusted">[],
  alpha: number,
  couldPass = true,
): string {
  const differing = pairs.filter(({ pAdjusted }) => pAdjusted <= alpha);
  if (differing.length === 0) {
    return couldPass
      ? "No single pair stands out after adjusting for their number."
      : "Which pairs differ could not be tested, since none could pass the adjustment for their number.";
  }
  if (differing.length === pairs.length) return "Every pair of them differs.";
  const named = differing.map(({ a, b }) => `${quoted(a)} from ${quoted(b)}`);
  return `Of the ${formatCount(pairs.length)} pairs, ${named.length === 1 ? "one differs" : `${formatCount(named.length)} differ`}: ${listed(named, "and", 6)}.`;
}
