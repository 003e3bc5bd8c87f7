// How unusual the observed rows' mean score would be for background alone.
import {
  binomialTail,
  type Context,
  counted,
  countedPValue,
  defineResampler,
  formatCount,
  mean,
  normalQuantile,
  normalTail,
  Refusal,
  remedied,
  type Resampled,
  SMALLEST_P_VALUE,
  standardDeviation,
  sum,
  warnIfNarrow,
  warnWithRemedy,
} from "nullbench/plugin";
import { hasThreshold, type Settings } from "./options.js";

// Taking the background's mean as known raises the false alarms from 5% to 6% at the first, and to 5.1% at the second.
const [BACKGROUND_PER_OBSERVED, AMPLE_PER_OBSERVED] = [20, 200];
const FEW_FOR_THE_LIMIT = 20;

/** Refuses a calibration that cannot work, and warns of one that raises too many false alarms. */
export function checkCalibration(
  background: number,
  observed: number,
  settings: Settings,
  warn: Context["warn"],
): void {
  const { calibration } = settings;
  if (calibration === "permutation") return;
  const sizes = `${counted(background, "calibration row")} of background for ${counted(observed, "observed row")}`;
  if (calibration === "binomial" && !hasThreshold(settings)) {
    throw new Refusal(
      remedied(
        "calibration=binomial counts the scores above a threshold.",
        { options: { threshold: true } },
        "choose another calibration",
      ),
    );
  }
  if (calibration === "subsample" && observed >= background) {
    throw new Refusal(
      remedied(`calibration=subsample needs more calibration rows than observed ones, but there are ${sizes}.`, {
        options: { calibration: "permutation" },
      }),
    );
  }
  if (background < BACKGROUND_PER_OBSERVED * observed) {
    warnWithRemedy(
      warn,
      `calibration=${calibration} takes the background's mean score as known, but there are only ${sizes}, so the p-value is ` +
        "too small.",
      { options: { calibration: "permutation" } },
      `simulate enough for ${formatCount(BACKGROUND_PER_OBSERVED * observed)}`,
    );
  }
  if (calibration === "normal" && observed < FEW_FOR_THE_LIMIT) {
    warnWithRemedy(
      warn,
      `With fewer than ${FEW_FOR_THE_LIMIT} observed rows their mean score may be far from normal, and the p-value too small.`,
      { options: { calibration: "permutation" } },
    );
  }
}

// A draw takes time for the rows that it picks, however large the pool.
const drawMeans = defineResampler("likelihood-free/means", ({ pool, size }: { pool: Float64Array; size: number }) => {
  const deck = pool.slice();
  const picked = new Int32Array(size);
  return (random) => {
    let total = 0;
    for (let i = 0; i < size; i++) {
      picked[i] = i + random.integer(deck.length - i);
      total += deck[picked[i]];
      deck[picked[i]] = deck[i];
    }
    // No draw may depend on those that its thread made before.
    for (let i = 0; i < size; i++) deck[picked[i]] = pool[picked[i]];
    return total / size;
  };
});

export interface Calibrated {
  readonly pValue: number;
  /** In standard deviations of a normal variable. A p-value of 1 has none. */
  readonly significance: number | null;
  readonly resampled?: Resampled;
}

function withSignificance(tail: number): Calibrated {
  const pValue = Math.max(tail, SMALLEST_P_VALUE);
  return { pValue, significance: pValue < 1 ? -normalQuantile(pValue) : null };
}

function resample(background: Float64Array, observed: Float64Array, settings: Settings, context: Context): Calibrated {
  const permutes = settings.calibration === "permutation";
  const scores = permutes ? Float64Array.from([...background, ...observed]) : background;
  // Centred, the scores add up without losing their last digits to a common offset.
  const centre = mean(background);
  const pool = scores.map((score) => score - centre);
  const gaps = {
    statistic: mean(observed.map((score) => score - centre)),
    nullDraws: drawMeans({ pool, size: observed.length }, { ...context, resamples: settings.resamples }),
  };
  const pValue = countedPValue(gaps, context, {
    tolerance: 1e-11 * mean(pool.map(Math.abs)) + 1e-15 * Math.abs(centre),
    sizes: permutes ? [background.length, observed.length] : undefined,
  });
  const resampled = { statistic: mean(observed), nullDraws: gaps.nullDraws.map((gap) => gap + centre) };
  return { ...withSignificance(pValue), resampled };
}

function byFormula(background: Float64Array, observed: Float64Array, settings: Settings): Calibrated {
  const { calibration } = settings;
  const [centre, spread] = [mean(background), standardDeviation(background)];
  if (spread === 0) {
    const cause = hasThreshold(settings) ? "lie on the same side of the threshold" : "have the same score";
    throw new Refusal(
      remedied(
        `calibration=${calibration} cannot be used, because the background's calibration rows all ${cause}.`,
        { options: { calibration: "permutation" } },
        "simulate more rows",
      ),
    );
  }
  if (calibration === "binomial") return withSignificance(binomialTail(sum(observed), observed.length, centre));
  const significance = (Math.sqrt(observed.length) * (mean(observed) - centre)) / spread;
  return { pValue: Math.max(normalTail(significance), SMALLEST_P_VALUE), significance };
}

/** From the scores of the background's calibration rows and of the observed rows, after any threshold. */
export function calibrate(
  background: Float64Array,
  observed: Float64Array,
  settings: Settings,
  context: Context,
): Calibrated {
  if (settings.calibration === "permutation") return resample(background, observed, settings, context);
  const calibrated = (settings.calibration === "subsample" ? resample : byFormula)(
    background,
    observed,
    settings,
    context,
  );
  const perObserved = background.length / observed.length;
  if (perObserved >= BACKGROUND_PER_OBSERVED && perObserved < AMPLE_PER_OBSERVED)
    warnIfNarrow(calibrated.pValue, context);
  return calibrated;
}
