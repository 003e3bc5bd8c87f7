// Tests whose null hypothesis is that a distance is at least a margin θ (Liu and Gandy).
import {
  type Context,
  counted,
  type Draws,
  formatNumber,
  normalQuantile,
  normalTail,
  options,
  type OptionValues,
  Refusal,
  remedied,
  resamplingPValue,
  type RunContext,
} from "nullbench/plugin";
import { equivalenceCharts } from "./charts.js";
import { checkIndependentParts, partOf } from "./subjects.js";
import {
  checkAgainstHugeShifts,
  checkAgainstSpread,
  describeShifts,
  marginFor,
  shiftsFor,
  type Yardstick,
} from "./yardstick.js";

const marginOptions = {
  shift: options.numbers({
    default: "none",
    words: ["none"],
    above: 0,
    label: "Smallest shift that matters",
    help: "The least shift of a column that would matter to you, in the data's own units. Give one for all columns, or one for each. The margin becomes the least distance that such a shift gives, and other kinds of difference are held to the same distance.",
  }),
  margin: options.number({
    default: "auto",
    words: ["auto"],
    above: 0,
    when: { shift: ["none"] },
    strict: true,
    mustChoose: true,
    label: "Equivalence margin",
    help: "The largest distance that you would still call the same. It holds for this kernel and bandwidth, and is not the distance's square. To give it in the data's units, use `shift`. auto takes the smallest margin that so many rows can be expected to pass, which says nothing of what matters to you.",
  }),
  power: options.number({
    default: 0.8,
    above: 0,
    below: 1,
    when: { margin: ["auto"], shift: ["none"] },
    label: "Wanted power",
    help: "The chance of showing equivalence that the margin must give.",
  }),
  tolerance: options.number({
    default: 0,
    min: 0,
    when: { margin: ["auto"], shift: ["none"] },
    label: "True distance to allow for",
    help: "The true distance up to which the wanted power must hold.",
  }),
  calibration: options.calibration(["bootstrap", "asymptotic"], {
    default: "bootstrap",
    help: "bootstrap is cautious; asymptotic has more power, but can declare equivalence too often.",
  }),
  resamples: options.resamples(),
};

type Settings = OptionValues<typeof marginOptions> & { readonly bandwidth: number | "median" };

interface Estimate {
  /** The distance's short name, such as "MMD". */
  readonly name: string;
  /** The estimate of its square. */
  readonly squared: number;
  /** σ: the standard error of `squared`, times the root of `rows`. */
  readonly sigma: number;
  readonly rows: number;
  /** The distance between each resample and the data, which imitates that between the data and their law. */
  readonly distances: Float64Array;
  readonly draws: Draws;
}

// Below this share of the estimate, σ is rounding.
const LEAST_SIGMA = 1e-12;

function drawsNeeded({ calibration, margin, shift, resamples }: Settings): number {
  return calibration === "bootstrap" || (margin === "auto" && shift === "none") ? resamples : 0;
}

/** At the rank that agrees with a p-value of (1 + count) / (1 + B). `purpose` is the setting that asks for it. */
function drawQuantile(sorted: Float64Array, level: number, purpose: string): number {
  const rank = Math.ceil(level * (sorted.length + 1) - 1e-9);
  if (rank <= sorted.length) return sorted[Math.max(0, rank - 1)];
  const needed = Math.ceil(level / (1 - level) - 1e-9);
  throw new Refusal(
    remedied(`With ${counted(sorted.length, "resample")}, ${purpose} cannot be reached.`, {
      options: { resamples: needed },
      or: "more",
    }),
  );
}

function chooseMargin({ distances }: Estimate, yardstick: Yardstick, settings: Settings, { alpha, warn }: Context) {
  const sorted = distances.toSorted();
  const criticalValue = distances.length > 0 ? drawQuantile(sorted, 1 - alpha, `an alpha of ${alpha}`) : undefined;
  const { margin, shift, power, tolerance } = settings;
  if (shift !== "none") return { ...marginFor(yardstick, shift), marginSource: "shift", criticalValue } as const;
  if (margin === "auto") {
    const powerQuantile = drawQuantile(sorted, power, `a power of ${power}`);
    const automatic = tolerance + criticalValue! + powerQuantile;
    warn(
      `With margin=auto, the margin of ${formatNumber(automatic)} follows from the number of rows and their noise, not from what ` +
        "matters to you: few rows get a wide margin and pass easily. Give shift or margin a number before you rely on the result.",
    );
    const shifts = shiftsFor(yardstick, automatic);
    return { margin: automatic, shifts, marginSource: "auto", criticalValue, powerQuantile } as const;
  }
  if (settings.bandwidth === "median") {
    warn(
      `A margin has a meaning only for one bandwidth, and the median changes with the data. Give bandwidth a number too.`,
    );
  }
  return { margin, shifts: shiftsFor(yardstick, margin), marginSource: "given", criticalValue } as const;
}

type Chosen = ReturnType<typeof chooseMargin>;

const REMEDIES = {
  given: "Give a smaller margin, or give it in the data's units with shift.",
  shift: "Give a smaller shift, or another bandwidth.",
  auto: "Use more rows, or give the margin in the data's units with shift.",
};

function checkMargin(
  chosen: Chosen,
  name: string,
  discrepancy: number,
  yardstick: Yardstick,
  settings: Settings,
  context: RunContext,
) {
  const { margin, marginSource, criticalValue = 0 } = chosen;
  const isAutomatic = marginSource === "auto";
  // An automatic margin includes the bootstrap's allowance for chance, which the test takes off again.
  const room = isAutomatic && settings.calibration === "bootstrap" ? margin - criticalValue : margin;
  const subject = `The ${isAutomatic ? "automatic " : ""}margin of ${formatNumber(margin)}`;
  const allowance = { room, discrepancy, subject, remedy: REMEDIES[marginSource] };
  checkAgainstHugeShifts(yardstick, allowance, context);
  if (marginSource === "given") checkAgainstSpread(yardstick, chosen.shifts, allowance, context);
  if (isAutomatic || margin > criticalValue) return;
  context.warn(
    `The sample is too small for this margin: chance alone moves the ${name} by up to ${formatNumber(criticalValue, 3)}, ` +
      `so not even a perfect match would pass. More ${partOf(context)}s are needed.`,
  );
}

function byBootstrap({ distances }: Estimate, discrepancy: number, criticalValue: number) {
  const statisticAt = (margin: number) => margin - discrepancy;
  const pValueAt = (margin: number) => resamplingPValue({ statistic: statisticAt(margin), nullDraws: distances });
  return { statisticAt, pValueAt, upperBound: discrepancy + criticalValue };
}

function byNormalLimit({ squared, sigma, rows }: Estimate, { alpha, warn }: Context) {
  if (sigma <= LEAST_SIGMA * Math.abs(squared)) {
    throw new Refusal(
      "The estimate's variance is 0 on these rows, so calibration=asymptotic has no answer. Check the bandwidth, or use the bootstrap.",
    );
  }
  warn(
    "calibration=asymptotic can declare equivalence too often when the margin is small or the columns are many. Confirm it with the bootstrap.",
  );
  const error = sigma / Math.sqrt(rows);
  const statisticAt = (margin: number) => (squared - margin ** 2) / error;
  const pValueAt = (margin: number) => normalTail(-statisticAt(margin));
  return { statisticAt, pValueAt, upperBound: Math.sqrt(Math.max(0, squared - normalQuantile(alpha) * error)) };
}

/** Rounded upwards, so that the printed margin passes too. */
function formatBound(bound: number): string {
  const step = 10 ** (Math.floor(Math.log10(bound)) - 2);
  return bound > 0 ? formatNumber(Math.ceil(bound / step) * step, 3) : "0";
}

function decide(estimate: Estimate, yardstick: Yardstick, settings: Settings, context: RunContext) {
  const { name, squared, sigma, distances, draws } = estimate;
  const { calibration } = settings;
  const discrepancy = Math.sqrt(Math.max(0, squared));
  const chosen = chooseMargin(estimate, yardstick, settings, context);
  checkMargin(chosen, name, discrepancy, yardstick, settings, context);
  const { margin, shifts, marginSource } = chosen;
  const marginMeaning = describeShifts(shifts, yardstick, marginSource === "shift");
  const { statisticAt, pValueAt, upperBound } =
    calibration === "bootstrap"
      ? byBootstrap(estimate, discrepancy, chosen.criticalValue!)
      : byNormalLimit(estimate, context);
  const statistic = statisticAt(margin);
  const bootstrap = calibration === "bootstrap" ? { statistic, nullDraws: distances } : undefined;
  const closeness = { name, discrepancy, upperBound, margin, alpha: context.alpha, pValueAt, bootstrap };
  // σ takes the rows as independent.
  const byDesign = draws.design.structure ? { resamples: draws.count } : { sigma };
  return {
    statistic,
    pValue: pValueAt(margin),
    draws,
    margin,
    marginMeaning,
    finding: `The smallest margin that the data support is ${formatBound(upperBound)}.`,
    effect: {
      name,
      value: discrepancy,
      help: "The estimated distance. Chance alone keeps it above 0.",
      interval: [null, Number(formatBound(upperBound))] as const,
    },
    details: { discrepancy, squaredDiscrepancy: squared, ...chosen, upperBound, ...byDesign, calibration },
    diagnostics: () => equivalenceCharts(closeness, marginMeaning),
  };
}

/** A test that a distance is below a margin. Rejecting means "equivalent"; not rejecting never means "different". */
export const equivalence = {
  /** `shift`, `margin`, `power`, `tolerance`, `calibration` and `resamples`. Spread them into your options, beside `bandwidth`. */
  options: marginOptions,

  /** For the test's `designs`. */
  designs: {
    takes: ["subject", "series"],
    options: { calibration: ["bootstrap"] },
    instead: "No test of equivalence takes strata. Test each stratum on its own, with --where.",
  } as const,

  /** The entry of `guide.assumptions` for those designs. */
  independence:
    "The rows are independent of one another, or `--subject` or `--series` says how they are not. The bootstrap then draws whole subjects, or runs of neighbouring rows, and needs at least 10 of them in each group.",

  /** Refuses too few subjects or runs, and warns of few rows. */
  checkIndependentParts,

  /** How many bootstrap draws `decide` needs under these options. It may be none. */
  drawsNeeded,

  /** The whole outcome, with its warnings. A margin that anything would pass is refused. */
  decide,

  /** The entries of `guide.details` for what `decide` returns. */
  details: {
    "discrepancy, squaredDiscrepancy": "The estimated distance and its square, with each row also paired with itself.",
    "margin, marginSource": "The margin, and whether it was `given`, comes from `shift`, or is `auto`.",
    shifts:
      "The shift of one column alone that the margin amounts to, in that column's units, for up to three columns of the widest spread. It is absent where no shift is large enough. With `shift`, it is the one that sets the margin.",
    upperBound: "A one-sided confidence bound on the distance. Any margin above it would pass.",
    sigma:
      "The standard error of the squared distance, times the root of the number of rows. It is absent under a design.",
    resamples: "Under a design, how many times the subjects or runs were drawn.",
    "criticalValue, powerQuantile":
      "The quantiles of the bootstrap's distances at 1 − alpha and at `power`, where they were needed. An `auto` margin is their sum plus `tolerance`.",
    "calibration, bandwidth": "As used.",
  },

  /** The entries of `guide.charts` for its charts. */
  charts: [
    "**The distance against the margin** shows the estimate and its upper bound. Equivalence is shown when the bound ends left of the margin.",
    "**Which margins the data support** shows the p-value for every margin. It crosses the level at the upper bound.",
    "**The room to spare against chance** sets the margin less the estimate against the bootstrap's distances. The p-value is the share of them at or beyond the line.",
  ],
};
