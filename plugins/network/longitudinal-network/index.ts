import {
  clamp,
  type Context,
  counted,
  createBuffer,
  defineTest,
  inputs,
  type Interactions,
  largestIndices,
  listed,
  noDesign,
  type NullData,
  options,
  Refusal,
  sum,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { rootHistogram, timeAxis, treeStrips } from "../multiscale/charts.js";
import { type Cells, combineLevels } from "../multiscale/combine.js";
import {
  decideNodes,
  describeNode,
  narrowestRejected,
  resolveDomain,
  stateStretch,
  stretchesOf,
  treeOptions,
} from "../multiscale/stretches.js";
import { growTree, type Tree } from "../multiscale/tree.js";
import { communityCharts, scoreLine } from "./charts.js";
import { redrawPairs, runChain } from "./redraw.js";
import { cellScores, type Log, twoSidedPValue } from "./scores.js";

/** So that a leaf has events enough to connect the individuals. */
function depthFor(depth: number | "auto", events: number, individuals: number): number {
  return depth === "auto" ? clamp(Math.floor(Math.log2(events / (individuals * Math.log(individuals)))), 1, 6) : depth;
}

function inTreeOrder({ from, to, nodes }: Interactions, { order, cells }: Tree): Omit<Log, "statistic" | "minEvents"> {
  const ends = new Int32Array(createBuffer(8 * order.length));
  order.forEach((event, place) => ends.set([from[event], to[event]], 2 * place));
  return {
    individuals: nodes.length,
    ends,
    starts: Int32Array.from(cells, ({ start }) => start),
    stops: Int32Array.from(cells, ({ end }) => end),
  };
}

function warnOfSkipped(scores: Float64Array, { warn }: Context): void {
  const skipped = scores.filter(Number.isNaN).length;
  if (skipped === 0) return;
  warn(
    `Skipped ${skipped} of the ${scores.length} intervals, which have too few events to score. Lower depth, or minEvents.`,
  );
}

interface Calibration {
  readonly calibration: "resampling" | "bonferroni";
  readonly combine: Parameters<typeof combineLevels>[1];
  readonly resamples: number;
  readonly sweeps: number;
}

/** Nothing is drawn for Bonferroni's bound. Chains start from a hub, so that they are exchangeable with the data. */
function resampleTree(log: Log, observed: Cells, settings: Calibration, context: Context) {
  const { calibration, combine, resamples, sweeps } = settings;
  if (calibration === "bonferroni") {
    warnWithRemedy(context.warn, "calibration=bonferroni rests on limits for many individuals and dense intervals.", {
      words: "calibration=resampling is exact",
      offers: [{ options: { calibration: "resampling" } }],
    });
    return undefined;
  }
  const hub = log.statistic === "eigen" ? log.ends : runChain(log.ends, sweeps, context.random.fork("hub"));
  return redrawPairs({ log: { ...log, ends: hub }, sweeps }, observed, combine, { ...context, resamples });
}

function evenPairs(input: Interactions): NullData<Interactions> {
  return {
    method: "each event kept its time and got a random pair, with all pairs equally likely",
    draw(random) {
      const pairs = Array.from(input.from, () => random.sample(input.nodes.length, 2));
      const [from, to] = [0, 1].map((end) => Int32Array.from(pairs, (pair) => pair[end]));
      return { ...input, from, to };
    },
  };
}

export default defineTest({
  id: "longitudinal-network",
  title: "Multiscale test for communities over time",
  method: "a multiscale test for communities in longitudinal networks",
  family: "network",
  question: "where-and-when",
  summary: "In a log of who met whom, do the individuals fall into communities, and during which periods?",
  citation: {
    authors: "Jiang and Xu",
    year: 2024,
    title: "Multiscale tests for point processes and longitudinal networks",
  },
  guide: {
    use: "Pick it for one log of time-stamped interactions, such as messages or contacts, among up to a few hundred individuals. Direction is ignored. By default some individuals may be more active than others. With `statistic=eigen` all pairs must share one rate, so uneven activity alone rejects.",
    assumptions: [
      "Events are independent. Bursts of repeated contacts reject without any community. A log that lists every contact from both sides at the same time is counted once for each.",
      "Who is active does not shift over time. If it does, the whole test may reject without any community, and the intervals' p-values are only approximate.",
    ],
    statistic:
      "Minus the base-10 logarithm of the least combined p-value over the levels of the tree. It stops at 300, which chance alone reaches with very many events for each pair. Resamples are then ranked by the sum of their squared scores.",
    details: {
      "individuals, events, depth": "The numbers of individuals, events and halvings.",
      levelP: "The combined p-value of each level, from the whole window down.",
      rejectedCount: "How many nodes are rejected.",
      nodes:
        "Level by level: each node's `level`, `index`, `lower` and `upper` ends (as dates, if the times are), `count`, `z` (null if it has too few events), `binP`, `minP`, `rawP`, `adjustedP` and `reject`.",
    },
    charts: [
      "**Signs of communities over time** gives each narrowest interval's score.",
      "**In which intervals** is the tree. Communities show in a coloured interval.",
      "**The two sides** and **Who met whom** show the interval with the highest score.",
      "**The statistic against chance** shows the statistic with the events' pairs redrawn.",
    ],
  },
  example: {
    files: ["messages.csv"],
    roles: { from: "sender", to: "recipient", time: "sent" },
    shows:
      "Twenty colleagues write to one another at random for four weeks, but in the third, from 17 March, they work in two teams. The tree finds that week, and the map of it shows the teams.",
  },
  input: inputs.interactions({ minNodes: 4 }),
  designs: noDesign("No other test stands in for it."),
  options: {
    statistic: options.choice(["sgnq", "sgnt", "eigen"], {
      default: "sgnq",
      label: "Pattern to look for",
      help: "Which pattern of contacts counts as a sign of communities. sgnq counts signed 4-cycles and sgnt signed triangles; both allow for uneven activity. eigen takes the largest eigenvalue, and does not.",
    }),
    depth: options.integer({
      default: "auto",
      words: ["auto"],
      min: 1,
      max: 10,
      label: "Number of halvings",
      help: "How often the period is halved into shorter intervals. auto keeps the narrowest intervals dense enough to connect everyone.",
    }),
    ...treeOptions(),
    minEvents: options.integer({
      default: "auto",
      words: ["auto"],
      min: 1,
      label: "Fewest events in an interval",
      help: "An interval with fewer events is skipped, since its score is wild. auto is the number of individuals.",
    }),
    calibration: options.calibration(["resampling", "bonferroni"], {
      default: "resampling",
      help: "resampling is exact. bonferroni is quick, but rests on limits for many individuals.",
    }),
    resamples: options.resamples({ when: { calibration: ["resampling"] } }),
    sweeps: options.integer({
      default: 10,
      min: 1,
      max: 10_000,
      when: { calibration: ["resampling"], statistic: ["sgnq", "sgnt"] },
      label: "Thoroughness of the shuffling",
      help: "How thoroughly the contacts are shuffled for each resample. It counts the steps for each event in the chain that redraws the pairs. Fewer cost power, never the level.",
    }),
  },
  advice: () => ({
    score: 0.9,
    reason: "Each row is an interaction at a time. Are there communities, and in which periods?",
  }),

  cost({ rows, nodes = 4 }, { depth, statistic, calibration, resamples, sweeps }) {
    const levels = depthFor(depth, rows, nodes);
    const perCell = nodes ** 2 * (statistic === "eigen" ? 400 : 300 + 2 * nodes);
    const perDraw = 2 ** (levels + 1) * perCell + rows * (60 * levels + (statistic === "eigen" ? 200 : 900 * sweeps));
    return {
      operations: (calibration === "resampling" ? 1 + resamples : 1) * perDraw,
      bytes: 50 * rows,
      bytesPerThread: 8 * rows + 40 * nodes ** 2,
      advice: waysOut("keep only the more active individuals", "lower depth or resamples", {
        options: { calibration: "bonferroni" },
      }),
    };
  },

  // The other statistics allow for uneven activity, as the input's own way does.
  nullData: (input, { statistic }) => (statistic === "eigen" ? evenPairs(input) : undefined),

  run(input, settings, context) {
    const { statistic, partition, combine } = settings;
    const [individuals, events] = [input.nodes.length, input.times.length];
    if (events < individuals) {
      throw new Refusal(
        `${counted(events, "event")} are too few for ${counted(individuals, "individual")}. Keep only the more active ones, or add events.`,
      );
    }
    const located = {
      ...input,
      columns: [input.timeColumn],
      points: { rows: events, columns: 1, values: input.times },
    };
    const depth = depthFor(settings.depth, events, individuals);
    const tree = growTree(located.points, resolveDomain(settings.domain, located), depth, partition);
    const log = {
      ...inTreeOrder(input, tree),
      statistic,
      minEvents: settings.minEvents === "auto" ? individuals : settings.minEvents,
    };

    const scores = cellScores(log);
    warnOfSkipped(scores, context);
    const binP = scores.map((z) => twoSidedPValue(z, statistic));
    const { minP, levelP } = combineLevels(binP, combine);

    const resampled = resampleTree(log, { binP, scores }, settings, context);
    const decisions = decideNodes(minP, resampled, statistic === "eigen" ? depth - 1 : depth, context);
    const found = narrowestRejected(decisions);
    const periods = stretchesOf(
      tree,
      found.filter((node) => node > 0),
    ).map((stretch) => stateStretch(stretch, located));

    return {
      statistic: -Math.log10(minP[0]),
      pValue: decisions[0].rawP,
      claim:
        statistic === "eigen"
          ? "the pairs do not all meet at one rate"
          : "who meets whom has a pattern beyond how active each one is",
      finding: periods.length > 0 ? `It shows ${listed(periods, "and", 4)}.` : undefined,
      effect: {
        name: "Share of events in a pattern",
        value: sum(found.map((node) => log.stops[node] - log.starts[node])) / events,
        help: "The share of all events that lie in the narrowest periods in which a pattern was found, from 0 to 1.",
      },
      details: {
        ...{ individuals, events, depth, levelP, rejectedCount: decisions.filter(({ reject }) => reject).length },
        nodes: decisions.map((decision, node) => ({
          ...describeNode(tree, node, input.clock),
          count: log.stops[node] - log.starts[node],
          z: Number.isNaN(scores[node]) ? null : scores[node],
          binP: binP[node],
          ...decision,
        })),
      },
      diagnostics() {
        const axis = timeAxis(located, tree);
        const [clearest] = largestIndices(
          scores.map((z) => (Number.isNaN(z) ? -Infinity : z)),
          1,
        );
        return [
          ...scoreLine(tree, scores, axis),
          treeStrips(tree, decisions, axis, () => "A pattern shows", "A pattern shows in a coloured interval."),
          ...communityCharts(input.nodes, log, clearest, stateStretch(tree.cells[clearest], located)),
          ...rootHistogram(minP[0], resampled),
        ];
      },
    };
  },
});
