// What the two-sample tests on graphs share.
import {
  type Context,
  counted,
  definePermuted,
  type Design,
  type Draws,
  type Edges,
  everyDesign,
  formatCount,
  options,
  type OptionValues,
  permutationPValue,
  permutationsOf,
  quoted,
  Refusal,
  type Resampled,
  type RunContext,
  type TwoSamples,
  warnWithRemedy,
} from "nullbench/plugin";
import { isStructured, kindOf } from "nullbench/unstable";
import type { GraphScores } from "./moments.js";
import { type WeightedGraph, withinSums, type WithinSums } from "./weighted-graph.js";

/** The options `calibration` and `resamples`. */
export const graphCalibration = () => ({
  calibration: options.calibration(["asymptotic", "permutation"], {
    default: "asymptotic",
    help: "asymptotic needs no resampling and reaches very small p-values. permutation is exact at any size, and relabels the same graph.",
  }),
  resamples: options.resamplesOrAuto({ when: { calibration: ["permutation"] } }),
});

/** A number of layers that the user gave, which must not pass `most`; or else the `usual` one, cut down to fit. */
export function layerCount(given: number | string, usual: number, most: number, rows: number): number {
  if (typeof given !== "number") return Math.max(1, Math.min(usual, most));
  if (given > most)
    throw new Refusal(
      `With ${counted(rows, "row")}, this graph takes a k of at most ${formatCount(most)}, not ${given}. Lower k.`,
    );
  return given;
}

export function warnOfTies({ tiedShare }: Edges, { warn }: Pick<Context, "warn">): void {
  if (tiedShare > 0)
    warn("Equal distances left a choice of graph. It was made at random, so the result depends on the seed.");
}

const FEWEST_ROWS = 15;

/** For an asymptotic p-value. */
export function warnOfFewRows({ groups }: TwoSamples, { warn }: Pick<Context, "warn">): void {
  const small = groups.find(({ data }) => data.rows < FEWEST_ROWS);
  if (small) {
    warnWithRemedy(
      warn,
      `${quoted(small.name)} has only ${small.data.rows} rows, too few to trust the asymptotic p-value.`,
      { words: "calibration=permutation is exact", offers: [{ options: { calibration: "permutation" } }] },
    );
  }
}

/** All three tests permute under a design. */
export const GRAPH_DESIGNS = everyDesign({ calibration: ["permutation"] });

const relabel = definePermuted("graphs/relabel", (graphs: readonly WeightedGraph[]) => {
  const inX = new Uint8Array(graphs[0].rowSums.length);
  return (arrangement) => {
    const labels = arrangement.labels();
    let sizeX = 0;
    for (let row = 0; row < labels.length; row++) sizeX += inX[row] = labels[row] ^ 1;
    return graphs.map((graph) => withinSums(graph, inX, sizeX));
  };
});

function warnOfPairs(design: Design, { warn }: Pick<Context, "warn">): void {
  if (!isStructured(design) || design.structure.aligned || !["paired", "mixed"].includes(kindOf(design))) return;
  warnWithRemedy(
    warn,
    "In a graph, a subject's rows in different groups are each other's neighbours, which hides a shift.",
    { align: true },
    { test: "energy" },
  );
}

/** For each of the design's draws, each graph's sums. The graphs are never rebuilt. */
export function permuteGraphs(graphs: readonly WeightedGraph[], resamples: number, context: RunContext) {
  warnOfPairs(context.design, context);
  const draws = permutationsOf(context.design, resamples, context.random.fork("labels"));
  return { draws, sums: relabel(graphs, draws, context.threads) };
}

/** A statistic on one graph, which grows with the evidence. */
interface GraphStatistic<Scores> {
  readonly graph: WeightedGraph;
  readonly observed: Scores;
  readonly scoresOf: (sums: WithinSums) => Scores;
  readonly of: (scores: Scores) => number;
  readonly tail: (statistic: number) => number;
}

/** The p-value, by the options of `graphCalibration`. Permuting also gives each relabelling's scores. */
export function calibrateGraph<Scores>(
  samples: TwoSamples,
  { graph, observed, scoresOf, of, tail }: GraphStatistic<Scores>,
  { calibration, resamples }: OptionValues<ReturnType<typeof graphCalibration>>,
  context: RunContext,
): { pValue: number; draws?: Draws; permuted?: Scores[]; resampled?: Resampled } {
  const statistic = of(observed);
  if (calibration === "asymptotic") {
    warnOfFewRows(samples, context);
    return { pValue: tail(statistic) };
  }
  const { draws, sums } = permuteGraphs([graph], resamples, context);
  const permuted = sums.map(([ofGraph]) => scoresOf(ofGraph));
  const resampled = { statistic, nullDraws: Float64Array.from(permuted, of) };
  return { pValue: permutationPValue(resampled, draws, context, 1e-9), draws, permuted, resampled };
}

// About the two-sided 5% point of one score.
const NOTABLE = 2;

/** What kind of difference two scores suggest, for the verdict of a test that has rejected. It reads them as standard normal, which they are not under a design. */
export function describeScores(
  { x, y }: TwoSamples,
  { weighted = 0, difference = 0 }: GraphScores,
): string | undefined {
  const apart = weighted > NOTABLE && "rows lie nearer to their own group than chance would put them";
  const [tight, loose] = (difference > 0 ? [x, y] : [y, x]).map(({ name }) => quoted(name));
  const packed = Math.abs(difference) > NOTABLE && `${tight} is more tightly packed than ${loose}`;
  const parts = [apart, packed].filter((part) => part !== false);
  return parts.length > 0 ? `The graph suggests that ${parts.join(", and that ")}.` : undefined;
}
