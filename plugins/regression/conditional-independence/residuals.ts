// Takes what the given columns explain out of each block.
import {
  type Block,
  type Blocks,
  centreColumns,
  columnOf,
  counted,
  type Design,
  fromColumns,
  listedInQuotes,
  type Matrix,
  orthonormalBasis,
  partialCholesky,
  range,
  Refusal,
  residualOf,
  type RunContext,
  standardDeviation,
  standardizeColumns,
} from "nullbench/plugin";
import { alignColumns, isStructured, measuresOf } from "nullbench/unstable";
import { KernelRidge } from "./kernel-ridge.js";
import type { Settings } from "./options.js";

export interface Residuals {
  readonly blocks: readonly Block[];
  /** λ for each column, with null for a straight line. Absent without kernel ridge. */
  readonly ridges?: readonly (number | null)[];
}

const RIDGES = [Infinity, 1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
// A residual this small beside its column is rounding.
const EXPLAINED = 1e-11;

/** The kernel matrix of the given columns is exact up to 1,500 rows. */
export const mostFeatures = (rows: number): number => (rows <= 1500 ? rows : 600);

const columnsOf = (matrix: Matrix) => Array.from({ length: matrix.columns }, (_, k) => columnOf(matrix, k));

/**
 * Aligned blocks have lost the strata's means, so the regressors must lose them too. Otherwise the fit would be wrong
 * within every stratum, and both blocks' residuals would share what it missed.
 */
const alignedLike = (design: Design, matrix: Matrix): Matrix =>
  isStructured(design) && design.structure.aligned
    ? alignColumns(design, matrix, Array.from(range(matrix.columns)))
    : matrix;

function linearResiduals(blocks: readonly Block[], given: Matrix, intercept: boolean): Float64Array[][] {
  const prepared = (matrix: Matrix) => columnsOf(intercept ? centreColumns(matrix) : matrix);
  const ones = new Float64Array(given.rows).fill(1);
  const basis = orthonormalBasis([...(intercept ? [ones] : []), ...prepared(given)]);
  return blocks.map(({ columns, data }) => {
    const residuals = prepared(data).map((column) => {
      const residual = residualOf(column, basis);
      return standardDeviation(residual) > EXPLAINED * standardDeviation(column) ? residual : residual.fill(0);
    });
    if (residuals.some((residual) => residual.some((entry) => entry !== 0))) return residuals;
    throw new Refusal(
      `The given columns explain ${listedInQuotes(columns)} exactly, so the residuals are constant and nothing is left to test. ` +
        "Take the columns that it is computed from out of --given.",
    );
  });
}

export function residualsOf({ blocks, given, rows }: Blocks, settings: Settings, context: RunContext): Residuals {
  if (!given) return { blocks: blocks.map(({ columns, data }) => ({ columns, data: centreColumns(data) })) };
  if (rows <= given.columns.length + 1) {
    throw new Refusal(
      `${counted(rows, "row")} are too few to allow for ${counted(given.columns.length, "column")}. Give fewer in --given, or add rows.`,
    );
  }
  const asBlocks = (parts: readonly Float64Array[][]) =>
    parts.map((part, index) => ({ columns: blocks[index].columns, data: fromColumns(part) }));
  const { design, threads } = context;
  const aligned = blocks.map((block) => ({ ...block, data: alignedLike(design, block.data) }));
  const linear = linearResiduals(aligned, alignedLike(design, given.data), settings.intercept);
  if (settings.regressor === "linear") return { blocks: asBlocks(linear) };

  const points = standardizeColumns(given.data);
  // Given labels make most pairs identical, which is no fault here.
  const kernel = measuresOf({ threads, warn() {} }).kernelOn(points, { kernel: "gaussian", bandwidth: "median" });
  context.progress("Regressing on the given columns", 0);
  const { features, missed } = partialCholesky(kernel, points, mostFeatures(rows));
  const regression = new KernelRidge(
    features.map((values) => alignedLike(design, { rows, columns: 1, values }).values),
  );
  const candidates = settings.ridge === "auto" ? RIDGES : [settings.ridge];
  const fits = linear.map((part) => part.map((column) => regression.fit(column, candidates)));
  const ridges = fits.flat().map(({ ridge }) => ridge);
  // Unless it is small beside the penalty, what was missed could have changed a fit.
  if (missed > (rows - features.length) * rows * Math.min(...ridges)) {
    context.warn(
      `The regression was cut to ${features.length} terms and may miss fine detail, which can raise a false alarm. Give fewer columns in --given.`,
    );
  }
  return {
    blocks: asBlocks(fits.map((part) => part.map(({ residuals }) => residuals))),
    ridges: ridges.map((ridge) => (ridge === Infinity ? null : ridge)),
  };
}
