import {
  type Context,
  counted,
  extent,
  formatCount,
  formatNumber,
  type Matrix,
  Refusal,
  remedied,
  sum,
  warnWithRemedy,
} from "nullbench/plugin";
import type { Comparison } from "./compare.js";
import type { Settings } from "./options.js";
import type { Projector } from "./train.js";
import { fittingRows } from "./tune.js";

export const MOST_TRAINING_ROWS = 2000;
const LEAST_ENTROPY = 1e-6;
const SETTLED_GRADIENT = 0.01;
const FARTHEST = 1e100;
const SLOW_TEST_ROWS = 600;

/** Refuses a split or options that cannot work, and warns of a slow one. `sizes` counts the training rows. */
export function checkRequest(
  rows: number,
  sizes: readonly number[],
  settings: Settings,
  { warn }: Pick<Context, "warn">,
): void {
  const { dimension, entropy, transport, tune } = settings;
  if (transport === "sinkhorn" && entropy === 0)
    throw new Refusal(
      remedied("transport=sinkhorn needs an entropy above 0.", "raise entropy", { options: { transport: "exact" } }),
    );
  if (entropy > 0 && entropy < LEAST_ENTROPY)
    throw new Refusal(
      remedied(`An entropy below ${LEAST_ENTROPY} is too small to compute with.`, {
        options: { entropy: 0 },
        note: "for exact transport",
      }),
    );

  const training = sum(sizes);
  if (training > MOST_TRAINING_ROWS) {
    const fraction = Math.floor((1000 * MOST_TRAINING_ROWS) / rows) / 1000;
    throw new Refusal(
      remedied(
        `The map can train on at most ${formatCount(MOST_TRAINING_ROWS)} rows, not ${formatCount(training)}.`,
        { options: { trainFraction: fraction }, or: "less" },
        { test: "mmd", note: "which suits many rows" },
      ),
    );
  }
  const fewest = tune ? sum(sizes.map(fittingRows)) : training;
  if (dimension >= fewest) {
    throw new Refusal(
      `dimension=${dimension} must be below the ${fewest} rows that the map trains on${tune ? " while tuning" : ""}. Lower dimension.`,
    );
  }
  if (transport === "exact" && dimension > 1 && rows - training > SLOW_TEST_ROWS) {
    warnWithRemedy(
      warn,
      `transport=exact is slow above ${SLOW_TEST_ROWS} test rows, as each permutation solves a transport problem exactly.`,
      { words: "transport=sinkhorn is faster", offers: [{ options: { transport: "sinkhorn" } }] },
    );
  }
}

/** Beside a row this far out, the squared distances between the others would vanish, or its own overflow. */
export function requireWithinReach(training: Matrix, test: Matrix, lineOf: (row: number) => number): void {
  const gapsOf = ({ columns, values }: Matrix) =>
    values.map((value, at) => Math.abs(value - training.values[at % columns]));
  const reach = FARTHEST * extent(gapsOf(training))[1];
  const cell = gapsOf(test).findIndex((gap) => gap > reach);
  if (cell < 0) return;
  throw new Refusal(
    `The row on line ${lineOf(Math.floor(cell / test.columns))} is too far from the training rows to be mapped. Correct it, or remove it.`,
  );
}

export function warnIfUnsettled(
  { gradientNorm }: Projector,
  { unfinished }: Comparison,
  { warn }: Pick<Context, "warn">,
): void {
  if (gradientNorm > SETTLED_GRADIENT) {
    warn(
      `Training had not settled: the last gradient has the norm ${formatNumber(gradientNorm, 2)}. The p-value is valid, ` +
        "but the map may not be the best. Raise steps if the training curve still climbs, or lower stepSize if it swings.",
    );
  }
  if (unfinished > 0) {
    warnWithRemedy(
      warn,
      `The blurred transport had not converged in ${counted(unfinished, "split")} of the test rows. All splits are ` +
        "treated alike, so the p-value stays valid.",
      "raise entropy",
      { options: { transport: "exact" } },
    );
  }
}
