// A model as the user knows it: its parameters for `details`, and its name for the verdict.
import { counted, createMatrix, type Detail, formatNumber, listed, quoted, toNested } from "nullbench/plugin";
import { type Distribution, type Ellipsoid, isDiagonal, variancesOf } from "./models/distribution.js";
import type { ModelSettings } from "./options.js";
import type { Support } from "./support.js";

/** With more columns, the zeros of a diagonal covariance would be most of the result, and of the run's memory. */
export const MOST_SPELLED_COLUMNS = 1000;

const MOST_NAMED_VALUES = 4;
const STATED_DIGITS = 12;
const FITTED_DIGITS = 4;

type Vectors = Readonly<Record<string, Float64Array>>;

const deviationsOf = (ellipsoid: Ellipsoid) => variancesOf(ellipsoid).map(Math.sqrt);

function covarianceOf({ covariance }: Ellipsoid): Detail {
  if ("rows" in covariance) return toNested(covariance);
  const size = covariance.length;
  if (size > MOST_SPELLED_COLUMNS) return covariance;
  return toNested(createMatrix(size, size, (i, j) => (i === j ? covariance[i] : 0)));
}

/** Under the names of their options. `model` is the law on the line. */
function boundedParameters(model: Distribution, { lower, upper }: Support, name: ModelSettings["model"]): Vectors {
  if (model.family === "normal") return { meanlog: model.mean, sdlog: deviationsOf(model) };
  if (model.family === "log-gamma")
    return name === "gamma" ? { shape: model.shape, rate: model.rate } : { rate: model.rate };
  if (model.family === "logit-beta" && name === "beta")
    return { shape1: model.shape1, shape2: model.shape2, lower, upper };
  return { lower, upper };
}

function parametersOf(model: Distribution, { logDensity }: ModelSettings): Record<string, Detail> {
  switch (model.family) {
    case "normal":
    case "student-t":
      return { ...model, covariance: covarianceOf(model) };
    case "gaussian-mixture":
      return {
        weights: model.weights,
        means: model.components.map(({ mean }) => mean),
        covariances: model.components.map(covarianceOf),
      };
    case "rbm":
      return { visible: model.couplings.rows, hidden: model.couplings.columns };
    case "expression":
      return { logDensity };
    default:
      return { ...model };
  }
}

/** `0.5` if all are alike, and otherwise `(0.5, 2)`, cut if it is long. */
export function nameValues(values: ArrayLike<number>, digitsAt: (index: number) => number = () => STATED_DIGITS) {
  const all = Array.from(values);
  const shown = all.slice(0, MOST_NAMED_VALUES).map((value, index) => formatNumber(value, digitsAt(index)));
  if (all.every((value) => value === all[0])) return shown[0];
  return `(${shown.join(", ")}${all.length > shown.length ? ", …" : ""})`;
}

function nameParameters(model: Distribution, bounded: Vectors | undefined, { fit }: ModelSettings): string[] {
  const named = (vectors: Vectors) =>
    Object.entries(vectors).map(
      ([name, values]) => `${name} ${nameValues(values, () => (fit ? FITTED_DIGITS : STATED_DIGITS))}`,
    );
  // A fitted centre far from 0 needs more digits, to be told apart within its own spread.
  const centre = (mean: Float64Array, spreads: Float64Array) => {
    const extra = (k: number) => Math.max(0, Math.floor(Math.log10(Math.abs(mean[k]) / spreads[k])));
    return `mean ${nameValues(mean, (k) => (fit ? Math.min(17, FITTED_DIGITS + extra(k)) : 15))}`;
  };
  if (bounded) return named(bounded);
  switch (model.family) {
    case "normal":
    case "student-t": {
      const spreads = deviationsOf(model);
      return [
        ...(model.family === "student-t" ? [`df ${model.df}`] : []),
        centre(model.mean, spreads),
        `${model.family === "normal" ? "sd" : "scale"} ${nameValues(spreads, () => FITTED_DIGITS)}`,
        ...(isDiagonal(model) ? [] : [fit ? "correlations" : "the stated correlations"]),
      ];
    }
    case "laplace":
      return [centre(model.mean, model.scale), ...named({ scale: model.scale })];
    case "gaussian-mixture":
      return [counted(model.weights.length, "component"), ...named({ weights: model.weights })];
    case "rbm":
      return [counted(model.couplings.columns, "hidden unit")];
    default:
      return [];
  }
}

export function describeModel(model: Distribution, support: Support | undefined, settings: ModelSettings) {
  const { model: family, fit, logDensity, modelFile } = settings;
  const bounded = support && boundedParameters(model, support, family);
  const parameters =
    family === "expression"
      ? `log density ${quoted(logDensity)}`
      : listed(nameParameters(model, bounded, settings)) + (modelFile ? `, from ${modelFile.name}` : "");
  const law = `the ${fit ? "fitted " : ""}${family === "expression" ? "" : `${family} `}model with ${parameters}`;
  return {
    details: { family, fitted: fit, ...(bounded ?? parametersOf(model, settings)) },
    law,
    misfit: `the data depart from ${fit ? `the ${family} family, fitted with ${parameters}` : law}`,
  };
}
