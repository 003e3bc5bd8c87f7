import { groupNameOf, Random, type Samples, type Scatter, thinGroups, thinningNote } from "nullbench/plugin";

/** Each row's distance from its centre, in a strip for each group. */
export function distancesByGroup(
  samples: Samples,
  distances: Float64Array,
  means: readonly number[],
  centre: string,
): Scatter {
  const names = samples.groups.map(({ name }) => name);
  const rows = thinGroups(samples.groups);
  const jitter = Random.fromSeed(0);
  return {
    kind: "scatter",
    title: "Distances from the centre, by group",
    caption: `Each small point is a row, and each large one a group's mean. The test compares those means.${thinningNote(rows.length, distances.length)}`,
    x: { label: samples.groupColumn ?? "Group", names },
    y: { label: `Distance from the group's ${centre}` },
    points: [
      ...Array.from(rows, (row) => {
        const group = groupNameOf(samples, row);
        return {
          x: names.indexOf(group) + 0.4 * (jitter.uniform() - 0.5),
          y: distances[row],
          group,
          row: samples.origin(row),
        };
      }),
      ...means.map((y, x) => ({ x, y, group: names[x], marked: true })),
    ],
  };
}
