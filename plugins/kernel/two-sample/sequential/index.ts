import {
  addCosts,
  defineTest,
  formatCount,
  inputs,
  medianDistanceCost,
  noDesign,
  options,
  Refusal,
  requireVariation,
  waysOut,
} from "nullbench/plugin";
import { walkCharts } from "./charts.js";
import { independenceStream, twoSampleStream } from "./increments.js";
import { stoppingRule, walk } from "./walk.js";

export default defineTest({
  id: "sequential",
  title: "Sequential test",
  method: "a sequential test that stops as soon as the evidence suffices",
  calibration: "bound",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two streams of rows differ, or are two sets of columns related? Stops at the first sufficient evidence, and may be run again as rows arrive.",
  citation: {
    authors: "Ramdas and Balsubramani",
    year: 2015,
    title: "Sequential nonparametric testing using the martingale law of the iterated logarithm",
  },
  guide: {
    use: "Pick it for data that keep arriving: you may run it again on the longer file as often as you like, and the chance of ever raising a false alarm stays within alpha. It takes rows in order, adds up a small piece of evidence from each few, and stops when the sum passes a boundary. Give it two groups to ask whether they differ, or two blocks to ask whether they are related. On a fixed small sample it is much weaker than `mmd` or `distance-covariance`.",
    assumptions: [
      "The rows are independent and in order of arrival. A file sorted by a variable fakes a difference; the result warns, and `shuffle=true` mends it.",
      "A later run sees the same rows in the same order, with the same options. Trying several shuffles, or shuffling a file that has grown, is no valid test.",
      "The columns are in comparable units. They cannot be standardized here, since that would use rows that have not arrived.",
      "Only the `bernstein` boundary is proved. The others rest on the steps being symmetric about 0, as they are for two groups that are alike; for equal means alone, and for blocks, their level is approximate.",
    ],
    statistic:
      "The sum of the steps at the stop. After a stop the p-value is usually just under alpha however large the effect, so read `steps` for how plain it is.",
    details: {
      stopped: "Whether the walk passed the boundary. If not, there is no evidence yet.",
      "steps, stepsAvailable": "The steps taken, and those that the rows allow.",
      rowsUsed: "The rows read: 2 of each group for a step, or 4 of the blocks.",
      "variance, threshold": "The sum of the squared steps, and the boundary's height, at the last step.",
      estimate:
        "The mean step: the squared MMD, or the squared distance covariance. After a stop it is too large on average.",
      scale: "For `lil`, the root mean square of the warm-up's steps.",
      bandwidth: "As used, if the kernel has one. A median comes from the warm-up's rows.",
    },
    charts: [
      "**The evidence as rows arrive** shows the walk and the boundary. A real effect makes the walk climb steadily.",
      "**The p-value as rows arrive** shows what a run on fewer rows would have given.",
      "**Which columns moved the walk**, for the linear kernel, splits the sum by column.",
      "**Where the groups differ** shows the witness function of the rows read, at most 500 of each group: positive where the first group is denser.",
      "**One block against the other**, for blocks, plots the rows; a block of several columns by its first principal component.",
    ],
  },
  example: {
    files: ["checkouts.csv"],
    roles: { group: "page" },
    shows:
      "Visitors arrive at an old and a new checkout page, and are quicker on the new one. The walk passes the boundary before half of the 1,000 visits to each page are in, so the trial could have ended there.",
  },
  designs: noDesign(
    waysOut(
      { test: "mmd", note: "for groups" },
      { test: "hsic", note: "for blocks, which permute as the design allows" },
    ),
  ),
  input: inputs.either(inputs.twoSamples({ minRows: 2 }), inputs.blocks({ min: 2, max: 2, minRows: 4 })),
  options: {
    kernel: options.kernel(["gaussian", "laplace", "linear"]),
    bandwidth: options.bandwidth({
      when: { kernel: ["gaussian", "laplace"] },
      help: "The distance at which rows stop looking alike. It is in the columns' units. median takes the median distance between the warm-up's rows. Like kernel, it is for two groups only.",
    }),
    boundary: options.choice(["lil", "practical", "bernstein"], {
      default: "lil",
      label: "Rule for stopping",
      help: "How much evidence must build up before the test stops. lil is free of units. practical stops late if the steps are much smaller than 1. bernstein is proved, but needs many thousands of steps.",
    }),
    constant: options.number({
      default: 2.2,
      above: 0,
      label: "Caution of the rule",
      help: "A larger value asks for more evidence before stopping. It widens the lil boundary. It must be above 2 to hold on an endless stream.",
      when: { boundary: ["lil"] },
    }),
    warmup: options.integer({
      default: 10,
      min: 1,
      label: "Warm-up steps",
      help: "How many of the first steps serve to learn the data's scale. They set the bandwidth and the scale of lil, which cannot stop sooner. They count as evidence too.",
    }),
    bound: options.number({
      default: "auto",
      words: ["auto"],
      above: 0,
      label: "Largest possible step",
      help: "The most that one step can add to the evidence, or take from it. auto is 2 for the gaussian and laplace kernels; the linear kernel and blocks need a number.",
      when: { boundary: ["bernstein"] },
    }),
    shuffle: options.shuffle({
      default: false,
      help: "First put the rows in a random order, fixed by the seed. Turn it on for a stored file that is sorted, never for one that is still growing.",
    }),
  },

  cost: ({ rows, columns, groups }, { kernel, bandwidth, warmup, shuffle }) =>
    addCosts(
      groups.length > 0 && kernel !== "linear" && bandwidth === "median"
        ? medianDistanceCost({ rows: Math.min(rows, 4 * warmup), columns })
        : {},
      { operations: rows * (200 * columns + 1000), bytes: rows * (12 + (shuffle ? 8 * columns : 0)) },
    ),

  run(data, settings, context) {
    const { alpha } = context;
    if (alpha > 0.5) throw new Refusal("The boundaries hold only for an alpha of at most 0.5. Choose a smaller alpha.");
    if (data.kind === "samples") requireVariation(data.pooled, data.columns);
    const stream =
      data.kind === "samples" ? twoSampleStream(data, settings, context) : independenceStream(data, settings, context);
    const rule = stoppingRule(stream, settings, context);
    const path = walk(stream, rule, context);

    const steps = path.totals.length;
    const [total, variance, surprise] = [path.totals, path.variances, path.surprises].map((list) => list[steps - 1]);
    if (variance === 0) context.warn("Every step was 0, so the test can see nothing in these data with these options.");
    const rowsUsed = steps * stream.rowsPerStep;
    const read = `${formatCount(rowsUsed)} ${stream.rowsName}`;
    return {
      statistic: total,
      pValue: Math.exp(-surprise),
      reject: path.stopped,
      claim: stream.claim,
      finding: path.stopped ? `The first ${read} were enough.` : `It did not stop within ${read}.`,
      effect: {
        name: "Mean step",
        value: total / steps,
        help: "0 if there is nothing to find. Stopping early overstates it.",
      },
      details: {
        stopped: path.stopped,
        steps,
        rowsUsed,
        stepsAvailable: stream.steps,
        variance,
        threshold: rule.boundary(variance, -Math.log(alpha)),
        estimate: total / steps,
        scale: rule.scale,
        bandwidth: stream.bandwidth,
      },
      diagnostics: () => [...walkCharts(stream, rule, path, alpha), ...stream.describe(steps)],
    };
  },
});
