// What the tuning climbs, and its gradient.
import { addScaled, dot, type ScoredPoints } from "nullbench/plugin";
import { estimateOf, spreadOf } from "./estimate.js";
import { definePass, featuresOf, HERE, type Probe } from "./features.js";

/** The criterion's derivative in τᵢ is `common` − `ofOwn` · τᵢ − `ofVariance` · aᵢ μ. */
interface Slopes {
  readonly common: Float64Array;
  readonly ofOwn: number;
  readonly ofVariance: number;
  readonly means: Float64Array;
}

const sumSlopes = definePass("slopes", (all, { common, ofOwn, ofVariance, means }: Slopes) => {
  const { sample, probe } = all;
  const { rows: count, columns, values: places } = probe.locations;
  const [values, pulls] = [sample.points.values, sample.scores.values];
  const [inverse, isImq] = [1 / probe.bandwidth, probe.name === "imq"];
  const [byLocation, slopes, gaps] = [means.length, columns, columns].map((size) => new Float64Array(size));
  let byBandwidth = 0;
  for (const { first, features, kernels } of all) {
    const taus = features.values;
    for (let i = 0; i < features.rows; i++) {
      const [row, at] = [(first + i) * columns, i * means.length];
      let along = 0;
      for (let k = 0; k < means.length; k++) along += taus[at + k] * means[k];
      for (let j = 0; j < count; j++) {
        let [square, onScore, onGap] = [0, 0, 0];
        for (let k = 0, place = j * columns; k < columns; k++, place++) {
          slopes[k] = common[place] - ofOwn * taus[at + place] - ofVariance * along * means[place];
          gaps[k] = (values[row + k] - places[place]) * inverse;
          square += gaps[k] * gaps[k];
          onScore += slopes[k] * pulls[row + k];
          onGap += slopes[k] * gaps[k] * inverse;
        }
        // As a function of half the squared gap, k has the first derivative −`fall` and the second `bend`.
        const kernel = kernels[i * count + j];
        const fall = isImq ? kernel * kernel * kernel : kernel;
        const bend = isImq ? 3 * fall * kernel * kernel : kernel;
        const radial = fall * onScore - bend * onGap;
        for (let k = 0; k < columns; k++) byLocation[j * columns + k] += radial * gaps[k] + fall * inverse * slopes[k];
        byBandwidth += radial * square + 2 * fall * onGap;
      }
    }
  }
  return [byLocation, Float64Array.of(byBandwidth)];
});

/** FSSD² / √(σ² + γ), which grows with the test's power. */
export function criterionOf(sample: ScoredPoints, probe: Probe, regularizer: number, pass = HERE): number {
  const all = featuresOf(sample, probe);
  const estimate = estimateOf(all, pass);
  return estimate.fssd2 / Math.sqrt(spreadOf(all, estimate, pass).variance + regularizer);
}

/** The criterion, and its derivatives in each location's coordinates and in the bandwidth. */
export function criterionGradient(sample: ScoredPoints, probe: Probe, regularizer: number, pass = HERE) {
  const all = featuresOf(sample, probe);
  const estimate = estimateOf(all, pass);
  const { variance, covariance } = spreadOf(all, estimate, pass);
  const { means, fssd2 } = estimate;
  const { rows } = all;
  const spread = Math.sqrt(variance + regularizer);

  const [ofOwn, ofVariance] = [2 / (rows * (rows - 1) * spread), (4 * fssd2) / (rows * spread ** 3)];
  const ofMean = ofOwn * rows + ofVariance * dot(means, means);
  const common = means.map((mean) => ofMean * mean);
  addScaled(common, covariance, -ofVariance);

  const [byLocation, [byBandwidth]] = sumSlopes(all, { common, ofOwn, ofVariance, means }, pass);
  const unit = probe.bandwidth * Math.sqrt(means.length);
  return {
    criterion: fssd2 / spread,
    byLocation: byLocation.map((slope) => slope / unit),
    byBandwidth: byBandwidth / unit,
  };
}
