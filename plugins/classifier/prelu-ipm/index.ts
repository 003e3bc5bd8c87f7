import {
  countedPValue,
  defineTest,
  everyDesign,
  extent,
  groupNameOf,
  inputs,
  largestIndices,
  listedInQuotes,
  nullHistogram,
  options,
  permutationPValue,
  permutationsOf,
  quoted,
  range,
  requireVariation,
  warnIfFarFromZero,
  warnWithRemedy,
  waysOut,
} from "nullbench/plugin";
import { example, guide } from "./about.js";
import { fitIntoBall } from "./ball.js";
import { groupWeights, resampleSearch } from "./calibrate.js";
import { directionChart, loadingsChart, startsChart } from "./charts.js";
import { axisStartCount, axisStarts, climb, randomStarts, winnerOf } from "./search.js";

const FEW_FOR_THE_LIMIT = 20;
const MOST_NAMED = 3;

/** Names the columns that make up most of the direction, if a few do. */
function describeDirection(columns: readonly string[], direction: Float64Array): string | undefined {
  const squares = direction.map((loading) => loading ** 2);
  const leading = largestIndices(squares, Math.min(MOST_NAMED, columns.length - 1));
  let share = 0;
  const count = 1 + leading.findIndex((column) => (share += squares[column]) > 0.8);
  if (count === 0) return undefined;
  const names = leading.slice(0, count).map((column) => columns[column]);
  return `The direction with the largest gap is mostly made of ${listedInQuotes(names)}.`;
}

export default defineTest({
  id: "prelu-ipm",
  title: "One-neuron test (PReLU-IPM)",
  method: "the PReLU integral probability metric test",
  family: "classifier",
  question: "two-sample",
  summary:
    "Is there one direction through the columns along which two groups differ in location, spread or shape? It finds and shows that direction, and needs no bandwidth.",
  citation: {
    authors: "Park and Kim",
    year: 2026,
    title: "A nonparametric two-sample test using a parametric integral probability metric",
  },
  guide,
  example,
  input: inputs.twoSamples({ minRows: 3 }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: {
    slopes: options.numbers({
      default: [-1, 0.5],
      min: -1,
      below: 1,
      most: 20,
      label: "Shapes of difference to look for",
      help: "Whether to look for a difference in spread, in location, or in between. These are the neuron's slopes below its bend. -1 is the absolute value, which sees spread; 0.5 is nearly straight, and sees location; 0 is the ReLU. Slopes between two others add little.",
    }),
    init: options.choice(["random", "axes"], {
      default: "random",
      label: "Where the search starts",
      help: "Where the search for the most telling direction starts. That is in random directions, or six times along each column, which suits few columns and needs no seed.",
    }),
    starts: options.integer({
      default: 100,
      min: 1,
      max: 100_000,
      when: { init: ["random"] },
      label: "Number of starting points",
      help: "How many random directions the search starts from.",
    }),
    steps: options.integer({
      default: 10,
      min: 0,
      max: 100_000,
      label: "Steps of the search",
      help: "How many steps the search takes from each start.",
    }),
    learningRate: options.number({
      default: 0.1,
      above: 0,
      max: 1000,
      label: "Step size",
      help: "How far each step of the search goes. It is a multiple of the gradient of the gap's logarithm.",
    }),
    center: options.boolean({
      default: true,
      label: "Centre the columns",
      help: "First subtract each column's mean. Without it, as in the paper, the bend misses data that lie far from 0.",
    }),
    calibration: options.calibration(["permutation", "asymptotic"], {
      default: "permutation",
      help: "permutation is exact. asymptotic simulates the statistic's limit for many rows, and is no faster.",
    }),
    resamples: options.resamplesOrAuto({ default: 199 }),
    standardize: options.standardize(),
  },

  cost({ rows, columns }, { slopes, init, starts, steps, resamples }) {
    const neurons = 8 + (init === "axes" ? axisStartCount(columns) : starts);
    const passes = (resamples + 1) * slopes.length * (steps + 1);
    return {
      operations: passes * neurons * (columns + 2) * (5 * rows + 150),
      bytes: 24 * rows * (columns + 2) + 8 * resamples,
      bytesPerThread: 40 * rows + 8 * (columns + 2) * (130 + neurons * (slopes.length + 4)),
      advice:
        init === "axes"
          ? waysOut({ options: { init: "random" } })
          : "Use fewer starts or resamples, or a random sample of the rows.",
    };
  },

  run(samples, settings, context) {
    const { pooled, columns } = samples;
    const { slopes, steps, learningRate, calibration, resamples } = settings;
    const sizes = samples.groups.map(({ data }) => data.rows);
    requireVariation(pooled, columns);
    const { points } = context.geometry.space(samples);
    if (!settings.center)
      warnIfFarFromZero(
        points,
        columns,
        "with center=false the bend may miss the data, and only means are compared",
        context,
      );
    if (calibration === "asymptotic" && Math.min(...sizes) < FEW_FOR_THE_LIMIT) {
      warnWithRemedy(
        context.warn,
        `With fewer than ${FEW_FOR_THE_LIMIT} rows in a group the asymptotic p-value may be too small.`,
        { options: { calibration: "permutation" }, note: "which is exact and as fast" },
      );
    }

    const nameOf = (row: number) => `row of ${quoted(groupNameOf(samples, row))} on line ${samples.origin(row).line}`;
    const ball = fitIntoBall(points, settings.center, nameOf, context);
    const starts =
      settings.init === "axes"
        ? axisStarts(columns.length)
        : randomStarts(settings.starts, columns.length, context.random.fork("starts"));
    const search = { ...ball, starts, slopes, steps, learningRate };

    context.progress("Searching", 0);
    const rows = range(pooled.rows);
    const ends = climb(search, groupWeights(ball, rows.subarray(0, sizes[0]), rows.subarray(sizes[0])));
    const bySlope = ends.map(({ gaps }) => extent(gaps)[1]);
    const [best] = largestIndices(bySlope, 1);
    const winner = winnerOf(ends[best], slopes[best]);

    const statistic = bySlope[best];
    const draws = permutationsOf(context.design, resamples, context.random);
    const resampled = {
      statistic,
      nullDraws: resampleSearch({ ...search, sizes, calibration }, draws, context.threads),
    };
    const tolerance = 1e-9 * statistic + 1e-14;
    const pValue =
      calibration === "permutation"
        ? permutationPValue(resampled, draws, context, tolerance)
        : countedPValue(resampled, context, { tolerance });

    return {
      statistic,
      pValue,
      draws,
      finding: pValue <= context.alpha ? describeDirection(columns, winner.direction) : undefined,
      effect: {
        name: "Largest gap",
        value: statistic,
        help: "Between the groups' means along the best bent direction, with the rows scaled into a ball of radius 1. Chance alone keeps it above 0.",
      },
      details: { scale: ball.scale, bySlope, ...winner, resamples: draws.count },
      diagnostics: () => [
        directionChart(samples, ball, winner),
        ...(columns.length > 1 ? [loadingsChart(samples, winner)] : []),
        startsChart(ends, slopes),
        nullHistogram(resampled, "Largest gap"),
      ],
    };
  },
});
