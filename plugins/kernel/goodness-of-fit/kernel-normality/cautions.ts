import { type Context, dot, formatNumber, type Matrix, mean, Refusal, remedied, sum } from "nullbench/plugin";
import { referenceModel } from "../../reference-model/index.js";
import { type Axes, spectrumOf, type Stated } from "./axes.js";
import type { Settings } from "./options.js";

// Eigenvalues within this share of the largest are not told apart, from one another or from 0.
const RESOLUTION = 1e-10;
const ROWS_PER_DIRECTION = 20;
const HEAVY_TAILS_FROM = 0.5;
// About a thousand times the rounding of the statistic's three terms.
const LEAST_SHARE_OF_TERMS = 1e-13;

export function readStated(settings: Settings, columns: number, { progress }: Context): Stated {
  const { mean, sd, covariance, rank, embedding, standardize } = settings;
  const spread = sd === "none" ? "covariance" : "sd";
  const option = mean !== "estimated" ? "mean" : covariance !== "estimated" ? spread : undefined;
  if (option && (standardize || embedding !== "none")) {
    const other = standardize ? "standardize=true" : `embedding=${embedding}`;
    throw new Refusal(
      `A stated ${option} is in the columns' own units, which ${other} changes. Leave out one of them.`,
    );
  }
  const statedMean = mean === "estimated" ? undefined : referenceModel.statedVector("mean", mean, columns);
  if (covariance === "estimated") return { mean: statedMean };
  if (rank !== "full") throw new Refusal(`A stated ${spread} has its own rank. Leave out either ${spread} or rank.`);
  const spectrum = spectrumOf(referenceModel.statedCovariance("covariance", covariance, columns), progress);
  const lowest = spectrum.values[columns - 1];
  if (lowest >= -RESOLUTION * Math.abs(spectrum.values[0])) return { mean: statedMean, covariance: spectrum };
  throw new Refusal(
    `The option covariance is not positive semi-definite: it gives a variance of ${formatNumber(lowest, 3)} in some direction. Check its entries.`,
  );
}

export const numericalRank = ({ variances }: Axes) =>
  variances.filter((value) => value > RESOLUTION * variances[0]).length;

export function checkRank(axes: Axes, rank: number): void {
  const { variances } = axes;
  const most = numericalRank(axes);
  if (rank > most)
    throw new Refusal(
      remedied(`rank=${rank} is above the rows' own rank, which is ${most}.`, {
        words: `set it to ${most} or less`,
        offers: [{ options: { rank: most } }],
      }),
    );
  if (variances[rank - 1] - (variances[rank] ?? 0) >= RESOLUTION * variances[0]) return;
  throw new Refusal(
    `A rank of ${rank} cannot be tested: the covariance's eigenvalues ${rank} and ${rank + 1} are equal, so no direction is the one to cut. Choose another rank.`,
  );
}

export function checkExponential({ variances: [largest] }: Axes, bandwidth: number, { warn }: Context): void {
  const advice = `Set bandwidth to ${formatNumber(2 * bandwidth * Math.sqrt(largest), 2)} or more.`;
  if (largest >= 1)
    throw new Refusal(
      `kernel=exponential needs a bandwidth above the standard deviation in every direction. ${advice}`,
    );
  if (largest >= HEAVY_TAILS_FROM)
    warn(
      `With so narrow a bandwidth, a few far rows decide the exponential kernel, and the p-value is unreliable. ${advice}`,
    );
}

export function requireFinite(...values: readonly number[]): void {
  if (values.every(Number.isFinite)) return;
  throw new Refusal(
    remedied(
      "The kernel overflows on these rows.",
      "widen the bandwidth",
      { options: { standardize: true } },
      { words: "use kernel=gaussian", offers: [{ options: { kernel: "gaussian" } }] },
    ),
  );
}

/** `terms` is the size of the three numbers whose difference is the statistic. */
export function requireDigits(nullDraws: Float64Array, terms: number): void {
  const finite = nullDraws.filter(Number.isFinite);
  if (finite.length === 0 || mean(finite) > LEAST_SHARE_OF_TERMS * terms) return;
  throw new Refusal(
    remedied("The bandwidth is so wide that the statistic is lost in rounding.", "narrow it", {
      options: { bandwidth: "median" },
    }),
  );
}

export function warnIfSpectrumIsFlat({ variances, centred }: Axes, { warn }: Context): void {
  const shares = variances.map((value) => value / variances[0]);
  const directions = sum(shares) ** 2 / dot(shares, shares);
  if (!(directions > centred.rows / ROWS_PER_DIRECTION)) return;
  warn(
    `The variance is spread over about ${formatNumber(directions, 2)} directions, and the test needs some ${ROWS_PER_DIRECTION} rows ` +
      "for each. With fewer it has little power, so not rejecting says little.",
  );
}

/** An embedding that leaves one coordinate has put every row in the same place. */
export function requireSpread(images: Matrix): void {
  if (images.columns > 1) return;
  throw new Refusal("embeddingBandwidth is so wide that all rows look the same. Narrow it, or set it to median.");
}
