import {
  clamp,
  type Context,
  counted,
  defineTest,
  extent,
  inputs,
  mean,
  noDesign,
  options,
  Refusal,
  requireVariation,
  SMALLEST_P_VALUE,
  sum,
  takeRows,
  type TwoSamples,
  warnIfOrdered,
  warnIfRowsRecur,
  waysOut,
} from "nullbench/plugin";
import { classifierCost, classifierOptions, warnIfNothingLearned } from "../learning/classifier.js";
import { learningCurves } from "../learning/learning-curve.js";
import { example, guide } from "./about.js";
import { type Bets, placeBets, suffices } from "./betting.js";
import { betCharts, evidenceChart } from "./charts.js";
import { FEWEST_IN_BATCH, type Sequence, sequencesOf } from "./sequence.js";

const LARGEST_E_VALUE = 1e300;

const MEANING =
  "The e-value is what a stake of 1 became by betting on each row's group; if the groups are alike, it is at most 1 on average.";

function logOfMean(logs: readonly number[]): number {
  const [, largest] = extent(logs);
  return largest + Math.log(mean(logs.map((log) => Math.exp(log - largest))));
}

/** The last batch is bet on with the most training rows, so copies show there if anywhere. */
function checkForCopies({ pooled }: TwoSamples, sequences: readonly Sequence[], context: Context): void {
  const [earlier, last] = [false, true].map((isLast) =>
    [0, 1].map((group) => {
      const own = ({ rows, labels, ends }: Sequence) => [
        ...rows.filter((_, i) => labels[i] === group && i >= ends.at(-2)! === isLast),
      ];
      return takeRows(pooled, sequences.flatMap(own));
    }),
  );
  warnIfRowsRecur(earlier, last, context);
}

function describeBatches({ batches, sequence: { ends } }: Bets, alpha: number) {
  const crossing = batches.findIndex(({ runningLogE }) => suffices(runningLogE, alpha));
  const details = {
    batchLogE: batches.map(({ logE }) => logE),
    lambdas: batches.map(({ mixing }) => mixing),
    batchesUsed: batches.length + 1,
    firstCrossing: crossing < 0 ? null : crossing + 2,
  };
  if (crossing < 0 || ends.length === 2) return { details, finding: MEANING };
  const when = `It was first significant after batch ${crossing + 2} of ${ends.length}, with ${counted(ends[crossing + 1], "row")} seen`;
  const fellBack = suffices(batches.at(-1)!.runningLogE, alpha) ? "" : ", and then fell back";
  return { details, finding: `${MEANING} ${when}${fellBack}.` };
}

export default defineTest({
  id: "e-c2st",
  title: "Sequential classifier test (e-values)",
  method: "a sequential classifier two-sample test",
  family: "classifier",
  question: "two-sample",
  summary:
    "Do two groups differ? A classifier bets on the rows batch by batch, so you may stop as soon as the evidence suffices, or pool studies. It gives an e-value, not a p-value.",
  citation: {
    authors: "Pandeva, Bakker, Naesseth and Forré",
    year: 2022,
    title: "E-valuating classifier two-sample tests",
  },
  guide,
  example,
  input: inputs.twoSamples({
    minRows: 2,
    labels: {
      study: {
        label: "Study",
        help: "A column that says which study a row is from. Each study gets its own e-value, and these are combined.",
      },
    },
  }),
  designs: noDesign(waysOut({ test: "c2st", note: "which takes it, once all the rows are in" })),
  options: {
    batches: options.integer({
      default: 2,
      min: 2,
      label: "Number of batches",
      help: "Into how many batches the rows are cut. The first only trains. Use 5 or more to watch the evidence grow.",
    }),
    mixing: options.number({
      default: 0,
      words: ["adaptive"],
      min: 0,
      below: 1,
      label: "Share of the stake held back",
      help: "Limits how much evidence one wrong prediction can lose. adaptive takes the share that did best in the batch before, and suits more than 2 batches.",
    }),
    stopEarly: options.boolean({
      default: false,
      label: "Stop once the evidence is enough",
      help: "Stop after the first batch that makes the result significant. That is when the e-value reaches 1 / alpha. The level still holds.",
    }),
    combine: options.choice(["product", "mean"], {
      default: "product",
      label: "How studies are combined",
      help: "How the evidence of several studies becomes one figure. product needs independent studies; mean allows any dependence, and is weaker.",
    }),
    shuffle: options.shuffle({
      help: "First put all rows in a random order, fixed by the seed. Turn it off if the file lists the rows as they arrived.",
    }),
    ...classifierOptions,
  },

  cost({ rows, columns }, settings) {
    const batches = clamp(rows / FEWEST_IN_BATCH, 2, settings.batches);
    const { operations, bytes, advice } = classifierCost({ rows: rows * (1 - 1 / batches), columns }, settings);
    return {
      operations: (operations * batches) / 2 + 3000 * rows * columns,
      bytes: bytes + 32 * rows * (columns + 8),
      advice: batches > 2 ? "Use fewer batches." : advice,
    };
  },

  run(samples, settings, context) {
    const { alpha, random } = context;
    const hasStudies = samples.labels.study !== undefined;
    if (hasStudies && settings.stopEarly) {
      throw new Refusal(
        "stopEarly cannot be used with studies, whose e-values are combined only at the end. Leave out stopEarly, or the study column.",
      );
    }
    if (!hasStudies && settings.combine !== "product")
      context.warn("The option combine has no effect here: it matters only with a study column.");
    requireVariation(samples.pooled, samples.columns);
    const sequences = sequencesOf(samples, settings, random.fork("shuffle"));
    if (!settings.shuffle && !hasStudies) warnIfOrdered(samples, context);
    checkForCopies(samples, sequences, context);

    const studies = sequences.map((sequence, index) =>
      placeBets(samples.pooled, sequence, settings, {
        ...context,
        random: random.fork("study").fork(index),
        progress: (stage, fraction) => context.progress(stage, (index + fraction) / sequences.length),
      }),
    );
    const studyLogE = studies.map(({ logE }) => logE);
    const statistic = settings.combine === "product" ? sum(studyLogE) : logOfMean(studyLogE);
    const eValue = clamp(Math.exp(statistic), 1 / LARGEST_E_VALUE, LARGEST_E_VALUE);

    const tested = studies.flatMap(({ batches }) => batches.map(({ rows }) => rows.length));
    const { lastClassifier } = studies.at(-1)!;
    if (!hasStudies && !suffices(statistic, alpha)) warnIfNothingLearned(lastClassifier, context);
    const { details, finding } = hasStudies
      ? {
          details: { studyLogE },
          finding: `${MEANING} Here it is the ${settings.combine} over ${counted(studies.length, "study", "studies")}.`,
        }
      : describeBatches(studies[0], alpha);
    return {
      statistic,
      eValue,
      finding,
      effect: {
        name: "Evidence per row",
        value: sum(studyLogE) / Math.LN2 / Math.max(1, sum(tested)),
        help: "In doublings of the e-value for each row that was bet on. It is 0 or less for groups that are alike, and at most about 1.",
      },
      details: { pBound: clamp(1 / eValue, SMALLEST_P_VALUE, 1), ...details },
      diagnostics: () => [
        evidenceChart(studies, alpha),
        ...betCharts(
          samples,
          studies.flatMap(({ batches }) => batches),
          learningCurves(
            lastClassifier,
            `This is the network that bet on the last batch${hasStudies ? " of the last study" : ""}.`,
          ),
        ),
      ],
    };
  },
});
