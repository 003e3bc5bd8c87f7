import {
  type Bars,
  dot,
  type HeatMap,
  largestIndices,
  type Lines,
  type Networks,
  quoted,
  range,
  type Scatter,
} from "nullbench/plugin";
import { endsOf, type Layout, type Network, pairOf } from "./edges.js";
import { type Lesson, type Patterns, withHiddenZeroed } from "./learn.js";
import type { Design } from "./projected-tests.js";
import { leadingSingular } from "./subspaces.js";

const MOST_NODES = 36;
const MOST_TESTED_NODES = 24;
const SCREE_RANKS = 12;
const MOST_BARS = 14;

/** The tested pairs' first and second nodes; all their nodes on both sides if undirected. */
function sidesOf(pairs: readonly number[], layout: Layout): number[][] {
  const ends = pairs.map((pair) => endsOf(layout, pair));
  return [0, 1].map((side) =>
    [...new Set(layout.directed ? ends.map((pair) => pair[side]) : ends.flat())].sort((a, b) => a - b),
  );
}

export function differenceMaps(
  { nodes, groups }: Networks,
  lesson: Lesson,
  pairs: readonly number[],
  tested: Float64Array,
  scale: string,
): HeatMap[] {
  const placeOf = new Map(pairs.map((pair, place) => [pair, place]));
  const placeAt = (i: number, j: number) => placeOf.get(pairOf(lesson, i, j));
  const [down, across] = sidesOf(pairs, lesson).map((side) => side.slice(0, MOST_TESTED_NODES));
  const shown = [...new Set([...down, ...across, ...range(nodes.length)])].slice(0, MOST_NODES);
  const axisOf = (label: string, own: readonly number[]) => ({ label, names: own.map((node) => nodes[node]) });
  const [from, to] = lesson.directed ? ["From", "To"] : ["Node", "Node"];
  const color = {
    label: `${quoted(groups[0].name, 16)} less ${quoted(groups[1].name, 16)}${scale}`,
    scheme: "diverging",
  } as const;
  return [
    {
      kind: "heatmap",
      title: "The part that was tested",
      caption: `The difference on the chosen pairs, as far as it follows the learned patterns.${sidesOf(pairs, lesson).some(({ length }) => length > MOST_TESTED_NODES) ? ` Only the first ${MOST_TESTED_NODES} nodes are shown.` : ""}`,
      x: axisOf(to, across),
      y: axisOf(from, down),
      values: down.map((i) => across.map((j) => tested[placeAt(i, j) ?? -1] ?? null)),
      color,
    },
    {
      kind: "heatmap",
      title: "The whole difference",
      caption: `The groups' mean networks, one less the other. The tested pairs come first and are outlined; the patterns are learned from the rest.${nodes.length > MOST_NODES ? ` Only ${MOST_NODES} nodes are shown.` : ""}`,
      x: axisOf(to, shown),
      y: axisOf(from, shown),
      values: shown.map((i) =>
        shown.map((j) => (i === j && !lesson.selfLoops ? null : lesson.difference.values[i * lesson.nodes + j])),
      ),
      marked: shown.flatMap((i, row) =>
        shown.flatMap((j, column) => (placeAt(i, j) === undefined ? [] : [[row, column] as const])),
      ),
      color,
    },
  ];
}

export function screePlot(lesson: Lesson): Lines {
  const values = leadingSingular(withHiddenZeroed(lesson), Math.max(SCREE_RANKS, lesson.dimension + 2)).map(
    ({ value }) => value,
  );
  return {
    kind: "lines",
    title: "How many patterns there are",
    caption:
      "The strength of each pattern outside the tested pairs. Set dimension to the number that stand above the floor. Do not choose it by the p-value.",
    x: { label: "Pattern" },
    y: { label: "Singular value" },
    lines: [{ name: "Strength", x: values.map((_, rank) => rank + 1), y: values, style: "dotted" }],
    rules: [{ axis: "x", value: lesson.dimension, label: "dimension" }],
  };
}

export function loadingBars({ nodes }: Networks, { senders, receivers }: Patterns, { directed }: Layout): Bars[] {
  return (directed ? [senders, receivers] : [senders]).map((vectors, side) => {
    const loadings = nodes.map((_, node) => Math.hypot(...vectors.map((vector) => vector[node])));
    return {
      kind: "bars",
      title: `Which nodes carry the patterns${directed ? [", as senders", ", as receivers"][side] : ""}`,
      caption:
        "The length of each node's loadings on the learned patterns. Edges between nodes with long bars count most in the test.",
      x: { label: "Loading" },
      y: { label: "Node" },
      bars: largestIndices(loadings, MOST_BARS).map((node) => ({ label: nodes[node], value: loadings[node] })),
    };
  });
}

/** Nothing, if there are no directions to place them by. */
export function networkScatter(
  { groups }: Networks,
  tested: readonly (readonly Network[])[],
  design: Design,
): Scatter[] {
  if (!design.basis) return [];
  const [first, second] = design.basis;
  return [
    {
      kind: "scatter",
      title: "Each network on the tested pairs",
      caption:
        "Each point is one network, placed by its values along the first tested directions. The test asks whether the two clouds have the same centre.",
      x: { label: "First direction" },
      y: { label: second ? "Second direction" : "Group" },
      points: design.groups.flatMap((networks, group) =>
        networks.map((values, at) => ({
          x: dot(first, values),
          y: second ? dot(second, values) : group + 1,
          group: groups[group].name,
          label: tested[group][at].name,
        })),
      ),
    },
  ];
}
