import {
  clamp,
  defineTest,
  type Events,
  inputs,
  listed,
  noDesign,
  options,
  quoted,
  Refusal,
  remedied,
  waysOut,
} from "nullbench/plugin";
import { eventsByChance, lowestOdds } from "nullbench/unstable";
import { rootHistogram } from "../multiscale/charts.js";
import { combineLevels } from "../multiscale/combine.js";
import {
  decideNodes,
  describeNode,
  narrowestRejected,
  resolveDomain,
  stateStretch,
  type Stretch,
  stretchesOf,
  treeOptions,
} from "../multiscale/stretches.js";
import { growTree } from "../multiscale/tree.js";
import { binTester, countUpwards, tossEvents } from "./bins.js";
import { eventCharts } from "./charts.js";
import { resolveExposure, shareOfFirst } from "./exposure.js";

/** So that a leaf holds 10 to 20 events. */
const depthFor = (depth: number | "auto", events: number) =>
  depth === "auto" ? clamp(Math.floor(Math.log2(events / 10)), 1, 10) : depth;

function sayWhere(events: Events, stretches: readonly Stretch[], isExposed: boolean): string | undefined {
  const sentences = events.groups.flatMap(({ name }) => {
    const own = stretches.filter(({ label }) => label === name).map((stretch) => stateStretch(stretch, events));
    return own.length === 0
      ? []
      : [`${quoted(name)} has ${isExposed ? "the higher rate" : "more events"} ${listed(own, "and", 3)}.`];
  });
  return sentences.join(" ") || undefined;
}

export default defineTest({
  id: "point-process",
  title: "Multiscale test of event rates",
  method: "a multiscale test for point processes",
  family: "network",
  question: "where-and-when",
  summary:
    "Do two streams of events have the same rate, and if not, in which stretches of time or space? The intervals found hold all at once.",
  citation: {
    authors: "Jiang and Xu",
    year: 2024,
    title: "Multiscale tests for point processes and longitudinal networks",
  },
  guide: {
    use: "Pick it for two logs of events that were watched over the same window, such as crashes on Mondays and on Saturdays. A difference in the total count is a difference; to compare only the shapes, use `energy` on the times.",
    assumptions: [
      "Both groups were watched for equally long, or `exposure` says for how long. Five Mondays against four Saturdays differ in their counts for that reason alone, and need `exposure=5,4`.",
      "With exposures a and b and one rate λ(t), the streams are Poisson with intensities aλ(t) and bλ(t). Given the pooled events, each is then the first group's with chance a / (a + b), independently and whatever λ is: the marking theorem for Poisson processes. That coin replaces the paper's fair one, in the resamples and in each interval's binomial test, which measures the count's distance from its mean. The test stays exact.",
      "The ratio of the exposures is the same throughout the window. If one group was watched in only a part of it, keep that part with `--where`.",
      "Events are independent, as in a Poisson process. Bursts make any two streams look different. A `--weight` counts separate events, such as those of one day, and is not the size of one.",
    ],
    statistic: "Minus the base-10 logarithm of the least combined p-value over the levels of the tree.",
    details: {
      "depth, eventsX, eventsY": "The number of halvings, and each group's events.",
      "exposureX, exposureY": "With `exposure`, for how long each group was watched.",
      levelP: "The combined p-value of each level, from the whole window down.",
      rejectedCount: "How many nodes are rejected.",
      nodes:
        "Level by level: each node's `level`, `index`, `lower` and `upper` ends (as dates, if the times are), `countX`, `countY`, `binP`, `minP`, `rawP`, `adjustedP` and `reject`. The chance of any false rejection among them is at most alpha.",
    },
    charts: [
      "**The two rates** shows each group's events per unit of time.",
      "**In which intervals** is the tree. A coloured interval holds a difference, and its colour says which group has the higher rate.",
      "**In which regions**, for places, outlines the narrowest regions that differ.",
      "**The statistic against chance** shows the statistic with each event given to a group by a coin, which is fair unless the exposures differ.",
    ],
  },
  example: {
    files: ["tickets.csv"],
    roles: { group: "product", time: "opened" },
    shows:
      "Support tickets for two products over eight weeks. They come in at the same rate, but for the week from 10 March, when a faulty release trebled those of the app. The tree narrows down to that week.",
  },
  input: inputs.events(),
  designs: noDesign(
    remedied("No test stands in for it. For the timing of events by subject,", {
      test: "wasserstein",
      note: "on the time column",
    }),
  ),
  options: {
    depth: options.integer({
      default: "auto",
      words: ["auto"],
      min: 1,
      max: 16,
      label: "Number of halvings",
      help: "How often the window is halved into shorter intervals. auto leaves 10 to 20 events in the narrowest intervals, with at most 10 halvings.",
    }),
    ...treeOptions(),
    exposure: options.texts({
      default: [],
      label: "Time watched, by group",
      help: "For how long each group was watched, in any one unit. Write 5,4 in the order of the groups, or Monday=5,Saturday=4. Default: equally long.",
    }),
    discrete: options.choice(["random", "mid", "plain"], {
      default: "random",
      label: "Handling of small counts",
      help: "How an interval's p-value deals with whole counts. random makes it exactly uniform; mid and plain use no chance, and plain is the ordinary binomial test.",
    }),
    calibration: options.calibration(["resampling", "bonferroni"], {
      default: "resampling",
      help: "It says how the levels are combined. bonferroni needs no resampling, and is more cautious.",
    }),
    resamples: options.resamples({ default: 1999, when: { calibration: ["resampling"] } }),
  },
  advice: ({ roles }) =>
    roles.time
      ? { score: 0.6, reason: "If each row is an event: do the two groups have the same rate, and when not?" }
      : undefined,

  cost({ rows, columns }, { depth, calibration, resamples }) {
    const levels = depthFor(depth, rows);
    const draws = calibration === "resampling" ? resamples : 0;
    return {
      operations: 300 * rows * levels + draws * (4 * rows + 8000 * 2 ** levels),
      bytes: 20 * rows + 2 ** levels * (2000 + 32 * columns),
      bytesPerThread: 4 * rows * levels,
      advice: waysOut("lower depth", { options: { calibration: "bonferroni" } }),
    };
  },

  nullData(events, { exposure }, context) {
    const chance = shareOfFirst(resolveExposure(exposure, events, context));
    if (chance === 0.5) return undefined;
    return {
      method: "each event got its group by chance, in proportion to the exposures",
      draw: (random) => eventsByChance(events, random, chance),
    };
  },

  run(events, { partition, combine, discrete, calibration, resamples, ...settings }, context) {
    if (discrete === "mid" && calibration === "bonferroni") {
      throw new Refusal(
        remedied(
          "discrete=mid gives p-values that are too small for Bonferroni's bound.",
          { options: { discrete: "plain" } },
          { options: { calibration: "resampling" } },
        ),
      );
    }
    const [eventsX, eventsY] = events.groups.map(({ data }) => data.rows);
    const exposure = resolveExposure(settings.exposure, events, context);
    const [[exposureX, exposureY], chance] = [exposure, shareOfFirst(exposure)];
    const isExposed = settings.exposure.length > 0;
    const depth = depthFor(settings.depth, eventsX + eventsY);
    const tree = growTree(
      events.pooled,
      resolveDomain(settings.domain, { ...events, points: events.pooled }),
      depth,
      partition,
    );

    const bins = { discrete, chance, totals: Int32Array.from(tree.cells, ({ start, end }) => end - start) };
    const eventsIn = (cell: number) => tree.order.subarray(tree.cells[cell].start, tree.cells[cell].end);
    const countsX = countUpwards(tree.cells.length, (leaf) => eventsIn(leaf).filter((event) => event < eventsX).length);
    const binP = binTester(bins)(countsX, context.random.fork("observed"));
    const { minP, levelP } = combineLevels(binP, combine);

    const resampled =
      calibration === "resampling" ? tossEvents(bins, { binP }, combine, { ...context, resamples }) : undefined;
    const decisions = decideNodes(minP, resampled, depth - 1, context);
    const leadOfX = (node: number) => countsX[node] * exposureY - (bins.totals[node] - countsX[node]) * exposureX;
    const busierIn = (node: number) => events.groups[leadOfX(node) >= 0 ? 0 : 1].name;
    // The root alone says that the rates differ, not that one is the higher throughout.
    const places = narrowestRejected(decisions).filter((node) => node > 0 && leadOfX(node) !== 0);

    return {
      statistic: -Math.log10(minP[0]),
      pValue: decisions[0].rawP,
      claim: "the rate of events differs",
      finding: sayWhere(events, stretchesOf(tree, places, busierIn), isExposed),
      effect: {
        name: isExposed ? "Ratio of the rates" : "Ratio of the counts",
        value: eventsY / exposureY / (eventsX / exposureX),
        // Given their total, the second group's events are binomial.
        interval: [
          (lowestOdds(eventsY, eventsX, context.alpha / 2) * exposureX) / exposureY,
          exposureX / exposureY / lowestOdds(eventsX, eventsY, context.alpha / 2),
        ],
        neutral: 1,
        help: `The second group's events over the first's, in the whole window${isExposed ? " and per unit of exposure" : ""}.`,
      },
      details: {
        ...{ depth, eventsX, eventsY, levelP, rejectedCount: decisions.filter(({ reject }) => reject).length },
        ...(isExposed && { exposureX, exposureY }),
        nodes: decisions.map((decision, node) => ({
          ...describeNode(tree, node, events.clock),
          ...{ countX: countsX[node], countY: bins.totals[node] - countsX[node], binP: binP[node], ...decision },
        })),
      },
      diagnostics: () => [
        ...eventCharts(events, tree, countsX, decisions, busierIn, exposure),
        ...rootHistogram(minP[0], resampled),
      ],
    };
  },
});
