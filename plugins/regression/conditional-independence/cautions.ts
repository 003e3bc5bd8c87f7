import {
  type Block,
  type Blocks,
  columnOf,
  type Context,
  counted,
  listedInQuotes,
  type Matrix,
  Refusal,
  remedied,
  rowsAreIdentical,
  type RunContext,
  warnWithRemedy,
} from "nullbench/plugin";
import type { Settings } from "./options.js";

export const FEWEST_IN_A_PART = 10;
const FEWEST_TO_LEARN = 100;
const FEW_VALUES = 15;

export function checkRows(rows: number, training: number, settings: Settings, { warn }: Context): void {
  if (settings.learn === "none") return;
  if (Math.min(training, rows - training) < FEWEST_IN_A_PART) {
    throw new Refusal(
      remedied(
        `${counted(training, "row")} would train and ${rows - training} would test, but each part needs at least ${FEWEST_IN_A_PART}.`,
        { options: { learn: "none" } },
        "change trainFraction",
      ),
    );
  }
  if (rows < FEWEST_TO_LEARN)
    warnWithRemedy(warn, `With only ${rows} rows, learning the kernels usually costs more power than it gains.`, {
      words: "consider learn=none",
      offers: [{ options: { learn: "none" } }],
    });
}

/** A stratum's own effect that goes with the given columns bends both regressions alike. */
export function warnIfStrataUnaligned({ given }: Blocks, { design: { structure }, warn }: RunContext): void {
  if (!given || !structure || structure.strata === 1 || structure.aligned) return;
  warnWithRemedy(
    warn,
    "The regression on the given columns pools the strata, so differences between the strata can distort it and raise a false alarm.",
    { align: true, note: "to regress within them" },
  );
}

export function requireVaryingParts(blocks: readonly Block[], training: readonly Matrix[]): void {
  const constant = training.findIndex(rowsAreIdentical);
  if (constant < 0) return;
  throw new Refusal(
    remedied(
      `The training rows are all identical in ${listedInQuotes(blocks[constant].columns)}, so no kernel can be learned.`,
      { options: { learn: "none" } },
    ),
  );
}

/** The columns that repeat at most `most` values, if both blocks have some. */
function coarseInBoth({ blocks, rows }: Blocks, most: number): string[] {
  const coarse = blocks.map(({ columns, data }) =>
    columns.filter((_, k) => {
      const { size } = new Set(columnOf(data, k));
      return size > 1 && size <= Math.min(most, rows / 2);
    }),
  );
  return coarse.every(({ length }) => length > 0) ? coarse.flat() : [];
}

/**
 * A rating's residual is a whole number less the fit, so its fraction gives the given columns away. Learning finds that
 * in both blocks, and rejects most true nulls on five-point ratings. The more rows, the finer the steps it can see.
 */
export function checkCoarseness(data: Blocks, { learn }: Settings, { warn }: Context): void {
  if (!data.given) return;
  const few = Math.max(FEW_VALUES, Math.sqrt(data.rows));
  const cause = (columns: string[]) =>
    `${listedInQuotes(columns)} take few values, so their residuals still depend on the given columns`;
  const [tooCoarse, coarse] = [coarseInBoth(data, few), coarseInBoth(data, 2 * few)];
  if (learn !== "none" && tooCoarse.length > 0)
    throw new Refusal(
      remedied(`${cause(tooCoarse)}, and learned kernels would take that for a relation.`, {
        options: { learn: "none" },
      }),
    );
  if (coarse.length > 0)
    warn(`${cause(coarse)}, and the test can raise a false alarm. Test within bands of the given columns instead.`);
}
