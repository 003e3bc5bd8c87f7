import {
  type Blocks,
  formatCount,
  listed,
  measureBetween,
  Random,
  rowOf,
  type Scatter,
  thinningNote,
  thinRows,
} from "nullbench/plugin";
import { COORDINATES_TITLE, type Placed, principalCoordinates } from "nullbench/unstable";

const MOST_PAIRS = 1000;

const nameOf = ({ blocks }: Blocks, side: number) => listed(blocks[side].columns, "and", 3);

export function distanceScatter(input: Blocks, spaces: readonly Placed[]): Scatter {
  const count = (input.rows * (input.rows - 1)) / 2;
  const random = Random.fromSeed(0);
  const pairs = Array.from({ length: Math.min(count, MOST_PAIRS) }, (_, place) => {
    const pair = count > MOST_PAIRS ? Math.floor(count * random.uniform()) : place;
    const i = Math.floor((1 + Math.sqrt(1 + 8 * pair)) / 2);
    return [i, pair - (i * (i - 1)) / 2];
  });
  const [across, up] = spaces.map(({ points, metric }) =>
    pairs.map(([i, j]) => measureBetween(metric, rowOf(points, i), rowOf(points, j))),
  );
  const note =
    count > MOST_PAIRS ? ` Drawn from a random ${formatCount(MOST_PAIRS)} of the ${formatCount(count)} pairs.` : "";
  return {
    kind: "scatter",
    title: "One distance against the other",
    caption: `Each point is a pair of rows. Pairs share rows, so the points are far from independent, and only the permutations say what chance gives.${note}`,
    x: { label: `Distance in ${nameOf(input, 0)}` },
    y: { label: `Distance in ${nameOf(input, 1)}` },
    points: across.map((x, pair) => ({ x, y: up[pair] })),
  };
}

/** The first block's principal coordinates, coloured by the second's first. */
export function coordinatesChart(input: Blocks, [first, second]: readonly Placed[]): Scatter {
  const rows = thinRows(input.rows);
  const {
    coordinates: [x, y],
    note,
  } = principalCoordinates(first, rows);
  const { data } = input.blocks[1];
  // A lone column is its own first axis, and reads better in its units.
  const isLone = data.columns === 1 && second.distanceName === "euclidean";
  const colours = isLone
    ? Float64Array.from(rows, (row) => data.values[row])
    : principalCoordinates(second, rows).coordinates[0].values;
  return {
    kind: "scatter",
    picture: true,
    title: COORDINATES_TITLE,
    caption: `Each point is a row, placed by ${nameOf(input, 0)}. If the blocks are related, the colour changes smoothly across the map.${note}${thinningNote(rows.length, input.rows)}`,
    x: x.axis,
    y: y.axis,
    color: isLone
      ? { label: nameOf(input, 1), scheme: "sequential" }
      : { label: `First coordinate of ${nameOf(input, 1)}`, scheme: "diverging" },
    points: Array.from(rows, (row, i) => ({
      x: x.values[i],
      y: y.values[i],
      value: colours[i],
      row: input.origin(row),
    })),
  };
}
