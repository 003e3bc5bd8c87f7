import {
  addCosts,
  centreColumns,
  defineTest,
  everyDesign,
  extent,
  inputs,
  listedInQuotes,
  type Matrix,
  normalTail,
  nullHistogram,
  options,
  range,
  Refusal,
  remedied,
  requireVariation,
  waysOut,
} from "nullbench/plugin";
import { meanCharts } from "./charts.js";
import { effectiveDimensionOf, fewDimensionsPValue } from "./few-dimensions.js";
import { hotelling, withoutImpliedColumns } from "./hotelling.js";
import { type Deviations, deviationsOf, momentsOf } from "./moments.js";
import { evaluationOperations, permutationCost, permute } from "./permute.js";
import { checkFewDimensions, checkFLaw, checkNormalLimit } from "./reliability.js";
import { chenQinError, distanceStatistic, squaredDistance, srivastavaDu } from "./statistics.js";

/** The rows less their mean, in a unit that keeps fourth powers in range. It is a power of two, so ties stay ties. */
function centredInUnits(rows: Matrix): { points: Matrix; unit: number } {
  const points = centreColumns(rows);
  const [lowest, highest] = extent(points.values);
  const unit = 2 ** Math.floor(Math.log2(Math.max(-lowest, highest)));
  for (let at = 0; at < points.values.length; at++) points.values[at] /= unit;
  return { points, unit };
}

function requireSpreadInEach({ columnSquares: [inX, inY] }: Deviations, columns: readonly string[], method: string) {
  const constant = columns.filter((_, k) => inX[k] + inY[k] === 0);
  if (constant.length === 0) return;
  throw new Refusal(
    remedied(
      `method=${method} divides by each column's variance, but ${listedInQuotes(constant)} ${constant.length === 1 ? "is" : "are"} ` +
        "constant within both groups.",
      "choose the other columns",
      { options: { method: "chen-qin" } },
    ),
  );
}

export default defineTest({
  id: "mean-difference",
  title: "Difference of means",
  method: "a multivariate test of equal means",
  family: "kernel",
  question: "two-sample",
  summary:
    "Do two groups have the same mean in every column? Works with more columns than rows, and ignores spread and shape.",
  citation: {
    authors: "Chen and Qin",
    year: 2010,
    title: "A two-sample test for high-dimensional data with applications to gene-set testing",
  },
  variants: [
    {
      when: { method: ["hotelling"] },
      citation: { authors: "Hotelling", year: 1931, title: "The generalization of Student's ratio" },
    },
    {
      when: { method: ["bai-saranadasa"] },
      citation: {
        authors: "Bai and Saranadasa",
        year: 1996,
        title: "Effect of high dimension: by an example of a two sample problem",
      },
    },
    {
      when: { method: ["srivastava-du"] },
      citation: {
        authors: "Srivastava and Du",
        year: 2008,
        title: "A test for the mean vector with fewer observations than the dimension",
      },
    },
  ],
  guide: {
    use: "Pick it when only the means matter, above all when many columns may each differ a little. Unlike `energy` and `mmd`, it does not react to spread or shape. The default, `chen-qin`, lets the groups' covariances differ. `bai-saranadasa` (1996) takes them to be equal. So does `srivastava-du` (2008), which ignores the columns' units. `hotelling` (1931) is the classical test: best with few, correlated columns and many rows, and weak once the columns near the rows in number.",
    assumptions: [
      "The rows are independent of one another, or `--subject`, `--strata` or `--series` says how they are not.",
      "For `chen-qin` and `bai-saranadasa`, the columns are in comparable units, or `standardize` is on.",
      "All but `chen-qin` assume equal covariances. That matters most in groups of unequal size.",
      "The normal limit needs many columns that vary separately. With fewer than ten effective dimensions the p-value comes from an F law in its place, which on one column is the more cautious of Student's and Welch's t-tests. F laws need roughly normal rows or large groups. Where the data fall short, the result warns.",
      "`calibration=permutation` is exact if the groups are alike in every way, and approximate if only their means are.",
    ],
    statistic:
      "Z, about standard normal if the means are equal; only large positive values are evidence. For `hotelling`, T².",
    details: {
      "nX, nY, dimension": "The groups' sizes, and the number of columns.",
      squaredDistance: "An unbiased estimate of the squared distance between the means. It can be negative.",
      effectiveDimension:
        "How many independent columns of equal variance would behave like these. Absent if it cannot be estimated.",
      standardError: "For `chen-qin`, that of `squaredDistance` if the means are equal.",
      law: "`F` if there were too few effective dimensions for the normal limit. Otherwise absent.",
      "f, df1, df2": "For `hotelling`, the F statistic and its degrees of freedom.",
    },
    charts: [
      "**A few columns, or many?** is a normal quantile plot of the columns' own t statistics.",
      "**The rows along the difference** projects each row on the difference of means, found without that row.",
      "**Which columns' means differ most** splits `squaredDistance` by column.",
      "**The statistic against chance**, with permutations, shows the statistic with the labels shuffled.",
    ],
  },
  example: {
    files: ["genes.csv"],
    roles: { group: "tissue" },
    shows:
      "The activity of 150 genes in 25 treated and 30 control samples: too many columns for Hotelling's test. Treatment moves every gene a little, so the t statistics run steeper than the line, although none would survive a correction for 150 tests.",
  },
  input: inputs.twoSamples({ minRows: 4 }),
  designs: everyDesign({ calibration: ["permutation"] }),
  options: {
    method: options.choice(["chen-qin", "bai-saranadasa", "srivastava-du", "hotelling"], {
      default: "chen-qin",
      label: "Test",
      help: "Which test of the means to use. chen-qin allows unequal covariances; bai-saranadasa takes them as equal; srivastava-du also ignores the columns' units; hotelling suits few, correlated columns and many rows.",
    }),
    equalCovariance: options.boolean({
      default: false,
      label: "Assume equal covariances",
      help: "Take the groups to have the same spreads and correlations. The standard error then comes from the pooled covariance, which is steadier in small groups, but wrong if their covariances differ.",
      when: { method: ["chen-qin"] },
    }),
    calibration: options.calibration(["asymptotic", "permutation"], {
      default: "asymptotic",
      help: "It comes from the statistic's limiting law, or by permuting the groups' labels, which is safer with few rows or few columns.",
    }),
    resamples: options.resamplesOrAuto({ when: { calibration: ["permutation"] } }),
    standardize: options.standardize(),
  },
  advice: ({ rows, columns }) =>
    columns > rows
      ? { score: 0.8, reason: "There are more columns than rows, and it finds small shifts spread over many means." }
      : undefined,

  cost: (size, settings) =>
    addCosts(
      {
        operations: 2 * evaluationOperations(size),
        bytes: 48 * size.rows * size.columns,
        bytesPerThread: 32 * Math.min(size.rows, size.columns, settings.method === "hotelling" ? Infinity : 512) ** 2,
      },
      settings.calibration === "permutation"
        ? {
            ...permutationCost(size, settings, settings.resamples),
            advice: waysOut("use fewer resamples", {
              words: "use calibration=asymptotic",
              offers: [{ options: { calibration: "asymptotic" } }],
            }),
          }
        : {},
    ),

  run(samples, settings, context) {
    const { method, equalCovariance } = settings;
    const { columns } = samples;
    const [nX, nY] = [samples.x.data.rows, samples.y.data.rows];
    const ignoresUnits = method === "srivastava-du" || method === "hotelling";
    requireVariation(samples.pooled, columns);
    const scaled = context.geometry.space(samples, { ignoresUnits });
    const { points, unit } = centredInUnits(scaled.points);
    const deviations = deviationsOf(points, range(nX + nY), nX);
    if (ignoresUnits) requireSpreadInEach(deviations, columns, method);

    const free = method === "hotelling" ? withoutImpliedColumns(samples, points, deviations) : undefined;
    const classical = free && hotelling(free.deviations, free.columns, context.threads);
    const moments = momentsOf(deviations, context.threads);
    const statistic =
      classical?.statistic ??
      (method === "srivastava-du" ? srivastavaDu(deviations, context.threads) : distanceStatistic(moments, settings));
    if (Number.isNaN(statistic)) {
      throw new Refusal(
        remedied(
          `The variance estimate of ${method} is not positive, as happens when the rows hardly vary within the groups or ` +
            "are very few.",
          { test: "mmd", options: { kernel: "linear" }, note: "which needs no such estimate" },
        ),
      );
    }

    const permuted =
      settings.calibration === "permutation"
        ? permute({ points: free?.points ?? points, method, equalCovariance }, statistic, settings.resamples, context)
        : undefined;
    const ofFew =
      permuted || classical ? undefined : fewDimensionsPValue(deviations, moments, settings, context.threads);
    const pValue = permuted?.pValue ?? classical?.pValue ?? ofFew ?? normalTail(statistic);
    if (ofFew !== undefined) checkFewDimensions(deviations, context);
    else if (!permuted && classical) checkFLaw(free.deviations, classical.factor, context);
    else if (!permuted) checkNormalLimit(deviations, settings, pValue, context);

    const distance = unit * Math.sqrt(Math.max(0, squaredDistance(moments)));
    return {
      statistic,
      pValue,
      draws: permuted?.draws,
      claim: "the means differ",
      effect: classical
        ? {
            name: "Mahalanobis distance",
            value: classical.mahalanobis,
            interval: context.design.structure ? undefined : classical.intervalAt(context.alpha),
            help: "Between the sample means, in standard deviations.",
          }
        : { name: "Distance", value: distance, help: "Between the groups' means, less what chance adds." },
      details: {
        nX,
        nY,
        dimension: columns.length,
        squaredDistance: squaredDistance(moments) * unit * unit,
        effectiveDimension: effectiveDimensionOf(moments),
        law: ofFew === undefined ? undefined : "F",
        standardError: method === "chen-qin" ? chenQinError(moments, equalCovariance) * unit * unit : undefined,
        ...classical?.details,
      },
      diagnostics: () => [
        ...meanCharts(samples, deviations, unit),
        ...(permuted ? [nullHistogram(permuted.resampled, classical ? "T²" : "Z")] : []),
      ],
    };
  },
});
