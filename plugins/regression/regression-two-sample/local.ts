// The tests at single points (Algorithm 2).
import {
  benjaminiHochberg,
  chiSquaredTail,
  type Context,
  counted,
  formatCount,
  hochberg,
  holm,
  quoted,
  SMALLEST_P_VALUE,
  sum,
  type TwoSamples,
  warnWithRemedy,
} from "nullbench/plugin";
import type { Layout } from "./layout.js";
import type { Plan } from "./options.js";
import { type Permuted, permuteLabels } from "./permute.js";
import { adaptiveRegressors, type Fit, fitObserved } from "./regressors.js";

export type LocalTest = Readonly<
  Record<"fitted" | "statistic" | "pValue" | "adjustedP", number> & { significant: boolean }
>;

const ADJUSTMENTS = { hochberg, holm, bh: benjaminiHochberg, none: (pValues: readonly number[]) => pValues };

/** For each count of the second group among k rows, the chance of one at least as far from its mean. */
function hypergeometricTails({ labels, share }: Layout, k: number): (count: number) => number {
  const ones = sum(labels);
  const zeros = labels.length - ones;
  const [least, most] = [Math.max(0, k - zeros), Math.min(k, ones)];
  const logs = [0];
  for (let count = least; count < most; count++)
    logs.push(logs[count - least] + Math.log(((ones - count) * (k - count)) / ((count + 1) * (zeros - k + count + 1))));
  const peak = logs.reduce((a, b) => Math.max(a, b));
  const chances = logs.map((log) => Math.exp(log - peak));
  const known = new Map<number, number>();
  return (count) => {
    const isAsFar = (_: number, index: number) =>
      Math.abs(least + index - k * share) >= Math.abs(count - k * share) - 1e-9;
    const tail = known.get(count) ?? sum(chances.filter(isAsFar)) / sum(chances);
    known.set(count, tail);
    return tail;
  };
}

/** Theorem 4.3, with the variance of equation 18. */
function asymptoticPValue(fitted: number, squaredWeights: number, { labels: { length: rows }, share }: Layout): number {
  const unevenness = squaredWeights - 1 / rows;
  if (unevenness <= 1e-12 / rows) return 1;
  return chiSquaredTail((fitted - share) ** 2 / ((rows / (rows - 1)) * share * (1 - share) * unevenness), 1);
}

interface Pointwise {
  readonly fitted: Float64Array;
  readonly pValues: Float64Array;
  /** Where the p-value is asymptotic, how many rows the fit in effect averages; elsewhere Infinity. */
  readonly support: Float64Array;
}

function testPoints(fit: Fit, layout: Layout, plan: Plan, context: Context, permuted?: Permuted): Pointwise {
  const { regressor } = fit;
  const fitted = Float64Array.from(layout.places, (place) => fit.fitted[place]);
  const support = fitted.map(() => Infinity);
  if (plan.localCalibration === "permutation" || !("squaredWeights" in regressor)) {
    const { localPValues } = permuted ?? permuteLabels(fit, layout, plan.resamples, context);
    return { fitted, support, pValues: localPValues };
  }
  const exact = plan.localCalibration === "exact" && regressor.name === "knn" ? regressor : undefined;
  const tail = exact && hypergeometricTails(layout, exact.k);
  const pValues = fitted.map((value, point) => {
    const place = layout.places[point];
    if (tail && !exact.tied[place]) return tail(Math.round(exact.k * value));
    support[point] = 1 / regressor.squaredWeights[place];
    return asymptoticPValue(value, regressor.squaredWeights[place], layout);
  });
  return { fitted, support, pValues };
}

function bestOf(tries: readonly Pointwise[]): Pointwise {
  const best = Array.from(tries[0].pValues, (_, point) =>
    tries.reduce((kept, other) => (other.pValues[point] < kept.pValues[point] ? other : kept)),
  );
  return {
    fitted: Float64Array.from(best, ({ fitted }, point) => fitted[point]),
    support: Float64Array.from(best, ({ support }, point) => support[point]),
    pValues: Float64Array.from(best, ({ pValues }, point) => Math.min(1, tries.length * pValues[point])),
  };
}

// The usual rule for a normal approximation to a count.
const FEWEST_EXPECTED = 5;

export function testLocally(fit: Fit, layout: Layout, plan: Plan, context: Context, permuted?: Permuted): LocalTest[] {
  const { alpha, warn, threads } = context;
  const { share, places } = layout;
  const tries = plan.adaptive
    ? adaptiveRegressors(fit.regressor, layout, threads).map((make) =>
        testPoints(fitObserved(make(), layout, context), layout, plan, context),
      )
    : [testPoints(fit, layout, plan, context, permuted)];
  const { fitted, support, pValues: raw } = bestOf(tries);
  const pValues = Array.from(raw, (pValue) => Math.max(SMALLEST_P_VALUE, pValue));
  const adjusted = ADJUSTMENTS[plan.adjust](pValues);

  const needed = Math.ceil((tries.length * (plan.adjust === "none" ? 1 : places.length)) / alpha) - 1;
  const resamples = permuted?.draws.count ?? plan.resamples;
  if (plan.localCalibration === "permutation" && resamples < needed) {
    const [cause, more] = permuted?.draws.enumerated
      ? [`the design's ${counted(resamples + 1, "arrangement")}`, "Give fewer points"]
      : [counted(resamples, "resample"), `Set resamples to ${formatCount(needed)} or more, give fewer points`];
    warnWithRemedy(
      warn,
      `With ${cause}, no local p-value can be small enough to stand out alone among ` +
        `${counted(places.length, "point")}.`,
      { words: `${more}, or set local=false`, offers: [{ options: { local: false } }] },
    );
  }
  const rarer = Math.min(share, 1 - share);
  const doubtful = adjusted.filter((pValue, point) => pValue <= alpha && support[point] * rarer < FEWEST_EXPECTED);
  if (doubtful.length > 0) {
    warnWithRemedy(
      warn,
      `At ${formatCount(doubtful.length)} of the marked points the local p-value is a normal approximation from too few ` +
        "rows of the smaller group, and may be too small.",
      "widen the neighbourhoods",
      { options: { localCalibration: "permutation" } },
    );
  }
  return pValues.map((pValue, point) => ({
    fitted: fitted[point],
    statistic: (fitted[point] - share) ** 2,
    pValue,
    adjustedP: adjusted[point],
    significant: adjusted[point] <= alpha,
  }));
}

export function describeMarks(local: readonly LocalTest[], { x, y }: TwoSamples, share: number, { adjust }: Plan) {
  const marked = local.filter(({ significant }) => significant);
  const forY = marked.filter(({ fitted }) => fitted > share).length;
  const parts = [
    { name: y.name, count: forY },
    { name: x.name, count: marked.length - forY },
  ].flatMap(({ name, count }) => (count > 0 ? `${quoted(name)} is denser around ${formatCount(count)}` : []));
  if (parts.length === 0) return undefined;
  const caveat = adjust === "none" ? ", not allowing for their number" : "";
  return `Of ${counted(local.length, "point")} tested one by one, ${parts.join(" and ")}${caveat}.`;
}
