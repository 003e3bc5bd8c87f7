// One table of independent observations.
import {
  chiSquaredTail,
  countedPValue,
  defineResampler,
  type Effect,
  type Random,
  Refusal,
  remedied,
  type RunContext,
  warnWithRemedy,
} from "nullbench/plugin";
import { addHypergeometric, noncentralChiSquared, noncentralInterval } from "nullbench/unstable";
import { chooseCalibration } from "../laws/calibration.js";
import { type Alternative, normalPValue, towards } from "../laws/sides.js";
import { exactOddsRatio, fisherPValue } from "./fisher.js";
import { type Counts, expectedOf, type Finding, isTwoByTwo, marginsOf, type Settings } from "./table.js";

const FEWEST_EXPECTED = 5;

const CELL_TERMS = {
  "chi-squared": (observed: number, expected: number) => (observed - expected) ** 2 / expected,
  // The second part adds up to 0 over the table, and keeps each term positive so that none cancels.
  g: (observed: number, expected: number) =>
    Math.max(
      0,
      2 * ((observed > 0 ? observed * Math.log1p((observed - expected) / expected) : 0) - (observed - expected)),
    ),
  yates: (observed: number, expected: number) => Math.max(0, Math.abs(observed - expected) - 0.5) ** 2 / expected,
};

function statisticOf(term: keyof typeof CELL_TERMS, counts: Counts, expected: Counts): number {
  const termOf = CELL_TERMS[term];
  let total = 0;
  for (let row = 0; row < counts.length; row++)
    for (let column = 0; column < counts[row].length; column++)
      total += termOf(counts[row][column], expected[row][column]);
  return total;
}

/** A table with these margins, as shuffling the labels would give: each cell is hypergeometric, given those before it. */
function randomTable({ rows, columns, total }: ReturnType<typeof marginsOf>, random: Random): Counts {
  const [left, drawn] = [[...columns], new Float64Array(1)];
  let remaining = total;
  return rows.map((size) => {
    let [taken, population] = [size, remaining];
    remaining -= size;
    return left.map((successes, column) => {
      drawn[0] = successes === population ? taken : taken === population ? successes : 0;
      if (taken > 0 && successes > 0 && Math.max(taken, successes) < population)
        addHypergeometric(drawn, { population, successes, taken }, (count) => count, random);
      population -= successes;
      taken -= drawn[0];
      left[column] -= drawn[0];
      return drawn[0];
    });
  });
}

interface Permuted {
  readonly counts: Counts;
  readonly method: "chi-squared" | "g";
  readonly alternative: Alternative;
}

/** The statistic, with the sign of the first cell's excess if one side is tested. */
function evidenceOf({ method, alternative }: Permuted, counts: Counts, expected: Counts): number {
  const statistic = statisticOf(method, counts, expected);
  return alternative === "two-sided"
    ? statistic
    : towards(alternative, Math.sign(counts[0][0] - expected[0][0]) * statistic);
}

const permute = defineResampler("contingency/permute", (job: Permuted) => {
  const [margins, expected] = [marginsOf(job.counts), expectedOf(job.counts)];
  return (random) => evidenceOf(job, randomTable(margins, random), expected);
});

/** From the chi-squared curve. One side takes its signed root as normal. */
export const curvePValue = (statistic: number, df: number, excess: number, alternative: Alternative): number =>
  alternative === "two-sided"
    ? chiSquaredTail(statistic, df)
    : normalPValue(Math.sign(excess) * Math.sqrt(statistic), alternative);

function cramersV(counts: Counts, chiSquared: number, df: number, alpha: number): Effect {
  const most = marginsOf(counts).total * (Math.min(counts.length, counts[0].length) - 1);
  const value = Math.min(1, Math.sqrt(chiSquared / most));
  return {
    name: "Cramér's V",
    value,
    interval: noncentralInterval(
      noncentralChiSquared(chiSquared, df),
      alpha,
      (lambda) => Math.sqrt(lambda / most),
      value,
    ),
    help: "0 if the groups have the same shares, and 1 if one label settles the other.",
  };
}

export function testTable(counts: Counts, settings: Settings, context: RunContext): Finding {
  const { alternative, resamples } = settings;
  const method = settings.method === "auto" ? (isTwoByTwo(counts) ? "fisher" : "chi-squared") : settings.method;
  if (method === "fisher" && !isTwoByTwo(counts))
    throw new Refusal(
      remedied(`Fisher's test is for 2 x 2 tables, and this one is ${counts.length} x ${counts[0].length}.`, {
        words: "set method=chi-squared with calibration=permutation",
        offers: [{ options: { method: "chi-squared", calibration: "permutation" } }],
      }),
    );
  if (method === "g" && alternative !== "two-sided")
    throw new Refusal(
      remedied("The G test has no direction, so it takes no alternative.", "leave that option out", {
        options: { method: "fisher" },
      }),
    );
  const expected = expectedOf(counts);
  const df = (counts.length - 1) * (counts[0].length - 1);
  const [chiSquared, g] = [statisticOf("chi-squared", counts, expected), statisticOf("g", counts, expected)];
  const effect = isTwoByTwo(counts)
    ? exactOddsRatio(counts, settings, context)
    : cramersV(counts, chiSquared, df, settings.alpha);
  const details = { method, df, expected, chiSquared, g };
  if (method === "fisher") {
    const calibration = chooseCalibration(
      settings.calibration,
      ["exact"],
      "Fisher's test, which method=auto takes for a 2 x 2 table,",
    );
    return {
      statistic: counts[0][0],
      pValue: fisherPValue(counts, alternative),
      effect,
      details: { ...details, calibration },
    };
  }

  const isSparse = expected.some((row) => row.some((count) => count < FEWEST_EXPECTED));
  const ways = isSparse ? (["permutation", "asymptotic"] as const) : (["asymptotic", "permutation"] as const);
  const calibration = chooseCalibration(settings.calibration, ways, `The ${method} test`);
  const found = { effect, details: { ...details, calibration } };
  if (calibration === "permutation") {
    const job = { counts, method, alternative };
    const resampled = {
      statistic: evidenceOf(job, counts, expected),
      nullDraws: permute(job, { ...context, resamples }),
    };
    return {
      ...found,
      statistic: statisticOf(method, counts, expected),
      pValue: countedPValue(resampled, context),
      resampled,
    };
  }
  if (isSparse)
    warnWithRemedy(
      context.warn,
      `Some expected counts are under ${FEWEST_EXPECTED}, so the chi-squared curve gives a rough p-value.`,
      { options: { calibration: "permutation" } },
    );
  const statistic = statisticOf(
    method === "chi-squared" && settings.correction && df === 1 ? "yates" : method,
    counts,
    expected,
  );
  return { ...found, statistic, pValue: curvePValue(statistic, df, counts[0][0] - expected[0][0], alternative) };
}
