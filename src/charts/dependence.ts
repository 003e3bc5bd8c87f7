// Charts of the dependence among several columns or blocks.
import type { Block } from "../input/types.js";
import type { HeatMap, Lines } from "../plugin/diagnostics.js";
import { listed } from "../wording.js";

const MOST_NAMES = 12;

export function blockName({ columns }: Pick<Block, "columns">): string {
  return listed(columns, "and", 3);
}

/** Nothing, for a single bandwidth. */
export function scalePValueChart(bandwidths: readonly number[], pValues: readonly number[], alpha: number): Lines[] {
  if (bandwidths.length < 2) return [];
  const order = [...bandwidths.keys()].sort((a, b) => bandwidths[a] - bandwidths[b]);
  return [
    {
      kind: "lines",
      title: "At which scale",
      caption:
        "Each bandwidth's own p-value, not adjusted for their number. Small at the right: a relation that mostly rises or falls. Small only at the left: a local pattern.",
      x: { label: "Bandwidth (share of the ranks)", scale: "log" },
      y: { label: "p-value", scale: "log", domain: [Math.min(alpha, ...pValues) / 2, 1] },
      lines: [
        {
          name: "p-value",
          x: order.map((scale) => bandwidths[scale]),
          y: order.map((scale) => pValues[scale]),
          style: "dotted",
        },
      ],
      rules: [{ axis: "y", value: alpha, label: `p = ${alpha}` }],
    },
  ];
}

/** A measure for each pair among the first few blocks, and the pair for which it is largest. */
export function measurePairs(blocks: readonly Block[], measure: (first: number, second: number) => number) {
  const names = blocks.slice(0, MOST_NAMES).map(blockName);
  const values = names.map(() => names.map((): number | null => null));
  let strongest = { first: 0, second: 1, value: -Infinity };
  for (let second = 1; second < names.length; second++) {
    for (let first = 0; first < second; first++) {
      const value = (values[first][second] = values[second][first] = measure(first, second));
      if (value > strongest.value) strongest = { first, second, value };
    }
  }
  const cut = blocks.length > names.length ? ` Only the first ${MOST_NAMES} are shown.` : "";
  const map = (label: string, note = ""): HeatMap[] =>
    blocks.length < 3
      ? []
      : [
          {
            kind: "heatmap",
            title: "Which pairs are related",
            caption: `Each pair on its own. This describes; it does not test. If the test rejects and no pair stands out, the dependence involves three or more at once.${cut}${note}`,
            x: { label: "Variable", names },
            y: { label: "Variable", names },
            values,
            color: { label, scheme: "sequential", domain: [0, Math.max(1, strongest.value)] },
          },
        ];
  return { strongest, map };
}
