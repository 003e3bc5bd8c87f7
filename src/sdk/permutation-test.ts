// The short way to a whole test: from a statistic alone.
import { defineTest, type Outcome, type RunContext, type Test } from "../contract/define.js";
import type { About } from "../contract/description.js";
import { everyDesign } from "../contract/designs.js";
import { takesDistance } from "../contract/distances.js";
import type { OptionSpec } from "../contract/option-spec.js";
import { options, type OptionValues } from "../contract/options.js";
import { type Arrangement, arranger, definePermutedStatistic } from "../design/arrangements.js";
import { type Design, independentRows, isStructured } from "../design/design.js";
import { permutationsOf } from "../design/draws.js";
import { permutationPValue } from "../design/p-value.js";
import { requireVariation } from "../geometry/scale.js";
import { inputs } from "../input/index.js";
import type { InputSize } from "../input/types.js";
import { columnOf, type Matrix, takeRows } from "../numerics/matrix.js";
import { range } from "../numerics/random.js";
import type { Resampled } from "../numerics/resampling.js";
import { extent } from "../numerics/vectors.js";
import { nullHistogram } from "./charts/histograms.js";

/** What `definePermutationTest` needs. */
export interface PermutationTest<Options> extends Omit<About, "family" | "question">, Pick<Test, "advice"> {
  /** With `two-sample`, `x` and `y` are two groups. With `independence` they are two blocks of columns, row by row. */
  readonly question: "two-sample" | "independence";
  /** Default: `permutation`. */
  readonly family?: string;
  /** The fewest rows that `x` and `y` may have. Default: 2. */
  readonly minRows?: number;
  /** Options of your own. `resamples` is added. */
  readonly options?: Options;
  /** Larger for stronger evidence, so take the absolute value of a difference. It may change `x` and `y`: they are copies. */
  statistic(x: Matrix, y: Matrix, options: OptionValues<Options>): number;
}

/** The rows to permute: the pooled groups, or two blocks. */
type Rows = readonly [pooled: Matrix] | readonly [x: Matrix, y: Matrix];

/** The statistic's two arguments in one arrangement, as copies. */
function argumentsIn([first, second]: Rows, arrangement: Arrangement): Matrix[] {
  if (second) return [takeRows(first, range(first.rows)), takeRows(second, arrangement.partners()[0])];
  return arrangement.groups().map((rows) => takeRows(first, rows));
}

/**
 * How far rounding may part two equal statistics. Nothing is known of their arithmetic, so this is a generous share of
 * their usual size, and more for data that are far from 0 for their spread.
 */
function tieTolerance({ statistic, nullDraws }: Resampled, matrices: readonly Matrix[]): number {
  let share = 1e-10;
  for (const matrix of matrices) {
    for (let column = 0; column < matrix.columns; column++) {
      const [low, high] = extent(columnOf(matrix, column));
      if (high > low) share = Math.max(share, (256 * Number.EPSILON * Math.max(high, -low)) / (high - low));
    }
  }
  const sizes = nullDraws.filter(Number.isFinite).map(Math.abs).sort();
  const usual = sizes[sizes.length >> 1] ?? 0;
  return Math.min(share, 1e-3) * Math.max(usual, Math.abs(statistic));
}

// The statistic's cost is unknown. This takes it as quadratic at first, which brings in threads early, and as linear
// from a thousand rows, so that no large job is refused on a guess.
const costOf = ({ rows, columns }: InputSize, { resamples }: { resamples: number }) => ({
  operations: 10 * resamples * rows * columns * Math.min(rows, 1000),
  bytes: 16 * resamples,
  bytesPerThread: 32 * rows * columns,
  advice: "Use fewer resamples, or a random sample of the rows.",
});

/**
 * Makes a complete test from a statistic of two samples or two blocks: exact at any size and under every design, spread
 * over threads, and with its null histogram. Call it at the top level of a module.
 */
export function definePermutationTest<Options extends Readonly<Record<string, OptionSpec>> = Record<never, never>>(
  declared: PermutationTest<Options>,
): Test {
  const { minRows = 2, family = "permutation" } = declared;
  if (takesDistance(declared.options))
    throw new TypeError("A statistic of x and y never sees the geometry, so options.distance needs defineTest.");
  type Job = { rows: Rows; settings: OptionValues<Options>; hasDesign: boolean };

  function statisticOf({ rows, settings, hasDesign }: Job, arrangement: Arrangement): number {
    const [x, y] = argumentsIn(rows, arrangement);
    // A design may leave a group with fewer rows than it had, and the statistic need not exist then.
    const mayLack = hasDesign && arrangement.draw > 0;
    if (mayLack && Math.min(x.rows, y.rows) < minRows) return NaN;
    const value = declared.statistic(x, y, settings);
    if (Number.isFinite(value)) return value;
    if (mayLack && typeof value === "number") return NaN;
    const where = arrangement.draw > 0 ? "on a permutation of the rows" : "on the data";
    throw new RangeError(`The statistic is ${typeof value === "number" ? value : "no number"} ${where}.`);
  }
  const permute = definePermutedStatistic(
    `${declared.id}/permute`,
    (job: Job) => (arrangement) => statisticOf(job, arrangement),
  );

  /** `plain` is for a caller who made a context without a design. */
  function test(rows: Rows, plain: Design, given: { resamples: number }, context: RunContext): Outcome {
    const { design = plain, random, threads } = context;
    const job = { rows, settings: given as OptionValues<Options>, hasDesign: isStructured(design) };
    const draws = permutationsOf(design, given.resamples, random);
    const resampled = { statistic: statisticOf(job, arranger(draws)(0)), nullDraws: permute(job, draws, threads) };
    return {
      statistic: resampled.statistic,
      pValue: permutationPValue(resampled, draws, context, tieTolerance(resampled, rows)),
      draws,
      details: { resamples: draws.count },
      diagnostics: () => [nullHistogram(resampled, "Statistic")],
    };
  }

  const shared = {
    ...declared,
    family,
    designs: declared.designs ?? everyDesign(),
    options: { resamples: options.resamplesOrAuto(), ...(declared.options as object) },
    cost: costOf,
  };
  if (declared.question === "independence") {
    return defineTest({
      ...shared,
      input: inputs.blocks({ min: 2, max: 2, minRows }),
      run: ({ blocks: [x, y] }, settings, context) =>
        test([x.data, y.data], independentRows([x.data.rows], 2), settings, context),
    });
  }
  return defineTest({
    ...shared,
    input: inputs.twoSamples({ minRows }),
    run({ pooled, columns, x, y }, settings, context) {
      requireVariation(pooled, columns);
      return test([pooled], independentRows([x.data.rows, y.data.rows]), settings, context);
    },
  });
}
