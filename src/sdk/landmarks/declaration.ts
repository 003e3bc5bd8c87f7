// What a test that takes landmarks declares: the option, its entries in `details`, and its cost.
import { addCosts, type Cost } from "../../contract/define.js";
import { type Option, options } from "../../contract/options.js";
import { binCount } from "../../design/bins.js";
import type { InputSize } from "../../input/types.js";
import { SET_ROWS } from "../../numerics/landmarks/set-products.js";
import { pairTestsCost } from "../group-pairs.js";
import { BINS_OF_SETS } from "./dependence.js";
import { SURVEY_ROWS } from "./survey.js";

/** Name it `landmarks`. `usual` is the number that suits most data, and that advice chooses for many rows. */
export const landmarksOption = (usual: number): Option<number> => ({
  ...options.integer({
    default: 0,
    min: 0,
    max: 8192,
    label: "Landmark rows",
    help: `For many rows: compare each with only so many random ones, such as ${usual}. The time then grows in step with the rows, and the p-value stays exact. 0 compares all pairs.`,
  }),
  forManyRows: usual,
});

export const LANDMARK_DETAILS = {
  "landmarks, bins":
    "With `landmarks`: how many were used, and how many bins of rows were permuted. The statistic is then the biased one of the approximate kernel, and entries that need all pairs of rows are left out.",
  captured: "With `landmarks`: the share of each kernel's variance that they capture, from 0 to 1.",
};

interface Settings {
  readonly landmarks: number;
  readonly resamples: number;
  /** For a distance. */
  readonly exponent?: number;
  readonly offset?: number;
}

// In operations: a kernel's value and its sum, a column of a distance, a power in plain code, and an entry of a bin in a draw.
const [VALUE, COLUMN, POWER, DRAWN] = [40, 3.5, 500, 20];

/** The survey, and the pass over all rows, for one set of columns. */
function passCost(rows: number, columns: number, count: number, kernels: number, settings: Settings): Partial<Cost> {
  const { exponent = 1, offset = 0 } = settings;
  const value = VALUE + (exponent === 2 || (exponent === 1 && offset === 0) ? 0 : POWER);
  const survey = Math.min(rows, SURVEY_ROWS);
  const fitting = (survey + count) ** 2 * (3 * value + 2 * COLUMN * columns) + 5 * count ** 2 * (survey + count / 3);
  return {
    operations:
      rows * (count * (kernels * value + Math.min(2, kernels) * COLUMN * columns) + 1000 + 400 * columns) +
      kernels * fitting,
    bytes: 24 * rows + 8 * rows * columns + 16 * kernels * count ** 2 + 16 * survey * (survey + count),
    bytesPerThread: 8 * columns * (rows / 64 + count),
  };
}

const TOO_LARGE = { advice: "Use fewer landmarks or resamples." };

export function groupLandmarksCost(size: InputSize, settings: Settings, kernels = 1): Cost {
  const count = Math.min(settings.landmarks, size.rows);
  const [groups, bins] = [size.groups.length, binCount(size.groups, size.wholes)];
  const drawing = (dealt: number, among: number, resamples: number) => ({
    operations: resamples * (dealt * 600 + kernels * count * DRAWN * (dealt * (1 - 1 / among) + among ** 2 / 2)),
  });
  const binBytes = 8 * kernels * count * bins;
  return addCosts(
    passCost(size.rows, size.columns, count, kernels, settings),
    drawing(bins, groups, settings.resamples),
    pairTestsCost({ ...size, rows: bins }, settings.resamples, (dealt, each) => drawing(dealt, 2, each)),
    {
      operations: 5 * kernels * count ** 2 * bins,
      bytes: binBytes + settings.resamples * (200 + 16 * kernels + 8 * groups),
      bytesPerThread: 2 * binBytes,
    },
    TOO_LARGE,
  );
}

export function dependenceLandmarksCost({ rows, columns }: InputSize, settings: Settings): Cost {
  const count = Math.min(settings.landmarks, rows);
  const bins = Math.min(BINS_OF_SETS, Math.ceil(rows / SET_ROWS));
  const block = passCost(rows, columns / 2, count, 1, settings);
  const matrixBytes = 8 * SET_ROWS * count ** 2;
  return addCosts(
    block,
    block,
    {
      operations: count ** 2 * (6 * rows + bins * (8 * SET_ROWS * count + DRAWN * settings.resamples)),
      bytes: bins * matrixBytes + 32 * settings.resamples,
      bytesPerThread: (bins + 4) * matrixBytes,
    },
    TOO_LARGE,
  );
}
