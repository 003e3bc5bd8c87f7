// The short way to a whole test: from a statistic alone.
import { type Context, defineTest, type Outcome, type Test } from "../contract/define.js";
import type { About } from "../contract/description.js";
import type { OptionSpec } from "../contract/option-spec.js";
import { options, type OptionValues } from "../contract/options.js";
import { countedPValue } from "../design/p-value.js";
import { requireVariation } from "../geometry/scale.js";
import { inputs } from "../input/index.js";
import type { InputSize } from "../input/types.js";
import { columnOf, type Matrix, takeRows } from "../numerics/matrix.js";
import { type Random, range } from "../numerics/random.js";
import { defineResampler, type Resampled } from "../numerics/resampling.js";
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

/** The rows to permute: the pooled groups and the size of the first, or two blocks. */
type Rows = { readonly pooled: Matrix; readonly sizeX: number } | { readonly x: Matrix; readonly y: Matrix };

/** The statistic's two arguments: as observed, or permuted by `random`. */
function arrange(rows: Rows, random?: Random): [Matrix, Matrix] {
  const count = "pooled" in rows ? rows.pooled.rows : rows.y.rows;
  const order = random?.permutation(count) ?? range(count);
  if (!("pooled" in rows)) return [takeRows(rows.x, range(count)), takeRows(rows.y, order)];
  return [takeRows(rows.pooled, order.subarray(0, rows.sizeX)), takeRows(rows.pooled, order.subarray(rows.sizeX))];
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
  const usual = nullDraws.map(Math.abs).sort()[nullDraws.length >> 1];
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
 * Makes a complete test from a statistic of two samples or two blocks: exact at any size, spread over threads, and with
 * its null histogram. Call it at the top level of a module.
 */
export function definePermutationTest<Options extends Readonly<Record<string, OptionSpec>> = Record<never, never>>(
  declared: PermutationTest<Options>,
): Test {
  const { minRows = 2, family = "permutation" } = declared;
  type Job = { rows: Rows; settings: OptionValues<Options> };

  function statisticOf({ rows, settings }: Job, random?: Random): number {
    const value = declared.statistic(...arrange(rows, random), settings);
    if (Number.isFinite(value)) return value;
    const where = random ? "on a permutation of the rows" : "on the data";
    throw new RangeError(`The statistic is ${typeof value === "number" ? value : "no number"} ${where}.`);
  }
  const permute = defineResampler(`${declared.id}/permute`, (job: Job) => (random) => statisticOf(job, random));

  function test(rows: Rows, given: { resamples: number }, context: Context): Outcome {
    const job = { rows, settings: given as OptionValues<Options> };
    const { resamples } = given;
    const resampled = { statistic: statisticOf(job), nullDraws: permute(job, { ...context, resamples }) };
    const resolution =
      "pooled" in rows
        ? { tolerance: tieTolerance(resampled, [rows.pooled]), sizes: [rows.sizeX, rows.pooled.rows - rows.sizeX] }
        : { tolerance: tieTolerance(resampled, [rows.x, rows.y]) };
    return {
      statistic: resampled.statistic,
      pValue: countedPValue(resampled, context, resolution),
      details: { resamples },
      diagnostics: () => [nullHistogram(resampled, "Statistic")],
    };
  }

  const shared = {
    ...declared,
    family,
    options: { resamples: options.resamples(), ...(declared.options as object) },
    cost: costOf,
  };
  if (declared.question === "independence") {
    return defineTest({
      ...shared,
      input: inputs.blocks({ min: 2, max: 2, minRows }),
      run: ({ blocks: [x, y] }, settings, context) => test({ x: x.data, y: y.data }, settings, context),
    });
  }
  return defineTest({
    ...shared,
    input: inputs.twoSamples({ minRows }),
    run({ pooled, columns, x }, settings, context) {
      requireVariation(pooled, columns);
      return test({ pooled, sizeX: x.data.rows }, settings, context);
    },
  });
}
