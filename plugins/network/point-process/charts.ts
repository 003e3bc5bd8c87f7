import {
  type Box,
  type Events,
  formatNumber,
  groupNameOf,
  type Lines,
  type Scatter,
  thinGroups,
  thinningNote,
} from "nullbench/plugin";
import { timeAxis, treeStrips } from "../multiscale/charts.js";
import { narrowestRejected, type NodeDecision } from "../multiscale/stretches.js";
import { firstAt, type Tree } from "../multiscale/tree.js";

const DEEPEST_RATES = 5;
const MOST_BOXES = 200;
const TIME_UNITS = [
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
] as const;

const watching = ([timeX, timeY]: readonly number[]) =>
  timeX === timeY ? "equally long" : `times in the ratio ${timeX} to ${timeY}`;

function rateLines(events: Events, tree: Tree, countsX: Int32Array, exposure: readonly number[]): Lines {
  const level = Math.min(tree.depth, DEEPEST_RATES);
  const nodes = [...tree.cells.keys()]
    .slice(firstAt(level), firstAt(level + 1))
    .filter((node) => tree.cells[node].upper[0] > tree.cells[node].lower[0]);
  const span = tree.cells[0].upper[0] - tree.cells[0].lower[0];
  const [unit, length] = events.clock.isDate
    ? (TIME_UNITS.find(([, seconds]) => span >= 4 * seconds) ?? TIME_UNITS[3])
    : [`unit of ${events.columns[0]}`, 1];
  return {
    kind: "lines",
    title: "The two rates",
    caption: `Events in each interval, over its length. The test takes it that both groups were watched for ${watching(exposure)}, and that events do not come in bursts.`,
    x: timeAxis(events, tree),
    y: { label: `Events per ${unit}${exposure.every((time) => time === 1) ? "" : " and unit of exposure"}` },
    lines: events.groups.map(({ name }, side) => ({
      name,
      x: nodes.flatMap((node) => [tree.cells[node].lower[0], tree.cells[node].upper[0]]),
      y: nodes.flatMap((node) => {
        const { lower, upper, start, end } = tree.cells[node];
        const rate = (length * (side === 0 ? countsX[node] : end - start - countsX[node])) / (upper[0] - lower[0]);
        return [rate / exposure[side], rate / exposure[side]];
      }),
    })),
  };
}

function regionMap(
  events: Events,
  tree: Tree,
  decisions: readonly NodeDecision[],
  busierIn: (node: number) => string,
  exposure: readonly number[],
): Scatter {
  const { columns, values, rows } = events.pooled;
  const shown = thinGroups(events.groups);
  const boxes = narrowestRejected(decisions)
    .slice(0, MOST_BOXES)
    .map((node): Box => {
      const { lower, upper } = tree.cells[node];
      return {
        x: [lower[0], upper[0]],
        y: [lower[1], upper[1]],
        group: busierIn(node),
        label: `p = ${formatNumber(decisions[node].adjustedP, 2)}`,
      };
    });
  return {
    kind: "scatter",
    title: "In which regions",
    caption:
      "The narrowest regions that differ, in the colour of the group with the higher rate there. The test takes it that both groups " +
      `were watched for ${watching(exposure)}, and that events do not come in clumps.${columns > 2 ? " Only the first two coordinates are drawn." : ""}${thinningNote(shown.length, rows)}`,
    x: { label: events.columns[0] },
    y: { label: events.columns[1] },
    points: Array.from(shown, (row) => ({
      x: values[row * columns],
      y: values[row * columns + 1],
      group: groupNameOf(events, row),
      row: events.origin(row),
    })),
    boxes,
  };
}

export function eventCharts(
  events: Events,
  tree: Tree,
  countsX: Int32Array,
  decisions: readonly NodeDecision[],
  busierIn: (node: number) => string,
  exposure: readonly number[],
) {
  if (events.columns.length > 1) return [regionMap(events, tree, decisions, busierIn, exposure)];
  const legend =
    "A coloured interval holds a difference, and takes the colour of the group with the higher rate there.";
  return [
    rateLines(events, tree, countsX, exposure),
    treeStrips(tree, decisions, timeAxis(events, tree), busierIn, legend),
  ];
}
