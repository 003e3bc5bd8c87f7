import type { Effect } from "nullbench/plugin";
import type { GraphMoments } from "./moments.js";
import type { WithinSums } from "./weighted-graph.js";

/** From each graph's observed sums. A weight below 0 is a distance, of which less is closer. */
export function closenessEffect(observed: readonly WithinSums[], moments: GraphMoments): Effect {
  const excesses = observed.flatMap((sums, graph) => {
    const expected = moments.expected(graph);
    return (["withinX", "withinY"] as const).map((side) => (sums[side] - expected[side]) / Math.abs(expected[side]));
  });
  return {
    name: "Excess closeness",
    value: Math.max(0, ...excesses.filter(Number.isFinite)),
    help: "How much more the rows of the tighter group neighbour one another than chance would have it: 0.2 is 20% more.",
  };
}
