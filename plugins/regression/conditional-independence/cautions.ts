import {
  type Block,
  type Blocks,
  columnOf,
  type Context,
  counted,
  listedInQuotes,
  type Matrix,
  Refusal,
  rowsAreIdentical,
} from "nullbench/plugin";
import { type Settings, trainingRows } from "./options.js";

export const FEWEST_IN_A_PART = 10;
const FEWEST_TO_LEARN = 100;
const FEW_VALUES = 10;

export function checkRows(rows: number, settings: Settings, { warn }: Context): void {
  if (settings.learn === "none") return;
  const training = trainingRows(settings, rows);
  if (Math.min(training, rows - training) < FEWEST_IN_A_PART) {
    throw new Refusal(
      `${counted(training, "row")} would train and ${rows - training} would test, but each part needs at least ${FEWEST_IN_A_PART}. ` +
        "Set learn=none, or change trainFraction.",
    );
  }
  if (rows < FEWEST_TO_LEARN)
    warn(`With only ${rows} rows, learning the kernels usually costs more power than it gains. Consider learn=none.`);
}

export function requireVaryingParts(blocks: readonly Block[], training: readonly Matrix[]): void {
  const constant = training.findIndex(rowsAreIdentical);
  if (constant < 0) return;
  throw new Refusal(
    `The training rows are all identical in ${listedInQuotes(blocks[constant].columns)}, so no kernel can be learned. Set learn=none.`,
  );
}

/** A rating cannot be a function of the given columns plus noise that ignores them, so its residuals still tell of them. */
export function warnIfCoarse({ blocks, given }: Blocks, { warn }: Context): void {
  if (!given) return;
  const coarse = blocks.map(({ columns, data }) =>
    columns.filter((_, k) => {
      const { size } = new Set(columnOf(data, k));
      return size > 1 && size <= FEW_VALUES;
    }),
  );
  if (coarse.some(({ length }) => length === 0)) return;
  warn(
    `${listedInQuotes(coarse.flat())} take few values, so their residuals still depend on the given columns, and the ` +
      "test can raise a false alarm. Test within bands of the given columns instead.",
  );
}
