import type { Bars, Rankings, RowSpan } from "nullbench/plugin";
import { leadingItems } from "../win-counts/charts.js";
import type { PairCell } from "../win-counts/discrepancy.js";

const MOST_ITEMS = 12;

/** Each item's mean of (place - 1) / (length - 1), over the group's lists that hold it. */
function meanPositions({ items, ranked, starts, places }: Rankings, { start, rows }: RowSpan): Float64Array {
  const [sums, counts] = [new Float64Array(items.length), new Float64Array(items.length)];
  for (let row = start; row < start + rows; row++) {
    const length = starts[row + 1] - starts[row];
    for (let place = 0; place < length; place++) {
      const item = ranked[starts[row] + place];
      sums[item] += (places?.[starts[row] + place] ?? place) / (length - 1);
      counts[item]++;
    }
  }
  return sums.map((sum, item) => sum / counts[item]);
}

export function positionBars(data: Rankings, cells: readonly PairCell[]): Bars {
  const groups = [data.x, data.y].map((group) => ({ name: group.name, positions: meanPositions(data, group) }));
  const overall = (item: number) => groups[0].positions[item] + groups[1].positions[item];
  const { shown, note } = leadingItems(data, cells, MOST_ITEMS);
  return {
    kind: "bars",
    title: "Where each group places the items",
    caption:
      "An item's mean position in the lists that hold it: 0 is always first, and 1 always last. The group with " +
      `the shorter bar likes it more.${note}`,
    x: { label: "Mean position, from first to last", domain: [0, 1] },
    y: { label: "Item" },
    bars: shown
      .toSorted((a, b) => overall(a) - overall(b))
      .flatMap((item) =>
        groups.map(({ name, positions }) => ({ label: data.items[item], value: positions[item], group: name })),
      ),
  };
}
